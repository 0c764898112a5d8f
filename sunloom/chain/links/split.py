"""The published models of beam from global irradiance. Each gives a grid of DNI."""

import numpy as np

from sunloom.chain.block import Block
from sunloom.chain.links.sun import sun
from sunloom.kernels.split import erbs_beam


def _erbs(block: Block, ghi: np.ndarray) -> np.ndarray:
    path, out = sun(block), block.grid()
    erbs_beam(path.rows, path.up, path.extra, ghi, out)
    return out


MODELS = {"erbs": _erbs}
