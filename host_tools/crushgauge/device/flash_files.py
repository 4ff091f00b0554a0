"""The files that make up an installed gauge."""

import json
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import mpy_cross

from crushgauge.device.flash_compact import compact
from crushgauge.errors import CrushgaugeError
from crushgauge.resources import ENTRY_DIR, GAUGEHEAD_DIR

PACKAGE = "gaugehead"
MPY_VERSION = 6

# Chip -> its instruction set for mpy-cross, and the port files that it never runs.
_TARGETS = {
    "rp2040": ("armv6m", {"ports/esp32.py"}),
    "rp2350": ("armv7emsp", {"ports/esp32.py"}),
    "esp32": ("xtensawin", {"ports/rp2.py", "ports/pio.py"}),
}
# Folder -> its modules that every gauge keeps in the heap, each after those that it imports.
_BUNDLES = {
    "": ("faults", "lazy", "clock", "hardware", "gauge"),
    "drivers": ("line", "keys", "oled", "signals"),
    "link": ("server",),
    "ports": ("console", "chip"),
    "press": (
        "cell", "scale", "plan", "curve", "reading", "tracker", "supervisor", "drive", "approach",
        "homeward", "stroke", "press",
    ),
    "procedures": ("conditions", "datum", "tally", "job", "measuring"),
    "store": ("files", "journal_format", "journal"),
    "ui": ("font", "canvas", "screen", "numbers", "result", "production"),
}  # fmt: skip


def firmware_files(chip: str) -> Iterator[tuple[str, bytes]]:
    """Each file's path on the board, and its content."""
    architecture, unused = _TARGETS[chip]
    # MicroPython looks for these two by name, as source.
    for name in ("boot.py", "main.py"):
        yield name, (ENTRY_DIR / name).read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        for name, source in compact_sources(GAUGEHEAD_DIR).items():
            if name not in unused:
                compiled = _compile(name, source, architecture, Path(folder))
                yield f"{PACKAGE}/{name.removesuffix('.py')}.mpy", compiled


@cache
def compact_sources(package: Path) -> dict[str, str]:
    """The package as it is compiled, by each file's path inside it."""
    paths = sorted(package.rglob("*.py"))
    sources = {p.relative_to(package).as_posix(): p.read_text("utf-8") for p in paths}
    try:
        return compact(sources, PACKAGE, _BUNDLES)
    except SyntaxError as error:
        raise CrushgaugeError(f"The firmware does not compile: {error}. Correct it.") from error


def board_json(board: Mapping[str, Any]) -> bytes:
    return json.dumps(board, separators=(",", ":"), ensure_ascii=False).encode()


def _compile(name: str, source: str, architecture: str, folder: Path) -> bytes:
    text, output = folder / "in.py", folder / "out.mpy"
    text.write_text(source, "utf-8")
    # Line numbers (-O3 drops them) and the source's path would both stay in the heap.
    options = ["-O3", f"-march={architecture}", "-s", name.rpartition("/")[2][:-3], "-o", output]
    process = mpy_cross.run(*options, text, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    complaint = process.communicate()[0].decode(errors="replace").strip()
    if process.returncode:
        raise CrushgaugeError(f"mpy-cross cannot compile {name}. Correct it.\n{complaint}")
    return output.read_bytes()
