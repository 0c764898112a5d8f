"""The standard normal noise that drives the links. A stream's name makes it independent."""

from zlib import crc32

import numpy as np

from sunloom.chain.block import Block
from sunloom.kernels.noise import white_noise


def stream_number(stream: str) -> int:
    return crc32(stream.encode())


def daily_noise(block: Block, stream: str) -> np.ndarray:
    """Noise over (site, day of the grid), white in time."""
    out, days = block.days(), block.at(1)
    first_day = block.calendar.first_day
    white_noise(block["key"], stream_number(stream), first_day, days.all_rows, out[:, None])
    return out


def step_noise(block: Block, stream: str, rows: np.ndarray) -> np.ndarray:
    """A grid of noise in `rows`, white in time."""
    out = block.grid()
    white_noise(block["key"], stream_number(stream), block.calendar.first_day, rows, out)
    return out
