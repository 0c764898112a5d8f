"""The weather that goes with the radiation."""

from collections.abc import Callable, Collection
from typing import Any

from sunloom.chain.block import Block

OUTPUTS: dict[str, Callable[[Block], Any]] = {}


def defaults(variables: Collection[str], given: Collection[str]) -> list[str]:
    """What stands in for inputs that were not given, for the result's metadata."""
    return []
