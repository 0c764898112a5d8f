"""Read an input's `time`: its step, the intervals that its stamps stand for, its calendar."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from sunloom.chain.calendar import Calendar
from sunloom.chain.options import LABELS
from sunloom.chain.sites import FILL_VALUES
from sunloom.errors import InputError, warn
from sunloom.variables import INPUTS

HOUR, DAY = 3600, 86400
LONGEST = 1000 * 366  # days


@dataclass(frozen=True)
class TimeAxis:
    calendar: Calendar
    entry: str  # as in `Layout`
    label: str  # of the result
    hours: tuple[int, int] | None = None  # the given part of the calendar's whole days


def on_calendar(
    data: xr.Dataset, bounds: xr.Variable | None, label: str | None
) -> tuple[xr.Dataset, TimeAxis]:
    """The data on every step of its calendar, with NaN where a step is missing."""
    index = data.indexes.get("time")
    if not isinstance(index, pd.DatetimeIndex | xr.CFTimeIndex) or index.hasnans or not len(index):
        raise InputError("'time' must hold dates, with none missing. Decode it before the call.")
    if not index.is_unique:
        raise InputError(
            f"'time' holds {index[index.duplicated()][0]} twice. Is the clock on daylight saving "
            "time? Put the series on UTC or on standard time."
        )
    carried = data.attrs.get("label") if data.attrs.get("label") in LABELS else None
    stated, length = carried or label or "center", None
    if bounds is not None and bounds.dtype.kind in "MO":
        first, last = pd.Index(bounds.isel(time=0).values.ravel())
        length = (last - first).total_seconds()
        share = (index[0] - first).total_seconds() / max(length, 1)
        stated = min(LABELS, key=lambda name: abs(LABELS[name] - share))
        carried = carried and stated
    if not index.is_monotonic_increasing:
        data = data.sortby("time")
        index = data.indexes["time"]
    if getattr(index, "tz", None):
        index = _on_site_clock(index, data)
    kind = getattr(index, "calendar", "standard")
    if isinstance(index, xr.CFTimeIndex) and kind in ("standard", "proleptic_gregorian"):
        index, kind = pd.DatetimeIndex([stamp.isoformat() for stamp in index]), "standard"
    if kind == "standard" and not 1700 <= index[0].year <= index[-1].year <= 2250:
        raise InputError(f"'time' runs from {index[0]} to {index[-1]}; 1700 to 2250 is offered.")

    seconds = np.rint(np.asarray((index - index[0]).total_seconds())).astype(np.int64)
    step = length or (np.diff(seconds).min() if len(index) > 1 else None)
    hours, parts = None, 0
    if step is not None and 28 * DAY <= step <= 31 * DAY:
        entry, (calendar, slots, count) = "monthly", _months(index, kind, stated)
    elif step and (step == DAY or HOUR % step == 0) and not (seconds % step).any():
        step = int(step)
        entry, slots, parts = "daily" if step == DAY else "hourly", seconds // step, HOUR // step
        calendar, lead = _days(index[0], step, int(slots[-1]) + 1, kind, stated)
        slots, count = slots + lead, calendar.days * DAY // step
        hours = (lead // parts, int(slots[-1]) // parts + 1) if parts else None
    else:
        found = f"steps of {timedelta(seconds=int(step))} or uneven ones" if step else "one stamp"
        raise InputError(
            f"'time' has {found}, but must run in months, days or hours. "
            "Resample it to one of those first."
        )
    if calendar.days > LONGEST:
        raise InputError(f"'time' runs from {index[0]} to {index[-1]}. Is a date mistyped?")
    data = data.drop_vars([name for name in data.coords if "time" in data[name].dims])
    if len(slots) != count:
        data = data.assign_coords(time=slots).reindex(time=np.arange(count)).drop_vars("time")
    if parts > 1:
        warn(f"The input's steps of {60 / parts:g} minutes are averaged, and only hours are kept.")
        hourly = {name: _by_hour(data, str(name), parts) for name in data.data_vars}
        data = data.drop_dims("time").assign(hourly)
    return data, TimeAxis(calendar, entry, label or carried or "center", hours)


def _by_hour(data: xr.Dataset, name: str, parts: int) -> xr.Variable:
    """Hours from their parts. An hour that lacks one is a gap."""
    values = data.variables[name]
    if "time" not in values.dims:
        return values
    if INPUTS[name].over_time == "direction":
        return values.isel(time=slice(parts // 2, None, parts))
    how = INPUTS[name].over_time
    return values.where(values > FILL_VALUES.max()).coarsen({"time": parts}, how, skipna=False)


def _on_site_clock(index: Any, data: xr.Dataset) -> pd.DatetimeIndex:
    offsets = np.unique(data.variables["utc_offset"].values)
    if len(offsets) > 1:
        raise InputError("'time' has a time zone, so all sites need the same utc_offset.")
    return index.tz_convert("UTC").tz_localize(None) + pd.Timedelta(hours=float(offsets[0]))


def _midnight(stamp: Any) -> Any:
    return stamp.replace(hour=0, minute=0, second=0, microsecond=0)


def _months(index: Any, kind: str, label: str) -> tuple[Calendar, np.ndarray, int]:
    """A stamp names the month that it lies in, unless it is the midnight that ends one."""
    number = np.asarray(index.year) * 12 + np.asarray(index.month) - 1
    if label == "end" and all(stamp == _midnight(stamp).replace(day=1) for stamp in index):
        number -= 1
    if len(set(number)) < len(number):
        raise InputError("'time' has two stamps in one month. Give each month one.")
    first, last = (
        _midnight(index[0]).replace(year=int(n) // 12, month=int(n) % 12 + 1, day=1)
        for n in (number[0], number[-1] + 1)
    )
    return Calendar(first, (last - first).days, kind), number - number[0], int(np.ptp(number)) + 1


def _days(first: Any, step: int, count: int, kind: str, label: str) -> tuple[Calendar, int]:
    """The calendar of whole days around a series, and the steps before the series begins."""
    is_date = step == DAY and first == _midnight(first) and label == "center"
    start = first - timedelta(seconds=0 if is_date else LABELS[label] * step)
    lead = 0 if step == DAY else (start.hour * HOUR + start.minute * 60 + start.second) // step
    return Calendar(
        start - timedelta(seconds=lead * step), -(-(lead + count) * step // DAY), kind
    ), lead
