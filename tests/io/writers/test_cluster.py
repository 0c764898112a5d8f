"""A real cluster of two processes, of which one is killed midway."""

import os
import signal
import socket

import numpy as np
import pytest
import xarray as xr
from distributed import Client, LocalCluster

import sunloom
from sunloom.errors import InputError
from sunloom.generation import job_for
from sunloom.io.write import write_source
from sunloom.io.writers import cluster, stream

DUBLIN = [27, 52, 98, 158, 204, 210, 196, 162, 118, 67, 34, 21]
OPTIONS = {"seed": 3, "surface_tilt": 30}


@pytest.fixture(scope="module")
def monthly():
    ghi = np.array(DUBLIN, float) * np.ones((4, 6, 1))
    ghi[1, 2] = np.nan
    place = {"latitude": np.linspace(52, 54, 4), "longitude": np.linspace(-9, -6, 6)}
    return xr.Dataset({"ghi": ((*place, "month"), ghi)}, place | {"month": np.arange(1, 13)})


@pytest.fixture(scope="module")
def whole(monthly):
    return sunloom.generate(monthly, **OPTIONS)


@pytest.fixture(scope="module")
def client(whole):  # after `whole`, so that the workers find the kernels compiled
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(2, threads_per_worker=1, **local) as workers, Client(workers) as client:
        yield client


def worker_ids(client):
    client.wait_for_workers(2, timeout=120)
    return set(client.run(os.getpid).values())


@pytest.mark.parametrize("name", ["year.zarr", "year.nc"])
def test_a_streamed_run_survives_a_killed_worker(
    client, monthly, whole, tmp_path, monkeypatch, name
):
    monkeypatch.setattr(stream, "BLOCK_STEPS", 2 * 8760)
    victim, heard = max(worker_ids(client)), []

    def on_block(region, arrays):
        heard.append(arrays["ghi"].mean(axis=-1))
        if len(heard) == 3:
            os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))

    source = job_for(monthly, **OPTIONS).source()
    write_source(source, tmp_path / name, scheduler=client.scheduler.address, on_block=on_block)
    back = xr.load_dataset(tmp_path / name).transpose(..., "time", "bnds")
    xr.testing.assert_equal(back, whole)
    means = whole.ghi.mean("time").to_numpy().ravel()
    np.testing.assert_allclose(np.concatenate(heard, axis=None), means, rtol=1e-5)


def test_a_lazy_result_survives_a_killed_worker(client, monthly, whole, tmp_path):
    died = tmp_path / "died"

    def die_once(values, block_id):
        if block_id == (1, 1, 0) and not died.exists():
            died.touch()
            os._exit(1)
        return values

    lazy = sunloom.generate(monthly.chunk(latitude=2, longitude=2), **OPTIONS)
    lazy.ghi.data = lazy.ghi.data.map_blocks(die_once, meta=np.float32([[[]]]))
    sunloom.write(lazy, tmp_path / "year.zarr")
    assert died.exists()
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "year.zarr"), whole)


def test_a_silent_scheduler_is_reported(monthly, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            write_source(job_for(monthly).source(), tmp_path / "year.nc", scheduler=address)
    assert not list(tmp_path.iterdir())
