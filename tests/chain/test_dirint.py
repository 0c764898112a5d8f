"""The chain's DIRINT against pvlib's, on the chain's own output."""

import numpy as np
import pandas as pd
import pvlib
import pytest

import sunloom

SITES = {
    "Payerne": (46.82, 6.94, 491, [42, 78, 128, 180, 210, 240, 245, 208, 150, 90, 47, 33]),
    "tropical highland": (
        -9,
        20,
        2500,
        [230, 230, 240, 250, 250, 240, 250, 265, 270, 250, 230, 225],
    ),
    "midnight sun": (78.9, 11.9, 10, [0, 0.3, 35, 140, 225, 235, 180, 110, 42, 4, 0, 0]),
}


@pytest.mark.parametrize("name", SITES)
def test_fully_lit_hours_agree_with_pvlib(name):
    latitude, longitude, altitude, ghi = SITES[name]
    place = sunloom.site(latitude, longitude, ghi=ghi, altitude=altitude)
    variables = ["ghi", "dni", "solar_zenith", "ghi_extra"]
    year = sunloom.generate(place, method="meteonorm6", variables=variables)
    year = pd.DataFrame({name: year[name].to_series() for name in variables}, dtype=float)
    pressure = 101325 * np.exp(-altitude / 8435.2)
    expected = pvlib.irradiance.dirint(year.ghi, year.solar_zenith, year.index, pressure)

    # pvlib takes a partly lit hour for a dim one, which also moves its neighbours' stability.
    whole = pvlib.irradiance.get_extra_radiation(year.index) * np.cos(np.radians(year.solar_zenith))
    lit = (year.solar_zenith < 89) & (year.ghi_extra > 0.98 * whole)
    compared = lit & lit.shift(1, fill_value=False) & lit.shift(-1, fill_value=False)
    error = (year.dni - expected)[compared].abs()
    assert compared.sum() > 3000
    assert (error < 0.5).mean() > 0.997  # the rest fall on the other side of a class's edge
    assert year.dni[compared].sum() == pytest.approx(expected[compared].sum(), rel=5e-4)
