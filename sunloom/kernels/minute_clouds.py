"""Minutes of beam and diffuse light under passing clouds.

The clouds' optical depth along the sun's ray is lognormal, and the beam follows Beer's law: a wide
spread gives sun or shade with little in between, a narrow one gives a veil. Each hour meets its
mean through an arch that is added to the logarithm and vanishes at the hour's edges, so the edges
have no step.
"""

from typing import Any

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import clip, exp, log
from sunloom.kernels.minute_hours import MINUTES, TINY, between

LEAST_PASSED, MOST_PASSED = 1e-4, 0.9995  # of the unshaded beam, in an hour
BEAM_ROUNDS, DIFFUSE_ROUNDS = 4, 2
HIGHEST_ARCH = 200.0


@formula
def path_per_turbidity(up: float) -> float:
    """The clear air's optical path for a Linke turbidity of one (Kasten 1980)."""
    return 1.0 / (0.9 + 9.4 * up)


@formula
def _arch(minute: int) -> Any:
    """A float32 parabola that is one in the hour's middle, and zero at its edges."""
    return np.float32((2 * minute + 1) * (2 * MINUTES - 2 * minute - 1) / MINUTES**2)


@formula
def _depth(openness: float) -> float:
    """Optical depth of the cloud, held where its exponential would be denormal, and slow."""
    return exp(-clip(openness, -3.4, 30.0))


@formula
def _next_arch(
    arch: float, passed: float, slope: float, wanted: float, low: float, high: float
) -> float:
    """Newton's step on the logarithm of the hour's depth, or a bisection if that goes astray."""
    depth = -log(clip(passed, 1e-12, 0.99999))
    step = log(depth / -log(wanted)) * depth * passed / (slope + TINY)
    reach = 4.0 + 1.5 * abs(arch)
    newton = arch + clip(step, -reach, reach)
    return newton if (newton >= low) & (newton <= high) else 0.5 * (low + high)


@kernel
def shade_beam(
    rows: np.ndarray,
    means: np.ndarray,
    turbidity: np.ndarray,
    offset: np.ndarray,
    contrast: np.ndarray,
    noise: np.ndarray,
    up: np.ndarray,
    extra: np.ndarray,
    edges: np.ndarray,
    out: np.ndarray,
) -> None:
    """The horizontal beam, close to the hours' `means`, and nearness to clouds' `edges`, 0 to 1.

    The unshaded beam has the knots' `turbidity`. The openness of the sky, which is minus the
    logarithm of the cloud's depth, is the knots' `offset` plus their `contrast` times the `noise`.
    """
    sites, _, days = out.shape
    openness, unshaded = (
        np.empty((MINUTES, days), np.float32),
        np.empty((MINUTES, days), np.float32),
    )
    arch, low, high, total, passed, slope = np.empty((6, days), np.float32)
    for s in range(sites):
        haze, middle, spread = turbidity[s], offset[s], contrast[s]
        for hour in range(rows[s, 0] // MINUTES, rows[s, 1] // MINUTES):
            for d in range(days):
                arch[d], low[d], high[d], total[d] = 0.0, -HIGHEST_ARCH, HIGHEST_ARCH, TINY
                passed[d], slope[d] = 0.0, 0.0
            for m in range(MINUTES):
                r = hour * MINUTES + m
                for d in range(days):
                    openness[m, d] = between(middle, r, d) + between(spread, r, d) * noise[s, r, d]
                for d in range(days):
                    path = between(haze, r, d) * path_per_turbidity(max(up[s, r, d], 0.0))
                    unshaded[m, d] = extra[s, r, d] * exp(-path)
                    total[d] += unshaded[m, d]

            for _ in range(BEAM_ROUNDS):
                for m in range(MINUTES):
                    shape = _arch(m)
                    for d in range(days):
                        depth = _depth(openness[m, d] + arch[d] * shape)
                        beam = unshaded[m, d] * exp(-depth)
                        passed[d] += beam
                        slope[d] += beam * depth * shape
                for d in range(days):
                    wanted = clip(60.0 * means[s, hour, d] / total[d], LEAST_PASSED, MOST_PASSED)
                    share, rate = passed[d] / total[d], slope[d] / total[d]
                    low[d] = arch[d] if share < wanted else low[d]
                    high[d] = high[d] if share < wanted else arch[d]
                    arch[d] = _next_arch(arch[d], share, rate, wanted, low[d], high[d])
                    passed[d], slope[d] = 0.0, 0.0

            for m in range(MINUTES):
                r, shape = hour * MINUTES + m, _arch(m)
                for d in range(days):
                    gap = openness[m, d] + arch[d] * shape
                    out[s, r, d] = unshaded[m, d] * exp(-_depth(gap))
                    distance = gap / (1.0 + between(spread, r, d))
                    edges[s, r, d] = 1.0 / (1.0 + distance * distance)


@kernel
def light_clouds(
    rows: np.ndarray,
    means: np.ndarray,
    level: np.ndarray,
    spread: np.ndarray,
    glow: float,
    noise: np.ndarray,
    edges: np.ndarray,
    extra: np.ndarray,
    out: np.ndarray,
) -> None:
    """Diffuse irradiance, close to the hours' `means`.

    The logarithm of its share of `extra` is the knots' `level` plus their `spread` times the
    `noise`. Clouds' `edges` near the sun scatter its light forward, which adds their `glow`.
    """
    sites, _, days = out.shape
    arch, total, slope = np.empty((3, days), np.float32)
    for s in range(sites):
        middle, width = level[s], spread[s]
        for hour in range(rows[s, 0] // MINUTES, rows[s, 1] // MINUTES):
            for d in range(days):
                total[d], slope[d] = TINY, TINY
            for m in range(MINUTES):
                r, shape = hour * MINUTES + m, _arch(m)
                for d in range(days):
                    share = between(middle, r, d) + between(width, r, d) * noise[s, r, d]
                    out[s, r, d] = extra[s, r, d] * exp(share + glow * edges[s, r, d])
                    total[d] += out[s, r, d]
                    slope[d] += out[s, r, d] * shape

            for _ in range(DIFFUSE_ROUNDS):
                for d in range(days):
                    short = log((60.0 * means[s, hour, d] + TINY) / total[d])
                    arch[d] = clip(short * total[d] / slope[d], -1.0, 1.0)
                    total[d], slope[d] = TINY, TINY
                for m in range(MINUTES):
                    r, shape = hour * MINUTES + m, _arch(m)
                    for d in range(days):
                        out[s, r, d] *= exp(arch[d] * shape)
                        total[d] += out[s, r, d]
                        slope[d] += out[s, r, d] * shape
