import numpy as np
import pandas as pd
import pvlib
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from sunloom.models import slopes

HOURS = (np.arange(2880) + 0.5) / 120
PLANES = st.tuples(st.floats(0, 180), st.floats(0, 360), st.floats(-66, 66), st.integers(1, 365))


def cosines(tilt, azimuth, latitude, day):
    """Of zenith and incidence through a day, by pvlib; 0 at night."""
    noon = pd.Timestamp("2025-12-31 12:00") + pd.Timedelta(days=day)
    declination = pvlib.solarposition.spa_python(pd.DatetimeIndex([noon]), 90, 0).elevation.item()
    where = np.radians(latitude + 1e-3), np.radians(15 * (HOURS - 12)), np.radians(declination)
    zenith = pvlib.solarposition.solar_zenith_analytical(*where)
    sun = np.degrees([zenith, pvlib.solarposition.solar_azimuth_analytical(*where, zenith)])
    up = np.cos(zenith).clip(0)
    return up, pvlib.irradiance.aoi_projection(tilt, azimuth, *sun).clip(0) * (up > 0)


@given(PLANES)
def test_kleins_beam_is_the_sum_over_the_day(plane):
    up, facing = cosines(*plane)
    gain = slopes.klein_slope(*plane, ghi=1, dhi=0, albedo=0)
    assert gain * up.mean() == pytest.approx(facing.mean(), abs=0.002, rel=0.03 * (gain > 10))


@given(PLANES)
def test_revfeims_beam_is_the_sum_over_the_day(plane):
    up, facing = cosines(*plane)
    air_mass = pvlib.atmosphere.get_relative_airmass(np.degrees(np.arccos(up)))
    normal = pvlib.irradiance.get_extra_radiation(plane[3], 1367)
    expected = np.nan_to_num(normal * 0.75**air_mass * facing).mean()
    assert slopes.revfeim_slope(*plane, 0.75) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("latitude", [50, -50])
def test_liu_and_jordans_ratio_at_the_equinox(latitude):
    gain = slopes.liu_jordan_slope(30, latitude, 79.12, ghi=1, dhi=0, albedo=0)
    assert gain == pytest.approx(np.cos(np.radians(20)) / np.cos(np.radians(50)), rel=0.002)


@given(st.floats(-90, 90), st.integers(1, 365))
def test_a_level_plane_gets_ghi_back(latitude, day):
    level, ghi = (0, 180, latitude, day), 0.5 * slopes.daily_sun(latitude, day)["ghi_extra"]
    assert slopes.klein_slope(*level, ghi, ghi / 3) == pytest.approx(ghi)
    assert slopes.page_slope(*level, ghi) == pytest.approx(ghi)
    assert slopes.swift_knoerr_slope(*level, ghi) == pytest.approx(ghi)
    assert slopes.kusuda_ishii(*level, HOURS, ghi).mean() == pytest.approx(ghi, abs=0.05)


def test_the_polar_night_is_dark():
    assert slopes.page_slope(60, 180, 80, 355, 0) == slopes.kusuda_ishii(60, 0, 80, 355, 12, 0) == 0


def test_an_east_wall_is_lit_in_the_morning_and_labels_are_kept():
    hours = xr.DataArray([8, 16], {"hour": [8, 16]})
    morning, evening = slopes.kusuda_ishii(90, 90, 45, 172, hours, 280).transpose("hour")
    assert morning > 3 * evening


def test_a_south_slope_at_graz(shared_data):
    hours = pd.read_csv(shared_data / "tilted" / "graz_2017.csv.gz", index_col=0, parse_dates=True)
    days = hours[["ghi", "poa_30_180"]].resample("D").sum(min_count=24).dropna() / 24
    months = days.assign(day=days.index.day_of_year).groupby(days.index.month).mean()
    at = (30, 180, 47.047, months.day, months.ghi)
    for model in (slopes.page_slope, slopes.swift_knoerr_slope):
        assert np.sqrt(((model(*at) - months.poa_30_180) ** 2).mean()) < 15  # of about 165 W/m²
