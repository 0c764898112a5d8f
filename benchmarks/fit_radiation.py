"""Fit the default method to the measured stations, and write the tables that are shipped.

    python -m benchmarks.fit_radiation [--check]

Each link is fitted on measured input: days on measured months, hours on measured days, beam on
measured hours. The real link is run, and its table and coefficients are moved by what its output
lacks, a few times over. `--check` writes nothing, and fails if the shipped tables differ.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from benchmarks.conditional import conditional_quantiles
from benchmarks.sample import Sample, using
from benchmarks.stations import StationYear, station_years
from sunloom.chain.links.clear_sky import clear_sky, daily_clear_sky, turbidity
from sunloom.chain.links.fitted import regression
from sunloom.kernels.climate import TERMS
from sunloom.kernels.fitted import index_change
from sunloom.kernels.quantiles import AXES, DEVIATE, FOLDER, REGRESSIONS, Fit, nodes, stored_axes

CREDIT = """\
Made by benchmarks/fit_radiation.py. Fitted to measurements by BSRN stations (JMA, DWD, INPE SONDA,
KNMI and the Meteorological Service of Suriname, Harbin Institute of Technology), NOAA SURFRAD, NREL,
Sandia, DTU, World Bank ESMAP and WAPP, SAURAN, GEUS PROMICE, FLUXNET, BERMS, WSL-SLF, AEE INTEC,
SMN Argentina, INENCO, the MELODIST project, Monash University, and the universities of Innsbruck
and Singapore."""
USED_TERMS = {
    "turbidity": TERMS,
    "day_spread": ("altitude", "tropics", "high_sun"),
    "hour_spread": ("altitude", "high_sun"),
    "beam_gain": (),
}
ROUNDS = 5
HIGH_SUN = np.cos(np.radians(80))
TELLING = 20.0  # W/m² of clear sky, below which a ratio to it says little


def fit_radiation(years: Sequence[StationYear]) -> Fit:
    sample = Sample(years)
    regressions = {name: np.zeros(len(TERMS), np.float32) for name in REGRESSIONS}
    regressions["turbidity"][0] = np.log(3.0)
    persistence = {"days": np.float32(0.3), "hours": np.float32(0.8), "beam": np.float32(0.9)}
    fit = Fit({}, regressions, persistence)
    with np.errstate(all="ignore"):
        for stage in (_fit_turbidity, _fit_days, _fit_hours, _fit_beam):
            fit = stage(sample, fit)
    return fit


def _fit_turbidity(sample: Sample, fit: Fit) -> Fit:
    """Make the clear sky's beam that of the steady, bright hours."""
    normal = sample.daylight(sample.path.extra) / sample.up
    high = sample.up > 0.5 * np.nan_to_num(sample.up).max(1, keepdims=True)
    for _ in range(ROUNDS):
        with using(fit):
            clear = clear_sky(sample.block())
        index = sample.ghi / clear.ghi
        steady = high & (index > 0.8) & (_change(sample, clear.ghi) < 0.04)
        depth = np.where(steady, np.log(sample.dni / normal) / np.log(clear.dni / normal), np.nan)
        count = sample.by_month(np.isfinite(depth))
        error = sample.by_month(np.log(depth)) / count
        fit = _regressed(sample, fit, "turbidity", error, count / (count + 20))
    return fit


def _fit_days(sample: Sample, fit: Fit) -> Fit:
    with using(fit):
        clear = daily_clear_sky(sample.block())
    present = sample.by_month(np.isfinite(sample.daily))[:, sample.month]
    valid = np.isfinite(sample.daily) & (present >= 20) & (clear > TELLING)
    clear = np.where(valid, clear, np.nan)
    month = (sample.by_month(sample.daily + 0 * clear) / sample.by_month(clear))[:, sample.month]
    weight = sample.weight[:, None]

    def describe(runs: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray, float]:
        index = np.array(runs) / clear
        quantiles = conditional_quantiles("days", index, weight / len(runs), month)
        anomaly = index - month
        squares = sample.by_month(np.mean(anomaly**2, 0))
        lag = np.nansum(weight * anomaly[..., 1:] * anomaly[..., :-1])
        pairs = np.nansum(weight * (anomaly[..., 1:] ** 2 + anomaly[..., :-1] ** 2)) / 2
        return quantiles, squares, lag / pairs

    wanted, squares, lag = describe([sample.daily])
    fit = _with_table(fit, "days", wanted)
    for _ in range(ROUNDS):
        with using(fit):
            made, made_squares, made_lag = describe([sample.block(i).run("days") for i in range(8)])
        fit = _regressed(sample, fit, "day_spread", (squares / made_squares - 1) / 2, made_squares)
        fit = _corrected(fit, "days", wanted, made)
        fit = _with_persistence(fit, "days", fit.persistence["days"] + lag - made_lag)
    return fit


def _fit_hours(sample: Sample, fit: Fit) -> Fit:
    with using(fit):
        block = sample.block()
        clear, day = clear_sky(block).ghi, (sample.daily / daily_clear_sky(block))[:, None]
    clear = np.where(np.isfinite(sample.ghi + day) & (clear > TELLING), clear, np.nan)
    weight, daily = sample.weight[:, None, None], np.nan_to_num(sample.daily)

    def describe(ghi: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        index = ghi / clear
        quantiles = conditional_quantiles("hours", index, weight, day, np.sqrt(sample.up))
        squares = sample.by_month(sample.up * (index - day) ** 2)
        return quantiles, squares, _ramps(sample, ghi / sample.path.extra + 0 * clear)

    wanted, squares, ramps = describe(sample.ghi)
    fit = _with_table(fit, "hours", wanted)
    for seed in range(ROUNDS):
        with using(fit):
            ghi = sample.block(seed, days=lambda _: daily).run("hours")
        made, made_squares, made_ramps = describe(ghi)
        fit = _regressed(sample, fit, "hour_spread", (squares / made_squares - 1) / 2, made_squares)
        fit = _corrected(fit, "hours", wanted, made)
        fit = _with_ramps(fit, "hours", ramps / made_ramps)
    return fit


def _fit_beam(sample: Sample, fit: Fit) -> Fit:
    with using(fit):
        clear = clear_sky(sample.block())
    index = np.where(clear.ghi > 0.25 * TELLING, sample.ghi / clear.ghi, np.nan)
    places = (index, np.sqrt(_change(sample, clear.ghi)), np.sqrt(sample.up))
    measured = sample.dni + 0 * sample.daily[:, None] + 0 * index
    ramps = _ramps(sample, measured)
    for seed in range(ROUNDS):
        block = sample.block(seed)
        gain = regression(block, fit.regressions["beam_gain"])[:, None]
        ratio = sample.dni / (np.minimum(index, AXES["beam"][0][1]) * clear.dni * gain)
        table = conditional_quantiles("beam", ratio, sample.weight[:, None, None], *places)
        fit = replace(fit, quantiles=fit.quantiles | {"beam": table.round(2)})
        with using(fit):
            made = block.run("split", np.nan_to_num(sample.ghi)) + 0 * measured
        sums = sample.by_month(made)
        fit = _regressed(sample, fit, "beam_gain", sample.by_month(measured) / sums - 1, sums)
        fit = _with_ramps(fit, "beam", ramps / _ramps(sample, made))
    return fit


def _change(sample: Sample, clear: np.ndarray) -> np.ndarray:
    ghi, clear = (np.where(sample.lit, grid, 0) for grid in (sample.ghi, clear))
    neighbours = [np.roll(grid, step, 1) for step in (1, -1) for grid in (ghi, clear)]
    return getattr(index_change, "py_func", index_change)(ghi / clear, *neighbours)


def _ramps(sample: Sample, grid: np.ndarray) -> float:
    """The sum of squared changes from hour to hour."""
    changes = np.diff(np.where(sample.up > HIGH_SUN, grid, np.nan), axis=1)
    return float(sample.weight @ np.nansum(changes**2, (1, 2), np.float64))


def _regressed(sample: Sample, fit: Fit, name: str, error: np.ndarray, weight: np.ndarray) -> Fit:
    """Move a regression by what its terms explain of an error over (station year, month)."""
    used = [TERMS.index(term) for term in USED_TERMS[name]]
    kept = np.isfinite(error) & (weight > 0)
    root = np.sqrt(weight * sample.weight[:, None])[kept]
    columns = sorted({0, *used})  # a table takes up the constant, where that is not used
    step = np.zeros(len(TERMS))
    step[columns] = np.linalg.lstsq(
        sample.terms[kept][:, columns] * root[:, None], error[kept] * root
    )[0]
    moved = fit.regressions[name].copy()
    moved[used] += step[used]
    return replace(fit, regressions=fit.regressions | {name: moved.round(3)})


def _means(quantiles: np.ndarray) -> np.ndarray:
    """The mean index at each node of a table's first axis."""
    weights = np.gradient(ndtr(nodes(DEVIATE)))
    rows = quantiles if quantiles.ndim == 2 else quantiles[:, -3:].mean(1)
    return (rows @ weights / weights.sum()).reshape(-1, *[1] * (quantiles.ndim - 1))


def _with_table(fit: Fit, name: str, indices: np.ndarray) -> Fit:
    """Tables of days and hours hold ratios to the period's mean index."""
    return replace(fit, quantiles=fit.quantiles | {name: (indices / _means(indices)).round(3)})


def _corrected(fit: Fit, name: str, wanted: np.ndarray, made: np.ndarray) -> Fit:
    indices = fit.quantiles[name] * _means(wanted) + wanted - made
    return _with_table(fit, name, np.sort(indices.clip(wanted[..., :1], wanted[..., -1:])))


def _with_persistence(fit: Fit, name: str, value: float) -> Fit:
    rounded = np.float32(round(float(np.clip(value, 0, 0.99)), 3))
    return replace(fit, persistence=fit.persistence | {name: rounded})


def _with_ramps(fit: Fit, name: str, ratio: float) -> Fit:
    """The noise's squared ramps go with one less its persistence, and are a part of all ramps."""
    return _with_persistence(fit, name, 1 - (1 - fit.persistence[name]) * ratio**2.5)


def table_files(fit: Fit) -> dict[str, str]:
    """The text of each shipped file."""

    def text(what: str, rows: np.ndarray) -> str:
        header = [f"# {line}" for line in (what, *CREDIT.splitlines())]
        body = [" ".join(f"{value + 0.0:.4g}" for value in row) for row in rows]
        return "\n".join([*header, *body, ""])

    files = {
        name: text(
            f"Quantiles over the axes {stored_axes(name)}: see kernels/quantiles.py.",
            values.reshape(-1, values.shape[-1]),
        )
        for name, values in fit.quantiles.items()
    }
    files["regressions"] = text(
        f"Rows: {', '.join(REGRESSIONS)}. Columns: {', '.join(TERMS)}.",
        np.array([fit.regressions[name] for name in REGRESSIONS]),
    )
    files["persistence"] = text(
        f"Lag-1 autocorrelation of the noise: {', '.join(AXES)}.",
        np.array([[fit.persistence[name] for name in AXES]]),
    )
    return {f"fitted_{name}.txt": content for name, content in files.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--check", action="store_true", help="compare with the shipped tables")
    check = parser.parse_args().check
    for name, content in table_files(fit_radiation(station_years())).items():
        if not check:
            (FOLDER / name).write_text(content, encoding="utf-8")
        elif (FOLDER / name).read_text(encoding="utf-8") != content:
            sys.exit(f"{name} is not what the fit gives.")


if __name__ == "__main__":
    main()
