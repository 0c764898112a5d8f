"""NetCDF-4, by the CF conventions."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import xarray as xr
from xarray.backends import NetCDF4DataStore
from xarray.backends.locks import HDF5_LOCK

from sunloom.io.writers.cf import Stored, chunk_shape, least_bytes, skeleton
from sunloom.io.writers.staging import require_space, staged
from sunloom.io.writers.stream import Stream, index
from sunloom.source import series_names

DEFLATE: dict[str, Any] = {"compression": "zlib", "complevel": 1, "shuffle": True}
# The thread that makes the next block may read through the same library. This is the bare lock:
# Ctrl-C can strike inside a wrapper written in Python, which then never lets go.
LIBRARY = HDF5_LOCK.lock


def write_netcdf(stream: Stream, path: Path, *, pack: bool, compress: bool) -> None:
    import netCDF4

    template = stream.template
    require_space(path, least_bytes(template, pack=pack, compress=compress), "pack and compress, ")
    series = [Stored.of(template, name, pack=pack) for name in series_names(template)]
    with staged(path) as draft:
        with LIBRARY, _disk_errors():
            file = netCDF4.Dataset(draft, "w")
        try:
            frame = _frame(template)
            with LIBRARY, _disk_errors():
                # Not to_netcdf, which spends a while importing dask.distributed.
                frame.dump_to_store(NetCDF4DataStore(file, lock=False))
                file.set_fill_off()  # or the whole file would be written twice
                variables = [_create(file, stored, stream, compress) for stored in series]
            for region, arrays in stream:
                for stored, (variable, dims) in zip(series, variables, strict=True):
                    values = stored.encode(arrays[stored.name])
                    values = values.transpose([stored.dims.index(dim) for dim in dims])
                    with LIBRARY, _disk_errors():
                        variable[index(dims, region)] = values
        except BaseException:
            _abandon(file, draft)
            raise
        with LIBRARY, _disk_errors():
            file.close()


def _create(file: Any, stored: Stored, stream: Stream, compress: bool) -> tuple[Any, list[str]]:
    template = stream.template
    for dim in stored.dims:
        if dim not in file.dimensions:
            file.createDimension(dim, template.sizes[dim])
    grid = _grid_dims(template)
    dims = [*(dim for dim in stored.dims if dim not in ("time", *grid)), "time"]
    dims += [dim for dim in grid if dim in stored.dims]
    layout: dict[str, Any] = {"contiguous": True}
    if compress or dims != list(stored.dims):
        chunks = chunk_shape(template, stream.block_shape)
        # Whole chunks are written, so a cache would only copy them.
        layout = {"chunksizes": [chunks[dim] for dim in dims], "chunk_cache": 1}
        layout |= DEFLATE if compress else {}
    fill = stored.fill
    variable = file.createVariable(stored.name, fill.dtype, dims, fill_value=fill, **layout)
    variable.setncatts(stored.attrs)
    variable.set_auto_maskandscale(False)
    return variable, dims


def _grid_dims(template: xr.Dataset) -> list[str]:
    """A grid's y and x. CF puts them last, after time, and CDO and GDAL rely on that."""
    if "latitude" in template.variables and template["latitude"].ndim == 2:
        return [str(dim) for dim in template["latitude"].dims]
    return [dim for dim in ("latitude", "longitude") if dim in template.dims]


def _frame(template: xr.Dataset) -> xr.Dataset:
    frame = skeleton(template)
    frame = frame.transpose(..., *_grid_dims(template), missing_dims="ignore")
    for variable in frame.variables.values():
        # Names as arrays of characters: CF allows no coordinate variable of strings.
        if variable.dtype.kind in "UOT" and isinstance(variable.to_numpy().flat[0], str):
            variable.encoding["dtype"] = "S1"
    return frame


def _abandon(file: Any, draft: Path) -> None:
    if LIBRARY.acquire(timeout=2):  # not for ever: an interrupted reader may have kept it
        try:
            with suppress(OSError, RuntimeError):
                file.close()
        finally:
            LIBRARY.release()
    os.truncate(draft, 0)  # a file that failed to close would keep its room on the disk


@contextmanager
def _disk_errors() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        if "HDF error" not in str(error):
            raise
        raise OSError(errno.ENOSPC, "the disk is full or has failed") from error
