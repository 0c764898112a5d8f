"""What a site's place and season say about its sky: regressions on a few physical terms."""

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import DEGREES, clip, cos, exp, log, sin
from sunloom.kernels.sun import COS, SIN

TERMS = ("constant", "haze", "tropical_haze", "altitude", "tropics", "high_sun", "low_sun")


@formula
def tropicality(latitude: float) -> float:
    """1 within 10° of the equator, falling to 0 at 30°, where fronts make the weather."""
    return clip((30.0 - abs(latitude)) / 20.0, 0.0, 1.0)


@formula
def haziness(mapped: float) -> float:
    """What the map's turbidity says of dust and smoke. Below 3 it tells stations apart no more."""
    return log(clip(mapped, 3.0, 6.0) / 3.0)


@kernel
def regress(
    coefficients: np.ndarray,
    latitude: np.ndarray,
    altitude: np.ndarray,
    mapped: np.ndarray,
    month_of_day: np.ndarray,
    days: np.ndarray,
    out: np.ndarray,
) -> None:
    """The exponential of the weighted `TERMS`, over (site, day).

    `mapped` is the map's turbidity over (site, month), and `days` is from `sun.solar_days`. Each
    term is bounded, so that no place lies far beyond the stations.
    """
    constant, by_haze, by_tropical_haze, by_altitude, by_tropics, by_high, by_low = coefficients
    for s in range(len(out)):
        sin_lat, cos_lat = sin(latitude[s] / DEGREES), cos(latitude[s] / DEGREES)
        tropics, kilometres = tropicality(latitude[s]), clip(altitude[s] / 1000.0, 0.0, 5.0)
        place = constant + by_altitude * kilometres + by_tropics * tropics
        for d in range(out.shape[1]):
            haze = haziness(mapped[s, np.uint64(month_of_day[d])])
            noon = max(sin_lat * days[s, SIN, d] + cos_lat * days[s, COS, d], 0.0)
            season = by_high * noon * noon * noon + by_low * clip(3.0 - 5.0 * noon, 0.0, 1.0)
            out[s, d] = exp(place + (by_haze + by_tropical_haze * tropics) * haze + season)
