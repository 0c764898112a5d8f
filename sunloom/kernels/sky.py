"""The published models of the sky's diffuse irradiance on a plane.

Each gives two parts [W/m²]: that from around the sun, which a skyline hides with the sun, and that
from the rest of the dome. Either may be negative; `sky_diffuse` joins them.
"""

from collections.abc import Callable
from typing import NamedTuple

from sunloom.kernels.jit import formula
from sunloom.kernels.maths import clip


class Scene(NamedTuple):
    """What the models read. Compiled code never computes a field that its model leaves alone."""

    ghi: float
    dni: float
    dhi: float
    normal: float  # irradiance above the atmosphere, facing the sun
    up: float  # cosine of the zenith angle
    zenith: float  # [rad]
    air_mass: float
    facing: float  # cosine of the angle of incidence; 0 if the sun is behind the plane
    cos_tilt: float
    sin_tilt: float


SkyModel = Callable[[Scene], tuple[float, float]]

# Perez et al. 1990, all sites: the clearness at which a bin begins, then F11 to F13, F21 to F23.
_PEREZ = (
    (1.000, -0.008, 0.588, -0.062, -0.060, 0.072, -0.022),
    (1.065, 0.130, 0.683, -0.151, -0.019, 0.066, -0.029),
    (1.230, 0.330, 0.487, -0.221, 0.055, -0.064, -0.026),
    (1.500, 0.568, 0.187, -0.295, 0.109, -0.152, -0.014),
    (1.950, 0.873, -0.392, -0.362, 0.226, -0.462, 0.001),
    (2.800, 1.132, -1.237, -0.412, 0.288, -0.823, 0.056),
    (4.500, 1.060, -1.600, -0.359, 0.264, -1.127, 0.131),
    (6.200, 0.678, -0.327, -0.250, 0.156, -1.377, 0.251),
)
_COS_85 = 0.08715574274765817


@formula
def at_least(x: float, low: float) -> float:
    """Like `max`, but NaN stays NaN."""
    return low if x < low else x


@formula
def sky_view(cos_tilt: float) -> float:
    """The share of an even sky's irradiance that reaches a plane on open ground."""
    return 0.5 * (1.0 + cos_tilt)


@formula
def sky_diffuse(circumsolar: float, dome: float) -> float:
    return at_least(circumsolar + dome, 0.0)


@formula
def isotropic(at: Scene) -> tuple[float, float]:
    """An even sky (Liu and Jordan 1963; Kondratyev 1969)."""
    return 0.0, at.dhi * sky_view(at.cos_tilt)


@formula
def sky_clearness(dhi: float, dni: float, zenith: float) -> float:
    """Perez's ε: 1 under full overcast, above 6.2 under the clearest skies."""
    return 1.0 + dni / (at_least(dhi, 1e-20) * (1.0 + 1.041 * zenith * zenith * zenith))


@formula
def perez(at: Scene) -> tuple[float, float]:
    """Perez, Ineichen, Seals, Michalsky and Stewart 1990."""
    clearness = sky_clearness(at.dhi, at.dni, at.zenith)
    brightness = at.dhi * at.air_mass / at.normal + 0.0 * at.dni  # a gap in DNI stays a gap
    f = _PEREZ[0]
    for i in range(1, 8):
        f = _PEREZ[i] if clearness >= _PEREZ[i][0] else f
    near_sun = at_least(f[1] + f[2] * brightness + f[3] * at.zenith, 0.0)
    near_horizon = f[4] + f[5] * brightness + f[6] * at.zenith
    dome = (1.0 - near_sun) * sky_view(at.cos_tilt) + near_horizon * at.sin_tilt
    return at.dhi * near_sun * at.facing / clip(at.up, _COS_85, 1.0), at.dhi * dome
