"""The sun's path over a block."""

from typing import NamedTuple

import numpy as np

from sunloom.chain.block import Block, link, site_link
from sunloom.kernels import sun as kernels
from sunloom.kernels.grid import solar_day_means


class Sun(NamedTuple):
    """Grids of the sun in the middle of each step's sunlit part."""

    rows: np.ndarray  # (site, 2): the range of steps in which radiation is computed
    normal: np.ndarray  # (site, day): irradiance above the atmosphere, facing the sun [W/m²]
    up: np.ndarray  # cosine of the zenith angle
    east: np.ndarray
    north: np.ndarray
    extra: np.ndarray  # the step's mean horizontal irradiance above the atmosphere; 0 if dark


@site_link
def latitude(block: Block) -> np.ndarray:
    """In radians."""
    return np.radians(block["latitude"]).astype(np.float32)


@link
def solar_days(block: Block) -> np.ndarray:
    """Declination, noon, sunrise and sunset over (site, quantity, day)."""
    out = block.scratch.take((len(block), kernels.NORMAL + 1, block.calendar.width))
    table = block.calendar.ephemeris
    kernels.solar_days(latitude(block), block["noon_lag"], block["noon_angle"], table, out)
    return out


def _sun_in(block: Block, rows: np.ndarray) -> Sun:
    days, grids = solar_days(block.at(24)), [block.grid() for _ in range(4)]
    kernels.sun_path(latitude(block), days, rows, *grids)
    return Sun(rows, np.ascontiguousarray(days[:, kernels.NORMAL]), *grids)


@link
def sun(block: Block) -> Sun:
    if any(values.shape[1] > block.calendar.days for values in block.sites.series.values()):
        return sun_all_day(block)  # measured hours are kept, and they hold twilight
    rows = np.empty((len(block), 2), np.int64)
    kernels.lit_rows(solar_days(block.at(24)), block.steps, rows)
    return _sun_in(block, rows)


@link
def sun_all_day(block: Block) -> Sun:
    """The sun in every step, the night's too."""
    return _sun_in(block, block.all_rows)


@link
def lit(block: Block) -> np.ndarray:
    """A radiation grid of the sunlit share of each step."""
    path, out = sun(block), block.grid()
    kernels.sunlit_shares(solar_days(block.at(24)), path.rows, path.extra, out)
    return out


def day_means(block: Block, grid: np.ndarray) -> np.ndarray:
    """A radiation grid's means over its solar days."""
    out = block.days()
    solar_day_means(grid, sun(block).rows, out)
    return out


@link
def daily_extra(block: Block) -> np.ndarray:
    return day_means(block, sun(block).extra)


def solar_zenith(block: Block) -> tuple[np.ndarray, np.ndarray]:
    path, out = sun_all_day(block), block.grid()
    kernels.zenith_angles(path.up.ravel(), path.east.ravel(), path.north.ravel(), out.ravel())
    return out, path.rows


def solar_azimuth(block: Block) -> tuple[np.ndarray, np.ndarray]:
    path, out = sun_all_day(block), block.grid()
    kernels.azimuth_angles(path.east.ravel(), path.north.ravel(), out.ravel())
    return out, path.rows
