"""The statistics of a month's weather that monthly means do not give, estimated from those means.

Each is linear in a few terms, with coefficients that `benchmarks.fit_weather` writes.
"""

from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.calendar import Calendar
from sunloom.chain.links.given import monthly_ghi
from sunloom.chain.maps import mapped_altitude
from sunloom.kernels import course
from sunloom.kernels.sun import SOLAR_CONSTANT

TABLE = Path(course.__file__).parent / "tables" / "weather.txt"
_COMPASS = np.exp(2j * np.pi * np.arange(12) / 12)


@cache
def coefficients() -> dict[str, dict[str, float]]:
    """By statistic and term."""
    table: dict[str, dict[str, float]] = {}
    for line in TABLE.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            statistic, name, value = line.split()
            table.setdefault(statistic, {})[name] = float(value)
    return table


def expected(block: Block, statistic: str) -> np.ndarray:
    """Over (site, month). Never NaN."""
    total = np.zeros((len(block), len(block.calendar.months)), np.float32)
    for name, coefficient in coefficients()[statistic].items():
        total += coefficient * term(block, name)
    return total


def constant(statistic: str) -> np.float32:
    """A statistic that is the same everywhere."""
    return np.float32(coefficients()[statistic]["one"])


def given_or(block: Block, name: str, default: np.ndarray | float) -> np.ndarray:
    """A monthly input where it is given."""
    given = block.monthly(name)
    if given is None:
        return np.full((len(block), len(block.calendar.months)), default, np.float32)
    return np.where(np.isnan(given), np.float32(default), given)


def monthly_total(block: Block, name: str) -> np.ndarray | None:
    """An input that sums over time, for as much of each month as the calendar holds."""
    totals = block.monthly(name)
    if totals is None or name in block.sites.series:
        return totals
    return totals * _seasons(block.calendar)[2]


@link
def term(block: Block, name: str) -> np.ndarray:
    """Over (site, month), or less. Each is held within the range that stations cover."""
    return np.asarray(TERMS[name](block), np.float32)


@lru_cache(maxsize=8)
def _seasons(calendar: Calendar) -> np.ndarray:
    """For each month: the sun's declination, northern wintriness, and the share that is held."""
    angle = 2 * np.pi * (calendar.months + 0.5) / 12
    whole = np.asarray(calendar.dates[calendar.edges[:-1]].days_in_month)
    held = np.diff(calendar.edges) / whole
    return np.float32([-0.405 * np.cos(angle + 0.17), np.cos(angle - 0.35), held])


@link
def _sun(block: Block) -> tuple[np.ndarray, np.ndarray]:
    """The daily mean of the zenith's cosine, and its rise from the day's lowest to noon."""
    latitude, declination = np.radians(block["latitude"])[:, None], _seasons(block.calendar)[0]
    level, wave = np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)
    sunset = np.arccos(np.clip(-level / np.maximum(wave, 1e-9), -1, 1))
    mean = (level * sunset + wave * np.sin(sunset)) / np.pi
    return mean, np.maximum(level + wave, 0) - np.maximum(level - wave, 0)


def _clearness(block: Block) -> np.ndarray:
    """GHI over its value above the atmosphere; 0.4 where the sun is too weak to tell."""
    return np.clip((monthly_ghi(block) + 4) / (SOLAR_CONSTANT * _sun(block)[0] + 10), 0.15, 0.8)


def _polar(block: Block) -> np.ndarray:
    return np.sin(np.radians(np.minimum(np.abs(block["latitude"]), 65)))[:, None]


def _winter(block: Block) -> np.ndarray:
    return np.sign(block["latitude"])[:, None] * term(block, "polar") * _seasons(block.calendar)[1]


def _temperature(block: Block) -> np.ndarray:
    """In tens of °C. Without the input, a rough one from latitude, season and altitude."""
    polar = term(block, "polar")
    usual = 27 - 30 * polar * polar - 12 * term(block, "winter") - 4 * term(block, "altitude")
    return np.clip(given_or(block, "temp_air", usual), -25, 35) / 10


def _continental(block: Block) -> np.ndarray:
    """Logarithm of the yearly range of the monthly means, had they followed a sine."""
    months = given_or(block, "temp_air", np.nan)
    known = np.isfinite(months)
    count = np.maximum(known.sum(1, keepdims=True), 1)
    away = np.where(known, months - np.nansum(months, 1, keepdims=True) / count, 0)
    measured = np.sqrt(8 * np.sum(away * away, 1, keepdims=True) / count)
    return np.log(np.clip(np.where(count >= 9, measured, 28 * term(block, "polar")), 0, 50) + 5)


def _around(block: Block, *distances: float) -> np.ndarray:
    """The map's altitude on rings of these radii [km], over (site, point); 0 at sea."""
    latitude, longitude = block["latitude"][:, None], block["longitude"][:, None]
    steps = np.outer(distances, _COMPASS).ravel() / 111.2
    east = steps.imag / np.maximum(np.cos(np.radians(latitude)), 0.05)
    return mapped_altitude(latitude + steps.real, longitude + east)


def _summit(block: Block) -> np.ndarray:
    """Height above the surroundings, up to 1 at 300 m. No pool of air warms or cools there."""
    return np.clip((block["altitude"] - _around(block, 8, 20).mean(1)) / 300, 0, 1)[:, None]


def _outbreaks(block: Block) -> np.ndarray:
    """East of the Rockies no range keeps Arctic air from the south, above all in winter."""
    along = np.interp(block["longitude"], (-115, -105, -70, -55), (0, 1, 1, 0))
    plains = along * np.interp(block["latitude"], (18, 28, 60, 75), (0, 1, 1, 0))
    return plains[:, None] * (1 - term(block, "polar")) * (1 + term(block, "winter"))


def _dryness(block: Block) -> np.ndarray:
    """Logarithm of a rough mean of temperature less dew point [K]."""
    from_dew = given_or(block, "temp_air", np.nan) - given_or(block, "temp_dew", np.nan)
    from_humidity = -16 * np.log(np.maximum(given_or(block, "relative_humidity", np.nan), 1) / 100)
    depression = np.where(np.isnan(from_humidity), from_dew, from_humidity)
    return np.log(np.clip(np.where(np.isnan(depression), 5, depression), 0.5, 30))


def _rain(block: Block) -> np.ndarray:
    """Logarithm of the precipitation a day [mm]."""
    totals = monthly_total(block, "precipitation")
    daily = 2.0 if totals is None else np.fmax(totals / np.diff(block.calendar.edges), 0.03)
    return np.log(np.minimum(daily, 30))


TERMS = {
    "one": lambda block: 1.0,
    "polar": _polar,
    "storms": lambda block: np.clip((np.abs(block["latitude"]) - 10) / 30, 0, 1)[:, None],
    "winter": _winter,
    "altitude": lambda block: np.clip(block["altitude"], 0, 3000)[:, None] / 1000,
    "outbreaks": _outbreaks,
    "summit": _summit,
    "inland": lambda block: (_around(block, 100, 300) != 0).mean(1, keepdims=True),
    "clearness": _clearness,
    "swing": lambda block: np.log(term(block, "clearness") * _sun(block)[1] + 1e-3),
    "temperature": _temperature,
    "heat": lambda block: np.maximum(term(block, "temperature") - 2, 0),
    "continental": _continental,
    "dryness": _dryness,
    "wind": lambda block: np.log(np.clip(given_or(block, "wind_speed", 3.0), 1, 8)),
    "rain": _rain,
}
