"""Air temperature: the season, persistent days, and a daily course that follows the sunshine."""

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links import course
from sunloom.chain.links.climate import constant, expected, given_or
from sunloom.chain.links.cloud import fine_days
from sunloom.chain.links.ghi import hourly_ghi
from sunloom.chain.links.sun import day_means, sun
from sunloom.kernels.temperature import day_extremes

SUNLESS_RANGE = 1.1  # the daily range that changing air alone makes, over the days' spread
HEATING_BASE = 18.0  # °C
_LAGS = {1.0: 0.24, 8.0: 0.76}  # hours by which the air follows the sun, and the weight of each
_RESTLESS = 0.3  # spread of the hourly noise, over the days' spread
_MOST_GAIN = 0.1  # K for each W/m², at the equator. The poles have no daily course
_SPELL = 4  # days


@link
def hourly_temperature(block: Block) -> np.ndarray:
    """A grid [°C]."""
    grid = _daily_course(block)
    days = course.by_day(block, block.monthly("temp_air")) + _anomalies(block)
    course.add_solar_days(days - course.solar_means(block, grid), grid)
    _melt_ice(block, grid)
    for means, edges in course.targets(block, "temp_air"):
        course.shift_to(block, means, edges, grid)
    _meet_extremes(block, grid)
    course.keep_hours(block, block.given("temp_air", 24), grid, course.FREE)
    return grid


@link
def temp_air(block: Block) -> np.ndarray:
    return course.as_series(block, hourly_temperature(block.at(24)))


def heating_degree_days(block: Block) -> np.ndarray:
    """Each day's, from its mean temperature, in equal parts among its steps."""
    days = course.clock_means(block.at(24), hourly_temperature(block.at(24)))
    return np.repeat(np.maximum(HEATING_BASE - days, 0) / block.steps, block.steps, 1)


@link
def warm_days(block: Block) -> np.ndarray:
    """How much warmer than its season each day is, in standard deviations, before any skew."""
    fine = course.by_day(block, expected(block, "temp_sun"))
    pushes = course.noise_with(block, "temperature", fine_days(block), fine)
    keep = np.clip(expected(block, "temp_memory").mean(1), 0.0, 0.85)
    return course.standardised(block, course.persistent(pushes, keep, 0.3))


@link
def _spread(block: Block) -> np.ndarray:
    """Standard deviation [K] of the daily means about the season, over (site, month)."""
    return np.exp(expected(block, "temp_spread"))


def _anomalies(block: Block) -> np.ndarray:
    """Daily means less the season [K]."""
    normal = warm_days(block)
    skew = course.by_day(block, np.clip(expected(block, "temp_skew"), -0.6, 0.6) / 6)
    days = normal + skew * (normal * normal - 1)
    if block.options.extreme:
        side = 1 if block.options.extreme == "warm" else -1
        tail = np.maximum(side * days - 0.5, 0)
        days += side * constant(f"ten_year_{block.options.extreme}") * tail
    days *= course.by_day(block, _spread(block), course.POSITIVE)
    return days - course.by_day(block, course.by_month(block, days))


def _daily_course(block: Block) -> np.ndarray:
    """A grid of the day's warming and the night's cooling, about no particular mean."""
    by_sun = np.exp(expected(block, "temp_range"))
    given = given_or(block, "temp_max", np.nan) - given_or(block, "temp_min", np.nan)
    sunless = SUNLESS_RANGE * _spread(block)
    implied = np.sqrt(np.maximum(given * given - sunless * sunless, 0.1 * given * given))
    by_sun = np.where(np.isnan(given), by_sun, np.minimum(implied, 2 * by_sun))
    most = _MOST_GAIN * np.sqrt(np.abs(np.cos(np.radians(block["latitude"]))))[:, None]
    gain = np.minimum(by_sun / np.exp(expected(block, "sun_swing")), most)
    grid = sun_response(block, course.by_day(block, gain, course.POSITIVE))
    restless = course.by_day(block, _RESTLESS * _spread(block), course.POSITIVE)
    course.add_noise(block, "temperature hours", 0.9, restless, grid)
    return grid


def sun_response(block: Block, gain: np.ndarray) -> np.ndarray:
    """A grid of GHI as the air follows it, times each day's `gain`."""
    ghi, grid = hourly_ghi(block), course.blank(block)
    days = np.maximum(day_means(block, ghi), 0)
    usual = course.by_day(block, course.by_month(block, days), course.POSITIVE)
    gain = gain * np.sqrt(np.sqrt((usual + 5) / (days + 5)))  # a dull day warms more for each W/m²
    for hours, weight in _LAGS.items():
        course.add_lagged(ghi, sun(block).rows, hours, weight * gain, grid)
    return grid


def _melt_ice(block: Block, grid: np.ndarray) -> None:
    """Where no month of the year thaws the ground is ice, and warmth melts it rather than heats."""
    if len(block.calendar.months) >= 12:
        damping = 0.8 * np.clip(-block.monthly("temp_air").max(1), 0, 1)
        for site in np.flatnonzero(damping > 0):
            grid[site] -= damping[site] * np.maximum(grid[site] + 1, 0)


def clock_extremes(block: Block, grid: np.ndarray) -> np.ndarray:
    """Minimum and maximum over (2, site, day of the clock)."""
    out = np.empty((2, len(block), block.calendar.days), np.float32)
    day_extremes(grid, block.shift, *out)
    return out


def _meet_extremes(block: Block, grid: np.ndarray) -> None:
    """Bend the hours until they have the extremes that were given. Means are kept."""
    given = block.sites.monthly.keys()
    spells = given & {"temp_lowest", "temp_highest", "temp_cold_spell"}
    by_day = any(block.given(name, 1) is not None for name in ("temp_min", "temp_max"))
    for _ in range(10 if spells or by_day else 5):
        if spells:
            _meet_spells(block, grid)
        if given & {"temp_min", "temp_max"}:
            _stretch(block, grid, by_day)


def _stretch(block: Block, grid: np.ndarray, by_day: bool) -> None:
    """Scale the hours above each day's mean and those below, towards `temp_max` and `temp_min`."""
    edges = block.calendar.period_edges("daily" if by_day else "monthly")
    means = course.clock_means(block, grid)
    extremes = clock_extremes(block, grid)
    swing = grid.copy()
    course.add_clock_days(block, -means, swing)
    above = np.maximum(swing, 0)
    warmth = course.period_means(course.clock_means(block, above), edges)
    reach = [course.period_means(np.abs(days - means), edges) for days in extremes]
    lack = []
    for name, days in zip(("temp_min", "temp_max"), extremes, strict=True):
        wanted = block.given(name, 1) if by_day else block.monthly(name)
        lack.append(
            np.nan_to_num(
                0 * warmth if wanted is None else wanted - course.period_means(days, edges)
            )
        )
    # Stretching one side moves the mean by `warmth`, which both extremes then give back.
    low, high = (np.maximum(side - warmth, 1.3 * warmth) + 0.01 for side in reach)
    determinant = low * high - warmth * warmth
    down = np.clip((-lack[0] * high - lack[1] * warmth) / determinant, -0.6, 1.0)
    up = np.clip((lack[1] * low + lack[0] * warmth) / determinant, -0.6, 1.0)
    course.add_clock_days(block, course.correction(block, down, edges), grid, weight=swing)
    course.add_clock_days(block, course.correction(block, up - down, edges), grid, weight=above)
    course.add_clock_days(block, means - course.clock_means(block, grid), grid)


def _meet_spells(block: Block, grid: np.ndarray) -> None:
    """Move each month's coldest and warmest days, the more the nearer they are to the extreme."""
    edges, means = block.calendar.edges, course.clock_means(block, grid)
    lengths, (low, high) = np.diff(edges), clock_extremes(block, grid)
    change = np.zeros_like(means)
    for name, side, days in (("temp_lowest", -1, low), ("temp_highest", 1, high)):
        if (wanted := block.monthly(name)) is not None:
            change += side * _towards(side * wanted, side * days, edges)
    if (wanted := block.monthly("temp_cold_spell")) is not None and means.shape[1] >= _SPELL:
        windows = np.lib.stride_tricks.sliding_window_view
        spells = np.pad(windows(means, _SPELL, 1).mean(2), ((0, 0), (0, _SPELL - 1)), "edge")
        left = np.repeat(edges[1:], lengths) - np.arange(edges[-1])
        average = np.repeat(course.period_means(means, edges), lengths, 1)
        push = _towards(-wanted, -np.where(left >= _SPELL, spells, average), edges)
        pushes = windows(np.pad(push, ((0, 0), (_SPELL - 1, 0))), _SPELL, 1)
        change -= pushes.max(2) + pushes.min(2)
    change -= course.correction(block, course.period_means(change, edges), edges)
    if (days := block.given("temp_air", 1)) is not None:
        change *= np.isnan(days).all(1, keepdims=True)
    course.add_clock_days(block, change, grid)


def _towards(wanted: np.ndarray, days: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The change that takes each month's greatest day to `wanted`, and its usual days nowhere."""
    usual, top = course.period_means(days, edges), np.maximum.reduceat(days, edges[:-1], 1)
    usual, top, wanted = (np.repeat(x, np.diff(edges), 1) for x in (usual, top, wanted))
    height = np.maximum(days - usual, 0) / np.maximum(top - usual, 0.01)
    return np.nan_to_num(np.maximum(wanted - top, usual - top) * height * height)
