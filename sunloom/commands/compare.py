"""`sunloom compare`: a generated file against a measured one."""

from typing import Any

import click

from sunloom.chain.compare import compare
from sunloom.commands.reading import read_files
from sunloom.errors import require_choice
from sunloom.io.plot import check_picture
from sunloom.io.plot import plot as draw
from sunloom.io.read import read_monthly


def compare_files(
    generated: str,
    measured: str,
    reading: dict[str, Any],
    label: str | None,
    site: str | None,
    plot: str | None,
) -> None:
    if plot:
        check_picture(plot)
    made = read_monthly(generated, series=True)
    if site is not None and "site" in made.dims:
        require_choice("site", site, map(str, made["site"].values))
        made = made.sel(site=site)
    for name in ("latitude", "longitude"):  # a logger's file seldom says where it stands
        if reading[name] is None and made[name].size == 1:
            reading[name] = made[name].item()
    seen = read_files([measured], reading)
    result = compare(made, seen.assign_attrs(label=label) if label else seen)
    click.echo(str(result))
    if plot:
        draw(result, plot)
        click.echo(f"Drew {plot}.")
