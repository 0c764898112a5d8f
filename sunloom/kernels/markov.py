"""The published Markov matrices, in the form that `daily.markov_days` takes."""

from functools import cache
from pathlib import Path

import numpy as np


@cache
def markov_matrices(name: str) -> tuple[np.ndarray, np.ndarray]:
    """Cumulative rows as (matrix, state, 11), and each matrix's three class limits."""
    table = np.loadtxt(Path(__file__).parent / "tables" / f"markov_{name}.txt").reshape(-1, 10, 13)
    cumulative = np.pad(table[..., 3:].cumsum(-1), ((0, 0), (0, 0), (1, 0)))
    cumulative /= cumulative[..., -1:]  # the printed rows sum to between 0.997 and 1.002
    return cumulative.astype(np.float32), table[:, 0, :3].astype(np.float32)
