"""The two methods and the two profiles on the whole gauge."""

import pytest

from crushgauge.sim.describe import example_gauge
from support import procedures as do

DELTA_UM = 7e-7 * 54.521 * 5800 / (1.95 * 35) * 1000  # 7.1


def test_shell_differs_by_delta_and_is_converted_to_the_drawings_method(workshop):
    read_um, converted_um = {}, {}
    for rig, method, other in (("bench-a", "A", "B"), ("bench-b", "B", "A")):
        with workshop.operator(rig) as operator:
            read_um[method] = operator.measure(number=5).measured_um
            do.change(operator, do.gauge_file(rig, part={"method": other, "delta_um": 3.2}))
            outcome = operator.measure(number=5)
            converted_um[other] = outcome.measured_um
            assert (outcome.record["method"], outcome.record["drawing_method"]) == (method, other)
    assert read_um["A"] - read_um["B"] == pytest.approx(DELTA_UM, abs=0.4)
    assert converted_um == pytest.approx(read_um, abs=0.4)


@pytest.mark.parametrize(("rig", "limit_um"), [("bench-a", 8), ("hydraulic-b", 15)])
def test_parallelism_against_the_truth_with_its_own_verdict(workshop, rig, limit_um):
    with workshop.operator(rig) as operator:
        for tilt_um, word in ((limit_um - 3, "PASS"), (-limit_um - 3, "TILT")):
            outcome = operator.measure(tilt_um=tilt_um)
            record = outcome.record
            # An indicator's 1 µm step is 0.67 µm on each face.
            assert record["parallelism_nm"] / 1000 == pytest.approx(tilt_um, abs=1.4)
            assert record["verdict"] == "pass" and outcome.rows[0].startswith(word)
            assert record["parallelism_verdict"] == ("pass" if word == "PASS" else "fail")
            assert outcome.truth.pass_rose == (word == "PASS")


def test_indicator_at_one_end_halves_the_parallelism_and_is_recorded(workshop):
    gauge = example_gauge("bench-a")
    gauge["probes"][1]["one_end"] = True
    with workshop.operator(gauge=gauge) as operator:
        record = operator.measure(tilt_um=12).record
        assert record["parallelism_nm"] == pytest.approx(6000, abs=500)
        assert record["one_end"] is True


@pytest.mark.parametrize(
    ("standard", "designation", "has_both"),
    [("gbt-7308.3", "GB/T 7308.3-A-54.521", True), ("gost-iso-6524", "GOST 6524-A-54.521", False)],
)
def test_only_gb_has_parallelism_and_the_compression_check(
    workshop, standard, designation, has_both
):
    with workshop.operator(gauge=do.gauge_file(gauge={"standard": standard})) as operator:
        operator.prepare()
        assert designation in operator.rows
        record = operator.measure(tilt_um=12).record
        assert record["standard"] == standard
        assert record["parallelism_verdict"] == ("fail" if has_both else None)
        assert (record["parallelism_nm"] is not None) == has_both
        operator.open_menu("Checks")
        assert ("Compression check" in do.text(operator)) == has_both
