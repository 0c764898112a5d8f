"""The main job."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from sunloom.chain.job import Job
from sunloom.chain.lazy import lazy_arrays
from sunloom.chain.links import weather
from sunloom.chain.methods import METHODS, MODELS, choose_models
from sunloom.chain.options import LABELS, PERIODS, Options, step_minutes, whole_number
from sunloom.chain.outputs import choose_variables
from sunloom.chain.prepare import prepare
from sunloom.chain.sites import Layout
from sunloom.chain.surfaces import surface_inputs
from sunloom.errors import InputError, require_choice


def generate(
    data: xr.Dataset,
    *,
    seed: int = 0,
    year: int = 2025,
    realizations: int | None = None,
    step: str = "1h",
    variables: str | Iterable[str] | None = None,
    surface_tilt: Any = None,
    surface_azimuth: Any = None,
    tracking: str | Mapping[str, Any] | None = None,
    albedo: Any = None,
    horizon: Any = None,
    method: str = "sunloom",
    models: Mapping[str, str] | None = None,
    aggregate: str | None = None,
    coherent: bool | float = False,
    extreme: str | None = None,
    label: str | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Weave weather from monthly means, or from daily or hourly GHI.

    Parameters
    ----------
    data
        `ghi` [W/m², or as its ``units`` attribute says] along `month` (1 to 12) or `time`, and any
        other dimensions, with `latitude` and `longitude`. `site` and `read_monthly` build one.
    seed
        The same input, year and seed give the same weather.
    year
        The calendar year. An input along `time` keeps its own dates.
    realizations
        Adds a `realization` dimension of this many independent years.
    step
        ``"1D"``, ``"1h"``, or minutes that divide an hour, such as ``"15min"``.
    variables
        Names, or ``"all"`` that the input allows. By default `ghi`, `dni`, `dhi`, and `poa_global`
        if there is a plane.
    surface_tilt, surface_azimuth
        [°], azimuth clockwise from north; by default facing the equator. A number, a DataArray
        over sites, or a list, which adds a `surface` dimension.
    tracking
        ``"single_axis"`` or ``"two_axis"``, or a dict that also holds the tracker's settings.
    albedo
        A number, twelve, or a DataArray. By default the input's; else from its temperature; else 0.2.
    horizon
        Elevation [°] by azimuth: an array of equal steps from north, or a DataArray along
        `azimuth`, for all sites or for each.
    method
        ``"sunloom"``, or a chain as published: ``"meteonorm6"`` or ``"soda"``.
    models
        Swaps links of the method, such as ``{"split": "erbs", "plane": "hay"}``.
    aggregate
        ``"daily"``, ``"monthly"`` or ``"annual"``: means, taken before the hours can fill memory.
    coherent
        Nearby sites share their weather. A number is the length scale [km].
    extreme
        ``"warm"`` or ``"cold"``: the temperatures of a year that comes once in ten.
    label
        Where a stamp stands in its interval: ``"start"``, ``"center"`` or ``"end"``. By default
        the centre, or the label that the input carries.
    threads
        By default all usable cores.

    Returns
    -------
    xarray.Dataset
        float32 means over each interval, along the input's other dimensions and then `time`, on
        the clock UTC + `utc_offset`. A chunked input gives a lazy result.
    """
    job = plan(**locals())
    is_lazy = any(variable.chunks is not None for variable in job.data.variables.values())
    return job.labelled(lazy_arrays(job) if is_lazy else job.arrays())


def plan(data: xr.Dataset, **arguments: Any) -> Job:
    """Check the arguments of `generate`, and make a job of them."""
    asked = (generate.__kwdefaults__ or {}) | arguments
    for name, choices in (("aggregate", PERIODS), ("label", LABELS), ("extreme", ("warm", "cold"))):
        if asked[name] is not None:
            require_choice(name, asked[name], choices)
    seed = whole_number("seed", asked["seed"], 0, 2**63 - 1)
    minutes, method = step_minutes(asked["step"]), asked["method"]
    models = choose_models(method, asked["models"])
    year = whole_number("year", asked["year"], 1700, 2250)

    data, layout, axis = prepare(data, year, asked["label"])
    encoding = data.encoding
    planes = (asked[name] for name in ("surface_tilt", "surface_azimuth", "tracking", "horizon"))
    surfaces, tracking = surface_inputs(data, *planes)
    data = data.assign(surfaces | _albedo(asked["albedo"], data, layout))
    data, layout = _with_realizations(data, layout, asked["realizations"])
    data.encoding = encoding

    given = {*map(str, data.data_vars)} | (
        {"plane"} if tracking or "surface_tilt" in data else set()
    )
    options = Options(
        seed=seed,
        steps=max(1440 // minutes, 24),
        period=asked["aggregate"] or ("daily" if minutes == 1440 else None),
        variables=choose_variables(asked["variables"], given),
        models={link: MODELS[link].get(model) for link, model in models.items()},
        tracking=tracking,
        coherent=_coherent(asked["coherent"]),
        extreme=asked["extreme"],
        threads=None
        if asked["threads"] is None
        else whole_number("threads", asked["threads"], 1, 4096),
    )
    swapped = [
        f"{link}={model}" for link, model in models.items() if model != METHODS[method][link]
    ]
    attrs = {"method": method, "seed": seed, "step": options.period or str(asked["step"])}
    optional = {
        "models": " ".join(swapped),
        "tracking": tracking and str(tracking),
        "coherent": options.coherent and str(options.coherent),
        "extreme": options.extreme,
        "defaults": "; ".join(weather.defaults(options.variables, given)),
    }
    return Job(data, layout, axis, options, attrs | {k: v for k, v in optional.items() if v})


def _coherent(value: Any) -> bool | float:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if not isinstance(value, Real) or not 1 <= float(value) <= 20000:
        raise InputError(f"coherent must be True, False or 1 to 20000 km, not {value!r}.")
    return float(value)


def _albedo(albedo: Any, data: xr.Dataset, layout: Layout) -> dict[str, Any]:
    if albedo is None:
        return {}
    if isinstance(albedo, xr.DataArray):
        if not set(albedo.dims) <= {*layout.dims, "month"}:
            raise InputError(f"albedo runs along {albedo.dims}; the input's sites do not.")
        try:
            return {"albedo": xr.align(data, albedo, join="exact")[1].variable}
        except ValueError:
            raise InputError("albedo must have the same sites and months as the input.") from None
    values = np.asarray(albedo)
    if values.dtype.kind not in "fiu" or values.shape not in ((), (12,)):
        raise InputError(f"albedo must be a number, twelve numbers or a DataArray, not {albedo!r}.")
    return {"albedo": xr.Variable(("month",) * values.ndim, values)}


def _with_realizations(data: xr.Dataset, layout: Layout, count: Any) -> tuple[xr.Dataset, Layout]:
    if count is None:
        return data, layout
    if "realization" in data.dims:
        raise InputError(
            "The input has realizations already. Select one, or leave that argument out."
        )
    numbers = np.arange(whole_number("realizations", count, 1, 10**6), dtype=np.int32)
    data = data.assign_coords(
        realization=("realization", numbers, {"standard_name": "realization", "units": "1"})
    )
    return data, Layout((*layout.dims, "realization"), layout.calendar, layout.entry)
