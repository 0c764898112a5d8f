import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sunloom
from tests.climates import scattered


def ghi(seed):
    return sunloom.generate(scattered(70), seed=seed, threads=2, variables="ghi").ghi.values


def test_eight_threads_at_once():
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(ghi, range(8)))
    np.testing.assert_array_equal(together, [ghi(seed) for seed in range(8)])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_children_after_a_call_in_the_parent():
    expected = [ghi(0), ghi(1)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        np.testing.assert_array_equal(pool.map_async(ghi, [0, 1]).get(120), expected)
