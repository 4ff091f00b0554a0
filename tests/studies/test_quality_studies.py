import itertools
import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from crushgauge.capability import control_chart, range_constants

CROSSED = "part,appraiser,trial,value"


@pytest.fixture
def published(crushgauge, published_data):
    def run(name, file, options=""):
        outcome = crushgauge("study", name, published_data / file, *options.split(), "--json")
        assert outcome.status == 0
        return outcome.json

    return run


def test_published_grr_by_anova(published):
    result = published("grr", "aiag_msa4_grr.csv", "--tolerance 8")
    deviations = [result[key] for key in ("ev", "av", "interaction", "grr", "pv")]
    # The published GRR is one in the last place above the root of its own EV and AV squared.
    assert deviations == approx([0.199933, 0.226838, 0, 0.302373, 1.042327], abs=2e-6)
    assert (round(result["percent_grr"], 2), result["ndc"]) == (27.86, 4)
    assert (round(result["interaction_p"], 3), result["pooled"]) == (0.974, True)
    assert result["percent_tolerance"] == approx(600 * 0.302373 / 8, rel=1e-5)


def test_published_grr_by_ranges(published):
    result = published("grr", "aiag_msa4_grr.csv", "--method range")
    assert result["grr"] == approx(0.30575, abs=1e-4)
    assert (round(result["percent_grr"], 2), result["ndc"]) == (26.68, 5)
    assert result["percent_tolerance"] is None


def test_published_type1(published):
    result = published("type1", "bosch10_type1.csv", "--reference 6.002 --tolerance 0.060")
    assert result["sigma"] == approx(0.00099488, abs=1e-8)
    assert (round(result["cg"], 2), round(result["cgk"], 2)) == (2.01, 1.64)


@pytest.mark.parametrize(
    ("file", "mean", "sigma"),
    [("nist_michelso.csv", 299.8524, 0.0790105478190518), ("nist_numacc4.csv", 10000000.2, 0.1)],
)
def test_published_mean_and_deviation(published, file, mean, sigma):
    result = published("capability", file, "--column y --lower 0 --upper 2e7")
    assert result["mean"] == approx(mean, rel=1e-15)
    assert result["sigma_overall"] == approx(sigma, rel=1e-8)


def crossed_rows(values, names="ABCD"):
    return [
        (p + 1, names[a], t + 1, float(values[p, a, t])) for p, a, t in np.ndindex(values.shape)
    ]


def test_grr_with_a_real_interaction_against_least_squares(study):
    chance, (parts, people, trials) = np.random.default_rng(4), (7, 4, 3)
    values = sum(
        chance.normal(0, sigma, shape)
        for sigma, shape in ((6, (7, 1, 1)), (2, (1, 4, 1)), (1, (7, 4, 1)), (0.4, (7, 4, 3)))
    ).round(2)
    part, person, _ = np.indices(values.shape).reshape(3, -1)

    def unexplained(*factors):
        design = np.hstack([np.eye(factor.max() + 1)[factor] for factor in factors])
        fitted = design @ np.linalg.lstsq(design, values.ravel(), rcond=None)[0]
        return ((values.ravel() - fitted) ** 2).sum()

    additive, full = unexplained(part, person), unexplained(part * people + person)
    of_parts, of_people = (unexplained(person) - additive) / 6, (unexplained(part) - additive) / 3
    of_both, of_error = (additive - full) / 18, full / 56
    variances = {
        "ev": of_error,
        "av": (of_people - of_both) / (parts * trials),
        "interaction": (of_both - of_error) / trials,
    }
    variances |= {"grr": sum(variances.values()), "pv": (of_parts - of_both) / (people * trials)}

    result = study("grr --json", CROSSED, crossed_rows(values)[::-1]).json
    assert {key: result[key] ** 2 for key in variances} == approx(variances, rel=1e-9)
    assert result["interaction_p"] == approx(stats.f.sf(of_both / of_error, 18, 56), rel=1e-6)
    assert not result["pooled"] and 0.5 < result["interaction"] < 1.5
    assert result["ndc"] == math.floor(1.41 * math.sqrt(variances["pv"] / variances["grr"]))


@pytest.mark.parametrize(("twist", "pooled"), [(0.6, True), (0.7, False)])
def test_interaction_is_pooled_above_a_quarter(study, twist, pooled):
    # F is 4 x twist squared, and F(1, 4) has p = 0.25 at 1.807.
    cells = np.array([[twist, -twist], [10 - twist, 10 + twist]])
    result = study("grr --json", CROSSED, crossed_rows(np.dstack([cells - 1, cells + 1]))).json
    assert result["pooled"] == pooled
    assert result["ev"] ** 2 == approx((8 + 8 * twist**2) / 5 if pooled else 2)


def test_grr_with_one_appraiser_or_no_spread(study):
    alone = study("grr --json", CROSSED, crossed_rows(np.array([[[1, 3]], [[11, 13]]]))).json
    assert [alone["ev"], alone["av"], alone["pv"]] == approx([2**0.5, 0, 7])
    flat = study("grr --json", CROSSED, crossed_rows(np.full((3, 2, 3), 0.1))).json
    assert (flat["grr"], flat["percent_grr"], flat["ndc"]) == (0, None, None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:-1], "Part '3' has 1 trials by appraiser 'B'"),
        (lambda rows: rows + rows[:1], "row 14: part '1', appraiser 'A', trial '1' is already"),
        (lambda rows: rows[::2], "at least 2 trials"),
        (lambda rows: rows[:4], "at least 2 parts"),
    ],
)
def test_unbalanced_grr_is_refused(study, change, message):
    outcome = study("grr", CROSSED, change(crossed_rows(np.arange(12).reshape(3, 2, 2))))
    assert (outcome.status, message in outcome.err) == (2, True)


def test_appraisers_names_stay_text_in_the_plot(study, tmp_path):
    names = ["轴瓦", "_$x$", "<b>", "Max"]
    rows = crossed_rows(np.arange(16).reshape(2, 4, 2), names)
    study("grr", CROSSED, rows, "--report", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert all(f">{name}</text>" in page for name in ("轴瓦", "_$x$", "&lt;b&gt;", "Max"))


VALUES = [[value] for value in (44, 46, 45, 49, 47, 48, 50)]  # mean 47, variance 14/3


def test_capability_from_moving_ranges(study, tmp_path):
    line = "capability --lower 30 --upper 60 --json"
    result = study(line, "value", VALUES, "--report", tmp_path / "r.html").json
    within, overall = 2 / 1.128, (14 / 3) ** 0.5
    assert [result[key] for key in ("cp", "cpk", "pp", "ppk")] == approx(
        [5 / within, 13 / 3 / within, 5 / overall, 13 / 3 / overall]
    )
    assert "Cpk 2.44" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_capability_says_that_it_left_out_an_incomplete_subgroup(study):
    result = study("capability --upper 49 --subgroup 3 --json", "value", VALUES).json
    assert (result["sigma_within"], result["mean"]) == (approx(2 / 1.693), 47)
    assert (result["cp"], result["cpk"], result["above"]) == (None, approx(1.693 / 3), 1)
    assert "incomplete, with 1 of 3" in result["notes"][0]


@pytest.mark.parametrize(
    ("line", "key"),
    [("capability --lower 0 --upper 1", "cpk"), ("type1 --reference 0.1 --tolerance 1", "cg")],
)
def test_no_spread_gives_no_index(study, line, key):
    outcome = study(f"{line} --json", "value", [[0.1]] * 30)
    assert (outcome.status, outcome.json[key]) == (0, None)
    assert "no spread" in outcome.json["notes"][0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("capability --lower 60 --upper 30", "must be below"),
        ("capability", "--lower"),
        ("capability --lower nan", "--lower"),
        ("capability --lower 0 --subgroup 8", "at least 8 values"),
        ("type1 --reference 47", "--tolerance"),
        ("type1 --reference 47 --tolerance 0", "--tolerance"),
    ],
)
def test_impossible_options_are_refused(study, line, message):
    outcome = study(line, "value", VALUES)
    assert (outcome.status, message in outcome.err) == (2, True)


def test_range_constants_against_their_integrals():
    step = 0.04
    below = special.ndtr(np.arange(-7, 7, step))
    low, high = np.meshgrid(below, below, indexing="ij")
    weights = np.triu(np.ones_like(low)) - np.eye(len(below)) / 2
    for size in range(2, 26):
        d2 = (1 - below**size - (1 - below) ** size).sum() * step
        inside = 1 - high**size - (1 - low) ** size + (high - low) ** size
        d3 = (2 * (weights * inside).sum() * step**2 - d2**2) ** 0.5
        assert range_constants(size) == approx((d2, d3), abs=5.1e-4)


def test_control_limits_agree_with_the_tabled_factors():
    chart = control_chart(list(itertools.chain(range(5), range(2, 7))), subgroup=5)
    assert (chart.points, chart.ranges) == ([2, 4], [4, 4])
    limits = [chart.lower, chart.upper, chart.range_lower, chart.range_upper]
    assert limits == approx([3 - 4 * 0.577, 3 + 4 * 0.577, 0, 4 * 2.114], abs=0.003)
