"""What a skyline hides of the sun and the sky (Meteonorm handbook, 6.7.3).

A skyline is elevations [rad] in equal steps from north round to north again, both ends included.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from sunloom.kernels.jit import formula, kernel
from sunloom.kernels.maths import PI, arccos, arcsin, bearing, clip, cos, sin
from sunloom.kernels.plane import scene
from sunloom.kernels.sky import SkyModel, at_least

PROBES_A_DAY = 288  # the sun is held against the skyline every five minutes, or every step


@formula
def _between(position: float, last: int) -> tuple[int, float]:
    """The node below `position`, of nodes 0 to `last`, and the way from it to the next."""
    below = min(max(np.int32(position), np.int32(0)), np.int32(last - 1))
    return np.uint32(below), position - np.float32(below)  # type: ignore[return-value]


@kernel
def sun_seen_share(
    latitude: np.ndarray,
    skyline: np.ndarray,
    rows: np.ndarray,
    up: np.ndarray,
    east: np.ndarray,
    north: np.ndarray,
    lit: np.ndarray,
    out: np.ndarray,
) -> None:
    """The share of each step's sunlit part in which the sun stands above the skyline."""
    sites, steps, width = out.shape
    parts, last = -(-PROBES_A_DAY // steps), skyline.shape[1] - 1
    previous = np.zeros(width, np.float32)
    for s in range(sites):
        sin_lat, cos_lat = sin(latitude[s]), cos(latitude[s])
        for r in range(rows[s, 0], rows[s, 1]):
            for probe in range(parts + 1):
                reach = np.float32(2 * probe - parts) * PI / np.float32(steps * parts)
                for d in range(width):
                    # Turn the sun about the Earth's axis, from the middle of the sunlit part.
                    z, x, y, turn = up[s, r, d], east[s, r, d], north[s, r, d], reach * lit[s, r, d]
                    sine, fall = turn - turn * turn * turn * (1 / 6), 0.5 * turn * turn
                    to_noon = cos_lat * z - sin_lat * y
                    rise = x * sine - to_noon * fall
                    azimuth = bearing(x - x * fall - to_noon * sine, y - sin_lat * rise)
                    i, way = _between(azimuth * np.float32(last) / (2.0 * PI), last)
                    ridge = skyline[s, i] + way * (skyline[s, i + np.uint32(1)] - skyline[s, i])
                    now = clip(arcsin(z + cos_lat * rise), 1e-6, 1.57) - ridge

                    high, low = max(now, previous[d]), min(now, previous[d])
                    seen = 1.0 if low > 0.0 else max(high, 0.0) / (high - low + 1e-20)
                    out[s, r, d] = out[s, r, d] + seen if probe > 0 else 0.0
                    previous[d] = now
            for d in range(width):
                out[s, r, d] = min(out[s, r, d] / np.float32(parts), 1.0)


@formula
def _light_below(elevation: float, plane_up: float, outward: float) -> float:
    """Twice the integral of cos(incidence) over a strip of sky, up to an elevation."""
    sine = sin(elevation)
    return plane_up * sine * sine + outward * (elevation + sine * cos(elevation))


@kernel
def sky_seen_share(
    skyline: np.ndarray,
    plane_up: np.ndarray,
    plane_east: np.ndarray,
    plane_north: np.ndarray,
    out: np.ndarray,
) -> None:
    """The share of an even sky's light on each (site, plane) that comes from above the skyline."""
    strips, whole = skyline.shape[1] - 1, np.empty(out.shape[1], np.float32)
    for s in range(len(out)):
        out[s], whole[:] = 0.0, 1e-20
        for k in range(strips):
            azimuth = 2.0 * PI * np.float32(k) / np.float32(strips)
            x, y = sin(azimuth), cos(azimuth)
            for p in range(len(whole)):
                z, outward = plane_up[s, p], x * plane_east[s, p] + y * plane_north[s, p]
                edge = bearing(abs(outward), abs(z))  # the elevation at which the plane cuts it
                low = edge if outward < 0.0 else 0.0
                high = max(edge, low) if z < 0.0 else 0.5 * PI
                behind = _light_below(low, z, outward)
                whole[p] += _light_below(high, z, outward) - behind
                out[s, p] += _light_below(clip(skyline[s, k], low, high), z, outward) - behind
        for p in range(len(whole)):
            out[s, p] = clip(1.0 - out[s, p] / whole[p], 0.0, 1.0)


@kernel
def look_up_planes(
    table: np.ndarray,
    rows: np.ndarray,
    plane_up: np.ndarray,
    plane_east: np.ndarray,
    plane_north: np.ndarray,
    out: np.ndarray,
) -> None:
    """For a moving plane, interpolate a table over (site, tilt to 90°, azimuth to 360°)."""
    tilts, azimuths, one = table.shape[1] - 1, table.shape[2] - 1, np.uint32(1)
    for s in range(len(out)):
        for r in range(rows[s, 0], rows[s, 1]):
            for d in range(out.shape[2]):
                azimuth = bearing(plane_east[s, r, d], plane_north[s, r, d])
                i, u = _between(arccos(plane_up[s, r, d]) * np.float32(2 * tilts) / PI, tilts)
                j, v = _between(azimuth * np.float32(azimuths) / (2.0 * PI), azimuths)
                low = table[s, i, j] + v * (table[s, i, j + one] - table[s, i, j])
                high = table[s, i + one, j]
                high += v * (table[s, i + one, j + one] - high)
                out[s, r, d] = clip(low + u * (high - low), 0.0, 1.0)


@cache
def shade_kernel(model: SkyModel) -> Callable[..., None]:
    @kernel
    def shade(
        rows: np.ndarray,
        normal: np.ndarray,
        up: np.ndarray,
        sun_seen: np.ndarray,
        sky_seen: np.ndarray,
        albedo: np.ndarray,
        ghi: np.ndarray,
        dni: np.ndarray,
        dhi: np.ndarray,
        shaded_ghi: np.ndarray,
        shaded_dni: np.ndarray,
        shaded_dhi: np.ndarray,
    ) -> None:
        """The horizontal under a skyline, whose terrain is lit as the site is and shines back."""
        for s in range(len(ghi)):
            for r in range(rows[s, 0], rows[s, 1]):
                for d in range(ghi.shape[2]):
                    height, sun, view = up[s, r, d], sun_seen[s, r, d], sky_seen[s]
                    light = (ghi[s, r, d], dni[s, r, d], dhi[s, r, d], normal[s, d])
                    circumsolar, dome = model(scene(light, height, height, 1.0, 0.0))
                    near_sun = clip(circumsolar / at_least(circumsolar + dome, 1e-20), 0.0, 1.0)
                    sky = dhi[s, r, d] * (view + (sun - view) * near_sun)
                    terrain = albedo[s, d] * (1.0 - view)
                    total = sun * dni[s, r, d] * at_least(height, 0.0) + sky
                    total /= at_least(1.0 - terrain, 1e-3)
                    shaded_ghi[s, r, d] = ghi[s, r, d] if min(sun, view) == 1.0 else total
                    shaded_dni[s, r, d] = sun * dni[s, r, d]
                    shaded_dhi[s, r, d] = sky + terrain * total

    return shade
