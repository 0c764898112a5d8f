"""A temperate site with every weather input, and ways to look at a result."""

import numpy as np
import pandas as pd
import xarray as xr

import sunloom
from tests.climates import payerne

TEMP_AIR = np.array([0, 1.5, 5, 9, 13, 17, 19, 18.5, 14, 10, 4.5, 1])
MEANS = {
    "temp_air": TEMP_AIR,
    "relative_humidity": [85, 80, 73, 70, 72, 70, 68, 72, 78, 84, 86, 86],
    "wind_speed": [2.4, 2.8, 2.9, 2.5, 2.3, 2.1, 2.0, 1.8, 1.9, 1.9, 2.1, 2.4],
    "precipitation": [55, 47, 57, 68, 92, 92, 90, 95, 82, 88, 66, 68],
}


def temperate(**changes):
    return payerne(**MEANS | changes)


def weather(data, variables="all", **options):
    """One site's result as a table."""
    year = sunloom.generate(data, variables=variables, **options)
    columns = {name: x.values.astype(float) for name, x in year.items() if x.dims == ("time",)}
    return pd.DataFrame(columns, year.indexes["time"])


def along_time(table, like):
    """A table as input at the place of `like`."""
    place = {name: like[name] for name in ("latitude", "longitude", "altitude", "utc_offset")}
    return xr.Dataset.from_dataframe(table.rename_axis("time")).assign_coords(place)


def months(series, how="mean"):
    return series.resample("MS").agg(how).to_numpy()


def days(series, how="mean"):
    return series.resample("D").agg(how)


def anomalies(series):
    daily = days(series)
    return daily - daily.groupby([daily.index.year, daily.index.month]).transform("mean")


def mean_direction(angles):
    return np.degrees(np.angle(np.exp(1j * np.radians(angles)).mean())) % 360


def turn(degrees):
    return np.abs((degrees + 180) % 360 - 180)
