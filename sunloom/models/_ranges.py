"""Catch a quantity that was given in the wrong unit."""

from collections.abc import Callable, Mapping
from typing import Any

from sunloom.errors import InputError
from sunloom.models._arrays import Values, evaluate, unlabel

_RANGES = {
    "sunshine_fraction": (0, 1, "Divide sunshine hours by the day's length (see daily_sun)."),
    "sunshine_hours": (0, 24, "Give hours a day, not a month."),
    "cloud_cover": (0, 8, "Give oktas."),
    "opaque_cloud": (0, 8, "Give oktas."),
    "latitude": (-90, 90, "Give degrees, north positive."),
    "dayofyear": (0, 367, "1 is 1 January."),
    "solar_time": (0, 24, "Give hours; noon is 12."),
    "pressure": (25000, 115000, "Give Pa."),
}


def require_ranges(inputs: Mapping[str, Values]) -> None:
    for name in _RANGES.keys() & inputs.keys():
        (low, high, remedy), ((values,), _) = _RANGES[name], unlabel({name: inputs[name]})
        if (outside := (values < low) | (values > high)).any():
            raise InputError(f"{name} is {values[outside][0]:g}, outside {low} to {high}. {remedy}")


def checked(formula: Callable[..., Any], inputs: Mapping[str, Values], *outputs: str) -> Values:
    require_ranges(inputs)
    return evaluate(formula, inputs, outputs=outputs)
