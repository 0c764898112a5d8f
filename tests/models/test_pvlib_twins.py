"""The models that pvlib also has agree with it wherever it gives a number."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from packaging.version import Version
from pvlib import atmosphere, clearsky, irradiance

from sunloom import models

SIZE = 20_000
TIMES = pd.date_range("2023-11-20", periods=SIZE, freq="h", tz="Asia/Tokyo")
random = np.random.default_rng(1)


def uniform(low, high):
    return pd.Series(random.uniform(low, high, SIZE), TIMES)


ZENITH = uniform(0, 100)
ZENITH.iloc[:8] = [0, 25, 40, 55, 70, 80, 87, 90]
UP = np.cos(np.radians(ZENITH)).clip(0.02)
GHI = 1367 * UP * uniform(-0.05, 1.1)
GHI.iloc[100::97] = np.nan
PRESSURE, DEW = uniform(55e3, 105e3), uniform(-15, 28)
CLEAR = clearsky.simplified_solis(90 - ZENITH)

CASES = {
    "erbs": (irradiance, (GHI, ZENITH, TIMES), {}),
    "erbs by day": (irradiance, (GHI, ZENITH, TIMES.day_of_year.to_numpy()), {}),
    "erbs by part days": (irradiance, (GHI, ZENITH, uniform(1, 366).to_numpy()), {}),
    "disc": (irradiance, (GHI, ZENITH, TIMES, PRESSURE), {}),
    "disc without pressure": (irradiance, (GHI, ZENITH, TIMES, None), {}),
    "dirint": (irradiance, (GHI, ZENITH, TIMES), {}),
    "dirint with dew": (irradiance, (GHI, ZENITH, TIMES, PRESSURE), {"temp_dew": DEW}),
    "dirint alone": (irradiance, (GHI, ZENITH, TIMES), {"use_delta_kt_prime": False}),
    "dirindex": (irradiance, (GHI, CLEAR.ghi, CLEAR.dni, ZENITH, TIMES), {"temp_dew": DEW}),
    "simplified_solis": (clearsky, (90 - ZENITH, uniform(0, 0.45), uniform(0, 8), PRESSURE), {}),
    "simplified_solis by default": (clearsky, (90 - ZENITH,), {}),
    "kasten96_lt": (atmosphere, (uniform(1, 6), uniform(0, 5), uniform(0, 1)), {}),
    "get_relative_airmass": (atmosphere, (ZENITH,), {}),
    "get_relative_airmass of 1966": (atmosphere, (ZENITH, "kasten1966"), {}),
}


@pytest.mark.parametrize("case", CASES)
def test_agrees_with_pvlib(case):
    module, arguments, options = CASES[case]
    name = case.split()[0]
    uses_stability = name.startswith("dirin") and options.get("use_delta_kt_prime", True)
    if uses_stability and Version(pvlib.__version__) < Version("0.16"):
        pytest.skip("before 0.16, pvlib halves the stability index beside a gap")
    theirs = pd.DataFrame(getattr(module, name)(*arguments, **options))
    ours = pd.DataFrame(getattr(models, name)(*arguments, **options))
    assert list(ours) == list(theirs)
    assert ours.index.equals(TIMES)
    known = np.isfinite(theirs.to_numpy())
    assert known.mean() > 0.75
    np.testing.assert_allclose(ours.to_numpy()[known], theirs.to_numpy()[known], 1e-11, 1e-9)
