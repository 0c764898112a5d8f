"""The arguments that describe planes and horizons, as variables beside the input's."""

from typing import Any

import xarray as xr


def surface_inputs(
    data: xr.Dataset, tilt: Any, azimuth: Any, tracking: Any, horizon: Any
) -> tuple[dict[str, xr.Variable], Any]:
    """The variables to add to the input, and `tracking` in the form that the links read."""
    return {}, None
