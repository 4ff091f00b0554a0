"""The .dfq export, read back by aqdefreader. It swaps day and month up to the 12th."""

from datetime import datetime

import pytest
from aqdefreader import read_dfq_file

from support.strokes import AWKWARD_NAMES, START, fill, stroke


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.dfq"


@pytest.fixture
def read_back(crushgauge, tmp_path, out):
    def run(records, *options):
        db = fill(tmp_path / "records.db", records)
        outcome = crushgauge("log", "export", "--db", db, "--out", out, *options)
        assert outcome.status == 0, outcome.err
        return read_dfq_file(out).get_parts()

    return run


def contents(part):
    """Limits and valid values of each characteristic."""
    return [
        (
            float(one.get_data("K2110")),
            float(one.get_data("K2111")),
            [float(value.value) for value in one.get_measurements() if value.attribute == 0],
        )
        for one in part.get_characteristics()
    ]


def test_one_part(read_back, out):
    records = [stroke(41.3), stroke(None), stroke(-0.4, time=START + 61), stroke(9, purpose="tool")]
    (part,) = read_back(records)
    assert part.get_data("K1001") == part.get_data("K1002") == "Main 54"
    assert contents(part) == [(30, 70, [41.3, -0.4])]
    (height,) = part.get_characteristics()
    assert (height.get_data("K2142"), height.get_data("K2402")) == ("um", "Line 1")
    last = height.get_last_measurement()
    assert (last.datetime, last.batch_no) == (datetime(2026, 3, 19, 12, 1, 1), "#L1")
    data = out.read_bytes()
    assert data.startswith(b"K0100 1\r\n") and data.isascii()
    assert data.count(b"\n") == data.count(b"\r\n")


def test_several_parts_changed_limits_and_two_gauges(read_back, tmp_path, out):
    rod = {"part": "Rod", "lower_nm": -5_500, "upper_nm": 20_000}
    records = [stroke(41), stroke(-1.5, **rod), stroke(42, upper_nm=60_000), stroke(43)]
    db = fill(tmp_path / "records.db", [*records, stroke(2, **rod)])
    fill(db, [stroke(3, gauge_name="Line 2", **rod)], "e661bb02", "Line 2")
    parts = read_back([])
    assert {part.get_data("K1002"): contents(part) for part in parts} == {
        "Main 54": [(30, 70, [41, 43]), (30, 60, [42])],
        "Rod": [(-5.5, 20, [-1.5, 2]), (-5.5, 20, [3])],
    }
    assert [one.get_data("K2402") for one in parts[1].get_characteristics()] == ["Line 1", "Line 2"]
    assert out.read_text().startswith("K0100 4\n")


@pytest.mark.parametrize("others", [[], [stroke(50, part="Rod")]])
def test_parallelism_and_marks(read_back, out, others):
    records = [
        stroke(um, parallelism_nm=tilt_nm, parallelism_limit_nm=5000)
        for um, tilt_nm in ((41, -1200), (42, None), (43, 300), (44, 400), (45, 500))
    ]
    marks = [{"kind": "suspect", "first": 4, "last": 4}, {"kind": "mishandled", "target": 5}]
    part = read_back(records + marks + others)[0]
    assert contents(part) == [(30, 70, [41, 42, 43]), (-5, 5, [-1.2, 0.3])]
    text = out.read_text()
    assert "record 4; suspect" in text and "record 5; mishandled" in text


def test_a_value_with_no_time_does_not_take_its_neighbours(read_back):
    (part,) = read_back([stroke(41), stroke(42, time=None, clock_trusted=False)])
    times = [value.datetime for value in part.get_characteristics()[0].get_measurements()]
    assert times == [datetime(2026, 3, 19, 12), None]


def test_awkward_names_stay_text(read_back):
    (part,) = read_back([stroke(50, lot=name, part="轴瓦 №5") for name in AWKWARD_NAMES])
    assert part.get_data("K1001") == "轴瓦 №5"
    batches = [value.batch_no for value in part.get_characteristics()[0].get_measurements()]
    assert batches == [f"#{name}" for name in AWKWARD_NAMES]


def test_names_cannot_carry_the_formats_own_marks(read_back):
    name = "a\x0f9\x14\r\n7\u20288"
    (part,) = read_back([stroke(50, lot=name, part=name, operator=name, gauge_name=name)])
    assert contents(part) == [(30, 70, [50])]


def test_long_names_are_shortened_and_stay_apart(read_back, out):
    names = ["x" * 39 + end for end in "12"]
    parts = read_back([stroke(50, part=name, lot=name) for name in names])
    assert [part.get_data("K1002") for part in parts] == names
    lines = out.read_text().splitlines()
    for key, length in (("K1001", 30), ("K0006", 1 + 14)):
        values = {line.split(" ", 1)[1] for line in lines if line.startswith(key)}
        assert [len(value) for value in values] == [length, length]
    assert all(any(f"lot {name}" in line for line in lines) for name in names)
