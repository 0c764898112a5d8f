"""Zarr stores, which a cluster can fill and a later run can finish.

A resumable run works in `NAME.partial/FINGERPRINT/`. There `store` grows, and `done` gets a receipt
for each block once that is written. Only a store with every receipt is moved to `NAME`.
"""

import hashlib
import shutil
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

import numpy as np
import xarray as xr

from sunloom.errors import InputError
from sunloom.io.writers.cf import Stored, chunk_shape, least_bytes, skeleton
from sunloom.io.writers.cluster import on_cluster
from sunloom.io.writers.staging import naming, require_space, workshop
from sunloom.io.writers.stream import Arrays, Stream, index, one_ahead
from sunloom.source import Region, Source, series_names, time_shares

# Format 3 has no standard yet for consolidated metadata, and fewer programs read it.
ZARR_FORMAT: Final = 2


def write_zarr(stream: Stream, path: Path, *, pack: bool, compress: bool, resume: bool) -> None:
    template, target = stream.template, path.resolve()
    _require_store_or_nothing(path)
    series = [Stored.of(template, name, pack=pack) for name in series_names(template)]
    size = least_bytes(template, pack=pack, compress=compress)
    if "fingerprint" in template.encoding:
        _write_resumably(stream, path, series, size, compress=compress, resume=resume)
        return
    require_space(path, size, "pack and compress, ")
    with workshop(path, target.parent) as folder:
        store = folder / "store"
        if any(template[stored.name].chunks for stored in series):
            _store_dask(template, store, series, compress)
        else:
            _create(template, store, series, stream.block_shape, compress)
            for region, arrays in stream:
                _put(store, series, region, arrays)
        _publish(store, target)


@dataclass(frozen=True)
class _Run:
    """The work on one block. It can be sent to a worker that sees the same disk."""

    compute: Callable[[Region], Arrays]
    folder: Path
    series: list[Stored]
    shares: np.ndarray  # of each step in the whole time

    def receipt(self, region: Region) -> Path:
        return self.folder / "done" / "_".join(["block", *(str(s.start) for s in region.values())])

    def save(self, region: Region, arrays: Arrays) -> Arrays:
        if not (self.folder / "done").is_dir():
            raise OSError(f"{self.folder.parent} is gone, or on a disk that a worker cannot see.")
        _put(self.folder / "store", self.series, region, arrays)
        means: dict[str, Any] = {
            name: np.vecdot(values, self.shares)[..., None] for name, values in arrays.items()
        }
        with workshop(self.folder, self.folder) as scratch:
            np.savez(scratch / "receipt.npz", **means)
            (scratch / "receipt.npz").replace(self.receipt(region))
        return means

    def __call__(self, region: Region) -> Arrays:
        return self.save(region, self.compute(region))


def _write_resumably(
    stream: Stream, path: Path, series: list[Stored], size: float, *, compress: bool, resume: bool
) -> None:
    template, target, regions = stream.template, path.resolve(), stream.regions
    job = (template.encoding["fingerprint"], stream.edges, compress, [s.fill for s in series])
    fingerprint = hashlib.sha256(repr(job).encode()).hexdigest()[:16]
    partial = target.with_name(target.name + ".partial")
    run = _Run(stream.source.compute, partial / fingerprint, series, time_shares(template))
    store = run.folder / "store"
    earlier = [folder.parent.name for folder in partial.glob("*/done")]
    if resume and not earlier and target.is_dir() and any(target.iterdir()):
        with xr.open_zarr(target, chunks=None) as finished:
            _require_same(path, [finished.attrs.get("fingerprint")], fingerprint)
            for region in regions if stream.on_block else ():
                stream.report(region, Source.of(finished).compute(region))
        return
    if resume and earlier:
        _require_same(path, earlier, fingerprint)
    elif partial.exists():
        _require_ours(partial)
        shutil.rmtree(partial)
    left = [region for region in regions if not run.receipt(region).exists()]
    require_space(path, size * len(left) / len(regions), "pack and compress, ")
    with naming(path):
        if len(left) == len(regions):
            shutil.rmtree(run.folder, ignore_errors=True)
            marked = template.assign_attrs(fingerprint=fingerprint)
            _create(marked, store, series, stream.block_shape, compress)
            (run.folder / "done").mkdir()
        waiting = {run.receipt(region) for region in left}
        for region in regions:
            if run.receipt(region) not in waiting:
                with np.load(run.receipt(region)) as means:
                    stream.report(region, dict(means))
        if stream.scheduler:
            for number, means in enumerate(on_cluster(run, left, stream.scheduler)):
                stream.report(left[number], means)
        else:
            for region, arrays in zip(left, one_ahead(run.compute, left), strict=True):
                run.save(region, arrays)
                stream.report(region, arrays)
        if not all(run.receipt(region).exists() for region in regions):
            raise OSError(f"{partial} has lost blocks. Does another run write to {path}?")
        (run.folder / "done").rename(run.folder / "spent")  # no receipts without their store
        _publish(store, target)
        shutil.rmtree(partial, ignore_errors=True)


def _create(
    template: xr.Dataset, store: Path, series: list[Stored], block: dict[str, int], compress: bool
) -> None:
    import numcodecs
    import zarr

    frame = skeleton(template)
    frame.to_zarr(store, mode="w", zarr_format=ZARR_FORMAT, consolidated=False)
    chunks = chunk_shape(template, block) if series else {}
    group = zarr.open_group(store, mode="r+")
    for stored in series:
        attrs = {key: np.asarray(value).tolist() for key, value in stored.attrs.items()}
        group.create_array(
            stored.name,
            shape=template[stored.name].shape,
            chunks=tuple(chunks[dim] for dim in stored.dims),
            dtype=stored.fill.dtype,
            fill_value=stored.fill,
            compressors=numcodecs.Blosc("zstd", 1, numcodecs.Blosc.SHUFFLE) if compress else None,
            attributes=attrs | {"_ARRAY_DIMENSIONS": list(stored.dims)},
        )


def _put(store: Path, series: list[Stored], region: Region, arrays: Arrays) -> None:
    import zarr

    for stored in series:
        array = zarr.open_array(store / stored.name, mode="r+", zarr_format=ZARR_FORMAT)
        array[index(stored.dims, region)] = stored.encode(arrays[stored.name])


def _store_dask(template: xr.Dataset, store: Path, series: list[Stored], compress: bool) -> None:
    """One graph in which each task writes its own chunks, on whichever scheduler is in use."""
    import dask.array
    import zarr

    block: dict[str, int] = {}
    for stored in series:
        for dim, size in template[stored.name].sizes.items():
            chunk = max(template[stored.name].chunksizes.get(dim, [size]))
            block[str(dim)] = min(chunk, block.get(str(dim), size))
    _create(template, store, series, block, compress)
    sources, targets = [], []
    for stored in series:
        values = template.variables[stored.name].chunk({dim: block[dim] for dim in stored.dims})
        sources.append(dask.array.map_blocks(stored.encode, values.data, dtype=stored.fill.dtype))
        targets.append(zarr.open_array(store / stored.name, mode="r+", zarr_format=ZARR_FORMAT))
    dask.array.store(sources, targets, lock=False)  # type: ignore[arg-type]


def _publish(store: Path, target: Path) -> None:
    import zarr

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Object at")  # a killed run's half-written chunk
        zarr.consolidate_metadata(store, zarr_format=ZARR_FORMAT)
    older = store.with_name("older")
    try:
        if target.exists():
            target.rename(older)
        store.rename(target)
    except BaseException:
        if older.exists() and not target.exists():
            older.rename(target)
        raise


def _require_store_or_nothing(path: Path) -> None:
    names = {entry.name for entry in path.iterdir()} if path.is_dir() else set()
    if names and not names & {".zgroup", "zarr.json"}:
        raise InputError(f"{path} holds other files than a Zarr store. Give another name.")


def _require_ours(partial: Path) -> None:
    """Never clear a folder that merely has the name of a run's."""
    ours = "[0-9a-f]" * 16
    if not partial.is_dir() or not all(entry.match(ours) for entry in partial.iterdir()):
        raise InputError(f"{partial} is in the way. Move it, or give the result another name.")


def _require_same(path: Path, found: list[Any], fingerprint: str) -> None:
    if fingerprint not in found:
        raise InputError(
            f"{path} was begun with other input or options, so it cannot be resumed. "
            "Repeat the first command, or leave out --resume to start again."
        )
