"""Beam from global irradiance: the loops that serve every model, and Erbs' model."""

from collections.abc import Callable
from functools import cache

import numpy as np

from sunloom.kernels.dirint import HIGHEST_ZENITH, clearness_index
from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import DEGREES, arccos, polynomial


@formula
def erbs_diffuse_fraction(kt: float) -> float:
    """Diffuse share of hourly GHI from the clearness index (Erbs, Klein and Duffie 1982)."""
    cloudy = polynomial(kt, (0.9511, -0.1604, 4.388, -16.638, 12.336))
    return 1.0 - 0.09 * kt if kt <= 0.22 else 0.165 if kt > 0.8 else cloudy


@formula
def beam_of_fraction(ghi: float, fraction: float, zenith: float, up: float) -> float:
    """DNI from the diffuse share of GHI."""
    dni = ghi * (1.0 - fraction) / up
    return 0.0 if (zenith > HIGHEST_ZENITH) | (ghi < 0.0) | (dni < 0.0) else dni


@formula
def erbs(
    ghi: float, zenith: float, up: float, normal: float, pressure: float
) -> tuple[float, float]:
    """DNI and the clearness index."""
    kt = clearness_index(ghi, up, normal)
    return beam_of_fraction(ghi, erbs_diffuse_fraction(kt), zenith, up), kt


@formula
def unchanged(
    dni: float,
    index: float,
    before: float,
    after: float,
    zenith: float,
    water: float,
    table: np.ndarray,
) -> float:
    """The `finish` of a model that looks at one step alone."""
    return dni


@cache
def split_kernel(
    start: Callable[..., tuple[float, float]], finish: Callable[..., float]
) -> Callable[..., None]:
    """The loop of a model in two stages.

    `start` gives each step a first estimate and an index of its sky. `finish` corrects the
    estimate, knowing the index of the steps before and after, which is NaN where they are dark.
    """

    @kernel
    def split(
        pressure: np.ndarray,
        normal: np.ndarray,
        water: np.ndarray,
        table: np.ndarray,
        rows: np.ndarray,
        up: np.ndarray,
        lit: np.ndarray,
        ghi: np.ndarray,
        index: np.ndarray,
        zenith: np.ndarray,
        out: np.ndarray,
    ) -> None:
        """`index` and `zenith` are working space over (step + 2, day)."""
        sites, steps, days = out.shape
        for s in range(sites):
            first, last = rows[s, 0], rows[s, 1]
            for r in range(first, last):
                for d in range(days):
                    share, height = lit[s, r, d], up[s, r, d]
                    angle, shining = DEGREES * arccos(height), ghi[s, r, d] / max(share, 1e-6)
                    estimate, sky = start(shining, angle, height, normal[s, d], pressure[s])
                    out[s, r, d], zenith[r, d] = estimate, angle
                    index[r + 1, d] = sky if share > 0.0 else np.nan
            for d in range(days):
                index[first, d] = index[last + 1, d] = np.nan
            for d in range(1, days if last - first == steps else 0):  # under the midnight sun
                index[0, d], index[steps + 1, d - 1] = index[steps, d - 1], index[1, d]
            for r in range(first, last):
                for d in range(days):
                    sky, before, after = index[r + 1, d], index[r, d], index[r + 2, d]
                    dni = finish(out[s, r, d], sky, before, after, zenith[r, d], water[s, d], table)
                    out[s, r, d] = dni * lit[s, r, d] if lit[s, r, d] > 0.0 else 0.0

    return split
