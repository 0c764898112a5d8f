"""Inputs for tests, built on pvlib's sun and not on sunloom's."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib
import xarray as xr

import sunloom

PAYERNE_GHI = [42, 78, 128, 180, 210, 240, 245, 208, 150, 90, 47, 33]


def payerne(**changes):
    given = {"latitude": 46.82, "longitude": 6.94, "altitude": 491, "utc_offset": 1}
    return sunloom.site(**given | {"ghi": PAYERNE_GHI} | changes)


@cache
def _ephemeris(year):
    day = pd.date_range(f"{year}-01-01 12:00", f"{year}-12-31 12:00", tz="UTC")
    from_pole = pvlib.solarposition.spa_python(day, 90, 0)["elevation"].to_numpy()
    normal = pvlib.irradiance.get_extra_radiation(day, 1367).to_numpy()
    return day.month.to_numpy() - 1, np.radians(from_pole), normal


def top_of_atmosphere(latitude, year=2025):
    """Monthly means from the textbook integral over the day [W/m²]."""
    month, declination, normal = _ephemeris(year)
    lat = np.radians(latitude)
    sunset = np.arccos(np.clip(-np.tan(lat) * np.tan(declination), -1, 1))
    height = sunset * np.sin(lat) * np.sin(declination)
    height += np.cos(lat) * np.cos(declination) * np.sin(sunset)
    return np.bincount(month, normal * height / np.pi) / np.bincount(month)


def climate(latitude, longitude, clearness=0.5, **others):
    ghi = clearness * top_of_atmosphere(latitude)
    return sunloom.site(latitude, longitude, np.where(ghi < 2, 0, ghi), **others)


def scattered(count, seed=0):
    """Sites over the globe, each on a clock near its sun."""
    random = np.random.default_rng(seed)
    latitude, longitude = random.uniform(-65, 65, count), random.uniform(-180, 180, count)
    ghi = np.array([top_of_atmosphere(lat) for lat in latitude])
    ghi *= random.uniform(0.3, 0.7, ghi.shape)
    place = {"latitude": latitude, "longitude": longitude, "utc_offset": np.rint(longitude / 15)}
    coords = {name: ("site", values) for name, values in place.items()}
    coords |= {"site": [f"S{i}" for i in range(count)], "month": np.arange(1, 13)}
    return xr.Dataset({"ghi": (("site", "month"), ghi)}, coords)


def monthly_means(values):
    return values.astype(float).resample(time="MS").mean().values
