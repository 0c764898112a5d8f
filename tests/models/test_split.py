import numpy as np
import pandas as pd
import pytest
from pvlib import irradiance

from sunloom import models

DAY = 95  # when the sun is at its mean distance
SPLITS = {
    "erbs": lambda *sky: models.erbs(*sky, DAY)["dni"],
    "disc": lambda *sky: models.disc(*sky, DAY)["dni"],
    "disc_perez_1990": lambda *sky: models.disc_perez_1990(*sky, DAY)["dni"],
    "dirint": lambda *sky: models.dirint(*sky, DAY),
    "dirindex": lambda ghi, zenith: models.dirindex(ghi, *clear(zenith), zenith, DAY),
    "dirint_mean_profile": lambda ghi, z: models.dirint_mean_profile(ghi, clear(z)[0], z, DAY),
    "skartveit_olseth_1987": lambda *sky: models.skartveit_olseth_1987(*sky, DAY)["dni"],
    "skartveit_1998": lambda *sky: models.skartveit_1998(*sky, DAY)["dni"],
}


def clear(zenith):
    sky = models.esra(zenith, 3)
    return sky["ghi"], sky["dni"]


def ghi_of(kt, zenith, solar_constant=1367):
    normal = irradiance.get_extra_radiation(DAY, solar_constant)
    return np.multiply(kt, normal * np.cos(np.radians(zenith)))


@pytest.mark.parametrize("name", SPLITS)
def test_finite_at_the_zenith_on_the_horizon_and_without_diffuse(name):
    zenith = np.array([0, 1e-9, 45, 86.99, 87, 89.999, 90, 90.001, 120, 180])[:, None]
    all_beam = ghi_of([0, 0.3, 0.75, 1, 1.3], zenith).clip(0)
    for ghi in (all_beam, np.array([-5, 0, 1, 50])):
        dni = SPLITS[name](ghi, zenith)
        assert np.isfinite(dni).all()
        assert (dni >= 0).all()
        assert (dni[zenith[:, 0] > 87] == 0).all()
    assert 600 < SPLITS[name](ghi_of(0.78, 0), 0) < 1100


@pytest.mark.parametrize("name", SPLITS)
def test_a_gap_spoils_no_neighbour(name):
    for sky in [([500, np.nan, 500, 520], 40), (500, [40, np.nan, 40, 41])]:
        assert np.isnan(SPLITS[name](*sky)).tolist() == [False, True, False, False]


@pytest.mark.parametrize(("kt", "fraction"), [(0.1, 1), (0.5, 0.659), (0.75, 0.134), (0.9, 0.193)])
def test_skartveit_1998_in_a_steady_sky_against_a_separate_computation(kt, fraction):
    ghi = ghi_of([kt] * 3, 60)
    assert models.skartveit_1998(ghi, 60, DAY)["dhi"] / ghi == pytest.approx(fraction, abs=6e-4)


def test_skartveit_1998_gives_broken_cloud_more_beam_when_dull_and_less_when_bright():
    def beam(*kt, **options):
        return models.skartveit_1998(ghi_of(kt, 50), 50, DAY, **options)["dni"][1]

    assert beam(0.1, 0.35, 0.7) > beam(0.35, 0.35, 0.35)
    assert beam(0.3, 0.75, 0.4) < beam(0.7, 0.75, 0.7) < beam(0.75, 0.75, 0.75)
    assert beam(0.3, 0.75, 0.4, use_variability=False) == beam(np.nan, 0.75, np.nan)


def test_skartveit_olseth_1987_at_its_printed_corners():
    k1, d1 = 0.87 - 0.56 * np.exp(-0.06 * 30), 0.15 + 0.43 * np.exp(-0.06 * 30)
    ghi = ghi_of([0.2, k1, 1.09 * k1, 0.99], 60)
    result = models.skartveit_olseth_1987(ghi, 60, DAY)
    assert (result["dhi"] / ghi)[:2] == pytest.approx([1, d1])
    assert result["dni"][3] == pytest.approx(result["dni"][2])


@pytest.mark.parametrize(
    ("kt", "zenith", "mean", "before", "after"),
    [
        (0.58, 57, 508, 44, -1),
        (0.58, 70, 518, 52, -5),
        (0.75, 57, 829, 40, -4),
        (0.33, 57, 40, 13, -2),
    ],
)
def test_perez_1990_removes_the_bias_that_its_tables_print(kt, zenith, mean, before, after):
    sky = (ghi_of(kt, zenith), zenith, DAY)
    factor = models.disc_perez_1990(*sky)["dni"] / models.disc(*sky)["dni"]
    assert factor == pytest.approx(
        (mean + after) / (mean + before), abs=0.035 if kt > 0.45 else 0.08
    )


@pytest.mark.parametrize(("index", "change"), [(0.23, 0.0654), (0.6, 0.118), (1.1, 0.258)])
def test_a_mean_profile_is_split_like_a_series_with_the_usual_change(index, change):
    times = pd.date_range("2025-04-05", periods=2, freq="h")
    kt = 0.5 + np.array([0, change]) * 0.5 / irradiance.clearness_index_zenith_independent(0.5, 1.3)
    ghi = pd.Series(ghi_of(kt, 41, 1370), times)
    expected = irradiance.dirint(ghi, pd.Series(41, times), times).iloc[0]
    hour = ghi.iloc[0]
    assert models.dirint_mean_profile(hour, hour / index, 41, DAY) == pytest.approx(expected)


def test_the_subhourly_correction_acts_on_short_unsteady_steps_alone():
    def both(kt, step):
        times = pd.date_range("2025-04-05", periods=len(kt), freq=step)
        return [models.dirint(ghi_of(kt, 40), 40, times, subhourly=on) for on in (False, True)]

    np.testing.assert_array_equal(*both([0.72, 0.78, 0.72], "h"))
    np.testing.assert_array_equal(*both([0.78, 0.78, 0.78], "5min"))
    plain, corrected = both([0.72, 0.78, 0.72], "5min")
    assert corrected.iloc[1] < plain.iloc[1]
