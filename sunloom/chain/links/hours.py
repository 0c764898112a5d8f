"""Hourly GHI from daily, by the published models."""

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links.clear_sky import clear_sky, daily_clear_sky
from sunloom.chain.links.days import daily_ghi
from sunloom.chain.links.noise import step_noise
from sunloom.chain.links.sun import daily_extra, sun
from sunloom.kernels.closure import keep_means
from sunloom.kernels.hourly import meteonorm_tag
from sunloom.kernels.profile import scale_days


def _remund_page(block: Block) -> np.ndarray:
    out = block.grid()
    scale_days(daily_ghi(block), daily_clear_sky(block), sun(block).rows, clear_sky(block).ghi, out)
    return out


@link
def mean_profile(block: Block) -> np.ndarray:
    """The GHI of a day without passing clouds."""
    return block.run("profile")


def keep_days(block: Block, ceiling: np.ndarray, ghi: np.ndarray) -> None:
    """Bring each solar day of `ghi` to its daily mean."""
    days = block.calendar.days
    means = np.ascontiguousarray(daily_ghi(block)[:, 1 : days + 1])
    no_shift = np.zeros(len(block), np.int64)
    keep_means(means, np.arange(days + 1), no_shift, sun(block).rows, ceiling, ghi)


def _meteonorm_tag(block: Block) -> np.ndarray:
    path, ceiling, out = sun(block), block.grid(), block.grid()
    clearness = daily_ghi(block) / np.maximum(daily_extra(block), 1e-9)
    noise = step_noise(block, "hours", path.rows)
    sky = (path.rows, path.up, path.extra, clear_sky(block).ghi, mean_profile(block))
    meteonorm_tag(clearness, noise, *sky, ceiling, out)
    keep_days(block, ceiling, out)
    return out


PROFILE_MODELS = {"remund_page": _remund_page}
MODELS = {"meteonorm6": _meteonorm_tag}
