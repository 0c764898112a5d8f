"""The progress bar of a run, and what is said of its result."""

from math import prod

import numpy as np
import xarray as xr
from tqdm import tqdm

from sunloom.source import Region, time_shares

SUMMED = ("ghi", "dni", "dhi", "poa_global")
HOURS_IN_YEAR = 8760


class Summary:
    """Counts blocks as they are written, and keeps each site's mean irradiance."""

    def __init__(self, template: xr.Dataset, dims: tuple[str, ...]) -> None:
        self.template, self.dims = template, dims
        self.means = {
            name: np.full(template[name].shape[:-1], np.nan, np.float32)
            for name in SUMMED
            if name in template
        }
        self.shares = time_shares(template)
        total = prod(template.sizes[dim] for dim in dims)
        self.bar = tqdm(total=total, unit=" sites", delay=1, leave=False, disable=None)

    def __enter__(self) -> "Summary":
        return self

    def __exit__(self, *_: object) -> None:
        self.bar.close()

    def add(self, region: Region, arrays: dict[str, np.ndarray]) -> None:
        where = tuple(region.get(dim, slice(None)) for dim in self.dims)
        for name, means in self.means.items():
            means[where] = self._mean(arrays[name])
        self.bar.update(prod(next(iter(arrays.values())).shape[: len(self.dims)]))

    def _mean(self, values: np.ndarray) -> np.ndarray:
        if values.shape[-1] == 1:  # a worker has taken it already
            return values[..., 0]
        mean = np.vecdot(values, self.shares)
        if not np.isnan(mean).any():
            return np.asarray(mean)
        present = np.vecdot(np.isfinite(values), self.shares)  # gaps, or cells without data
        total = np.vecdot(np.nan_to_num(values), self.shares)
        return np.asarray(total / np.where(present > 0, present, np.nan))

    def text(self) -> str:
        sizes, bounds = self.template.sizes, self.template["time_bnds"].values
        sites = prod(sizes[dim] for dim in self.dims if dim != "realization")
        years = f" × {sizes['realization']:,} realizations" if "realization" in sizes else ""
        lines = [
            f"{sites:,} site{'s' * (sites != 1)}{years}, "
            f"{sizes['time']:,} step{'s' * (sizes['time'] != 1)} "
            f"({self.template.attrs['step']}) from {str(bounds[0, 0])[:10]}: "
            + ", ".join(map(str, self.template.data_vars))
        ]
        for name, means in self.means.items():
            if len(sums := means[np.isfinite(means)] * HOURS_IN_YEAR / 1000):
                spread = f" (from {sums.min():,.0f} to {sums.max():,.0f})" * (len(sums) > 1)
                lines.append(f"  {name:<11}{sums.mean():>6,.0f} kWh/m² a year{spread}")
        return "\n".join(lines)
