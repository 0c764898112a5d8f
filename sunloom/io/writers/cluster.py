"""Making blocks on a dask.distributed cluster."""

import pickle
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from sunloom.errors import InputError, warn
from sunloom.source import Region

CONNECT_SECONDS = 10
T = TypeVar("T")


def on_cluster(make: Callable[[Region], T], regions: Sequence[Region], address: str) -> Iterator[T]:
    """Each region's result, in order. The cluster makes again whatever a lost worker held."""
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Give the address that "
            "`dask scheduler` prints, such as tcp://localhost:8786."
        ) from error
    with client:
        if not client.nthreads():
            warn(f"The scheduler at {address} has no workers yet. The run waits for one.")
        # The input travels once, as a task: scattered data would die with its worker.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            remote = client.submit(pickle.loads, pickle.dumps(make), pure=False)
        waiting, running = deque(regions), deque[Any]()
        while waiting or running:
            # Only a few blocks ahead, or finished ones would pile up in the workers' memory.
            ahead = 2 * sum(client.nthreads().values()) + 2
            while waiting and len(running) < ahead:
                running.append(client.submit(_make, remote, waiting.popleft(), pure=False))
            try:
                yield running.popleft().result()
            except KilledWorker as error:
                raise OSError(
                    f"Workers of {address} keep dying on one block. Give each 1 GB a thread."
                ) from error


def _make(make: Callable[[Region], T], region: Region) -> T:
    return make(region)
