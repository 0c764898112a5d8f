"""The extremes of each day's temperature."""

import numpy as np

from sunloom.kernels.grid import first_column
from sunloom.kernels.jit import kernel


@kernel
def day_extremes(grid: np.ndarray, shift: np.ndarray, low: np.ndarray, high: np.ndarray) -> None:
    """The least and the greatest value of each (site, day of the clock)."""
    sites, steps, _ = grid.shape
    for s in range(sites):
        low[s], high[s] = np.inf, -np.inf
        for r in range(steps):
            row = grid[s, r, first_column(r, steps, shift[s]) :]
            for d in range(low.shape[1]):
                low[s, d] = low[s, d] if low[s, d] < row[d] else row[d]
                high[s, d] = high[s, d] if high[s, d] > row[d] else row[d]
