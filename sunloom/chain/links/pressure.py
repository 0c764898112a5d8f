"""Air pressure: the site's mean, with highs on fine days, and the atmosphere's tide."""

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links import course
from sunloom.chain.links.climate import expected
from sunloom.chain.links.cloud import fine_days
from sunloom.chain.links.given import given_or


@link
def hourly_pressure(block: Block) -> np.ndarray:
    """A grid [Pa]."""
    standard = 101325 * (1 - 0.0065 * block["altitude"][:, None] / 288.15) ** 5.25588
    means, grid = given_or(block, "pressure", standard), block.grid()
    pushes = course.noise_with(block, "wind pressure", fine_days(block), 0.3)
    size = course.by_day(block, np.exp(expected(block, "pressure_spread")), course.POSITIVE)
    days = size * course.standardised(block, course.persistent(pushes, 0.6, 0.3))
    grid[:] = _tide(block["latitude"])[..., None]
    course.add_solar_days(days + course.by_day(block, means - course.by_month(block, days)), grid)
    for given, edges in course.targets(block, "pressure"):
        course.shift_to(block, given, edges, grid)
    course.keep_hours(block, block.given("pressure", 24), grid, course.FREE)
    return grid


def _tide(latitude: np.ndarray) -> np.ndarray:
    """The wave of twelve hours [Pa] (Haurwitz 1956), over (site, solar hour)."""
    wave = np.sin(np.radians(30 * (np.arange(24) + 0.5) + 158))
    return course.single(np.outer(116 * np.cos(np.radians(latitude)) ** 3, wave))


@link
def pressure(block: Block) -> np.ndarray:
    return course.as_series(block, hourly_pressure(block.at(24)))
