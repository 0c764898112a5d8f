"""Hourly GHI that meets whatever was given."""

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links.given import given_clock_days, given_hours, monthly_ghi
from sunloom.chain.links.sun import sun
from sunloom.kernels.closure import keep_means


@link
def hourly_ghi(block: Block) -> np.ndarray:
    if (given := given_hours(block)) is not None:
        return given
    ghi, path, days = block.run("hours"), sun(block), given_clock_days(block)
    means = monthly_ghi(block) if days is None else days
    edges = block.calendar.period_edges("monthly" if days is None else "daily")
    keep_means(means, edges, block.shift, path.rows, path.extra, ghi)
    return ghi
