"""From a gauge file, through the firmware and a pull, to every export."""

import csv
import html
import json

import openpyxl
import pytest
import tomlkit
from aqdefreader import read_dfq_file

LOT = '=<b>"轴瓦" №5'


def test_a_lot_and_its_values_reach_every_export(crushgauge, tmp_path):
    def run(*args):
        outcome = crushgauge(*args, "--json")
        assert outcome.status == 0, outcome.out
        return outcome.json

    folder, file, db = tmp_path / "gauge", tmp_path / "gauge.toml", tmp_path / "records.db"
    rig, port = ("--rig", "bench-a", "--dir", folder), ("--port", f"sim:{folder}")
    run("sim", "run", *rig, "--heights", "50")
    assert crushgauge("init", "--rig", "bench-a", file).status == 0
    settings = tomlkit.parse(file.read_text(encoding="utf-8"))
    settings["gauge"]["lots"] = [LOT]
    file.write_text(tomlkit.dumps(settings), encoding="utf-8")
    run("config", "push", file, *port)
    parts = run("sim", "run", *rig, "--heights", "41.3,50,55", "--fault", "estop")["parts"]
    shown = [part["measured_um"] for part in parts]
    assert shown == pytest.approx([41.3, None, 55], abs=1)
    run("log", "pull", *port, "--db", db)

    def written(ending, *command):
        out = tmp_path / f"out.{ending}"
        run(*command or ("log", "export"), "--db", db, "--lot", LOT, "--out", out)
        return out

    expected = [(LOT, um) for um in shown]
    rows = map(json.loads, written("jsonl").read_text(encoding="utf-8").splitlines())
    assert [(row["lot"], row["crush_height_um"]) for row in rows] == expected
    names, *cells = openpyxl.load_workbook(written("xlsx")).active.values
    columns = dict(zip(names, zip(*cells, strict=True), strict=True))
    assert list(zip(columns["lot"], columns["crush_height_um"], strict=True)) == expected
    rows = csv.DictReader(written("csv").read_text(encoding="utf-8").splitlines())
    found = [(row["lot"], row["crush_height_um"]) for row in rows]
    assert found == [(f"'{LOT}", str(um or "")) for um in shown]
    height = read_dfq_file(written("dfq")).get_part(0).get_characteristics()[0]
    found = [(value.batch_no, value.value) for value in height.get_measurements()]
    assert found == [(f"#{LOT}", um) for um in shown if um]
    page = written("html", "report").read_text(encoding="utf-8")
    assert "<b>" not in page and f"Lot {LOT}" in html.unescape(page) and "Emergency stop" in page
