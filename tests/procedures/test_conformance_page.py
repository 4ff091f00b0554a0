import re
from pathlib import Path

TESTS = Path(__file__).parents[1]
PAGE = (TESTS.parent / "docs" / "conformance.md").read_text(encoding="utf-8")


def test_every_test_named_exists():
    named = set(re.findall(r"`(\S+\.py)::(\w+)`", PAGE))
    assert len(named) > 40
    missing = [
        (file, name)
        for file, name in named
        if f"def {name}(" not in (TESTS / file).read_text(encoding="utf-8")
    ]
    assert not missing


def test_only_what_is_left_to_the_builder_has_no_test():
    rows = [line.split("|")[1:-1] for line in PAGE.splitlines() if line.count("|") == 5]
    untested = [how for _, _, how, test in rows if not test.strip()]
    assert untested and all(how.strip().startswith("Builder") for how in untested)
