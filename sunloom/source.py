"""A result that is made piece by piece: what the chain hands to the writers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import xarray as xr

Region = dict[str, slice]


@dataclass(frozen=True)
class Source:
    """A result that need not fit in memory.

    `template` is the whole Dataset, with its coordinates and attributes, but the variables that
    run along `time` hold placeholders that take no memory. `compute` gives those variables' values
    in a region: slices of any dimensions but `time` and `surface`. It can be pickled.
    """

    template: xr.Dataset
    compute: Callable[[Region], dict[str, np.ndarray]]
