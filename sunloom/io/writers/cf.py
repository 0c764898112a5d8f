"""What NetCDF and Zarr share: the CF layout, the shape of chunks, and packing into 16 bits."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from sunloom.errors import InputError
from sunloom.io.writers.stream import even_piece, series_bytes
from sunloom.source import series_names
from sunloom.variables import INPUTS, OUTPUTS, PLACE
from sunloom.version import __version__

CHUNK_SERIES = 128  # an hourly year of these is one chunk
CHUNK_VALUES = CHUNK_SERIES * 8784
PACKED_FILL = np.int16(-32768)
BEST_COMPRESSION = 10  # nights and sea cells shrink this much at most, in a result of any use

# Resolution and middle of the packed range, by unit. They are fixed, because blocks are written
# before the extremes are known. Sums have no natural range, and stay unpacked.
PACKING = {
    "W m-2": (0.1, 0.0),
    "degree": (0.02, 0.0),
    "degC": (0.01, 0.0),
    "%": (0.01, 0.0),
    "m s-1": (0.01, 0.0),
    "g kg-1": (0.01, 0.0),
    "0.125": (0.001, 0.0),
    "1": (0.001, 0.0),
    "lx": (10.0, 0.0),
    "Pa": (2.0, 65000.0),
}
FAINT = {"uvb": (0.001, 0.0), "uv_erythemal": (0.0001, 0.0)}  # a few W/m² at most


@dataclass(frozen=True)
class Stored:
    """How one variable's values are kept in a file."""

    name: str
    dims: tuple[str, ...]
    attrs: dict[str, Any]
    fill: np.generic

    @classmethod
    def of(cls, template: xr.Dataset, name: str, *, pack: bool) -> "Stored":
        values = template[name]
        attrs = _plain(values.attrs) | _links(template, name)
        attrs.pop("_FillValue", None)
        dims = tuple(map(str, values.dims))
        if pack and name in OUTPUTS and attrs.get("units") in PACKING:
            scale, offset = map(np.float32, FAINT.get(name, PACKING[attrs["units"]]))
            attrs |= {"scale_factor": scale, "add_offset": offset}
            return cls(name, dims, attrs, PACKED_FILL)
        return cls(name, dims, attrs, values.dtype.type(np.nan))

    def encode(self, values: np.ndarray) -> np.ndarray:
        if self.fill.dtype.kind == "f":
            return values
        packed = values - self.attrs["add_offset"]
        packed /= self.attrs["scale_factor"]
        np.rint(packed, out=packed)
        if np.fmax.reduce(packed, axis=None) > 32767 or np.fmin.reduce(packed, axis=None) < -32767:
            raise InputError(
                f"{self.name} spans {np.nanmin(values):g} to {np.nanmax(values):g} "
                f"{self.attrs['units']}, which packing cannot hold. Write it without pack."
            )
        return np.fmax(packed, PACKED_FILL, out=packed).astype(np.int16)  # NaN becomes the fill


def least_bytes(template: xr.Dataset, *, pack: bool, compress: bool) -> float:
    return series_bytes(template) / (2 if pack else 1) / (BEST_COMPRESSION if compress else 1)


def chunk_shape(template: xr.Dataset, block: dict[str, int]) -> dict[str, int]:
    """Chunks of a few megabytes that tile the blocks, so that no two blocks write to one chunk."""
    sizes = {str(dim): size for dim, size in template.sizes.items()}

    def fit(dim: str, wanted: float) -> int:
        size = block.get(dim, sizes[dim])
        if size == sizes[dim]:
            return even_piece(size, wanted)
        divisors = (n for n in range(1, size + 1) if size % n == 0)
        return min(divisors, key=lambda n: abs(math.log(n / wanted)))

    room = float(max(CHUNK_SERIES, CHUNK_VALUES // sizes["time"]))
    chunks = {"surface": 1}
    across = sorted((dim for dim in block if dim not in ("time", "surface")), key=block.__getitem__)
    for done, dim in enumerate(across):  # as nearly square as the block allows
        chunks[dim] = fit(dim, max(room ** (1 / (len(across) - done)), 1))
        room /= chunks[dim]
    return chunks | {"time": fit("time", CHUNK_VALUES / math.prod(chunks.values()))}


def skeleton(template: xr.Dataset) -> xr.Dataset:
    """All but the series, encoded so that xarray writes it as CF 1.8 demands."""
    series = series_names(template)
    frame = template.drop_vars(series).drop_encoding().reset_coords().copy()
    for name, variable in frame.variables.items():
        known = (OUTPUTS | INPUTS | PLACE).get(str(name))
        if known and ("units" not in variable.attrs or name in PLACE):
            variable.attrs = known.attrs | variable.attrs
        if name in template.coords and name != "time_bnds" and not variable.attrs:
            variable.attrs = {"long_name": str(name)}
        variable.attrs = _plain(variable.attrs)
        if name in template.data_vars:
            variable.attrs |= _links(template, str(name))
        if name in template.coords or name == "time_bnds":
            variable.encoding["_FillValue"] = None
        if variable.dtype.kind in "iu" and _fits_int32(variable.to_numpy()):
            variable.encoding["dtype"] = "int32"
    if "time" in frame.variables and frame["time"].dtype.kind in "MO":
        _encode_time(frame)
    source = f"sunloom {__version__}"
    defaults = {"Conventions": "CF-1.8", "title": "Weather", "history": f"Written by {source}"}
    frame.attrs = defaults | _plain(template.attrs)
    # xarray reads this attribute, so that bounds and grid mapping come back as coordinates.
    if others := [str(name) for name in template.coords if name not in template.dims]:
        frame.attrs["coordinates"] = " ".join(others)
    return frame


def _encode_time(frame: xr.Dataset) -> None:
    time = frame.variables["time"]
    # Seconds are exact in float64 for every step; the centre of a minute is not so in hours.
    units = f"seconds since {int(frame['time'].dt.year.min()):04d}-01-01 00:00:00"
    time.attrs = {"standard_name": "time"} | time.attrs
    time.attrs.pop("bounds", None)
    time.encoding |= {"units": units, "dtype": "float64"}
    if "time_bnds" in frame.variables:
        time.attrs["bounds"] = "time_bnds"
        frame.variables["time_bnds"].encoding |= time.encoding


def _links(template: xr.Dataset, name: str) -> dict[str, str]:
    """The attributes by which a variable names its grid mapping and auxiliary coordinates."""
    values = template[name]
    mapping = values.attrs.get("grid_mapping") or values.encoding.get("grid_mapping")
    others = [str(c) for c in values.coords if c not in values.dims and c != mapping]
    links = {"coordinates": " ".join(others), "grid_mapping": mapping}
    return {key: text for key, text in links.items() if text}


def _plain(attrs: dict[Any, Any]) -> dict[str, Any]:
    """Attributes in the types that a file can hold."""

    def plain(value: Any) -> Any:
        if isinstance(value, bool | np.bool_) or np.asarray(value).dtype.kind == "O":
            return str(value)
        return value

    return {str(key): plain(value) for key, value in attrs.items() if value is not None}


def _fits_int32(values: np.ndarray) -> bool:
    return bool((values.astype(np.int32) == values).all())
