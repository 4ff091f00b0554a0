import pytest

from metrology import run_micropython

pytestmark = pytest.mark.skipif(
    not (run_micropython.interpreter() and run_micropython.is_installed()),
    reason="needs MicroPython and `run_micropython.py --install`",
)

CASE = """
import sys, unittest
class Case({base}):
    def test_it(self):
        self.assertEqual(sys.implementation.name, "{name}")
"""


@pytest.mark.parametrize(
    ("base", "name", "status"),
    [
        ("unittest.TestCase", "micropython", 0),
        ("unittest.TestCase", "cpython", 1),
        ("object", "micropython", 1),
    ],
    ids=["passing", "failing", "never-run"],
)
def test_a_failing_test_fails_the_micropython_run(tmp_path, base, name, status):
    test_file = tmp_path / "test_sample.py"
    test_file.write_text(CASE.format(base=base, name=name))
    assert run_micropython.main([str(test_file)]) == status
