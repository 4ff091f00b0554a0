"""The metrology tests again, with the chip's 32-bit floats and 31-bit small ints."""

import re
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.emulator

SUITE = Path(__file__).parents[1] / "metrology"
UNITTEST = Path(sys.prefix) / "micropython-lib" / "unittest.py"


@pytest.fixture
def run_suite(bare_pico):
    from crushgauge.sim.rp2040.interpreter import run_python

    if not UNITTEST.is_file():
        pytest.skip("MicroPython's unittest is not installed: run `make setup`")

    def run(source):
        pico = bare_pico({"unittest.py": UNITTEST.read_bytes(), "suite.py": source})
        return run_python(pico, "import unittest\nunittest.main('suite')", limit_s=60)

    return run


@pytest.mark.parametrize("path", sorted(SUITE.glob("test_*.py")), ids=lambda path: path.stem)
def test_passes_on_the_chip(run_suite, path):
    source = path.read_bytes()
    printed = run_suite(source)
    assert re.search(r"Ran (\d+) tests", printed)[1] == str(source.count(b"    def test_"))
    assert "FAIL" not in printed


def test_a_failure_on_the_chip_is_seen(run_suite):
    source = (
        b"import unittest\nclass Floats(unittest.TestCase):\n"
        b" def test_it(self):\n  self.assertEqual(int(float(16777217)), 16777217)\n"
    )
    with pytest.raises(RuntimeError, match="AssertionError|FAIL"):
        run_suite(source)
