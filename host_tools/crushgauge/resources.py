"""Where the firmware and the board files are, in a checkout or an installed wheel."""

from pathlib import Path

import gaugehead

GAUGEHEAD_DIR = Path(gaugehead.__file__).parent

_PACKAGE_DIR = Path(__file__).parent
_INSTALLED = _PACKAGE_DIR.parent / "crushgauge_data"
_ROOT = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE_DIR.parent.parent

ENTRY_DIR = _ROOT / "firmware"  # boot.py and main.py
BOARDS_DIR = _ROOT / "boards"
RIG_NAMES = ("bench-a", "bench-b", "hydraulic-b", "pneumatic-a", "handheld")


def example_gauge_file(rig: str) -> Path:
    return BOARDS_DIR / "rigs" / f"{rig}.toml"
