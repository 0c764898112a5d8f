import numpy as np
import pytest

from sunloom.errors import InputError
from sunloom.models.statistics import error_statistics


def test_gaps_are_left_out():
    found = error_statistics([2, 4, np.nan, 6, 9], [1, 2, 50, 3, np.nan])
    expected = {"mbe": 2, "rmse": np.sqrt(14 / 3), "variance": 2 / 3, "correlation": 1}
    assert found == pytest.approx(expected)
    with pytest.raises(InputError, match="fewer than two"):
        error_statistics([1, np.nan], [np.nan, 2])
