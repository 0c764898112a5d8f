"""Cutting a result into blocks that fit in memory, and making them in turn."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise, product
from typing import TypeVar

import numpy as np
import pandas as pd
import xarray as xr

from sunloom.source import Region, Source, series_names

BLOCK_BYTES = 64 * 2**20  # three blocks are alive at most: one made, one written, one freed
BLOCK_STEPS = 2000 * 8760  # under a second of work, so progress moves and Ctrl-C is heard
DASK_BYTES = 256 * 2**20  # several chunks at a time, for Dask to work on in parallel

Arrays = dict[str, np.ndarray]
OnBlock = Callable[[Region, Arrays], None]
T = TypeVar("T")


@dataclass(frozen=True)
class Stream:
    """The blocks of a source. `on_block` hears of each once its reader has finished with it."""

    source: Source
    edges: dict[str, list[int]]  # where blocks begin and end, for each dimension that is cut
    scheduler: str | None = None
    on_block: OnBlock | None = None

    @property
    def template(self) -> xr.Dataset:
        return self.source.template

    @property
    def regions(self) -> list[Region]:
        cuts = [[slice(*ends) for ends in pairwise(edges)] for edges in self.edges.values()]
        return [dict(zip(self.edges, slices, strict=True)) for slices in product(*cuts)]

    @property
    def block_shape(self) -> dict[str, int]:
        return {dim: edges[1] for dim, edges in self.edges.items()}

    def report(self, region: Region, arrays: Arrays) -> None:
        if self.on_block:
            self.on_block(region, arrays)

    def __iter__(self) -> Iterator[tuple[Region, Arrays]]:
        regions = self.regions
        if self.scheduler:
            from sunloom.io.writers.cluster import on_cluster

            blocks = on_cluster(self.source.compute, regions, self.scheduler)
        else:
            blocks = one_ahead(self.source.compute, regions)
        for number, arrays in enumerate(blocks):
            yield regions[number], arrays
            self.report(regions[number], arrays)


def one_ahead(make: Callable[[Region], T], regions: Sequence[Region]) -> Iterator[T]:
    """Each region's result, with the next one made while the caller is busy with the last."""
    if not regions:
        return
    made = make(regions[0])  # in this thread, where Ctrl-C can break into a long compilation
    pool = ThreadPoolExecutor(1)
    try:
        for region in regions[1:]:
            coming = pool.submit(make, region)
            yield made
            made = coming.result()
        yield made
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def site_dims(template: xr.Dataset) -> list[str]:
    """The dimensions that tell one weather series from another."""
    dims = (str(dim) for name in series_names(template) for dim in template.variables[name].dims)
    return [dim for dim in dict.fromkeys(dims) if dim not in ("time", "surface")]


def series_bytes(template: xr.Dataset) -> int:
    return sum(template.variables[name].nbytes for name in series_names(template))


def index(dims: Iterable[object], region: Region) -> tuple[slice, ...]:
    """A region as the index into an array of these dimensions."""
    return tuple(region.get(str(dim), slice(None)) for dim in dims)


def even_piece(size: int, most: float) -> int:
    """The length of the fewest, nearly equal pieces of at most `most` that make up `size`."""
    return math.ceil(size / math.ceil(size / max(int(most), 1)))


def block_edges(template: xr.Dataset) -> dict[str, list[int]]:
    """Blocks of whole series, which follow each other in the order of the arrays."""
    sizes = {dim: template.sizes[dim] for dim in site_dims(template)}
    if not sizes:
        return {}
    room = min(
        BLOCK_BYTES * math.prod(sizes.values()) // series_bytes(template),
        BLOCK_STEPS // _steps_made(template),
    )
    edges = {}
    for dim, size in reversed(sizes.items()):
        edges[dim] = [*range(0, size, even_piece(size, room)), size]
        room //= size
    return dict(reversed(edges.items()))


def chunk_edges(template: xr.Dataset, *, cut_time: bool) -> dict[str, list[int]]:
    """Blocks of whole Dask chunks, so that no chunk is computed twice."""
    variables = [template.variables[name] for name in series_names(template)]
    dims = site_dims(template) + ["time"] * cut_time
    edges = {}
    for dim in dims:
        chunks = [values.chunksizes[dim] for values in variables if dim in values.chunksizes]
        ends = [set(np.cumsum(sizes).tolist()) for sizes in chunks or [(template.sizes[dim],)]]
        edges[dim] = sorted({0} | set.intersection(*ends))
    share = math.prod(np.diff(edges[dim]).max() / template.sizes[dim] for dim in dims)
    room = int(DASK_BYTES / (share * series_bytes(template)))
    for dim in reversed(dims):
        *starts, end = edges[dim]
        edges[dim] = [*starts[:: max(room, 1)], end]
        room //= len(starts)
    return edges


def _steps_made(template: xr.Dataset) -> int:
    """How many steps are generated for one series: more than are stored, if it is aggregated."""
    if "time_bnds" not in template.variables or template["time_bnds"].dtype.kind not in "MO":
        return template.sizes["time"]
    bounds = template["time_bnds"].to_numpy()
    days = pd.Timedelta(bounds[-1, 1] - bounds[0, 0]).days
    return max(days * template.encoding.get("steps_a_day", 24), template.sizes["time"])
