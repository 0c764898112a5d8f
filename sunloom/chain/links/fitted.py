"""The links of the default method, whose tables are fitted to measurements."""

from collections.abc import Callable
from typing import Any

MODELS: dict[str, dict[str, Callable[..., Any]]] = {}
