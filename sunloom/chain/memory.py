"""Refuse a result that cannot fit in memory, before any of it is made."""

import os
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path

from sunloom.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@cache
def _memory() -> float:
    """Bytes that this process may use, where the system says."""
    limits = [inf]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text()))
    return min(limits)


def require_memory(size: int) -> None:
    if size > 0.9 * _memory():
        raise InputError(
            f"The result would take {size / 1e9:,.1f} GB, and this machine has "
            f"{_memory() / 1e9:,.1f} GB of memory. Ask for means with aggregate='daily' or "
            "'monthly', or for fewer variables; pass a chunked input (data.chunk(...)) for a lazy "
            "result; or let the command `sunloom generate` stream it to a file."
        )
