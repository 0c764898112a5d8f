import numpy as np
import pandas as pd
import pytest
from pvlib import atmosphere, irradiance

import sunloom
from sunloom.models import plane
from tests.climates import payerne

RANDOM = np.random.default_rng(0)
TILT, AZIMUTH, ZENITH, SUN_AZIMUTH = (RANDOM.uniform(0, top, 5000) for top in (180, 360, 100, 360))
DHI, DNI = RANDOM.uniform(1, 500, 5000), RANDOM.uniform(-300, 1000, 5000).clip(0)
GHI = DHI + DNI * np.cos(np.radians(ZENITH)).clip(0)
SUN, AIRMASS = (ZENITH, SUN_AZIMUTH), atmosphere.get_relative_airmass(ZENITH)
TWINS = {
    "isotropic": (TILT, DHI),
    "perez": (TILT, AZIMUTH, DHI, DNI, 1367, *SUN, AIRMASS),
    "haydavies": (TILT, AZIMUTH, DHI, DNI, 1367, *SUN),
    "klucher": (TILT, AZIMUTH, DHI, GHI, *SUN),
    "get_ground_diffuse": (TILT, GHI),
}


@pytest.mark.parametrize("name", TWINS)
def test_pvlibs_twins_agree_to_float_precision(name):
    expected = getattr(irradiance, name)(*TWINS[name])
    np.testing.assert_allclose(getattr(plane, name)(*TWINS[name]), expected, rtol=1e-11, atol=1e-10)


def test_one_fixed_plane_agrees_too():
    np.testing.assert_allclose(plane.isotropic(30, DHI), irradiance.isotropic(30, DHI))
    ground = irradiance.get_ground_diffuse(30, GHI, 0.3)
    np.testing.assert_allclose(plane.get_ground_diffuse(30, GHI, 0.3), ground)


def test_a_series_keeps_its_index_and_a_gap_stays_a_gap():
    dni = pd.Series([500, np.nan], ["a", "b"])
    got = plane.perez(30, 180, 100, dni, 1367, 40, 170, 1.3)
    assert got.isna().to_dict() == {"a": False, "b": True}


@pytest.mark.parametrize("zenith", [0, 60, 90])
@pytest.mark.parametrize("dni", [0, 800])
def test_no_diffuse_gives_none(zenith, dni):
    at, sun, ghi = ([0, 90, 180], 180, 0), (zenith, 180), dni * np.cos(np.radians(zenith))
    for sky in (
        plane.perez(*at, dni, 1367, *sun, 2),
        plane.haydavies(*at, dni, 1367, *sun),
        plane.skartveit_olseth_1986(*at, dni, 1367, *sun),
        plane.gueymard_1987(*at, ghi, *sun),
        plane.klucher(*at, ghi, *sun),
        plane.temps_coulson(*at, *sun),
        plane.bugler(*at, dni, *sun),
    ):
        assert sky.tolist() == [0, 0, 0]


def test_skartveit_olseth_is_hay_under_sun_and_dims_a_wall_under_cloud():
    sunny = (TILT, AZIMUTH, DHI, 300, 1367, *SUN)
    np.testing.assert_allclose(plane.skartveit_olseth_1986(*sunny), irradiance.haydavies(*sunny))
    assert plane.skartveit_olseth_1986(90, 0, 100, 0, 1367, 50, 180) == pytest.approx(35)


def test_gueymards_overcast_is_the_integral_of_its_radiance():
    zenith, around = np.meshgrid(np.arange(0.25, 90, 0.5), np.arange(0.5, 360))
    rays = (1 + 1.5 * np.cos(np.radians(zenith))) * np.sin(np.radians(zenith))
    seen = [
        (rays * irradiance.aoi_projection(tilt, 0, zenith, around).clip(0)).sum()
        for tilt in (0, 40, 90, 130)
    ]
    got = plane.gueymard_1987([0, 40, 90, 130], 0, 1, 1, 50, 180)
    np.testing.assert_allclose(got, np.array(seen) / seen[0], atol=1e-4)


def test_temps_coulson_is_kluchers_clear_limit():
    expected = irradiance.klucher(TILT, AZIMUTH, DHI, 1e12, *SUN)
    np.testing.assert_allclose(plane.temps_coulson(TILT, AZIMUTH, DHI, *SUN), expected, atol=1e-9)
    ground = plane.temps_coulson_ground(90, [180, 90], 60, 180, 500, 0.2)
    np.testing.assert_allclose(ground, [50 * 1.25, 0], atol=1e-9)


def test_bugler():
    assert plane.bugler(90, 180, 100, 800, 60, 180) == pytest.approx(40 * np.sqrt(0.75) + 80 / 2)
    clear = 1.05 * 800 * 0.5 + 16 * np.sqrt(30) - 0.4 * 30
    ghi = clear * np.array([0.2, 0.399, 0.401, 0.999, 1.1])
    split = plane.bugler_split(ghi, 800, 60)
    background = (split["dhi"] - 0.05 * split["dni"] * 0.5) / ghi
    np.testing.assert_allclose(background, [0.94, 0.94, 0.94, 0.15, 0.15], atol=0.003)


def test_the_chain_runs_the_same_formula():
    names = ["ghi", "dhi", "solar_zenith", "solar_azimuth", "poa_sky_diffuse"]
    year = sunloom.generate(
        payerne(), surface_tilt=70, variables=names, models={"plane": "gueymard"}
    )
    sky = plane.gueymard_1987(70, 180, year.dhi, year.ghi, year.solar_zenith, year.solar_azimuth)
    np.testing.assert_allclose(sky, year.poa_sky_diffuse, atol=0.02)


def test_the_two_snow_models_meet_in_frost_and_warmth():
    temperatures = [-10, 0, 10]
    np.testing.assert_allclose(plane.snow_albedo(temperatures), [0.8, 0.423, 0.2])
    np.testing.assert_allclose(plane.snow_albedo(temperatures, deep_snow=True), [0.8, 0.618, 0.2])
