"""Installs the firmware so that, wherever it is cut short, the board cannot drive."""

import hashlib
import json
import struct
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from mpremote.transport import TransportError

from crushgauge.device import ports
from crushgauge.device.client import Stream
from crushgauge.device.connect import connect
from crushgauge.device.flash_files import (
    MPY_VERSION,
    PACKAGE,
    board_json,
    compact_sources,
    firmware_files,
)
from crushgauge.device.flash_repl import SCRATCH, Identity, Repl
from crushgauge.errors import CrushgaugeError, GaugeError, InputError
from crushgauge.gaugefile import read_board
from crushgauge.resources import GAUGEHEAD_DIR
from gaugehead import VERSION
from gaugehead import ports as firmware_ports

# main.py while any other file is being changed. boot.py still makes the outputs inactive.
UNFINISHED_MAIN = b'print("The installation did not finish. Run crushgauge flash again.")\n'

# Only these are recognised: a Pico W, for one, uses some of the pins itself.
_STOCK_BOARDS = {
    "Raspberry Pi Pico with RP2040": "pico",
    "Raspberry Pi Pico2 with RP2350": "pico2",
    "Generic ESP32 module with ESP32": "esp32",
}

Progress = Callable[[str, int, int], None]  # file, bytes done, bytes in all


@dataclass(frozen=True)
class Request:
    board: dict[str, Any] | None = None  # None keeps the installed pin map, or detects one
    gauge_id: str | None = None
    force: bool = False
    patience_s: float = 30.0


@dataclass(frozen=True)
class Installed:
    gauge_id: str
    board: str
    copied: list[str]
    removed: list[str]
    unchanged: int


def flash(port: str | None, request: Request, progress: Progress) -> Installed:
    """Install on the board at `port`, restart it and confirm that it answers."""
    if port is not None and port.startswith("sim:"):
        raise InputError("A simulated gauge always runs this PC's firmware. It needs no flash.")
    port = port or ports.only_gauge_port()
    with closing(ports.open_serial(port)) as stream:
        installed = install(stream, request, progress)
    _confirm(port, installed.gauge_id, request.patience_s)
    return installed


def install(stream: Stream, request: Request, progress: Progress) -> Installed:
    compact_sources(GAUGEHEAD_DIR)  # the slow part, before the gauge is stopped
    repl = Repl(stream, request.patience_s)
    try:
        identity = repl.enter()
        try:
            _check(identity, request)
            board = _choose_board(repl, identity, request)
            files = {"board.json": board_json(board)}
            for path, content in firmware_files(identity.chip):
                files[path] = content
                repl.keep_alive()
        except CrushgaugeError:
            repl.restart()  # nothing was written, so it goes back to what it was doing
            raise
        copied, removed = _update(repl, identity, files, progress)
        repl.restart()
    except (TransportError, OSError, struct.error) as error:
        raise GaugeError(
            f"The connection broke during the installation ({error}). The gauge will not drive "
            "with half its files. Check the cable and run `crushgauge flash` again."
        ) from error
    return Installed(identity.gauge_id, board["name"], copied, removed, len(files) - len(copied))


def _check(identity: Identity, request: Request) -> None:
    if request.gauge_id and request.gauge_id.lower() != identity.gauge_id:
        raise GaugeError(
            f"The board on this port is {identity.gauge_id}, not {request.gauge_id}. "
            "Nothing was written. `crushgauge ports` tells which gauge is where."
        )
    try:
        firmware_ports.check(identity.chip, identity.version)
    except firmware_ports.Unsupported as reason:
        version = ".".join(map(str, identity.version))
        raise GaugeError(
            f"{identity.machine!r} with MicroPython {version} cannot be a gauge: {reason}. "
            f"Use a Pico, a Pico 2 or an original ESP32. {ports.NO_MICROPYTHON}"
        ) from reason
    if identity.mpy_version != MPY_VERSION:
        raise GaugeError(
            f"The board's MicroPython loads .mpy version {identity.mpy_version}, and this "
            f"crushgauge makes version {MPY_VERSION}. Update crushgauge."
        )
    names = identity.root_names
    if "main.py" in names and PACKAGE not in names and not request.force:
        raise GaugeError(
            "The board holds another program. Nothing was written. If it is the right board, "
            "add --force to replace its boot.py and main.py."
        )


def _choose_board(repl: Repl, identity: Identity, request: Request) -> dict[str, Any]:
    board = request.board
    if board is None and "board.json" in identity.root_names:
        # It may be the user's own wiring, which a stock pin map must never replace unasked.
        with suppress(ValueError):
            board = json.loads(repl.evaluate("open('board.json', 'rb').read()"))
        if not (isinstance(board, dict) and board.get("format") == 1 and "name" in board):
            raise InputError("The pin map on the board is damaged or newer. Give one with --board.")
    elif board is None:
        if identity.machine not in _STOCK_BOARDS:
            raise InputError(f"{identity.machine!r} has no stock pin map. Give one with --board.")
        board = read_board(_STOCK_BOARDS[identity.machine])
    if board.get("chip") != identity.chip:
        raise InputError(
            f"The pin map {board['name']!r} is for the chip {board.get('chip')!r}, and this board "
            f"is a {identity.machine!r}. Nothing was written. Check --port and --board."
        )
    return board


def _update(
    repl: Repl, identity: Identity, files: dict[str, bytes], progress: Progress
) -> tuple[list[str], list[str]]:
    """Bring the board's files to `files`. Nothing outside them and the package is touched."""
    if PACKAGE not in identity.root_names:
        repl.run(f"os.mkdir({PACKAGE!r})")
    present: list[str] = repl.evaluate(f"list(walk({PACKAGE!r}))")
    folders = {f"{parent}/" for path in files for parent in PurePosixPath(path).parents[:-2]}
    stale = [path for path in present if path not in files and path not in folders]
    found = repl.digests([path for path in files if path in present or "/" not in path])
    changed = [path for path in files if found.get(path) != _digest(files[path])]
    if not changed and not stale:
        return [], []

    order = [path for path in changed if path != "main.py"] + ["main.py"]
    total = sum(len(files[path]) for path in order)
    done = 0

    def copy(path: str) -> None:
        def count(size: int) -> None:
            nonlocal done
            done += size
            progress(path, done, total)

        _put(repl, path, files[path], count)

    _put(repl, "main.py", UNFINISHED_MAIN, lambda size: None)
    for path in stale:  # a folder comes after its content
        repl.run(f"os.{'rmdir' if path.endswith('/') else 'remove'}({path.rstrip('/')!r})")
    for folder in sorted(folders.difference(present)):
        repl.run(f"os.mkdir({folder.rstrip('/')!r})")
    for path in order:
        copy(path)
    return changed, [path for path in stale if not path.endswith("/")]


def _put(repl: Repl, path: str, content: bytes, on_bytes: Callable[[int], None]) -> None:
    # What runs at the next start changes whole or not at all, and only once it is verified.
    written = path if "/" in path else SCRATCH
    repl.write(written, content, on_bytes)
    if repl.digests([written])[written] != _digest(content):
        raise GaugeError(
            f"{path} reads back different from what was sent. Run `crushgauge flash` again; "
            "if this repeats, try another cable or board."
        )
    if written != path:
        repl.run(f"os.rename({written!r}, {path!r})")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _confirm(port: str, gauge_id: str, patience_s: float) -> None:
    deadline = time.monotonic() + patience_s
    while True:
        time.sleep(1)  # a Pico's port goes away and comes back
        try:
            with connect(port, patience_s=max(deadline - time.monotonic(), 1)) as client:
                hello = client.hello
            break
        except GaugeError as error:
            if time.monotonic() >= deadline:
                raise GaugeError(
                    f"The firmware is installed, but the gauge has not answered on {port}. Its "
                    f"port may have a new name: see `crushgauge ports`. ({error})"
                ) from error
    if (hello.get("gauge"), hello.get("firmware")) != (gauge_id, VERSION):
        raise GaugeError(
            f"Firmware {VERSION} was installed on {gauge_id}, but gauge {hello.get('gauge')!r} "
            f"with firmware {hello.get('firmware')!r} answers. See `crushgauge ports`."
        )
