"""A random field on the globe: standard normal, white in time, correlated as exp(−distance).

It is a sum of plane waves through the solid Earth, whose wave vectors are spread like the spectrum
of that correlation and whose phases are drawn anew for each step (the spectral method of Shinozuka
and Jan 1972). There is no lattice and no matrix: a site needs only its own position, and no place
on the sphere is special. Phases are 32-bit integers, which wrap around as angles do.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import PI, sin
from sunloom.kernels.noise import combine, random_bits

MARGIN = 3  # days by which a site's own may lie before or after those of the calendar
SPARE = 2 * MARGIN + 24  # wave vectors beyond one a day

_HALF_TURN = 2.0**31
_WAVE_RMS = _HALF_TURN**2 / 30**0.5
_WAVE_KURTOSIS = 10 / 7 - 3
_GOLDEN = 0.618034


class Waves(NamedTuple):
    heights: np.ndarray  # their squares sum to one
    vectors: np.ndarray  # turns per length scale, over (wave, axis, day from first_day − MARGIN)
    multipliers: np.ndarray  # one hash a step, times each of these, gives the waves' phases


@lru_cache(maxsize=8)
def waves(bands: int, crowding: float, first_day: int, days: int) -> Waves:
    """Two waves for each band of the spectrum, and their vectors for a run of days.

    `crowding` above 1 spends more bands on the short waves, so that none shows as stripes on a
    map. The vectors follow additive sequences, which fill bands and directions faster than chance.
    """
    day, wave = first_day - MARGIN + np.arange(days + SPARE), np.arange(2 * bands)[:, None]
    edges = 1 - np.linspace(1, 0, bands + 1) ** crowding
    low, width = edges[wave // 2], np.diff(edges)[wave // 2]
    share = low + width * ((day * _GOLDEN + wave / 2 + wave // 2 * 2**0.5) % 1)
    # The share of the spectrum below the wave number tan(a) is (2a − sin 2a) / π.
    angles = np.linspace(0, np.arctan(1000), 2000)
    length = np.tan(np.interp(share, (2 * angles - np.sin(2 * angles)) / PI, angles)) / (2 * PI)
    z = 2 * ((day * 0.7548776662 + wave * 3**0.5) % 1) - 1
    bearing, across = 2 * PI * (day * 0.5698402910 + wave * 7**0.5), np.sqrt(1 - z * z)
    directions = np.stack([across * np.cos(bearing), across * np.sin(bearing), z], 1)
    return Waves(
        np.sqrt(width[:, 0] / 2).astype(np.float32),
        (length[:, None] * directions).astype(np.float32),
        combine(0, wave[:, 0]).astype(np.uint32) | np.uint32(1),
    )


@formula
def _place_phases(position: np.ndarray, vectors: np.ndarray, first: int, out: np.ndarray) -> None:
    x, y, z = position[0], position[1], position[2]
    along_x, along_y, along_z = vectors[0, first:], vectors[1, first:], vectors[2, first:]
    for d in range(len(out)):
        turns = x * along_x[d] + y * along_y[d] + z * along_z[d]
        out[d] = np.int32((turns - np.rint(turns)) * _HALF_TURN) << 1


@formula
def _add_wave(
    height: float, place: np.ndarray, time: np.ndarray, multiplier: np.uint32, out: np.ndarray
) -> None:
    """Two parabolas stand in for the sine: all but 0.15% of their variance is its own."""
    scale = height / _WAVE_RMS
    for d in range(len(out)):
        phase = np.float32(np.int32(place[d] + time[d] * multiplier))
        out[d] += scale * phase * (_HALF_TURN - abs(phase))


@formula
def _make_normal(heights: np.ndarray, out: np.ndarray) -> None:
    """Lengthen the slightly short tails of a sum of waves (Cornish and Fisher 1938)."""
    stretch = 0.0
    for height in heights:
        stretch -= _WAVE_KURTOSIS / 24.0 * height * height * height * height
    for d in range(len(out)):
        out[d] += stretch * out[d] * (out[d] * out[d] - 3.0)


@kernel
def daily_field(
    keys: np.ndarray,
    stream: int,
    first_day: int,
    noon_lag: np.ndarray,
    position: np.ndarray,
    heights: np.ndarray,
    vectors: np.ndarray,
    multipliers: np.ndarray,
    out: np.ndarray,
) -> None:
    """The field over (site, solar day). `position` is in length scales from the Earth's centre.

    Solar days cannot be numbered around the globe without a date line. So each wave has its own,
    at which it fades to nothing, opposite to that of the band's other wave, which then does all.
    """
    count, days = len(vectors), out.shape[1]
    place, time = np.empty(days, np.uint32), np.empty(days + 2 * MARGIN, np.uint32)
    faded = np.empty_like(heights)
    for s in range(len(out)):
        for d in range(len(time)):
            time[d] = random_bits(keys[s], stream, first_day - MARGIN + d)
        out[s] = 0.0
        for w in range(count):
            noon = noon_lag[s] + (0.5 * np.float32(w) + _GOLDEN * np.float32(w // 2)) % 1.0
            faded[w] = np.sqrt(2.0) * heights[w] * sin(PI * (noon - np.floor(noon)))
            first = MARGIN + int(np.floor(noon))
            _place_phases(position[s], vectors[w], first, place)
            _add_wave(faded[w], place, time[first:], multipliers[w], out[s])
        _make_normal(faded, out[s])


@kernel
def hourly_field(
    keys: np.ndarray,
    stream: int,
    first_day: int,
    lead: np.ndarray,
    position: np.ndarray,
    heights: np.ndarray,
    vectors: np.ndarray,
    multipliers: np.ndarray,
    rows: np.ndarray,
    out: np.ndarray,
) -> None:
    """The field over (site, hour, day) in `rows`, of grids that are `lead` hours ahead of UTC."""
    count, days = len(vectors), out.shape[2]
    place, time = np.empty((count, days + SPARE), np.uint32), np.empty(days, np.uint32)
    for s in range(len(out)):
        for w in range(count):
            _place_phases(position[s], vectors[w], 0, place[w])
        for r in range(rows[s, 0], rows[s, 1]):
            hour = r - lead[s]
            for d in range(days):
                time[d] = random_bits(keys[s], stream, (first_day + d) * 24 + hour)
            first = MARGIN + hour // 24 + hour % 24  # each hour borrows another day's vectors
            out[s, r] = 0.0
            for w in range(count):
                _add_wave(heights[w], place[w, first:], time, multipliers[w], out[s, r])
            _make_normal(heights, out[s, r])


@kernel
def ease_in(share: np.ndarray, rows: np.ndarray, out: np.ndarray) -> None:
    """Blend a `share` of the row before each site's first into the first, at unit variance."""
    for s in range(len(out)):
        first, own = rows[s, 0], np.sqrt(1.0 - share[s] * share[s])
        if first > 0:
            for d in range(out.shape[2]):
                out[s, first, d] = own * out[s, first, d] + share[s] * out[s, first - 1, d]
