"""Cloud cover, by which radiation drives the rest of the weather; and sunshine duration."""

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links import course, plane
from sunloom.chain.links.beam import hourly_irradiance
from sunloom.chain.links.clear_sky import clear_sky
from sunloom.chain.links.climate import constant
from sunloom.chain.links.given import clock_days
from sunloom.chain.links.minutes import open_site
from sunloom.chain.links.noise import daily_noise
from sunloom.chain.links.sun import lit, sun
from sunloom.kernels.closure import keep_means
from sunloom.kernels.cloud import OVERCAST, cloud_hours, sunny_shares

_STEADY = 288  # steps a day from which on the sun shines throughout a step or not at all


@link
def hourly_cloud(block: Block) -> np.ndarray:
    """A grid of oktas."""
    path, light, clear, out = sun(block), hourly_irradiance(block), clear_sky(block), block.grid()
    unseen = np.clip(5.5 + 3.5 * course.persistent(daily_noise(block, "rain cloud"), 0.4), 0, 8)
    bow = constant("cloud_bow")
    cloud_hours(path.rows, path.up, light.ghi, light.dni, clear.ghi, clear.dni, bow, unseen, out)
    course.meet(block, "cloud_cover", out, OVERCAST)
    return out


@link
def fine_days(block: Block) -> np.ndarray:
    """How much clearer than its month each day is, in standard deviations."""
    return -course.standardised(block, course.solar_means(block, hourly_cloud(block)), 2.5)


@link
def cloud_cover(block: Block) -> np.ndarray:
    return course.as_series(block, hourly_cloud(block.at(24)), (0.0, OVERCAST))


def sunshine_duration(block: Block) -> np.ndarray:
    """A radiation grid of hours in each step. Given sunshine is that of the open site."""
    path, beam, out = sun(block), open_site(block).dni, block.grid()
    sunny_shares(path.rows, lit(block), beam, clear_sky(block).dni, block.steps < _STEADY, out)
    for hours, edges in course.targets(block, "sunshine_hours"):
        made = course.period_means(clock_days(block, out), edges)
        shares = course.single(np.where(np.isnan(hours), made, hours / 24))
        keep_means(shares, edges, block.shift, path.rows, lit(block), out)
    out *= np.where(beam > 0, plane.OUTPUTS["dni"](block) / beam, 1) * (24 / block.steps)
    return out
