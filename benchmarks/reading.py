"""Time and memory of reading station tables, beside pandas' bare parse of the same file.

python -m benchmarks.reading [--sites 1000000]
"""

import argparse
import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from sunloom.io.read import read_monthly
from sunloom.io.readers.vocabulary import MONTH_NAMES

LAYOUTS = {"wide": (",", "."), "wide, decimal commas": (";", ","), "long": (",", ".")}


def write_table(path: Path, layout: str, sites: int) -> None:
    """Every site has its own name and place; their climates repeat, to be quick to write."""
    separator, decimal = LAYOUTS[layout]
    random = np.random.default_rng(0)
    climates = [[f"{v:.1f}" for v in row] for row in random.uniform(20, 300, (1000, 12))]
    places = random.uniform((-60, -180, 0), (60, 180, 3000), (sites, 3)).tolist()
    columns = ["month", "ghi"] if layout == "long" else MONTH_NAMES
    with path.open("w") as file:
        file.write(separator.join(["name", "latitude", "longitude", "altitude", *columns]) + "\n")
        for n, (latitude, longitude, altitude) in enumerate(places):
            site = f"site {n},{latitude:.4f},{longitude:.4f},{altitude:.0f}"
            ghi = climates[n % 1000]
            if layout == "long":
                file.writelines(f"{site},{month},{v}\n" for month, v in enumerate(ghi, 1))
            else:
                row = f"{site},{','.join(ghi)}\n"
                file.write(row.replace(",", separator).replace(".", decimal))


def peak_megabytes() -> float:
    if sys.platform != "linux":
        return float("nan")
    status = Path("/proc/self/status").read_text()  # getrusage would count the parent's peak
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def measure(path: Path, layout: str, sites: int) -> tuple[float, float, float]:
    """Seconds of processor time, added memory [MB], and pandas' seconds."""
    before, start = peak_megabytes(), time.process_time()
    found = read_monthly(path).sizes["site"]
    seconds, memory = time.process_time() - start, peak_megabytes() - before
    if found != sites:
        raise SystemExit(f"Read {found} sites of {sites}.")
    start = time.process_time()
    pd.read_csv(path, sep=LAYOUTS[layout][0], decimal=LAYOUTS[layout][1])
    return seconds, memory, time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=1_000_000, help="in the largest table")
    most = parser.parse_args().sites
    runs = [("wide", most // 100), ("wide", most // 10), ("wide", most)]
    runs += [("wide, decimal commas", most), ("long", most // 100), ("long", most // 10)]
    print("| table | sites | file [MB] | time [s] | µs a site | memory [MB] | time over pandas' |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for layout, sites in runs:
            path = Path(folder, "stations.csv")
            write_table(path, layout, sites)
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                seconds, memory, bare = fresh.submit(measure, path, layout, sites).result()
            print(
                f"| {layout} | {sites:,} | {path.stat().st_size / 1e6:.0f} | {seconds:.2f} "
                f"| {seconds / sites * 1e6:.1f} | {memory:.0f} | {seconds / bare:.1f} |"
            )


if __name__ == "__main__":
    main()
