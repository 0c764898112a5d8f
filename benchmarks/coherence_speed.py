"""What coherence costs, and how long a million cells take to interpolate.

python -m benchmarks.coherence_speed
"""

import argparse
from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np
import xarray as xr

import sunloom

GHI = [42, 78, 128, 180, 210, 240, 245, 208, 150, 90, 47, 33]
TEMPERATURE = [0.5, 1.5, 5.5, 9.5, 13.5, 17.5, 19.5, 19, 14.5, 10, 4.5, 1.5]
WEATHER = {"temp_air": TEMPERATURE, "relative_humidity": 75, "wind_speed": 3, "precipitation": 70}


def scattered(count: int) -> xr.Dataset:
    """One climate at random places around the northern middle latitudes."""
    north, east = np.random.default_rng(0).uniform((35, -180), (50, 180), (count, 2)).T
    one = sunloom.site(47, 7, GHI, altitude=400, **WEATHER)
    return one.assign_coords(latitude=("site", north), longitude=("site", east))


def fastest(jobs: list[Callable[[], object]], rounds: int) -> np.ndarray:
    """Each job's best time [s]. They take turns, so that all meet the same conditions."""
    times = np.empty((rounds, len(jobs)))
    for turn, job in np.ndindex(times.shape):
        start = perf_counter()
        jobs[job]()
        times[turn, job] = perf_counter() - start
    return times.min(0)


def main(sites: int, rounds: int) -> None:
    data = scattered(sites)
    cases = {
        "ghi, dni, dhi": {},
        "with a plane": {"surface_tilt": 30},
        "monthly means on a plane": {"surface_tilt": 30, "aggregate": "monthly"},
        "with temperature and rain": {"variables": ["ghi", "dni", "temp_air", "precipitation"]},
    }
    print(f"{sites} scattered sites, one thread: µs a site-year, alone and coherent")
    for name, options in cases.items():
        run = partial(sunloom.generate, data, threads=1, **options)
        alone, shared = fastest([run, partial(run, coherent=True)], rounds) / sites * 1e6
        print(f"  {name:28}{alone:6.0f}{shared:6.0f}{shared / alone:6.2f} times")

    stations = scattered(5000).drop_vars(set(WEATHER) - {"temp_air"})
    cells = {"latitude": np.linspace(35, 50, 500), "longitude": np.linspace(-30, 30, 2000)}
    (seconds,) = fastest([partial(sunloom.interpolate, stations, xr.Dataset(coords=cells))], 2)
    print(f"ghi and temp_air from 5,000 stations to a million cells: {seconds:.1f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sites", type=int, default=2000)
    parser.add_argument("--rounds", type=int, default=5)
    main(**vars(parser.parse_args()))
