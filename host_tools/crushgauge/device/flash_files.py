"""The files that make up an installed gauge."""

import json
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import mpy_cross

from crushgauge.errors import CrushgaugeError
from crushgauge.resources import ENTRY_DIR, GAUGEHEAD_DIR

PACKAGE = "gaugehead"
MPY_VERSION = 6

# Chip -> its instruction set for mpy-cross, and the port files that it never runs.
_TARGETS = {
    "rp2040": ("armv6m", {"esp32.py"}),
    "rp2350": ("armv7emsp", {"esp32.py"}),
    "esp32": ("xtensawin", {"rp2.py", "pio.py"}),
}


def firmware_files(chip: str) -> Iterator[tuple[str, bytes]]:
    """Each file's path on the board, and its content."""
    architecture, unused = _TARGETS[chip]
    # MicroPython looks for these two by name, as source.
    for name in ("boot.py", "main.py"):
        yield name, (ENTRY_DIR / name).read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        for source in sorted(GAUGEHEAD_DIR.rglob("*.py")):
            if not (source.parent.name == "ports" and source.name in unused):
                name = source.relative_to(GAUGEHEAD_DIR).with_suffix(".mpy").as_posix()
                yield f"{PACKAGE}/{name}", _compile(source, architecture, Path(folder) / "out.mpy")


def board_json(board: Mapping[str, Any]) -> bytes:
    return json.dumps(board, separators=(",", ":"), ensure_ascii=False).encode()


def _compile(source: Path, architecture: str, output: Path) -> bytes:
    # Line numbers (-O3 drops them) and the source's path would both stay in the heap.
    options = ["-O3", f"-march={architecture}", "-s", source.name, "-o", str(output)]
    process = mpy_cross.run(*options, str(source), stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    complaint = process.communicate()[0].decode(errors="replace").strip()
    if process.returncode:
        raise CrushgaugeError(f"mpy-cross cannot compile {source}. Correct it.\n{complaint}")
    return output.read_bytes()
