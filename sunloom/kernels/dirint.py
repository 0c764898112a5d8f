"""Beam from global irradiance by Maxwell's DISC model, and by Perez's corrections to it."""

from functools import cache
from pathlib import Path

import numpy as np

from sunloom.kernels.jit import formula
from sunloom.kernels.maths import clip, exp, polynomial, power

DISC_SOLAR_CONSTANT = 1370.0  # W/m²
LOWEST_UP = 0.065  # the clearness of a lower sun is reckoned as at this cosine of the zenith angle
HIGHEST_ZENITH = 87.0  # degrees; a lower sun is given no beam


@cache
def dirint_table(dtype: type) -> np.ndarray:
    """The factors, flat over (clearness 6, zenith angle 6, stability 7, water 5)."""
    return np.loadtxt(Path(__file__).parent / "tables" / "dirint.txt", dtype).ravel()


@formula
def clearness_index(ghi: float, up: float, normal: float) -> float:
    return clip(ghi / (normal * max(up, LOWEST_UP)), 0.0, 1.0)


@formula
def disc_air_mass(zenith: float, up: float, pressure: float) -> float:
    """Kasten's air mass of 1966, up to the 12 that DISC was fitted to. NaN at night."""
    air_mass = pressure / (up + 0.15 * power(max(93.885 - zenith, 1.0), -1.253))
    return clip(air_mass, 0.0, 12.0) if zenith <= 90.0 else np.nan


@formula
def disc_transmittance(kt: float, air_mass: float) -> float:
    """DNI over the extraterrestrial normal irradiance (Maxwell 1987). It may be negative."""
    cloudy = kt <= 0.6
    a = polynomial(kt, (0.512, -1.56, 2.286, -2.222) if cloudy else (-5.743, 21.77, -27.49, 11.56))
    b = polynomial(kt, (0.37, 0.962, 0.0, 0.0) if cloudy else (41.4, -118.5, 66.05, 31.9))
    c = polynomial(kt, (-0.28, 0.932, -2.048, 0.0) if cloudy else (-47.01, 184.2, -222.0, 73.81))
    clear = polynomial(air_mass, (0.866, -0.122, 0.0121, -0.000653, 1.4e-5))
    return clear - a - b * exp(c * air_mass)


@formula
def zenith_independent(kt: float, air_mass: float) -> float:
    """The clearness index that the same sky would have at air mass 1 (Perez et al. 1990)."""
    return clip(kt / (1.031 * exp(-1.4 * air_mass / (0.9 * air_mass + 9.4)) + 0.1), 0.0, 1.0)


@formula
def disc(
    ghi: float, zenith: float, up: float, normal: float, pressure: float
) -> tuple[float, float, float]:
    """DNI, clearness index and air mass."""
    kt, air_mass = clearness_index(ghi, up, normal), disc_air_mass(zenith, up, pressure)
    dni = normal * disc_transmittance(kt, air_mass)
    return 0.0 if (zenith > HIGHEST_ZENITH) | (ghi < 0.0) | (dni < 0.0) else dni, kt, air_mass


@formula
def dirint_start(
    ghi: float, zenith: float, up: float, normal: float, pressure: float
) -> tuple[float, float]:
    """DISC's DNI, and the clearness that DIRINT compares between steps."""
    dni, kt, air_mass = disc(ghi, zenith, up, normal, pressure)
    return dni, zenith_independent(kt, air_mass)


@formula
def precipitable_water(temp_dew: float) -> float:
    """In cm, from the dew point [°C] (Wright, Perez and Michalsky 1989)."""
    return exp(0.07 * temp_dew - 0.075)


@formula
def _class(value: float, edges: tuple[float, ...]) -> float:
    """How many of the edges `value` has reached; one more than all of them, if it is unknown."""
    count = 0.0
    for i in range(len(edges)):
        count += 0.0 if value < edges[i] else 1.0
    return count if value == value else count + 1.0


@formula
def dirint_finish(
    dni: float,
    index: float,
    before: float,
    after: float,
    zenith: float,
    water: float,
    table: np.ndarray,
) -> float:
    """DNI by Perez et al. 1992. A neighbour's index or the water [cm] may be NaN, for unknown."""
    back, ahead = abs(index - before), abs(index - after)
    change = 0.5 * ((back if back == back else ahead) + (ahead if ahead == ahead else back))
    cell = min(_class(index, (0.24, 0.4, 0.56, 0.7, 0.8)), 5.0)
    cell = 6.0 * cell + min(_class(zenith, (25.0, 40.0, 55.0, 70.0, 80.0)), 5.0)
    cell = 7.0 * cell + _class(change, (0.015, 0.035, 0.07, 0.15, 0.3))
    cell = 5.0 * cell + _class(water, (1.0, 2.0, 3.0))
    return dni * table[np.uint32(np.int32(cell))]
