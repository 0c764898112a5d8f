"""`sunloom interpolate`: monthly values at other places, with their expected error."""

import re
from typing import Any

import click
import xarray as xr

from sunloom.chain.interpolate import interpolate
from sunloom.io.read import read_places
from sunloom.io.write import needed_variables, write

_POINT = re.compile(r"\s*([-+]?\d+\.?\d*)\s*,\s*([-+]?\d+\.?\d*)\s*")


def interpolate_to_file(
    stations: xr.Dataset, to: str, output: str, options: dict[str, Any]
) -> None:
    needed_variables(output)  # refuses a bad path before the work
    point = _POINT.fullmatch(to)
    places = (float(point[1]), float(point[2])) if point else read_places(to)
    result = interpolate(stations, places, **options)
    write(result, output)
    click.echo("Leave-one-out error at the stations (RMSE of monthly values):")
    for name, values in result.data_vars.items():
        if "leave_one_out_rmse" in values.attrs:
            error = values.attrs["leave_one_out_rmse"]
            click.echo(f"  {name!s:<18}{error:7.2f} {values.attrs.get('units', '')}")
    click.echo(f"Wrote {output}.")
