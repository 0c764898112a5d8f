"""The published models of beam from global irradiance. Each gives a grid of DNI, at any step."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sunloom.chain.block import Block
from sunloom.chain.links.sun import sun
from sunloom.kernels.clear_sky import SCALE_HEIGHT
from sunloom.kernels.dirint import DISC_SOLAR_CONSTANT, dirint_finish, dirint_start, dirint_table
from sunloom.kernels.split import erbs, split_kernel, unchanged
from sunloom.kernels.sun import SOLAR_CONSTANT

Formula = Callable[..., Any]


def _split(
    start: Formula, finish: Formula, solar_constant: float, block: Block, ghi: np.ndarray
) -> np.ndarray:
    path, water, out = sun(block), block.days(), block.grid()
    water[:] = np.nan
    pressure = np.exp(block["altitude"] / -SCALE_HEIGHT).astype(np.float32)
    air = (pressure, path.normal * (solar_constant / SOLAR_CONSTANT), water)
    work = block.scratch.take((2, block.steps + 2, block.calendar.width))
    table = dirint_table(np.float32)
    split_kernel(start, finish)(*air, table, path.rows, path.up, path.lit, ghi, *work, out)
    return out


MODELS = {
    "erbs": partial(_split, erbs, unchanged, SOLAR_CONSTANT),
    "dirint": partial(_split, dirint_start, dirint_finish, DISC_SOLAR_CONSTANT),
}
