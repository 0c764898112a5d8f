"""Beam from global irradiance."""

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import polynomial


@formula
def erbs_diffuse_fraction(kt: float) -> float:
    """Diffuse share of hourly GHI from the clearness index (Erbs, Klein and Duffie 1982)."""
    cloudy = polynomial(kt, (0.9511, -0.1604, 4.388, -16.638, 12.336))
    return 1.0 - 0.09 * kt if kt <= 0.22 else cloudy if kt <= 0.8 else 0.165


@kernel
def erbs_beam(
    rows: np.ndarray, up: np.ndarray, extra: np.ndarray, ghi: np.ndarray, out: np.ndarray
) -> None:
    for s in range(len(out)):
        for r in range(rows[s, 0], rows[s, 1]):
            for d in range(out.shape[2]):
                fraction = erbs_diffuse_fraction(ghi[s, r, d] / max(extra[s, r, d], 1e-9))
                out[s, r, d] = ghi[s, r, d] * (1.0 - fraction) / max(up[s, r, d], 0.065)
