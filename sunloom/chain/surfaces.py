"""The arguments that describe planes and horizons, as variables beside the input's."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from sunloom.errors import InputError

_RANGES = {
    "surface_tilt": (0, 180, "0 is horizontal, 90 a wall"),
    "surface_azimuth": (0, 360, "it runs clockwise from north, so east is 90 and south 180"),
    "horizon": (-90, 90, "it is the skyline's elevation"),
}


def surface_inputs(
    data: xr.Dataset, tilt: Any, azimuth: Any, tracking: Any, horizon: Any
) -> tuple[dict[str, xr.Variable], Any]:
    """The variables to add to the input, and `tracking` in the form that the links read."""
    return _planes(data, tilt, azimuth), None


def _planes(data: xr.Dataset, tilt: Any, azimuth: Any) -> dict[str, xr.Variable]:
    """Tilt and azimuth, both along `surface` if either is."""
    if tilt is None:
        if azimuth is not None:
            raise InputError("surface_azimuth needs a surface_tilt (--tilt); a wall's is 90.")
        return {}
    planes = {"surface_tilt": _angles("surface_tilt", tilt, data, "surface")}
    if azimuth is None:
        latitude = data.variables["latitude"].to_base_variable()
        planes["surface_azimuth"] = xr.Variable(latitude.dims, 180.0 * (latitude.data >= 0))
    else:
        planes["surface_azimuth"] = _angles("surface_azimuth", azimuth, data, "surface")
    counts = [angles.sizes["surface"] for angles in planes.values() if "surface" in angles.dims]
    if len(set(counts)) > 1:
        raise InputError(
            f"There are {counts[0]} tilts and {counts[1]} azimuths. "
            "Give one of each for every plane, or a single number for all."
        )
    if counts:
        planes = {k: v.set_dims({**v.sizes, "surface": counts[0]}) for k, v in planes.items()}
    names = [
        angles.variables["surface"]
        for angles in (getattr(given, "coords", None) for given in (tilt, azimuth))
        if angles is not None and counts and "surface" in angles.dims and "surface" in angles
    ]
    if names and not names[0].equals(names[-1]):
        raise InputError("surface_tilt and surface_azimuth must name the same surfaces in order.")
    return planes | ({"surface": names[0]} if names else {})


def _angles(name: str, given: Any, data: xr.Dataset, own: str) -> xr.Variable:
    """An argument in degrees, along the input's sites and a dimension of its `own`."""
    if isinstance(given, xr.DataArray):
        _require_same_sites(name, given, data, own)
        dims, values = given.dims, given.variable.to_base_variable().data
    else:
        try:
            values = np.asarray(given)
        except ValueError:  # ragged
            values = np.asarray(None)
        dims = (own,) * values.ndim
    if values.dtype.kind not in "fiu" or dims.count(own) > 1 or not values.size:
        raise InputError(
            f"{name} must be degrees: a number, a list, or a DataArray over the sites; "
            f"not {given!r}."
        )
    if str(getattr(given, "attrs", {}).get("units")).startswith("rad"):
        values = np.degrees(values)
    check = partial(_within_range, name, isinstance(given, xr.DataArray))
    lazy = hasattr(values, "map_blocks")
    return xr.Variable(dims, values.map_blocks(check, dtype=float) if lazy else check(values))


def _within_range(name: str, gaps_allowed: bool, degrees: np.ndarray) -> np.ndarray:
    low, high, meaning = _RANGES[name]
    wrong = (degrees < low) | (degrees > high) | (np.isnan(degrees) & (not gaps_allowed))
    if wrong.any():
        raise InputError(
            f"{name} must be from {low} to {high} degrees, not {degrees[wrong][0]:g}: {meaning}."
        )
    return degrees.astype(float)


def _require_same_sites(name: str, given: xr.DataArray, data: xr.Dataset, own: str) -> None:
    sites = [dim for dim in data.dims if dim not in ("month", "time", "sector")]
    for dim in given.dims:
        if dim != own and dim not in sites:
            raise InputError(
                f"{name} runs along {dim!r}, but may run only along "
                f"{', '.join(map(repr, [*sites, own]))}. Rename that dimension."
            )
        if dim != own and given.sizes[dim] != data.sizes[dim]:
            raise InputError(
                f"{name} has {given.sizes[dim]} values along {dim!r}, and the input has "
                f"{data.sizes[dim]}. Select the same sites in both."
            )
    for label in {*given.dims, "name", "latitude", "longitude"} - {own}:
        ours, theirs = data.variables.get(label), given.coords.variables.get(label)
        if ours is None or theirs is None or not theirs.ndim or ours.chunks or theirs.chunks:
            continue
        if not ours.to_base_variable().broadcast_equals(theirs.to_base_variable()):
            raise InputError(
                f"{name} and the input differ in their {label!r} coordinate. Give the same sites "
                "in the same order, for example with .reindex_like(data) or .interp_like(data)."
            )
