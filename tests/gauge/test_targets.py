"""A sample of the rigs' targets. bench/targets.py runs them all."""

import pytest

from support.targets import TARGETS, Batch, measure_twice


@pytest.mark.parametrize("rig", TARGETS)
def test_rig_meets_its_targets(workshop, rig):
    batch = Batch(rig)
    with workshop.operator(rig) as operator:
        measure_twice(batch, operator, 5 if TARGETS[rig].cycle_ratio else 3)
    assert batch.misses() == {}


@pytest.mark.parametrize("rig", ["bench-a", "hydraulic-b"])
def test_datum_is_read_under_the_full_load(workshop, rig):
    with workshop.operator(rig) as operator:
        while "SET THE GAUGE" not in operator.current_question()[0]:
            operator.answer()
        operator.bench.strokes()
        operator.put_tool(operator.bench.part["tool"])
        operator.answer()
        (setting,) = operator.bench.strokes()
    lowest_n, highest_n = TARGETS[rig].band_n
    assert setting.piece == "block"
    assert all(lowest_n <= load_n <= highest_n for load_n in setting.loads_n(200))


def test_verdict_and_lamps_agree_with_the_digits(workshop):
    with workshop.operator("bench-a") as operator:
        for height_um in (22.0, 29.93, 30.0, 50.0, 70.0, 70.07, 81.5):
            outcome = operator.measure(height_um, tilt_um=0)
            shown_um = float(outcome.rows[2])
            word = "LOW" if shown_um < 30 else "HIGH" if shown_um > 70 else "PASS"
            state = operator.bench.state()
            assert shown_um == outcome.measured_um == pytest.approx(height_um, abs=0.5)
            assert (outcome.rows[0].split()[0], outcome.verdict) == (word, word.lower())
            assert (state["pass"], state["fail"]) == (word == "PASS", word != "PASS")
