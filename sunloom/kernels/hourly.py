"""Hours from days: the time-dependent autoregressive Gaussian (TAG) model."""

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import exp, polynomial

SIN_10_DEGREES = 0.17364818
HIGHEST_PERSISTENCE = 0.9  # the handbook's doubled autocorrelation passes 1, and would diverge


@formula
def meteonorm_tag_persistence(kt: float) -> float:
    """Lag-1 autocorrelation of the hours' departures, from the day's clearness (6.6.13)."""
    return polynomial(kt, (0.148, 2.356, -5.195, 3.758))


@formula
def meteonorm_tag_deviation(kt: float) -> float:
    """Standard deviation of the hours' clearness, from the day's (6.6.13)."""
    return 0.32 * exp(-50.0 * (kt - 0.4) * (kt - 0.4)) + 0.002


@formula
def hourly_ceiling(profile: float, clear: float, extra: float, up: float) -> float:
    """The handbook's limits: 110% of the clear sky, and a clearness of 0.8 below 10°.

    They give way to a mean profile that is above them, or its day could not be met.
    """
    limit = min(1.1 * clear, 0.8 * extra if up < SIN_10_DEGREES else extra)
    return min(max(limit, profile if profile > clear else 0.0), extra)


@kernel
def meteonorm_tag(
    clearness: np.ndarray,
    noise: np.ndarray,
    rows: np.ndarray,
    up: np.ndarray,
    extra: np.ndarray,
    clear: np.ndarray,
    profile: np.ndarray,
    ceiling: np.ndarray,
    out: np.ndarray,
) -> None:
    """Hourly GHI about the mean `profile`, and its `ceiling` (Meteonorm 6.6.1.4).

    A day whose departures pass a limit has them all shrunk, so that the widest just reaches it.
    """
    sites, _, days = out.shape
    carried, fresh, state, above, below = np.empty((5, days), np.float32)
    for s in range(sites):
        for d in range(days):
            phi = min(meteonorm_tag_persistence(clearness[s, d]), HIGHEST_PERSISTENCE)
            carried[d] = min(2.0 * phi, HIGHEST_PERSISTENCE)
            fresh[d] = meteonorm_tag_deviation(clearness[s, d]) * np.sqrt(1.0 - phi * phi)
            state[d], above[d], below[d] = 0.0, 1.0, 1.0
        for r in range(rows[s, 0], rows[s, 1]):
            for d in range(days):
                top = hourly_ceiling(profile[s, r, d], clear[s, r, d], extra[s, r, d], up[s, r, d])
                mean = min(profile[s, r, d], top)
                step = carried[d] * state[d] + fresh[d] * noise[s, r, d]
                state[d] = step if extra[s, r, d] > 0.0 else 0.0
                departure = state[d] * extra[s, r, d]
                room = (top - mean if departure > 0.0 else mean) / max(abs(departure), 1e-9)
                counts = up[s, r, d] > SIN_10_DEGREES  # a low sun has next to no room
                above[d] = min(above[d], room) if counts & (departure > 0.0) else above[d]
                below[d] = min(below[d], room) if counts & (departure < 0.0) else below[d]
                ceiling[s, r, d], out[s, r, d] = top, departure
        for r in range(rows[s, 0], rows[s, 1]):
            for d in range(days):
                departure = out[s, r, d] * (above[d] if out[s, r, d] > 0.0 else below[d])
                out[s, r, d] = min(max(profile[s, r, d] + departure, 0.0), ceiling[s, r, d])
