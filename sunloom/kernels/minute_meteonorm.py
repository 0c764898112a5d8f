"""The published minute model: AR(1) noise about the hours' clearness (Meteonorm 6.8.1)."""

from functools import cache
from pathlib import Path

import numpy as np

from sunloom.kernels.jit import kernel
from sunloom.kernels.maths import clip
from sunloom.kernels.minute_hours import MINUTES, between


@cache
def _table() -> np.ndarray:
    table = np.loadtxt(Path(__file__).parent / "tables" / "minute_meteonorm6.txt", np.float32)
    return np.ascontiguousarray(table[:, 2:].T)


def meteonorm_parameters(kt_hour: np.ndarray, kt_day: np.ndarray) -> np.ndarray:
    """Autocorrelation, standard deviation, and least and greatest clearness, stacked.

    A clearness outside the table takes the nearest class.
    """
    hour, day = (np.rint(10 * kt).clip(1, 8).astype(int) - 1 for kt in (kt_hour, kt_day))
    return _table().take(8 * hour + day, axis=1)


@kernel
def meteonorm_minutes(
    rows: np.ndarray,
    clearness: np.ndarray,
    least: np.ndarray,
    greatest: np.ndarray,
    noise: np.ndarray,
    extra: np.ndarray,
    out: np.ndarray,
) -> None:
    """Minute GHI from knots of `clearness`, the hours' bounds on it, and AR(1) `noise`."""
    for s in range(len(out)):
        trend = clearness[s]
        for r in range(rows[s, 0], rows[s, 1]):
            hour = r // MINUTES
            for d in range(out.shape[2]):
                kt = between(trend, r, d) + noise[s, r, d]
                out[s, r, d] = extra[s, r, d] * clip(kt, least[s, hour, d], greatest[s, hour, d])
