import pytest

from sunloom.io.read import read_monthly


@pytest.fixture
def saved(tmp_path):
    def save(content, name="stations.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, **options: read_monthly(saved(content), **options)
