"""A table with its header found and the clutter round it set aside, whatever file it was in."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sunloom.io.readers.headings import Heading, heading, is_complete, understand, unit_in
from sunloom.io.readers.report import Report, clipped, listed
from sunloom.io.readers.vocabulary import CLOCK, MONTHS, QUANTITIES, TOTALS, WHOLE_YEAR, folded
from sunloom.units import find_conversion

HEAD_ROWS = 200  # the header is sought among these
MOST_COLUMNS = 2000
MOST_ROWS = 50_000_000


@dataclass
class Sheet:
    headings: list[Heading]
    body: pd.DataFrame  # columns by position, indexed by the file's row numbers
    about: list[str] = field(default_factory=list)  # the lines above and below the table
    decimal: str | None = None  # the decimal mark, if the file shows it
    # What the file says outside its table, or what its provider is known to mean:
    kind: str = ""
    place: dict[str, Any] = field(default_factory=dict)
    units: dict[str, tuple[str, str]] = field(default_factory=dict)  # heading: unit, where from
    label: str | None = None
    typical: bool = False  # the hours of a typical year
    gridded: bool = False

    @property
    def rows(self) -> np.ndarray:
        return self.body.index.to_numpy()

    def column(self, meaning: str) -> int | None:
        """The column with the most exact spelling of this meaning."""
        found = [(h.rank, at) for at, h in enumerate(self.headings) if h.meaning == meaning]
        return min(found)[1] if found else None


class Header(NamedTuple):
    score: tuple[bool, int, bool]  # complete; headings understood; not a comment
    first: int  # its row, from 0
    end: int  # the row after it and its units
    headings: list[Heading]


def find_header(rows: Sequence[Sequence[str]]) -> Header | None:
    """The row that reads best as headings, joined with groups above it and units below it."""
    best = None
    for at, row in enumerate(rows):
        if best and best.score[0] and at > best.first + 5:
            break
        headings = understand(row[:MOST_COLUMNS])
        known = len({(h.meaning, h.month) for h in headings if h.meaning})
        score = (is_complete(headings), known, not "".join(row).startswith("#"))
        if known >= 2 and (best is None or score > best.score):
            best = Header(score, at, at + 1, headings)
    if best is None:
        return None
    headings = _under_groups(best.headings, rows[best.first - 1] if best.first else [])
    with_units = _with_units(headings, rows[best.end] if best.end < len(rows) else [])
    return best._replace(end=best.end + bool(with_units), headings=with_units or headings)


def no_table(report: Report) -> Exception:
    return report.error(
        "found no monthly radiation: no table with months or dates in it. A station table has "
        "the header name, latitude, longitude, jan … dec, or name, latitude, longitude, month, ghi."
    )


def each_distinct(cells: pd.Series, read: Callable[[Any], Any], blank: Any) -> np.ndarray:
    """Apply `read` to a column, once for each different cell."""
    codes, distinct = pd.factorize(cells)
    kind = object if blank is None or isinstance(blank, str) else type(blank)
    return np.array([*map(read, distinct.tolist()), blank], dtype=kind)[codes]


def tidy(sheet: Sheet, report: Report) -> None:
    """Take out empty rows, comments, repeated headers, footnotes and totals."""
    body = sheet.body
    if (blank := body.isna().all(axis=1)).any():
        body = body[~blank]
    footer = 0
    while footer < min(len(body), HEAD_ROWS) and _is_prose(_texts(body.iloc[-1 - footer])):
        footer += 1
    if footer:
        sheet.about += [" ".join(_texts(row)) for _, row in body.iloc[-footer:].iterrows()]
        rows = [number for number, row in body.iloc[-footer:].iterrows() if _texts(row)]
        if rows and "PVGIS" not in sheet.about[-1]:
            report.notes.append(f"Text below the table is skipped: row {listed(rows)}.")
        body = body.iloc[:-footer]
    if not body.empty and (clutter := _clutter(body, sheet, report)).any():
        body = body[~clutter]
    if body.empty:
        raise report.error("there are no rows of data below the header.")
    sheet.body = body


def _clutter(body: pd.DataFrame, sheet: Sheet, report: Report) -> np.ndarray:
    clutter, totals = np.zeros(len(body), bool), np.zeros(len(body), bool)
    if body[0].dtype.kind == "O":
        starts = ("#", "//", sheet.headings[0].text or "#")
        suspect = each_distinct(
            body[0], lambda c: not (s := str(c).strip()) or s.startswith(starts), False
        )
        # Rows with numbers are data, whatever they start with.
        numeric = body.select_dtypes("number").notna().any(axis=1).to_numpy()
        header = [h.text for h in sheet.headings if h.text]
        for at in np.flatnonzero(suspect & ~numeric):
            texts = _texts(body.iloc[at])
            comment = texts and texts[0].startswith(("#", "//")) and _is_prose(texts)
            clutter[at] = not texts or texts == header or bool(comment)
    for at, title in enumerate(sheet.headings):
        if title.meaning in CLOCK and body[at].dtype.kind == "O":
            totals |= each_distinct(body[at], lambda cell: folded(str(cell)) in WHOLE_YEAR, False)
    for at in range(len(body) - 1, max(len(body) - 4, 0), -1):
        if not any(folded(text) in TOTALS for text in _texts(body.iloc[at, :2])):
            break
        totals[at] = True
    if totals.any():
        report.notes.append(f"Totals are skipped: row {listed(body.index[totals])}.")
    return clutter | totals


def _texts(row: pd.Series) -> list[str]:
    return [text for cell in row.dropna() if (text := str(cell).strip())]


def _is_prose(texts: list[str]) -> bool:
    """Whether no cell is a number, a date or a month."""
    return not any(re.match(r"[-+−]?[.,]?\d", t) or folded(t) in MONTHS for t in texts[:1]) and (
        not any(re.fullmatch(r"[-+−]?[\d.,]+(e.\d+)?", text) for text in texts[1:])
        or (len(texts) == 2 and ("(c)" in texts[0] or "©" in texts[0] or ":" in texts[0]))
    )


def _under_groups(headings: list[Heading], above: Sequence[str]) -> list[Heading]:
    """Name blocks of months, and blank headings, from merged cells in the row above."""
    joined, group = [], Heading("")
    for title, cell in zip(headings, [*above, *[""] * len(headings)], strict=False):
        group = heading(cell.strip()) if cell.strip() else group
        if not title.text and cell.strip() and group.meaning not in QUANTITIES:
            title = group
        elif title.month and title.meaning == "value" and group.meaning in QUANTITIES:
            title = title._replace(meaning=group.meaning, unit=title.unit or group.unit)
        joined.append(title)
    return joined


def _with_units(headings: list[Heading], below: Sequence[str]) -> list[Heading] | None:
    """The headings with the units of the row below, if that is what it holds."""
    cells = [cell.strip() for cell in [*below, *[""] * len(headings)]]
    texts = [cell for cell in cells if cell and cell != "1"]
    if not texts or texts[0].startswith("#") or not all(_is_prose([text]) for text in texts):
        return None
    if not any(find_conversion("ghi", t.strip("()[]")) or re.search("[-/%°]", t) for t in texts):
        return None
    joined = []
    for title, cell in zip(headings, cells, strict=False):
        if title.meaning in (*QUANTITIES, "value", "altitude"):
            unit = unit_in(f"({cell})" if cell[:1] not in "([" else cell, _measure(title))
            title = Heading(title.text) if unit is None else title._replace(unit=unit or title.unit)
        elif title.meaning in ("latitude", "longitude", *CLOCK):
            title = title._replace(unit=title.unit or clipped(cell))
        joined.append(title)
    # A site or a day whose values are all missing has no numbers either.
    keys = [cell for h, cell in zip(headings, cells, strict=False) if h.meaning == "name"]
    return joined if all(folded(key) in ("", "unit", "units", "text") for key in keys) else None


def _measure(title: Heading) -> str:
    return "ghi" if title.meaning in ("value", None) else str(title.meaning)
