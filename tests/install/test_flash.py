"""`crushgauge flash` through mpremote's transport, against a board played by CPython."""

import contextlib
import itertools
import json
import shutil
from types import SimpleNamespace

import pytest

from crushgauge.device import flash, flash_files, flash_repl, ports
from crushgauge.errors import CrushgaugeError, GaugeError
from crushgauge.resources import BOARDS_DIR
from gaugehead import VERSION
from support.raw_repl import FakeBoard

NEW = {
    "boot.py": b"new boot",
    "main.py": b"new main",
    "gaugehead/__init__.mpy": b"",
    "gaugehead/app.mpy": bytes(range(256)) * 30,
    "gaugehead/link/commands/panel.mpy": b"new panel",
}
OWN_MAP = {"format": 1, "name": "my wiring", "chip": "rp2040"}
DATA = {"data/settings": b"parts", "data/journal/1": b"records", "notes.txt": b"mine"}
OLD = {
    "boot.py": b"old boot",
    "main.py": b"old main",
    "board.json": b'{"format":1,"name":"my wiring","chip":"rp2040"}',
    "gaugehead/__init__.mpy": b"",
    "gaugehead/app.mpy": b"old app",
    "gaugehead/app.py": b"would shadow the .mpy",
    "gaugehead/gone/deep/x.mpy": b"old",
    **DATA,
}
UPDATED = {**NEW, **DATA, "board.json": OLD["board.json"]}


@pytest.fixture
def board(tmp_path, monkeypatch):
    board = FakeBoard(tmp_path)
    board.hello = {"gauge": "e661abcd", "firmware": VERSION}

    @contextlib.contextmanager
    def connect(port, patience_s):
        if not board.hello:
            raise GaugeError("silence")
        yield SimpleNamespace(hello=board.hello)

    seconds = itertools.count()
    clock = SimpleNamespace(sleep=lambda s: None, monotonic=lambda: next(seconds))
    monkeypatch.setattr(flash, "time", clock)
    monkeypatch.setattr(flash_repl, "_QUIET_S", 0)
    monkeypatch.setattr(flash, "connect", connect)
    monkeypatch.setattr(flash, "firmware_files", lambda chip: NEW.items())
    monkeypatch.setattr(ports, "open_serial", lambda port: board)
    return board


@pytest.fixture
def run(crushgauge):
    return lambda *options: crushgauge("flash", "--port", "COM9", "--json", *options)


@pytest.mark.parametrize(
    ("machine", "name"),
    [
        ("Raspberry Pi Pico with RP2040", "pico"),
        ("Raspberry Pi Pico2 with RP2350", "pico2"),
        ("Generic ESP32 module with ESP32", "esp32"),
    ],
)
def test_a_blank_board_gets_the_firmware_and_its_stock_pin_map(board, run, machine, name):
    vars(board.implementation).update(_machine=machine, version=(1, 26, 0))
    outcome = run()
    assert (outcome.status, outcome.json["board"], board.restarts) == (0, name, 1)
    files = board.files()
    assert json.loads(files.pop("board.json"))["name"] == name
    assert files == NEW


def test_an_update_keeps_the_data_and_the_pin_map_and_removes_stale_files(board, run):
    board.put(OLD)
    report = run().json
    assert board.files() == UPDATED
    assert not (board.root / "gaugehead/gone").exists()
    assert sorted(report["removed"]) == ["gaugehead/app.py", "gaugehead/gone/deep/x.mpy"]
    assert (len(report["copied"]), report["unchanged"]) == (4, 2)


def test_nothing_is_written_when_nothing_changed(board, run):
    run()
    board.spoil = lambda data: pytest.fail("a file was written")
    assert run().json["copied"] == []


def test_a_board_file_replaces_the_pin_map(board, run, tmp_path_factory):
    own = tmp_path_factory.mktemp("pc") / "own.toml"
    own.write_text((BOARDS_DIR / "pico.toml").read_text().replace('"pico"', '"own"'))
    board.put(OLD)
    assert run("--board", own).json["board"] == "own"
    assert json.loads(board.files()["board.json"])["drive"]["step"]["pin"] == 10


def test_cut_at_any_command_it_is_old_or_inert_or_new_and_a_second_run_mends_it(board, run):
    for cut_at in itertools.count(1):
        shutil.rmtree(board.root)
        board.put(OLD)
        board.commands, board.cut_at = 0, cut_at
        outcome = run()
        if outcome.status == 0:
            break
        assert "run `crushgauge flash` again" in outcome.json["error"]
        files = board.files()
        files.pop(flash_repl.SCRATCH, None)
        if files not in (OLD, UPDATED):
            assert files["main.py"] == flash.UNFINISHED_MAIN
            assert files["boot.py"] in (OLD["boot.py"], NEW["boot.py"])
            assert json.loads(files["board.json"]) == OWN_MAP
        assert run().status == 0
        assert board.files() == UPDATED
    assert cut_at > 25


@pytest.mark.parametrize(
    ("facts", "files", "options", "status", "words"),
    [
        ({}, {"main.py": b"a thermostat"}, [], 3, "--force"),
        ({}, OLD, ["--gauge", "1234"], 3, "is e661abcd, not 1234"),
        ({}, OLD, ["--board", "esp32"], 2, "for the chip 'esp32'"),
        ({}, {**OLD, "board.json": b"{"}, [], 2, "damaged or newer"),
        ({"version": (1, 24, 1)}, {}, [], 3, "needs MicroPython 1.25"),
        ({"_machine": "Generic ESP32 module with ESP32"}, {}, [], 3, "needs MicroPython 1.26"),
        ({"_machine": "Generic ESP32S3 module with ESP32S3"}, {}, [], 3, "no port for"),
        ({"_machine": "Raspberry Pi Pico W with RP2040"}, {}, [], 2, "no stock pin map"),
        ({"_mpy": 7}, {}, [], 3, ".mpy version 7"),
    ],
)
def test_the_wrong_board_is_left_as_it_was(board, run, facts, files, options, status, words):
    vars(board.implementation).update(facts)
    board.put(files)
    outcome = run(*options)
    assert outcome.status == status
    assert words in outcome.json["error"]
    assert (board.files(), board.restarts) == (files, 1)


def test_force_replaces_another_program(board, run):
    board.put({"main.py": b"a thermostat"})
    assert run("--force", "--gauge", "E661ABCD").status == 0
    assert board.files()["main.py"] == NEW["main.py"]


def test_a_file_that_arrives_damaged_leaves_the_board_inert(board, run):
    board.put(OLD)
    board.spoil = lambda data: data.replace(b"panel", b"pbnel")
    assert "panel.mpy reads back different" in run().json["error"]
    assert board.files()["main.py"] == flash.UNFINISHED_MAIN


def test_a_full_flash_is_named(board, run):
    def full(data):
        raise OSError(28, "")

    board.spoil = full
    assert "flash is full" in run().json["error"]


def test_a_board_without_micropython_gets_instructions(board, run):
    board.silent = True
    outcome = run("--wait", 1)
    assert outcome.status == 3
    assert "BOOTSEL" in outcome.json["error"] and "esptool" in outcome.json["error"]


@pytest.mark.parametrize(
    ("hello", "words"), [(None, "has not answered"), ({"gauge": "77"}, "gauge '77'")]
)
def test_it_fails_unless_the_same_gauge_answers_afterwards(board, run, hello, words):
    board.hello = hello
    assert words in run().json["error"]


def test_a_simulated_gauge_is_not_flashed(crushgauge):
    assert crushgauge("flash", "--port", "sim:somewhere").status == 2


@pytest.mark.parametrize(
    ("chip", "port"), [("rp2040", "rp2"), ("rp2350", "rp2"), ("esp32", "esp32")]
)
def test_all_firmware_compiles_for_each_board(chip, port):
    files = dict(flash_files.firmware_files(chip))
    assert {f"gaugehead/ports/{name}.mpy" for name in ("rp2", "esp32")} & set(files) == {
        f"gaugehead/ports/{port}.mpy"
    }
    assert all(data.startswith(b"M\x06") for path, data in files.items() if "/" in path)
    for name in ("boot.py", "main.py"):
        compile(files[name], name, "exec")


def test_a_file_that_does_not_compile_is_named(tmp_path, monkeypatch):
    (tmp_path / "broken.py").write_text("def f(:\n")
    monkeypatch.setattr(flash_files, "GAUGEHEAD_DIR", tmp_path)
    with pytest.raises(CrushgaugeError, match="broken.py"):
        list(flash_files.firmware_files("rp2040"))
