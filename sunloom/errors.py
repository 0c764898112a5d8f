"""How sunloom tells its user that something is wrong."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from sys import _getframe


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the remedy."""


def warn(message: str) -> None:
    """Warn at the user's own line, however deep in the package the cause was found."""
    package, frame, level = str(Path(__file__).parent), _getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


def require_choice(what: str, value: object, choices: Iterable[str]) -> None:
    """Refuse a name that is not among the choices, and suggest the nearest."""
    names = list(choices)
    if not isinstance(value, str) or value not in names:
        nearest = get_close_matches(str(value).lower(), names, n=1)
        hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
        raise InputError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(names)}.")
