"""A compacted program must behave as its source does."""

import subprocess
import sys

import pytest

from crushgauge import resources
from crushgauge.device.flash_compact import compact
from crushgauge.device.flash_files import compact_sources
from crushgauge.sim.launch import open_bench
from crushgauge.sim.operator import Operator
from support.screen_tour import walk

PROGRAM = {
    "base.py": """
TYPE_CHECKING = False
if TYPE_CHECKING:
    import not_there
_LOW = -3
_SQUARE = _LOW ** 2 + (1 << 4)
_SHARED = 7
_counter = 0
_TABLE = (_LOW, _SQUARE)
def early():
    return _LATE
_LATE = 5
def count(step):
    global _counter
    _counter += step
    return _counter
class Base:
    def __init__(self, first_value, by_keyword=0):
        self._first = first_value
        self._peeked = by_keyword
        self._by_string = _LOW ** 2
    def total(self, scale):
        return [scale * self._hook() for scale in (scale, 2)] + [self._first]
def outer(width, height):
    return (lambda height: width - height)(height + 1)
""",
    "child.py": """
from base import Base, _SHARED
_LOW = 100
class Child(Base):
    def __init__(self, second_value):
        self._second = second_value + _LOW
        super().__init__(_SHARED, by_keyword=2)
    def _hook(self):
        return self._second
""",
    "main.py": """
import base, child
made = child.Child(1)
print(made.total(3), made._peeked, getattr(made, "_by_string"), base._TABLE)
print(base.early(), base.count(2), base.count(3), base.outer(10, 3))
""",
}


def test_a_program_full_of_traps_gives_the_same_answers(tmp_path):
    for name, source in compact(PROGRAM).items():
        (tmp_path / name).write_text(source)
    done = subprocess.run([sys.executable, "main.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "[303, 202, 7] 2 9 (-3, 25)\n5 2 5 6\n", done.stderr


def test_the_names_that_only_fill_the_heap_are_gone():
    text = "".join(compact(PROGRAM).values())
    for name in ("TYPE_CHECKING", "_LOW", "_SQUARE", "_first", "_hook", "second_value", "scale"):
        assert name not in text


@pytest.fixture
def compacted(tmp_path, monkeypatch):
    for name, source in compact_sources(resources.GAUGEHEAD_DIR).items():
        path = tmp_path / "gaugehead" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, "utf-8")
    monkeypatch.setattr(resources, "GAUGEHEAD_DIR", tmp_path / "gaugehead")


def test_the_compacted_firmware_reaches_every_screen(compacted):
    assert len(walk("cpython")) > 50


def test_the_compacted_firmware_calibrates_sets_and_measures(compacted):
    # An ESP32 rig, because the emulator's tests cover the Pico's modules.
    with open_bench("hydraulic-b", runtime="cpython") as bench:
        outcome = Operator(bench).measure(200)
    assert abs(outcome.measured_um - 200) <= 1


def test_joined_modules_keep_their_private_names_apart(tmp_path):
    package = {
        "__init__.py": "",
        "a.py": "def _half(x):\n    return x / 2\ndef first(x):\n    return _half(x)",
        "b.py": "from kit import a\n_half = 'a_long_string'\nsecond = (_half, a.first(6))",
        "user.py": "from kit.a import first\nfrom kit import b\nprint(first(8), b.second)",
    }
    joined = compact(package, "kit", {"": ("a", "b")})
    assert set(joined) == {"__init__.py", "user.py"}
    (tmp_path / "kit").mkdir()
    for name, source in joined.items():
        (tmp_path / "kit" / name).write_text(source)
    done = subprocess.run([sys.executable, "-m", "kit.user"], cwd=tmp_path, capture_output=True)
    assert done.stdout.strip() == b"4.0 ('a_long_string', 3.0)", done.stderr


def test_modules_that_share_a_public_name_are_not_joined():
    with pytest.raises(SyntaxError, match="size has two meanings"):
        compact({"__init__.py": "", "a.py": "size = 1", "b.py": "size = 2"}, "kit", {"": "ab"})


def test_a_pair_is_assigned_without_the_brackets_that_would_make_a_tuple():
    assert compact({"a.py": "a, b = (1, 2), c"}) == {"a.py": "a, b = (1, 2), c"}
