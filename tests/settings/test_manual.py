"""The manual's pages on the gauge file and on wiring say what the code does."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from crushgauge import gaugefile
from crushgauge.gaugefile import explanations
from crushgauge.resources import RIG_NAMES, example_gauge_file
from gaugehead.store.settings import hookup, pins, schema
from gaugehead.store.settings.schema import NAME_LISTS

ROOT = Path(__file__).resolve().parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_generated_tables_and_drawings_are_current():
    script = ROOT / "tools" / "update_settings_docs.py"
    run = subprocess.run([sys.executable, script, "--check"], capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


def test_the_reference_has_every_key_and_no_other():
    keys = page("gauge-file.md").split("## Checks against physics")[0]
    listed = {
        section: re.findall(r"(?m)^\| `(\w+)` \|", body)
        for section, body in re.findall(r"(?s)### `\[+(\w+)\]+`(.*?)(?=###|$)", keys)
    }
    expected = {s: [key[0] for key in schema.KEYS[s]] for s in schema.KEYS if s not in NAME_LISTS}
    expected["gauge"] += NAME_LISTS
    assert listed == expected
    assert {section: list(keys) for section, keys in explanations.KEYS.items()} == expected


def test_the_board_files_description_is_true():
    text = page("gauge-file.md").split("## The board file")[1]
    assert pins.board_problems(tomllib.loads(text.split("```")[1].removeprefix("toml"))) == []
    rows = [re.findall(r"`(\w+)`", row) for row in text.splitlines() if row.startswith("| ")][1:]
    assert {kind: set(names) for kind, *names in rows} == {
        kind: {*lines, *pins.NUMBERS.get(kind, ())[:1]} for kind, lines in pins.LINES.items()
    }


@pytest.mark.parametrize("rig", RIG_NAMES)
def test_table_and_drawing_show_every_pin_that_the_rig_uses(rig):
    entries = gaugefile.read(example_gauge_file(rig)).entries
    board = gaugefile.read_board(entries["gauge"][0]["board"])
    used = {board[c][name].get("pin") for _, _, c, names in hookup.uses(entries) for name in names}
    if entries["cells"][0]["converter"] == "hx711":
        used.remove(board["spi"]["sck"]["pin"])
    table = page("building.md").split(f"### {rig}\n")[1].split("###")[0]
    drawing = " ".join(ElementTree.fromstring(page(f"wiring/{rig}.svg")).itertext())
    for text in (table, drawing):
        assert {int(pin) for pin in re.findall(r"GPIO (\d+)", text)} == used - {None}
