"""Hourly GHI and its two components."""

from typing import NamedTuple

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links.ghi import hourly_ghi
from sunloom.chain.links.sun import sun
from sunloom.kernels.closure import close_components


class Irradiance(NamedTuple):
    """Grids of means over the step [W/m²], with ghi = dhi + dni × cos(zenith)."""

    ghi: np.ndarray
    dni: np.ndarray
    dhi: np.ndarray


@link
def hourly_irradiance(block: Block) -> Irradiance:
    ghi, path = hourly_ghi(block), sun(block)
    out = Irradiance(ghi, block.run("split", ghi), block.grid())
    close_components(path.rows, path.up, path.extra, *out)
    return out
