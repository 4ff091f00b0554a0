from functools import cache

import pytest

from crushgauge.device.flash_files import firmware_files
from crushgauge.errors import InputError
from crushgauge.sim.rp2040 import image


@pytest.fixture(scope="session")
def uf2():
    pytest.importorskip("rp2040py", reason="needs the emulator: pip install 'crushgauge[emulator]'")
    try:
        return image.find()
    except InputError as reason:
        pytest.skip(str(reason))


@cache
def _package():
    return {path: data for path, data in firmware_files("rp2040") if "/" in path}


@pytest.fixture
def bare_pico(uf2):
    """Makes a Pico that has the compiled package and the given files, and waits at its prompt."""
    from crushgauge.sim.rp2040.chip import Pico
    from crushgauge.sim.rp2040.filesystem import with_files

    def make(files=None):
        pico = Pico(uf2)
        pico.filesystem = with_files({**_package(), **(files or {})})
        return pico

    return make
