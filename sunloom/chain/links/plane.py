"""Irradiance under the site's horizon, and on its planes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sunloom.chain.block import Block, link
from sunloom.chain.links.albedo import albedo, albedo_series
from sunloom.chain.links.beam import Irradiance
from sunloom.chain.links.minutes import open_site
from sunloom.chain.links.sun import sun
from sunloom.kernels import sky
from sunloom.kernels.plane import plane_kernel

# How much of the beam, the sky and the ground each variable holds.
_PARTS = {
    "poa_global": (1, 1, 1),
    "poa_direct": (1, 0, 0),
    "poa_sky_diffuse": (0, 1, 0),
    "poa_ground_diffuse": (0, 0, 1),
}


def shaded(block: Block) -> Irradiance:
    return open_site(block)


@link
def normals(block: Block) -> np.ndarray:
    """The planes' unit normals over (surface, [up, east, north], site)."""
    tilt, azimuth = (
        np.radians(block[name].reshape(len(block), -1).T, dtype=float)
        for name in ("surface_tilt", "surface_azimuth")
    )
    parts = np.cos(tilt), np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth)
    return np.ascontiguousarray(np.stack(parts, 1), np.float32)


def _on_planes(name: str, block: Block) -> list[np.ndarray]:
    path, light, weights = sun(block), open_site(block), np.array(_PARTS[name], np.float32)
    above = (weights, path.rows, path.normal, path.up, path.east, path.north, *light)
    whole = np.ones(len(block), np.float32)
    on_plane, grids = plane_kernel(block.run("plane")), []
    for normal in normals(block):
        grids.append(block.grid())
        on_plane(*above, *normal, whole, whole, light.ghi, albedo(block), grids[-1])
    return grids


def _sky_model(model: sky.SkyModel, block: Block) -> sky.SkyModel:
    return model


MODELS = {name: partial(_sky_model, getattr(sky, name)) for name in ("isotropic", "perez")}

OUTPUTS: dict[str, Callable[[Block], Any]] = {
    "ghi": lambda block: shaded(block).ghi,
    "dni": lambda block: shaded(block).dni,
    "dhi": lambda block: shaded(block).dhi,
    **{name: partial(_on_planes, name) for name in _PARTS},
    "albedo": albedo_series,
}
