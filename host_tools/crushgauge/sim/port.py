"""`--port sim:DIR`: a simulated gauge behind the interface of a serial port."""

from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.sim.bench import Bench, UsbStream
from crushgauge.sim.launch import open_bench


def open_spec(spec: str) -> Bench:
    """Switch on the gauge that `DIR` or `DIR?rig=NAME` names."""
    folder, _, query = spec.partition("?")
    key, _, rig = query.partition("=")
    if not folder or (query and (key != "rig" or not rig)):
        raise InputError(f"The port sim:{spec} is not understood. Use sim:DIR or sim:DIR?rig=NAME.")
    return open_bench(rig or None, directory=Path(folder).expanduser())


def open_sim(spec: str) -> UsbStream:
    """The gauge's port. Closing it switches the gauge off."""
    return UsbStream(open_spec(spec), owns_bench=True)
