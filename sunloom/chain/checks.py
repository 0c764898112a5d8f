"""Refuse what no climate can be, and warn of what is doubtful."""

from collections.abc import Collection
from functools import partial

import numpy as np
import xarray as xr

from sunloom.chain.ceiling import exact_ceiling, rough_ceiling
from sunloom.chain.clock_check import clock_errors
from sunloom.chain.findings import Findings
from sunloom.chain.sites import Layout, Sites
from sunloom.units import likely_unit
from sunloom.variables import INPUTS, OUTPUTS, PLACE

TWILIGHT = 2.0  # W/m² that a sun below the horizon may add to a month
TWILIGHT_BELOW = 60.0  # W/m² above the atmosphere, in a month that is mostly twilight
DARKEST_CLEARNESS = 0.075  # of a season; MJ/m² a day taken for W/m² stays below it
SENSOR_OFFSET = 30.0  # W/m² below zero that a pyranometer may read at night
BRIGHTEST_HOUR = 1600.0

_KELVIN = "Is it in kelvin? Then give it the unit 'K'."
_RANGES = {
    "latitude": (-90, 90, "Are latitude and longitude swapped?"),
    "longitude": (-180, 360, "Give degrees, east positive."),
    "altitude": (-500, 9000, "Give metres above sea level."),
    "utc_offset": (-12, 14, "Give hours ahead of UTC."),
    "dhi": (0, BRIGHTEST_HOUR, "Is it in the unit of ghi?"),
    "dni": (0, 1420, "Is it in the unit of ghi?"),
    "albedo": (0, 1, "Give a share, not a percentage."),
    "linke_turbidity": (0.5, 12, "Is it the Linke factor?"),
    "cloud_cover": (0, 8, "Give oktas, or name the unit '%'."),
    "sunshine_hours": (0, 24, "Give hours a day, not a month."),
    "relative_humidity": (0, 110, "Give per cent."),
    "pressure": (25000, 115000, "Is it in hPa? Then give it the unit 'hPa'."),
    "wind_speed": (0, 100, "Give m/s."),
    "wind_direction": (0, 360, "Give degrees from north."),
    "precipitation": (0, 10000, "Give mm in each step of the input."),
    "wet_days": (0, 31, "Give days a month."),
} | {name: (-100, 65, _KELVIN) for name in INPUTS if name.startswith("temp_")}
# Monthly inputs of which the first cannot pass the second, by more than rounding and sampling.
_ORDER = (
    ("dhi", "ghi", 5.0),
    ("temp_dew", "temp_air", 1.0),
    ("temp_min", "temp_air", 0.1),
    ("temp_air", "temp_max", 0.1),
    ("temp_lowest", "temp_air", 0.1),
    ("temp_air", "temp_highest", 0.1),
    ("temp_cold_spell", "temp_air", 0.1),
)


def usable_sites(sites: Sites, layout: Layout) -> np.ndarray:
    """A climate needs all twelve months; a series may have gaps."""
    present = ~np.isnan(sites.monthly["ghi"])
    return np.asarray(present.all(1) if layout.entry == "climate" else present.any(1))


def examine(sites: Sites, data: xr.Dataset, layout: Layout, variables: Collection[str]) -> Findings:
    found, usable = Findings(sites, data, layout), usable_sites(sites, layout)
    for name in _RANGES:
        if name in PLACE or name in sites.monthly:
            _check_range(found, name, usable)
    if layout.entry == "hourly":
        _check_hours(found, usable)
    else:
        _check_ceiling(found, usable)
    _check_level(found, usable)
    for lower, upper, slack in _ORDER:
        if sites.monthly.keys() - sites.series.keys() >= {lower, upper}:
            _check_order(found, lower, upper, slack, usable)
    _check_shares(found, usable)
    _check_needs(found, variables, usable)

    # A grid's empty cells are its sea; a table's are a mistake.
    expected = np.isfinite(sites.monthly["ghi"]).any(1) | sites.filled
    expected |= set(layout.dims) <= {"site", "realization"}
    found.doubt(~usable & expected, "ghi is missing for a month or more, so the result is NaN.")
    return found


def _given(found: Findings, name: str) -> np.ndarray:
    return found.sites.series.get(name, found.sites.monthly[name])


def _when(found: Findings, count: int, step: int) -> str:
    """The name of one of `count` months, days or hours."""
    calendar = found.layout.calendar
    if count == len(calendar.months) and count != calendar.days:
        return calendar.month_name(step, with_year=found.layout.entry != "climate")
    day, hour = divmod(step, count // calendar.days)
    date = calendar.dates[day].strftime("%Y-%m-%d")
    return str(date if count == calendar.days else f"{date} hour {hour + 1}")


def _check_range(found: Findings, name: str, usable: np.ndarray) -> None:
    low, high, remedy = _RANGES[name]
    if name in PLACE:
        values = found.sites.as_given[name][:, None]
        outside = ~((values >= low) & (values <= high))
    else:
        values = _given(found, name)
        slack = SENSOR_OFFSET if name in ("dhi", "dni") and found.layout.entry == "hourly" else 0
        outside = (values < low - slack) | (values > high)

    def explain(i: int) -> str:
        step = int(outside[i].argmax())
        when = "" if name in PLACE else f" in {_when(found, values.shape[1], step)}"
        if np.isnan(values[i, step]):
            return f"{name} is missing. Give it as a number."
        return f"{name} is {values[i, step]:g}{when}, outside {low:g} to {high:g}. {remedy}"

    found.refuse(outside.any(1) & usable, explain)


def _check_ceiling(found: Findings, usable: np.ndarray) -> None:
    sites, calendar, ghi = found.sites, found.layout.calendar, _given(found, "ghi")
    period = "daily" if found.layout.entry == "daily" else "monthly"

    def negative(i: int) -> str:
        step = int((ghi[i] < 0).argmax())
        return (
            f"{_when(found, ghi.shape[1], step)}'s ghi is {ghi[i, step]:g} W/m², below the limit "
            "of 0. If it marks a missing value, leave it empty (NaN)."
        )

    found.refuse((ghi < 0).any(1) & usable, negative)
    ceiling = rough_ceiling(sites.fixed["latitude"], calendar, period)
    close = np.flatnonzero(
        (ghi > np.maximum(0.9 * ceiling - 5, 0)).any(1) & usable & ~found.invalid
    )
    if not len(close):
        return
    ceiling[close] = exact_ceiling(sites, close, calendar, period)
    excess = np.where(usable[:, None], ghi - ceiling * np.float32(1.00001), 0)
    over = excess > np.where(ceiling < TWILIGHT_BELOW, TWILIGHT, 0)

    def too_bright(i: int) -> str:
        step = int(np.where(over[i], ghi[i] / (ceiling[i] + 10), 0).argmax())
        return (
            f"{_when(found, ghi.shape[1], step)}'s {ghi[i, step]:.4g} W/m² is more than reaches the "
            f"top of the atmosphere there ({ceiling[i, step]:.3g} W/m²). {_likely_cause(found, i)}"
        )

    found.refuse(over.any(1), too_bright)
    found.doubt(
        (excess > 0).any(1),
        f"ghi holds twilight, up to {TWILIGHT:g} W/m² more than a sun above the horizon can give. "
        "That excess is dropped.",
    )


def _likely_cause(found: Findings, i: int) -> str:
    latitude, ghi = found.sites.fixed["latitude"][i], found.sites.monthly["ghi"][i]
    here, mirrored = rough_ceiling(
        np.array([latitude, -latitude]), found.layout.calendar, "monthly"
    )
    if _follows_other_hemisphere(ghi[None], here[None])[0] and not (ghi > mirrored + 5).any():
        return f"The seasons are those of latitude {-latitude:g}. Is the latitude's sign lost?"
    if (unit := likely_unit(ghi, here)) and found.layout.entry != "hourly":
        spoken = unit.replace("m2", "m²").replace("/day", " a day").replace("/month", " a month")
        return f"Are the values in {spoken}? Then pass --units {unit} (units={unit!r})."
    return "Check the value, the latitude, and the unit (--units): W/m² is a mean over 24 hours."


def _follows_other_hemisphere(ghi: np.ndarray, ceiling: np.ndarray) -> np.ndarray:
    """Whether the bright months are the winter's, where the sun has clear seasons."""
    light, sun = (values - values.mean(1, keepdims=True) for values in (ghi, ceiling))
    dot = partial(np.einsum, "ij,ij->i")
    with np.errstate(invalid="ignore"):
        opposed = dot(light, sun) < -0.6 * np.sqrt(dot(light, light) * dot(sun, sun))
    return np.asarray(opposed & (np.ptp(ceiling, axis=1) > 0.25 * ceiling.max(1)))


def _check_level(found: Findings, usable: np.ndarray) -> None:
    """A slip that leaves every month possible: a small unit, or the wrong hemisphere."""
    calendar, ghi = found.layout.calendar, found.sites.monthly["ghi"]
    if calendar.days < 20:
        return
    ceiling = rough_ceiling(found.sites.fixed["latitude"], calendar, "monthly")
    present = ~np.isnan(ghi)
    light, possible = (np.sum(values, 1, where=present) for values in (ghi, ceiling))
    # One month may be as dark as a season cannot.
    darkest = np.where(present.sum(1) > 2, DARKEST_CLEARNESS, DARKEST_CLEARNESS / 2)

    def too_dark(i: int) -> str:
        return (
            f"ghi averages {light[i] / present[i].sum():.3g} W/m², {light[i] / possible[i]:.1%} of "
            f"what reaches the top of the atmosphere: no climate is that dark. {_likely_cause(found, i)}"
        )

    found.refuse(usable & (light < darkest * possible) & (possible > TWILIGHT_BELOW), too_dark)
    if calendar.days >= 360:
        found.doubt(
            usable & _follows_other_hemisphere(ghi, ceiling),
            "the seasons of ghi are those of the other hemisphere. Is the latitude's sign lost?",
        )


def _check_order(found: Findings, lower: str, upper: str, slack: float, usable: np.ndarray) -> None:
    low, high = found.sites.monthly[lower], found.sites.monthly[upper]
    over = low > high + slack

    def explain(i: int) -> str:
        m = int(over[i].argmax())
        return (
            f"{_when(found, low.shape[1], m)}'s {lower} of {low[i, m]:.4g} is more than its {upper} "
            f"of {high[i, m]:.4g}. Are the two swapped, or in different units?"
        )

    found.refuse(over.any(1) & usable, explain)


def _check_shares(found: Findings, usable: np.ndarray) -> None:
    if (humidity := found.sites.monthly.get("relative_humidity")) is not None:
        found.refuse(
            usable & (humidity <= 1).any(1) & ~(humidity > 1).any(1),
            lambda _: "relative_humidity is never above 1. Give per cent, not a share.",
        )
    if (rose := found.sites.fixed.get("wind_rose")) is not None:
        found.refuse(
            usable & ((rose < 0).any(-1) | (rose.sum(-1) == 0)).reshape(len(rose), -1).any(1),
            lambda _: "wind_rose must hold shares of zero or more, and not only zeros.",
        )


def _check_needs(found: Findings, variables: Collection[str], usable: np.ndarray) -> None:
    monthly = found.sites.monthly
    for need in dict.fromkeys(need for name in variables for need in OUTPUTS[name].needs):
        if gaps := [np.isnan(monthly[name]).any(1) for name in need.split("|") if name in monthly]:
            message = f"{need.replace('|', ' or ')} is missing, so what depends on it is NaN."
            found.doubt(usable & np.logical_and.reduce(gaps), message)


def _check_hours(found: Findings, usable: np.ndarray) -> None:
    ghi = found.sites.series["ghi"]
    outside = (ghi < -SENSOR_OFFSET) | (ghi > BRIGHTEST_HOUR)

    def explain(i: int) -> str:
        step = int(outside[i].argmax())
        return (
            f"ghi is {ghi[i, step]:g} {INPUTS['ghi'].units} in {_when(found, ghi.shape[1], step)}, "
            f"outside 0 to {BRIGHTEST_HOUR:g}. Name the unit (--units), or leave a gap empty (NaN)."
        )

    found.refuse(outside.any(1), explain)
    found.doubt((ghi < 0).any(1), "ghi is a little below zero in some hours, which are set to 0.")
    if not len(index := np.flatnonzero(usable & ~found.invalid)):
        return
    errors = np.zeros(len(ghi))
    errors[index] = clock_errors(found.sites, index, found.layout.calendar)
    for late in np.unique(errors[errors != 0]):
        amount = "30 minutes" if abs(late) == 0.5 else f"{abs(late):g} h"
        label = f"Do the stamps mark the {'end' if late > 0 else 'start'} of the hour? Then say so with label. Else check"
        found.doubt(
            errors == late,
            f"the daylight in ghi comes {amount} {'later' if late > 0 else 'earlier'} than the sun "
            f"by its clock. {label if abs(late) <= 1 else 'Check'} utc_offset (it may need to be "
            f"{late:+g} h from what it is), daylight saving and the longitude's sign.",
        )
