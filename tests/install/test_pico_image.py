import hashlib
import io
import urllib.error

import pytest

from crushgauge.errors import InputError
from crushgauge.sim.rp2040 import image


@pytest.fixture
def served(monkeypatch, tmp_path):
    """What the download gives, in turn. Nothing reaches the network."""
    answers = []

    def urlopen(url, timeout):
        if isinstance(answer := answers.pop(0), Exception):
            raise answer
        return io.BytesIO(answer)

    monkeypatch.delenv(image.VARIABLE, raising=False)
    monkeypatch.setattr(image, "cached_path", lambda: tmp_path / "cache" / image.NAME)
    monkeypatch.setattr(image, "SHA256", hashlib.sha256(b"the image").hexdigest())
    monkeypatch.setattr(image.urllib.request, "urlopen", urlopen)
    return answers


def test_only_fetch_downloads_and_only_once(served):
    served.append(b"the image")
    with pytest.raises(InputError, match="Fetch it"):
        image.find()
    assert image.fetch().read_bytes() == b"the image"
    assert image.fetch() == image.find() == image.cached_path()


@pytest.mark.parametrize("answer", [b"a login page", urllib.error.URLError("no route")])
def test_a_failed_download_keeps_nothing(served, answer):
    served.append(answer)
    with pytest.raises(InputError, match="Download it yourself"):
        image.fetch()
    assert not image.cached_path().exists()


def test_a_named_image_is_used_and_never_replaced_by_a_download(served, monkeypatch, tmp_path):
    own = tmp_path / "own.uf2"
    monkeypatch.setenv(image.VARIABLE, str(own))
    with pytest.raises(InputError, match="not a file"):
        image.fetch()
    own.touch()
    assert image.fetch() == own
