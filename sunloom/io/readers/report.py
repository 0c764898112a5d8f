"""What the user asked of a reading, and what there is to tell them about it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sunloom.errors import InputError

MOST_FAULTS_SHOWN = 100
SKIP_HINT = "To go on with the other sites, pass --skip-invalid."


class PlaceMissingError(InputError):
    """The file does not say where its data belong."""


@dataclass(frozen=True)
class Options:
    units: str | None = None
    series: bool = False
    place: dict[str, float] = field(default_factory=dict)
    skip_invalid: bool = False
    encoding: str | None = None
    day_first: bool | None = None


@dataclass
class Report:
    """One file's notes and bad rows, gathered so that all can be told at once."""

    source: str
    notes: list[str] = field(default_factory=list)
    faults: dict[int, list[str]] = field(default_factory=dict)
    flagged: list[np.ndarray] = field(default_factory=list)

    def error(self, message: str) -> InputError:
        return InputError(f"{self.source}: {message}")

    def note_ignored(self, names: Sequence[str]) -> None:
        if names:
            self.notes.append(f"Not used: {listed(names)}.")

    def flag(self, rows: Any, bad: np.ndarray, fault: str | Callable[[int], str]) -> None:
        """Mark `rows[bad]`. Only those that may be shown are described, by their position."""
        positions = np.flatnonzero(bad)
        if positions.size:
            rows = np.asarray(rows)
            self.flagged.append(rows[positions])
            for position in positions[:MOST_FAULTS_SHOWN]:
                text = fault if isinstance(fault, str) else fault(int(position))
                self.faults.setdefault(int(rows[position]), []).append(text)

    @property
    def bad_rows(self) -> np.ndarray:
        return np.unique(np.concatenate([np.empty(0, int), *self.flagged]))

    def refusal(self, name_of: Callable[[int], str] = lambda row: "", hint: str = "") -> InputError:
        """The error that lists the bad rows."""
        lines = []
        for row in sorted(self.faults)[:MOST_FAULTS_SHOWN]:
            name = f" ({clipped(name_of(row))})" if name_of(row) else ""
            lines.append(f"row {row}{name}: {' '.join(list(dict.fromkeys(self.faults[row]))[:3])}")
        count = self.bad_rows.size
        if count == 1:
            return InputError(f"{self.source}, {lines[0]} {hint}".strip())
        if count > len(lines):
            lines.append(f"and {count - len(lines):,} more.")
        listing = "\n  ".join([f"{self.source} has {count:,} bad rows:", *lines])
        return InputError(f"{listing}\n{hint}".strip())


def clipped(cell: object) -> str:
    """A cell's text, short and printable enough for a message."""
    text = f"{cell:.12g}" if isinstance(cell, float) else str(cell).strip()
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return text if len(text) <= 60 else text[:59] + "…"


def listed(names: Iterable[object], most: int = 12) -> str:
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(clipped, names[:most])) + more
