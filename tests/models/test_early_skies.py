import numpy as np
import pandas as pd
import pvlib
import pytest

from sunloom.errors import InputError
from sunloom.models import early_skies as early

ZENITH = np.array([30.0, 45, 60, 75])
UP, AIRMASS = np.cos(np.radians(ZENITH)), pvlib.atmosphere.get_relative_airmass(ZENITH)
SKY = np.meshgrid(np.arange(0.5, 90), np.arange(1, 360, 2))  # zenith and azimuth


def on_plane(radiance, tilt):
    facing = pvlib.irradiance.aoi_projection(tilt, 180, *SKY).clip(0)
    return (radiance * facing * np.sin(np.radians(SKY[0]))).mean() * np.pi**2


@pytest.fixture(scope="module")
def clear_hours(shared_data):
    """Lyngby's brightest tenth of beam at each height of the sun, from 20° up."""
    hours = pd.read_csv(shared_data / "hourly" / "lyngby.csv.gz", index_col=0, parse_dates=True)
    middle = hours.index - pd.Timedelta("30min")
    hours["zenith"] = pvlib.solarposition.ephemeris(middle, 55.79, 12.525).zenith.values
    hours = hours[hours.zenith < 70].dropna(subset=["ghi", "dni", "dhi"])
    return hours[hours.dni.groupby(hours.zenith // 5).rank(pct=True) > 0.9]


def test_clear_skies_are_near_measured_ones(clear_hours):
    zenith = clear_hours.zenith
    for sky in (early.liebelt(zenith, 3), early.hocevar_rakovec(zenith, 1367)):
        assert sky.ghi.mean() == pytest.approx(clear_hours.ghi.mean(), rel=0.1)
        assert sky.dni.mean() == pytest.approx(clear_hours.dni.mean(), rel=0.15)
    assert early.mac3(zenith, 1353, 15, 7).ghi.mean() == pytest.approx(
        clear_hours.ghi.mean(), rel=0.07
    )


def test_thin_air_scatters_half_of_the_beams_loss_downwards():
    np.testing.assert_allclose(early.berlage(1366, ZENITH, 1367), UP / 2, rtol=1e-3)


def test_dogniauxs_extinction_is_near_kastens():
    depth = -np.log(early.dogniaux_beam(ZENITH, 1, 1, 1e5)) / AIRMASS
    np.testing.assert_allclose(depth, 1 / (9.4 + 0.9 * AIRMASS), rtol=0.04)
    assert early.linke_beam(1367, 2, 3, 0.1) == pytest.approx(1367 * np.exp(-0.6))


def test_dogniauxs_turbidity_is_near_kastens():
    aerosol = 0.1 * 0.7**-1.3  # the depth at 700 nm stands for the broadband one
    expected = pvlib.atmosphere.kasten96_lt(2, 2, aerosol)
    assert early.dogniaux_turbidity(60, 2, 0.1) == pytest.approx(expected, rel=0.1)


def test_basnett_inverts_berlage():
    dni = np.array([900, 700, 400, 100])
    dhi = early.berlage(dni, ZENITH, 1367)
    found = early.basnett(dni * UP + dhi, ZENITH, 1367)
    np.testing.assert_allclose([found["dni"], found["dhi"]], [dni, dhi])


@pytest.mark.parametrize("turbid", [False, True])
def test_the_cie_sky_is_one_at_the_zenith_and_brightest_at_the_sun(turbid):
    assert early.cie_clear_sky(0, 0, 50, 180, turbid=turbid) == pytest.approx(1, abs=1e-4)
    radiance = early.cie_clear_sky(*SKY, 50.5, 181, turbid=turbid)
    assert [angle.flat[radiance.argmax()] for angle in SKY] == [50.5, 181]


@pytest.mark.parametrize("tilt", [0, 50, 90])
def test_dogniauxs_skies_are_their_radiance_summed(tilt):
    overcast = on_plane(18.5 * 0.5 * early.moon_spencer(SKY[0]), tilt)
    assert early.dogniaux_overcast_sky(tilt, 60) == pytest.approx(overcast, rel=1e-3)
    at_zenith = 3 * (0.0023 * 30**2 + 0.02 * 30 + 1.3513)
    clear = on_plane(at_zenith * early.cie_clear_sky(*SKY, 60, 200), tilt)
    assert early.dogniaux_clear_sky(tilt, 180, 60, 200, 3) == pytest.approx(clear, rel=0.01)


def test_liebelts_radiance_adds_up_to_about_his_diffuse():
    radiance = early.liebelt_bodmann(*SKY, 50.5, 181, 4.5)["radiance"]  # meets the sun's own ring
    assert on_plane(radiance, 0) == pytest.approx(early.liebelt(50.5, 4.5)["dhi"], rel=0.25)


def test_mac3_under_cloud():
    layer = early.mac3_cloud_layer(0, 8, "stratus")
    assert layer == pytest.approx(0.252 * np.exp(-0.1), rel=1e-3)
    assert early.mac3_cloud_layer(89, 8, "nimbostratus") == 1
    clear = early.mac3(0, 1353, 15, 7, albedo=0)
    cloud = {"cloud_cover": 8, "opaque_cloud": 8, "cloud_transmittance": layer}
    overcast = early.mac3(0, 1353, 15, 7, albedo=0, **cloud)
    assert overcast["dni"] == 0
    assert overcast["dhi"] == pytest.approx(layer * clear["ghi"])
    over_snow = early.mac3(0, 1353, 15, 7, albedo=0.5, **cloud)
    assert over_snow["ghi"] == pytest.approx(overcast["ghi"] / (1 - 0.5 * 0.6))
    np.testing.assert_allclose(early.mac3_albedo([-20, -1.5, 20], -6, 3), [0.6, 0.4, 0.2])
    with pytest.raises(InputError, match="Did you mean 'cumulus'"):
        early.mac3_cloud_layer(30, 4, "cumulis")


def test_de_vos_de_mey_between_vacuum_and_overcast():
    vacuum, overcast = (early.de_vos_de_mey(60, 180, 60, 180, 1000, 0, w) for w in (1, 0))
    np.testing.assert_allclose([*vacuum.values()], [1000, 0, 500 * 0.2 / 4])
    np.testing.assert_allclose([*overcast.values()], [0, 200 * 0.75, 200 * 0.2 / 4])


def test_nothing_shines_at_night():
    for sky in (
        early.liebelt(100, 3),
        early.hocevar_rakovec(100, 1367),
        early.mac3(100, 1367, 9, 5),
    ):
        assert [*sky.values()] == [0, 0, 0]
    assert early.dogniaux_beam(100, 3, 1367) == early.dogniaux_clear_sky(0, 0, 100, 0, 3) == 0
