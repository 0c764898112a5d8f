"""What `compare` finds: tables to print, and distributions to draw."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, repr=False)
class Comparison:
    """Generated against measured weather. Printing it shows every table."""

    about: str
    errors: pd.DataFrame
    variability: pd.DataFrame
    by_period: pd.DataFrame
    by_season: pd.DataFrame
    by_hour: pd.DataFrame
    by_sky: pd.DataFrame
    quantiles: pd.DataFrame

    def __repr__(self) -> str:
        tables = {
            "Means, errors and distances between distributions (KSI and OVER in %)": self.errors.T,
            "Variability": self.variability,
            "By summation period": self.by_period,
            "By season": self.by_season,
            "By hour of the day": self.by_hour,
            "By measured clearness and zenith angle": self.by_sky,
        }
        shown = [
            f"{title}\n{_side_by_side(table).to_string(float_format=_number, na_rep='')}"
            for title, table in tables.items()
            if not table.empty
        ]
        return "\n\n".join([self.about, *shown])


def _side_by_side(table: pd.DataFrame) -> pd.DataFrame:
    """Variables across the page, where they are the first level of the rows."""
    if table.index.nlevels == 1:
        return table
    parts = {name: table.loc[name] for name in table.index.unique(0)}
    return pd.concat(parts, axis=1)


def _number(value: float) -> str:
    return (
        f"{value:.0f}"
        if abs(value) >= 100 or value == round(value)
        else f"{value:.3g}"
        if abs(value) >= 1
        else f"{value:.3f}"
    )
