"""Days from months: Markov chains of the daily clearness, sampled by inverse CDF."""

import math

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import clip
from sunloom.kernels.noise import uniform

TRIES = 24  # the published rule redraws without end until a month is within 1%
ACCEPTED = 0.01
LOWEST_INDEX = 0.05


@formula
def markov_step(cumulative: np.ndarray, draw: float) -> tuple[int, float]:
    """The next state, and its place from 0 to 1 over all states, from a cumulative matrix row.

    The row runs from 0 to 1 in eleven values; within a state the place is interpolated linearly
    (Meteonorm 6.6.1.1).
    """
    state = 0
    for edge in range(1, 10):
        state += cumulative[edge] <= draw
    within = (draw - cumulative[state]) / (cumulative[state + 1] - cumulative[state])
    return state, (np.float32(state) + within) / 10.0


@formula
def fit_month(index: np.ndarray, weight: np.ndarray, wanted: float, low: float, top: float) -> None:
    """Move days' indices toward `low` or `top`, by one share, until their weighted sum is met."""
    total = reached = 0.0
    for d in range(len(index)):
        total += weight[d]
        reached += weight[d] * index[d]
    mean = wanted / max(total, 1e-20)
    # A month beyond the bounds keeps some variation: it moves toward a bound beyond itself.
    bound = min(low, 0.5 * mean) if wanted < reached else max(top, 1.02 * mean)
    share = (wanted - reached) / (bound * total - reached) if total > 0.0 else 0.0
    for d in range(len(index)):
        index[d] += share * (bound - index[d]) if abs(share) <= 1.0 else 0.0


@kernel
def markov_days(
    cumulative: np.ndarray,
    classes: np.ndarray,
    monthly: np.ndarray,
    edges: np.ndarray,
    reference: np.ndarray,
    keys: np.ndarray,
    stream: int,
    first_day: int,
    shared: np.ndarray,
    out: np.ndarray,
) -> None:
    """Daily mean GHI over (site, day), from monthly means.

    The chain is in GHI over `reference`. `cumulative` is (matrix, state, 11), and each matrix has
    its row of `classes`: the highest monthly index it serves, and its lowest and highest daily
    index. Each month is the closest of a bounded number of tries, then fitted to its mean. Where
    standard normals are `shared` with other sites they make the only try, since neighbours that
    chose different tries would share nothing.
    """
    trial = np.empty(32, np.float32)
    for s in range(len(out)):
        index, yesterday = out[s], -1.0
        for m in range(len(edges) - 1):
            a, b = edges[m] + 1, edges[m + 1] + 1
            wanted = monthly[s, m] * np.float32(b - a)
            mean = wanted / max(reference[s, a:b].sum(), 1e-20)
            matrix = 0
            while matrix < len(classes) - 1 and mean > classes[matrix, 0]:
                matrix += 1
            low, high = classes[matrix, 1], classes[matrix, 2]
            start = ((mean if yesterday < 0.0 else yesterday) - low) / (high - low)
            closest = np.inf
            for attempt in range(1 if shared.size else TRIES):
                state, reached = int(clip(10.0 * start, 0.0, 9.0)), 0.0
                for d in range(a, b):
                    draw = uniform(keys[s], stream, (first_day + d) * TRIES + attempt)
                    if shared.size:
                        draw = clip(0.5 * math.erfc(-0.70710678 * shared[s, d]), 1e-6, 0.999999)
                    state, place = markov_step(cumulative[matrix, state], draw)
                    trial[d - a] = max(low + place * (high - low), LOWEST_INDEX)
                    reached += trial[d - a] * reference[s, d]
                if abs(reached - wanted) < closest:
                    closest = abs(reached - wanted)
                    for d in range(a, b):
                        index[d] = trial[d - a]
                if closest <= ACCEPTED * wanted:
                    break
            fit_month(index[a:b], reference[s, a:b], wanted, LOWEST_INDEX, high)
            yesterday = index[b - 1]
        index[0], index[edges[-1] + 1 :] = index[1], yesterday
        for d in range(len(index)):
            index[d] *= reference[s, d]
