"""`--port sim:DIR`: a simulated gauge behind the interface of a serial port."""

import sys
from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.sim.bench import Bench, UsbStream
from crushgauge.sim.launch import open_bench


def parse_spec(spec: str) -> tuple[Path, str | None]:
    """The folder and the rig that `DIR` or `DIR?rig=NAME` names."""
    folder, _, query = spec.partition("?")
    key, _, rig = query.partition("=")
    if not folder or (query and (key != "rig" or not rig)):
        raise InputError(f"The port sim:{spec} is not understood. Use sim:DIR or sim:DIR?rig=NAME.")
    return Path(folder).expanduser(), rig or None


def open_spec(spec: str) -> Bench:
    """Switch the gauge on."""
    directory, rig = parse_spec(spec)
    is_new = not directory.exists()
    bench = open_bench(rig, directory=directory)
    if is_new and sys.stderr.isatty():
        # Otherwise a mistyped folder looks like a gauge that has lost its calibration and records.
        sys.stderr.write(f"Made a new simulated gauge in {directory}.\n")
    return bench


def open_sim(spec: str) -> UsbStream:
    """The gauge's port. Closing it switches the gauge off."""
    return UsbStream(open_spec(spec), owns_bench=True)
