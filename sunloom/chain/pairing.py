"""Put generated and measured series on one time axis, with the same gaps."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from sunloom.chain.calendar import Calendar
from sunloom.chain.ceiling import sun_blocks
from sunloom.chain.links.sun import sun_all_day
from sunloom.chain.options import LABELS
from sunloom.chain.sites import Layout, flatten
from sunloom.errors import InputError
from sunloom.units import to_standard
from sunloom.variables import OUTPUTS

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_SKIPPED = ("solar_zenith", "solar_azimuth", "wind_direction", "ghi_extra", "ghi_clear")


@dataclass(frozen=True)
class Pairs:
    """Frames by the start of each step on the generated clock, over whole days."""

    measured: pd.DataFrame
    generated: list[pd.DataFrame]  # one for each realization
    sun: pd.DataFrame  # `extra` [W/m²] and `zenith` [°]
    step: pd.Timedelta
    same_dates: bool


def pair(generated: Any, measured: Any) -> Pairs:
    made, seen = _one_site("generated", generated), _one_site("measured", measured)
    names = [n for n in OUTPUTS if n in made and n in seen and n not in _SKIPPED]
    if not names:
        found = ", ".join(map(str, seen.data_vars))
        raise InputError(f"The two share no variable. Name the measured ones ({found}) ghi, dni…")
    offset = float(made.get("utc_offset", 0))
    count = made.sizes.get("realization", 1)
    years = [made.isel(realization=i, missing_dims="ignore") for i in range(count)]
    frames = [_frame(data, names, offset) for data in (seen, *years)]
    step = max(HOUR, *(own for _, own in frames))
    if step not in (HOUR, DAY):
        raise InputError(f"compare needs hourly, finer or daily data, not steps of {step}.")
    anchor = next((frame.index[0] for frame, own in frames if own == step), frames[1][0].index[0])
    truth, *trials = (_coarsened(frame, own, step, anchor) for frame, own in frames)

    first = truth.index[0] - HOUR * (truth.index[0].hour if step == HOUR else 0)
    days = (truth.index[-1] - first) // DAY + 1
    index = pd.date_range(first, periods=days * (DAY // step), freq=step)
    truth = truth.reindex(index)
    same_dates = 2 * trials[0].index.isin(index).sum() > min(len(index), len(trials[0]))
    trials = [trial.reindex(index) if same_dates else _by_date(trial, index) for trial in trials]
    known = np.logical_and.reduce([frame.notna() for frame in (truth, *trials)])
    if not known.any():
        raise InputError("The two have no step in common where both hold a value.")
    sun = _sun(made if "latitude" in made.coords else seen, offset, Calendar(first, days), step)
    masked = [trial.where(known) for trial in trials]
    return Pairs(truth.where(known), masked, sun.set_axis(index), step, same_dates)


def _one_site(role: str, data: Any) -> xr.Dataset:
    if isinstance(data, pd.DataFrame) and isinstance(data.index, pd.DatetimeIndex):
        columns = {name: ("time", data[name].to_numpy(float)) for name in OUTPUTS if name in data}
        data = xr.Dataset(columns, {"time": data.index.rename("time")}, data.attrs)
    if not isinstance(data, xr.Dataset) or not isinstance(
        data.indexes.get("time"), pd.DatetimeIndex
    ):
        raise InputError(f"The {role} data must be a Dataset or DataFrame along real dates.")
    allowed = {"time", "bnds", *(["realization"] if role == "generated" else [])}
    for dim in data.dims:
        if dim not in allowed and data.sizes[dim] > 1:
            raise InputError(
                f"The {role} data has {data.sizes[dim]} values of {dim!r}. "
                f"Select one first: .sel({dim}=…), or --site."
            )
    return to_standard(
        data.squeeze([dim for dim in data.dims if dim not in allowed]).sortby("time")
    )


def _frame(data: xr.Dataset, names: list[str], offset: float) -> tuple[pd.DataFrame, pd.Timedelta]:
    """The variables by the start of their step on the clock UTC + `offset`, and that step."""
    stamps = data.indexes["time"]
    if len(stamps) < 2 or not stamps.is_unique:
        raise InputError("compare needs two time stamps or more, each of them once.")
    step = pd.Timedelta((stamps[1:] - stamps[:-1]).min())
    own_offset = float(data.get("utc_offset", offset))
    if stamps.tz:
        stamps, own_offset = stamps.tz_convert("UTC").tz_localize(None), 0.0
    label = data.attrs.get("label", "center")
    is_date = step == DAY and label == "center" and stamps[0] == stamps[0].normalize()
    starts = stamps - (0 if is_date else LABELS[label]) * step + (offset - own_offset) * HOUR
    return pd.DataFrame({name: data[name].values for name in names}, starts, dtype=float), step


def _coarsened(
    frame: pd.DataFrame, own: pd.Timedelta, step: pd.Timedelta, anchor: pd.Timestamp
) -> pd.DataFrame:
    """Means over each `step` from `anchor`, of those that lack less than a fifth of their parts."""
    if lag := (frame.index[0] - anchor) % own:
        raise InputError(
            f"The generated and measured steps are {lag.total_seconds() / 60:g} minutes apart. Do "
            "the measured stamps mark the start or the end of their step? Say so with "
            "attrs['label'] or --label, and check both values of utc_offset."
        )
    groups = frame.groupby(anchor + (frame.index - anchor) // step * step)
    means = groups.mean().where(groups.count() >= (1 if own == HOUR else 0.8) * (step / own))
    return means * [step / own if OUTPUTS[n].over_time == "sum" else 1 for n in frame]


def _by_date(frame: pd.DataFrame, index: pd.DatetimeIndex) -> pd.DataFrame:
    """For each step of `index`, the frame's first on the same day and hour of any year."""
    own, wanted = (t.month * 10000 + t.day * 100 + t.hour for t in (frame.index, index))
    return frame.set_axis(own)[~own.duplicated()].reindex(wanted).set_axis(index)


def _sun(data: xr.Dataset, offset: float, calendar: Calendar, step: pd.Timedelta) -> pd.DataFrame:
    if not {"latitude", "longitude"} <= data.variables.keys():
        raise InputError("compare needs the place: give either side latitude and longitude.")
    place = {name: float(data[name]) for name in ("latitude", "longitude")}
    site = xr.Dataset(coords=place | {"altitude": 0, "utc_offset": offset})
    sites = flatten(site, Layout((), calendar, "hourly"), 0)
    block = next(sun_blocks(sites, np.arange(1), calendar, 24))
    path = sun_all_day(block)
    extra, up = (
        block.to_series(grid, path.rows).reshape(-1, step // HOUR) for grid in (path.extra, path.up)
    )
    return pd.DataFrame(
        {"extra": extra.mean(1), "zenith": np.degrees(np.arccos(up.max(1).clip(-1, 1)))}
    )
