"""The published models, as plain functions of scalars, arrays, Series and DataArrays.

Each runs the compiled formula that the chain runs, and is compiled when it is first called.
"""

# ruff: noqa: F403

from sunloom.models import clear_sky, days, hours, split, sun
from sunloom.models.clear_sky import *
from sunloom.models.days import *
from sunloom.models.hours import *
from sunloom.models.split import *
from sunloom.models.sun import *

__all__ = [name for link in (sun, clear_sky, days, hours, split) for name in link.__all__]


def __dir__() -> list[str]:
    return __all__
