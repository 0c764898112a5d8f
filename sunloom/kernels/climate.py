"""What a site's place and season say about its sky: regressions on a few physical terms."""

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import DEGREES, clip, cos, exp, log, sin
from sunloom.kernels.sun import COS, SIN

TERMS = ("constant", "haze", "altitude", "tropics", "high_sun")


@formula
def tropics(latitude: float) -> float:
    """1 within 10° of the equator, falling to 0 at 35°, where fronts make the weather."""
    return clip((35.0 - abs(latitude)) / 25.0, 0.0, 1.0)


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
    term stops near the end of the range that the stations cover.
    """
    constant, by_haze, by_altitude, by_tropics, by_sun = coefficients
    for s in range(len(out)):
        angle = latitude[s] / DEGREES
        sin_lat, cos_lat = sin(angle), cos(angle)
        place = by_altitude * clip(altitude[s] / 1000.0, 0.0, 3.0) + by_tropics * tropics(
            latitude[s]
        )
        for d in range(out.shape[1]):
            haze = log(clip(mapped[s, np.uint64(month_of_day[d])], 1.5, 7.0) / 3.0)
            noon = max(sin_lat * days[s, SIN, d] + cos_lat * days[s, COS, d], 0.0)
            out[s, d] = exp(constant + place + by_haze * haze + by_sun * noon * noon * noon)
