"""The published models, as plain functions of scalars, arrays, Series and DataArrays.

Each runs the compiled formula that the chain runs, and is compiled when it is first called.
"""

# ruff: noqa: F403

from sunloom.models import (
    clear_sky,
    days,
    early_skies,
    hours,
    monthly,
    plane,
    slopes,
    split,
    statistics,
    sun,
)
from sunloom.models.clear_sky import *
from sunloom.models.days import *
from sunloom.models.early_skies import *
from sunloom.models.hours import *
from sunloom.models.monthly import *
from sunloom.models.plane import *
from sunloom.models.slopes import *
from sunloom.models.split import *
from sunloom.models.statistics import *
from sunloom.models.sun import *

_GROUPS = (sun, clear_sky, days, hours, split, plane, monthly, slopes, early_skies, statistics)
__all__ = [name for group in _GROUPS for name in group.__all__]


def __dir__() -> list[str]:
    return __all__
