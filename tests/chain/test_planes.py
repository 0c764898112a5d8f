import numpy as np
import pvlib
import pytest

import sunloom

PAYERNE = sunloom.site(46.82, 6.94, [42, 78, 128, 180, 210, 240, 245, 208, 150, 90, 47, 33])
PARTS = ["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]
ALL = ["ghi", "dni", "dhi", "solar_zenith", "solar_azimuth", "poa_global", *PARTS]


def by_pvlib(year, tilt, azimuth, model="perez"):
    inputs = [year[name].values.astype(float) for name in ("solar_zenith", "solar_azimuth")]
    inputs += [year[name].values.astype(float) for name in ("dni", "ghi", "dhi")]
    normal = pvlib.irradiance.get_extra_radiation(year.time.to_index(), 1367).values
    parts = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, *inputs, dni_extra=normal, albedo=0.2, model=model
    )
    return {name: np.nan_to_num(values) for name, values in parts.items()}


@pytest.mark.parametrize(("tilt", "azimuth"), [(30, 180), (90, 90), (90, 0), (135, 250)])
def test_perez_agrees_with_pvlib(tilt, azimuth):
    plane = {"surface_tilt": tilt, "surface_azimuth": azimuth, "models": {"plane": "perez"}}
    year = sunloom.generate(PAYERNE, variables=ALL, **plane)
    expected = by_pvlib(year, tilt, azimuth)
    for name in ("poa_global", *PARTS):
        assert np.quantile(abs(year[name].values - expected[name]), 0.999) < 0.5
        assert float(year[name].mean()) == pytest.approx(expected[name].mean(), rel=5e-4)
