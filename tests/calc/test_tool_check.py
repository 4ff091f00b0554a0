import pytest

MASTER = "master-block --diameter 54.521"
SHELL = "master-shell --diameter 60"
FLANGED = f"{MASTER} --between-flanges 30 --fillet 1"


@pytest.fixture
def check(crushgauge):
    return lambda line, *more: crushgauge("tool", "check", "--kind", *line.split(), *more)


@pytest.mark.parametrize(
    ("line", "passing", "failing"),
    [
        (f"{MASTER} --measured-diameter", "54.521 54.524", "54.5209 54.5241"),
        ("series-block --diameter 100 --measured-diameter", "100.010", "100.0101"),
        (
            "master-block --diameter 75.02 --outside-diameter 75 --measured-diameter",
            "75.023",
            "75.024",
        ),
        (f"{MASTER} --depth 27.26 --measured-depths 27.26", "27.263", "27.259 27.2631"),
        (f"{MASTER} --width 35 --block-width", "35.4 50", "35"),
        (f"{FLANGED} --block-width", "29.9 29.95", "29.89 29.96"),
        (f"{MASTER} --chamfer", "0.4", "0.41"),
        (f"{FLANGED} --chamfer", "1 1.5", "0.9 1.6"),
        (f"{MASTER} --width 35 --base-width", "40 42", "39.9 60"),
        (f"{MASTER} --standard gost-iso-6524 --width 35 --base-width", "60 62", "40 62.1"),
        (f"{MASTER} --lip 3 1 4 --recess 4 2", "5.5", "5.4"),
        (f"{MASTER} --width 56 --parallelism", "3", "3.1"),
        (f"{MASTER} --t6", "5", "5.1"),
        (f"{SHELL} --width 35 --measured-width", "34.9 35.1", "34.89 35.11"),
        (f"{SHELL} --wall 2 --family --measured-wall", "1.985 2.015", "2.125"),
        (f"{SHELL} --wall 2 --family --standard gost-iso-6524 --measured-wall", "2.125", "2"),
        (f"{SHELL} --parallelism", "4", "4.1"),
        (f"{SHELL} --flatness", "3", "3.1"),
        (f"{SHELL} --hardness", "58", "57.9"),
        ("pad --diameter 160 --flatness", "1.5", "1.6"),
        ("pad --diameter 161 --roughness", "0.4", "0.5"),
        ("pad --diameter 160 --parallelism", "40", "41"),
    ],
)
def test_each_size_on_both_sides_of_its_limit(check, line, passing, failing):
    for sizes, expected in ((passing, (0, True)), (failing, (1, False))):
        for size in sizes.split():
            outcome = check(line, size, "--json")
            assert (outcome.status, outcome.json["passed"]) == expected, size


@pytest.mark.parametrize(
    "line",
    [
        "series-block --diameter 75 --depth 37.5 --measured-depths 37.5 37.6",
        "master-block --diameter 76 --t1 1",
        f"{MASTER} --roughness 0.1",
        "master-shell --diameter 201 --wall 5 --measured-wall 5",
    ],
)
def test_unknown_limits_are_not_judged(check, line):
    outcome = check(line, "--json")
    assert (outcome.status, outcome.json["passed"]) == (1, None)
    assert "not judged" in check(line).out


def test_a_pass_says_what_it_does_not_cover(check):
    result = check(f"{MASTER} --measured-diameter 54.522 --roughness 0.2 --json").json
    assert (result["passed"], result["not_judged"]) == (True, ["roughness Ra"])
    assert "depth H1" in result["not_measured"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (MASTER, "at least one measured size"),
        (f"{MASTER} --measured-depths 27 27", "judged against --depth"),
        (f"{MASTER} --chamfer 0.2 --hardness 60", "--hardness does not apply"),
    ],
)
def test_a_size_that_cannot_be_used_is_refused(check, line, message):
    outcome = check(line)
    assert (outcome.status, message in outcome.err) == (2, True)
