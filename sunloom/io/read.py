"""Monthly data from the files that users have."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from sunloom.errors import InputError
from sunloom.units import to_standard
from sunloom.variables import INPUTS, PLACE

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


def read_monthly(
    path: str | Path,
    *,
    units: str | None = None,
    series: bool = False,
    latitude: float | None = None,
    longitude: float | None = None,
    altitude: float | None = None,
    utc_offset: float | None = None,
    skip_invalid: bool = False,
) -> xr.Dataset:
    """Read a station table or a NetCDF grid."""
    path = Path(path)
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    data = xr.load_dataset(path) if path.suffix == ".nc" else _table(path)
    if units:
        data["ghi"].attrs["units"] = units
    given = zip(PLACE, (latitude, longitude, altitude, utc_offset), strict=True)
    data = to_standard(data).assign_coords({k: v for k, v in given if v is not None})
    data.encoding |= {"source": path.name, "notes": []}
    return data


def _table(path: Path) -> xr.Dataset:
    table = pd.read_csv(path, comment="#")
    sites = table.drop_duplicates("name")
    if "month" in table:
        values = {
            name: table.pivot(index="name", columns="month", values=name).loc[sites["name"]]
            for name in INPUTS
            if name in table
        }
    else:
        values = {"ghi": table[MONTHS]}
    data = xr.Dataset(
        {name: (("site", "month"), v.to_numpy(float)) for name, v in values.items()},
        {"site": sites["name"].to_numpy(object), "month": np.arange(1, 13)}
        | {name: ("site", sites[name].to_numpy(float)) for name in PLACE if name in sites},
    )
    data.encoding["rows"] = pd.Series(sites.index + 2, sites["name"])
    return data
