"""Irradiance under the site's horizon, and on its planes."""

from collections.abc import Callable
from typing import Any

from sunloom.chain.block import Block
from sunloom.chain.links.minutes import open_site

MODELS: dict[str, Any] = {}

OUTPUTS: dict[str, Callable[[Block], Any]] = {
    "ghi": lambda block: open_site(block).ghi,
    "dni": lambda block: open_site(block).dni,
    "dhi": lambda block: open_site(block).dhi,
}
