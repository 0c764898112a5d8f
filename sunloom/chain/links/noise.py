"""The standard normal noise that drives the links. A stream's name makes it independent.

With `coherent`, it is a random field's value at the site, so that neighbours draw alike.
"""

from typing import NamedTuple
from zlib import crc32

import numpy as np

from sunloom.chain.block import Block, all_rows, link
from sunloom.chain.links.sun import solar_days
from sunloom.kernels import field
from sunloom.kernels.noise import combine, white_noise
from sunloom.kernels.shepard import EARTH_RADIUS, LATITUDE, places
from sunloom.kernels.sun import NOON, RISE


class Reach(NamedTuple):
    """Distances over which noise decorrelates to 1/e, as multiples of the length scale."""

    days: float
    hours: float


# The days of sky, temperature and rain are from `python -m benchmarks.networks fit`. The rest are
# assumed: an hour's sky reaches about as far as a cloud field drifts in two or three hours.
LENGTH_SCALE = 590.0  # km, for `coherent=True`
SKY = Reach(1.0, 0.1)
REACH = {  # by the start of a stream's name
    "temperature": Reach(2.9, 0.2),
    "humidity": Reach(1.0, 0.2),
    "wind": Reach(1.0, 0.2),
    "rain": Reach(0.9, 0.1),
}

# Bands of the spectrum and their crowding. Hours need few, since a link's memory blends several.
DAY_BANDS, HOUR_BANDS = (32, 2.5), (7, 1.0)
HOURLY_MEMORY = 0.93  # about the lag-1 autocorrelation that links give to hourly noise


def stream_number(stream: str) -> int:
    return crc32(stream.encode())


def daily_noise(block: Block, stream: str, *, by_clock: bool = False) -> np.ndarray:
    """Noise over (site, day of the grid), white in time.

    Neighbours share it by the solar day, or `by_clock` where a link's days are the clock's.
    """
    out, draw = block.days(), (stream_number(stream), block.calendar.first_day)
    if block.options.coherent:
        waves = _waves(block, DAY_BANDS, _reach(stream).days)
        noon_lag = (-_clock_lead(block) / 24).astype(np.float32) if by_clock else block["noon_lag"]
        field.daily_field(_shared_key(block.at(24)), *draw, noon_lag, *waves, out)
    else:
        white_noise(block["key"], *draw, all_rows(len(block), 1), out[:, None])
    return out


def step_noise(block: Block, stream: str, rows: np.ndarray) -> np.ndarray:
    """A grid of noise in `rows`, white in time. Steps under an hour are each site's own."""
    out, draw = block.grid(), (stream_number(stream), block.calendar.first_day)
    if block.options.coherent and block.steps == 24:
        waves = _waves(block, HOUR_BANDS, _reach(stream).hours)
        longer = np.maximum(rows - (1, 0), 0)
        field.hourly_field(_shared_key(block), *draw, _lead(block), *waves, longer, out)
        field.ease_in(_dawn_share(block), rows, out)
    else:
        white_noise(block["key"], *draw, rows, out)
    return out


def _reach(stream: str) -> Reach:
    return next((reach for start, reach in REACH.items() if stream.startswith(start)), SKY)


def _waves(
    block: Block, bands: tuple[int, float], reach: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    asked, calendar = block.options.coherent, block.calendar
    length = reach * (LENGTH_SCALE if asked is True else asked)
    position = (_position(block.at(24)) / length).astype(np.float32)
    return position, *field.waves(*bands, calendar.first_day, calendar.width)


@link
def _shared_key(block: Block) -> np.ndarray:
    return combine(block.options.seed, block["realization"])


@link
def _position(block: Block) -> np.ndarray:
    """From the Earth's centre [km]."""
    table = places(block["latitude"], block["longitude"], block["altitude"])
    return EARTH_RADIUS * table[:, :LATITUDE]


def _clock_lead(block: Block) -> np.ndarray:
    """Hours by which each site's calendar days begin before those of UTC."""
    return block["utc_offset"] - block.calendar.phase


@link
def _lead(block: Block) -> np.ndarray:
    """Whole hours by which each site's grid is ahead of UTC."""
    return np.floor(block["shift"] + _clock_lead(block) + 0.5).astype(np.int64)


@link
def _dawn_share(block: Block) -> np.ndarray:
    """How much of the hour before its first lit one a site remembers.

    A link's memory starts at that first hour, which jumps by one along lines on the map. A site
    near such a line starts in the state that its neighbour, who began an hour earlier, has reached.
    """
    days = solar_days(block)
    earliest = 12 + (days[:, RISE] - days[:, NOON]).min(1) * 12 / np.pi
    return HOURLY_MEMORY * (1 - earliest % 1)
