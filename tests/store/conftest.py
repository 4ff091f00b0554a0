import pytest

from support.storage import StoredGauge


@pytest.fixture
def make_gauge(monkeypatch):
    return lambda **options: StoredGauge(monkeypatch, **options)


@pytest.fixture
def gauge(make_gauge):
    return make_gauge()


@pytest.fixture
def db(tmp_path):
    return tmp_path / "records.db"
