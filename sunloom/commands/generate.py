"""`sunloom generate`: stream a job to its file, with a progress bar and a summary."""

import time
from dataclasses import replace
from math import prod
from typing import Any

import click
import numpy as np
import xarray as xr
from tqdm import tqdm

from sunloom.chain.job import Job
from sunloom.commands.reading import with_notes_shown
from sunloom.errors import InputError, warn
from sunloom.generation import job_for
from sunloom.io.plot import check_picture, plot
from sunloom.io.read import read_horizon
from sunloom.io.write import needed_variables, write_source
from sunloom.kernels.jit import on_first_compile
from sunloom.source import Region
from sunloom.variables import OUTPUTS

SUMMED = ("ghi", "dni", "dhi", "poa_global")
HOURS_IN_YEAR = 8760


def generate_to_file(
    data: xr.Dataset,
    arguments: dict[str, Any],
    output: str,
    writing: dict[str, Any],
    picture: str | None,
    skip_invalid: bool,
) -> None:
    began = time.perf_counter()
    required, optional = needed_variables(output, writing["format"])
    if picture:
        check_picture(picture)
    if arguments["horizon"]:
        arguments["horizon"] = with_notes_shown(read_horizon(arguments["horizon"]))
    if required and not arguments["variables"]:
        possible = job_for(data, **arguments | {"variables": "all"}).options.variables
        if lacking := [name for name in required if name not in possible]:
            needs = dict.fromkeys(need for name in lacking for need in OUTPUTS[name].needs)
            absent = [need for need in needs if not any(name in data for name in need.split("|"))]
            raise InputError(
                f"{output}: this format holds weather, so the input must also give "
                f"{', and '.join(absent).replace('|', ' or ')}. Add that, or write .nc or .csv."
            )
        arguments["variables"] = [*required, *(name for name in optional if name in possible)]

    with on_first_compile(_say_why_slow):
        job = job_for(data, **arguments)
        job = _without_invalid(job) if skip_invalid else job
        source = job.source()
        with Summary(source.template, job.layout.dims) as summary:
            write_source(source, output, on_block=summary.add, **writing)
        click.echo(summary.text())
        click.echo(f"Wrote {output} in {time.perf_counter() - began:.1f} s.")
        if picture:
            _draw(job, summary, picture)


def _say_why_slow() -> None:
    click.echo("Compiling for this machine. That is done once, and takes some seconds.", err=True)


def _without_invalid(job: Job) -> Job:
    found = job.examine()
    if not (invalid := found.invalid).any():
        return job
    if invalid.all():
        found.tell()
    warn(f"Skipped as invalid (`sunloom check` says why): {found.names(invalid, most=50)}.")
    bad = xr.Variable(job.layout.dims, invalid.reshape(found.sites.shape))
    if "site" in bad.dims:
        return job.part({"site": ~bad.any([dim for dim in bad.dims if dim != "site"]).values})
    kept = {name: v.where(~bad) for name, v in job.data.data_vars.items() if "ghi" in str(name)}
    return replace(job, data=job.data.assign(kept))


class Summary:
    """Counts blocks as they are written, and keeps each site's mean irradiance."""

    def __init__(self, template: xr.Dataset, dims: tuple[str, ...]) -> None:
        self.template, self.dims = template, dims
        self.means = {
            name: np.full(template[name].shape[:-1], np.nan, np.float32)
            for name in SUMMED
            if name in template
        }
        lengths = np.diff(template["time_bnds"].values)[:, 0] / np.timedelta64(1, "s")
        self.weights = np.asarray(lengths / lengths.sum(), np.float32)
        total = prod(template.sizes[dim] for dim in dims)
        self.bar = tqdm(total=total, unit=" sites", delay=1, leave=False, disable=None)

    def __enter__(self) -> "Summary":
        return self

    def __exit__(self, *_: object) -> None:
        self.bar.close()

    def add(self, region: Region, arrays: dict[str, np.ndarray]) -> None:
        where = tuple(region.get(dim, slice(None)) for dim in self.dims)
        for name, means in self.means.items():
            values = arrays[name]
            mean = (
                values[..., 0]
                if values.shape[-1] == 1
                else np.einsum("...t,t", values, self.weights)
            )
            means[where] = mean
            if np.isnan(mean).any():  # gaps, or cells without data
                present = np.einsum("...t,t", np.isfinite(values), self.weights[: values.shape[-1]])
                total = np.einsum("...t,t", np.nan_to_num(values), self.weights[: values.shape[-1]])
                means[where] = total / np.where(present > 0, present, np.nan)
        self.bar.update(prod(next(iter(arrays.values())).shape[: len(self.dims)]))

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


def _draw(job: Job, summary: Summary, picture: str) -> None:
    """A grid's map from the summary's means, or the first site with data, made again."""
    name = next(iter(summary.means), None)
    if name and len(set(job.layout.dims) - {"realization"}) > 1:
        means = summary.template[[name]].isel(time=[0])
        plot(means.copy(data={name: summary.means[name][..., None]}), picture)
    else:
        known = np.isfinite(summary.means[name]) if name else np.ones([1] * len(job.layout.dims))
        first = np.unravel_index(known.argmax(), known.shape) if known.ndim else ()
        part = job.part({d: slice(i, i + 1) for d, i in zip(job.layout.dims, first, strict=False)})
        plot(part.labelled(part.arrays(check=False)), picture)
    click.echo(f"Drew {picture}.")
