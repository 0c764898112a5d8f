"""`sunloom check`: show an input as the chain understands it."""

import calendar
import warnings
from collections.abc import Sequence
from typing import Any

import click
import numpy as np
import pandas as pd
import xarray as xr

from sunloom.commands.reading import read_files
from sunloom.errors import InputError
from sunloom.generation import job_for
from sunloom.io.readers.report import SKIP_HINT
from sunloom.variables import INPUTS, PLACE

SHOWN = 12
FAULTS_LISTED = 1000


def check_files(files: Sequence[str], reading: dict[str, Any], label: str | None) -> None:
    """Rows that cannot be read do not keep the other sites from being shown and checked."""
    faults = []
    try:
        data = read_files(files, reading)
    except InputError as error:
        if SKIP_HINT not in str(error):
            raise
        faults.append(str(error).replace(SKIP_HINT, "").strip())
        with warnings.catch_warnings(action="ignore"):
            data = read_files(files, reading | {"skip_invalid": True})
    try:
        _show(data, label)
    except InputError as error:
        faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    click.echo("No faults found.")


def _show(data: xr.Dataset, label: str | None) -> None:
    job = job_for(data, label=label, variables="all")
    found, layout = job.examine(), job.layout
    sites, dates = found.sites, layout.calendar.dates
    span = f"{layout.entry} values from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}"
    click.echo(
        f"{len(sites):,} site{'s' * (len(sites) != 1)}, "
        f"{'twelve monthly means' if layout.entry == 'climate' else span}: "
        + ", ".join(f"{name} [{INPUTS[name].units}]" for name in sites.monthly)
    )
    ghi = sites.monthly["ghi"]
    rows = np.argsort(np.isnan(ghi).all(1), kind="stable")[:SHOWN]
    place = pd.DataFrame({name: sites.as_given[name][rows].round(3) for name in PLACE})
    months = pd.DataFrame(ghi[rows].T).groupby(layout.calendar.months).mean().T
    months = months.round().rename(columns=lambda month: calendar.month_abbr[month + 1])
    table = pd.concat([place, months], axis=1).set_axis([found.name(row) for row in rows])
    click.echo(f"\nPlace, and ghi in W/m²:\n{table.to_string(float_format='{:g}'.format)}")
    if len(sites) > SHOWN:
        click.echo(f"… and {len(sites) - SHOWN:,} more.")
    click.echo(f"\nThis input allows: {', '.join(job.options.variables)}.")
    found.tell(most=FAULTS_LISTED)
