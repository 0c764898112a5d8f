"""Score both minute models against measured minutes, and draw three kinds of day.

    python -m benchmarks.minutes [--plot docs/images/minutes.png]

The default method runs at each station on the fit that left that station out.
"""

import argparse
from unittest import mock

import numpy as np
import pandas as pd
import xarray as xr

import sunloom
from benchmarks.fit_minutes import GUESS, LEFT_OUT
from benchmarks.minute_stations import Station, describe, ksi, stations
from sunloom.kernels import minute_sky

METHODS = ("sunloom", "meteonorm6")
SEEDS = (1, 2, 3)  # the fit saw seed 0
ERRORS = ["deviation", "lag", "index deviation", "index lag", "ramp 99", "above 80"]


def generate(station: Station, data: xr.Dataset, **arguments: object) -> xr.Dataset:
    names = [other.name for other in stations()]
    table = np.loadtxt(LEFT_OUT)[names.index(station.name)].reshape(GUESS.shape)
    with mock.patch.object(
        minute_sky, "fitted_coefficients", lambda: minute_sky.Coefficients.of(table)
    ):
        return sunloom.generate(data, **arguments)


def score(station: Station, method: str, beam: bool, seed: int) -> dict[str, float]:
    hours, minutes = (
        generate(station, station.given(beam), step=step, method=method, seed=seed)
        for step in ("1h", "1min")
    )
    made = describe(station, station.as_measured({n: minutes[n].values for n in ("ghi", "dni")}))
    measured = describe(station, station.measured)
    drift = [
        np.abs(
            minutes[name].values.reshape(-1, 60).mean(1, float) / hours[name].where(hours[name] > 1)
            - 1
        )
        for name in ("ghi", "dhi")
    ]
    known = station.hourly.get("dni", np.nan * hours["dni"]).values[station.scored]
    return {
        **{name: 100 * (made[name] / measured[name] - 1) for name in ERRORS},
        **{f"ksi {name}": ksi(made[name], measured[name]) for name in station.measured},
        "hourly dni bias": pd.Series(hours["dni"].values[station.scored] - known).mean(),
        "edge": made["edge"],
        "hours kept, ppm": 1e6 * np.nanmax(drift),
    }


def report(beam: bool) -> None:
    chosen = [station for station in stations() if "dni" in station.measured or not beam]
    print(f"\nFrom hourly {'GHI, DNI and DHI' if beam else 'GHI'}. Errors in %, KSI in W/m².")
    for method in METHODS:
        rows = {
            station.name: pd.DataFrame([score(station, method, beam, s) for s in SEEDS]).mean()
            for station in chosen
        }
        table = pd.DataFrame(rows).T
        table.loc["mean"], table.loc["mean size"] = table.mean(), table.abs().mean()
        print(f"\n{method}\n{table.round(2).to_string()}")


def three_days(station: Station) -> dict[str, slice]:
    """Of the summer's whole days: the smoothest bright one, the roughest, and a typical dark one."""
    hours = pd.DataFrame(
        {
            "hour": station.scored,
            "ghi": station.measured["ghi"].mean(1),
            "ramp": np.abs(np.diff(station.measured["ghi"])).mean(1),
            "dni": station.measured["dni"].mean(1),
            "clear": station.clear.mean(1),
        }
    ).dropna()
    solar_day = (hours["hour"] + round(float(station.hourly["longitude"]) / 15)) // 24
    days = hours.groupby(solar_day).agg(
        first=("hour", "min"), last=("hour", "max"), count=("hour", "size"),
        ghi=("ghi", "sum"), clear=("clear", "sum"), ramp=("ramp", "mean"),
    )  # fmt: skip
    days = days[(days["count"] > days["last"] - days["first"]) & (days["count"] >= 14)]
    index = days["ghi"] / days["clear"]
    picks = {
        "clear": days["ramp"][index > 0.9].idxmin(),
        "broken cloud": days["ramp"].idxmax(),
        "overcast": (index - 0.25).abs().idxmin(),
    }
    return {
        kind: slice(*np.searchsorted(station.scored, days.loc[day, ["first", "last"]] + [0, 1]))
        for kind, day in picks.items()
    }


def plot(station: Station, path: str) -> None:
    from matplotlib.figure import Figure

    panels = {"measured": station.measured}
    for method in METHODS:
        made = generate(station, station.hourly, step="1min", method=method, seed=SEEDS[0])
        panels[method] = station.as_measured({n: made[n].values for n in ("ghi", "dni")})
    figure = Figure((11, 6.5), layout="constrained")
    axes = figure.subplots(3, 3, sharex="col", sharey=True)
    for column, (kind, day) in zip(axes.T, three_days(station).items(), strict=True):
        start = station.scored[day.start] + float(station.hourly["longitude"]) / 15
        for ax, (name, minutes) in zip(column, panels.items(), strict=True):
            ghi, beam = minutes["ghi"][day].ravel(), (minutes["dni"] * station.up)[day].ravel()
            time = start % 24 + (np.arange(len(ghi)) + 0.5) / 60
            ax.plot(time, ghi, color="#d98200", linewidth=0.7, label="GHI")
            ax.plot(time, ghi - beam, color="#2a6fb0", linewidth=0.7, label="DHI")
            ax.set_title(f"{kind}: {name}", loc="left", fontsize=10)
            ax.spines[["top", "right"]].set_visible(False)
        column[-1].set(xlabel="mean solar time [h]", xticks=range(6, 19, 3))
    for ax in axes[:, 0]:
        ax.set(ylabel="W/m²", ylim=(0, None))
    axes[0, -1].legend(frameon=False, title=station.name)
    figure.savefig(path, dpi=85)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", metavar="PNG", help="also draw three days, to this file")
    path = parser.parse_args().plot
    for beam in (False, True):
        report(beam)
    if path:
        plot(next(station for station in stations() if station.name == "Qiqihar"), path)


if __name__ == "__main__":
    main()
