"""The mean course of GHI through a day."""

import numpy as np

from sunloom.kernels.jit import kernel


@kernel
def scale_days(
    daily: np.ndarray, shape_mean: np.ndarray, rows: np.ndarray, shape: np.ndarray, out: np.ndarray
) -> None:
    """A grid with the `shape` of another and the `daily` means.

    With the clear sky as the shape, this is the profile of Remund and Page (SoDa 2003, eq. 2).
    """
    for s in range(len(out)):
        for r in range(rows[s, 0], rows[s, 1]):
            for d in range(out.shape[2]):
                out[s, r, d] = shape[s, r, d] * daily[s, d] / max(shape_mean[s, d], 1e-20)
