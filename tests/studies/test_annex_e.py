import random
import sqlite3
import statistics
from contextlib import closing

import pytest

PASSES, METHODS = "part,first,second", "part,a,b"


def shells(differences_um, count=24):
    """First less second goes through the differences in turn."""
    return [
        (n + 1, f"{30.1 + n + differences_um[n % len(differences_um)]:.4f}", f"{30.1 + n:.1f}")
        for n in range(count)
    ]


def verdict(outcome):
    return outcome.status, outcome.json["passed"]


@pytest.mark.parametrize(("noise_um", "expected"), [(0.3, (0, True)), (3, (1, False))])
def test_repeatability_passes_a_sound_gauge_and_fails_a_noisy_one(study, noise_um, expected):
    chance = random.Random(1)
    differences = [round(chance.gauss(2, noise_um), 1) for _ in range(24)]
    outcome = study("repeatability --diameter 54.5 --json", PASSES, shells(differences))
    assert verdict(outcome) == expected
    assert outcome.json["value_um"] == pytest.approx(statistics.stdev(differences), abs=1e-11)
    assert outcome.json["limit_um"] == 1.1


def test_repeatability_on_its_limit_passes_and_the_digits_show_why(study):
    differences = [3.3, -3.3] + [1.1, -1.1] * 2 + [0.55, -0.55] * 2 + [0] * 14
    outcome = study("repeatability --diameter 75", PASSES, shells(differences))
    assert "PASSED: the deviation of the differences is 1.10 µm" in outcome.out
    differences[0] = 3.301
    outcome = study("repeatability --diameter 75", PASSES, shells(differences))
    assert "FAILED: the deviation of the differences is 1.1001 µm" in outcome.out


@pytest.mark.parametrize(
    ("case", "shift_um", "expected"),
    [(1, -4, (0, True)), (1, 4.0001, (1, False)), (2, 9, (0, True)), (2, -9.1, (1, False))],
)
def test_reproducibility_at_each_cases_limit(study, case, shift_um, expected):
    rows = shells([shift_um - 0.7, shift_um + 0.7])
    outcome = study(f"reproducibility --diameter 100 --case {case} --json", PASSES, rows)
    assert (verdict(outcome), outcome.json["value_um"]) == (expected, abs(shift_um))


def test_comparability_example_is_8_against_14(study):
    rows = [(n, 50 + (-1) ** n, 35 + (-1) ** n) for n in range(24)]
    outcome = study("comparability --diameter 100 --delta 7 --json", "part,\u0410,\u0412", rows)
    assert (outcome.json["value_um"], outcome.json["limit_um"]) == (8, 14)
    assert verdict(outcome) == (0, True)


def test_comparability_on_its_limit_fails(study):
    outcome = study("comparability --diameter 100 --delta 7.1 --json", METHODS, shells([21.1]))
    assert (verdict(outcome), outcome.json["value_um"]) == ((1, False), 14)


def test_delta_is_found_from_paired_values(study):
    result = study("delta --json", METHODS, shells([6, 8])).json
    assert result["delta_um"] == 7
    assert result["standard_error_um"] == pytest.approx(23**-0.5)
    assert "swapped" in study("delta", METHODS, shells([-7])).out


def test_fewer_than_24_shells_gives_the_figure_and_no_verdict(study):
    outcome = study("reproducibility --diameter 50 --case 1 --json", PASSES, shells([1], 23))
    assert (verdict(outcome), outcome.json["value_um"]) == ((1, None), 1)
    assert "not the standard's test" in outcome.json["notes"][0]


def test_only_a_failed_study_lists_the_likely_causes(study):
    def text(line, headings, differences):
        return study(f"{line} --diameter 50", headings, shells(differences)).out

    assert "Grease, dirt" in text("repeatability", PASSES, [-5, 5])
    assert "correction value is wrong" in text("reproducibility --case 1", PASSES, [5])
    assert "Delta is wrong" in text("comparability --delta -7", METHODS, [7])
    assert "causes" not in text("repeatability", PASSES, [5])


def test_millimetres_are_converted_before_judging(study):
    rows = [(n, 0.040 + 0.005 * (n % 2), 0.040) for n in range(24)]
    outcome = study("repeatability --diameter 50 --json", "part,first (mm),second (mm)", rows)
    assert verdict(outcome) == (1, False)
    assert outcome.json["value_um"] == pytest.approx(2.5 * (24 / 23) ** 0.5)


@pytest.mark.parametrize(
    ("options", "rows", "message"),
    [
        ("--diameter 50", [(1, 2, 3), (2, 2, 3), (1, 2, 3)], "row 4: part '1' is already in row 2"),
        ("--diameter 50", [(1, 2, 3)], "gives a figure from 2"),
        ("", shells([0]), "Give --diameter"),
        ("--diameter 501", shells([0]), "1 to 500 mm"),
        ("--diameter 50 --run 3", shells([0]), "--run goes with --db"),
        ("--diameter 50 --unit furlong", shells([0]), "--unit"),
        ("--diameter 50 --column third=x", shells([0]), "columns are part, first, second"),
    ],
)
def test_bad_input_is_refused(study, options, rows, message):
    outcome = study(f"repeatability {options} --json", PASSES, rows)
    assert outcome.status == 2
    assert message in outcome.json["error"]


def test_report_is_self_contained_and_names_stay_text(study, tmp_path):
    rows = [("<script>", 40, 45), *shells([5, -5], 23)]
    report = tmp_path / "report.html"
    study("repeatability --diameter 50 --standard gost-iso-6524", PASSES, rows, "--report", report)
    page = report.read_text(encoding="utf-8")
    assert all(text in page for text in ("FAILED", "GOST ISO 6524-95", "Likely causes", "<svg"))
    assert "&lt;script&gt;</text>" in page and "&lt;script&gt;</td>" in page
    assert not any(text in page for text in ("<script", "<link", "src=", 'href="http'))


def test_report_never_replaces_a_database(study, tmp_path):
    path = tmp_path / "records.db"
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE TABLE kept (value)")
    before = path.read_bytes()
    outcome = study("delta", METHODS, shells([7]), "--report", path)
    assert outcome.status == 2 and "is a database" in outcome.err
    assert path.read_bytes() == before


def test_report_never_replaces_its_own_data(study, tmp_path):
    outcome = study("delta", METHODS, shells([7]), "--report", tmp_path / "study.csv")
    assert outcome.status == 2
    assert (tmp_path / "study.csv").read_text().startswith(METHODS)
