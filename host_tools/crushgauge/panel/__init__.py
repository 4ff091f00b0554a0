"""A gauge's screen and keys on the PC, live in a terminal or from a script."""

from collections.abc import Iterator
from contextlib import contextmanager

from crushgauge.device.connect import connect
from crushgauge.errors import CrushgaugeError
from crushgauge.panel.station import LinkedStation, Station


@contextmanager
def open_station(port: str | None) -> Iterator[Station]:
    if port is None or not port.startswith("sim:"):
        with connect(port) as client:
            yield LinkedStation(client)
        return
    from crushgauge.panel.simulated import SimulatedStation
    from crushgauge.sim.port import open_spec, parse_spec

    spec = port.removeprefix("sim:")
    with open_spec(spec) as bench:
        station = SimulatedStation(bench, parse_spec(spec)[0])
        try:
            yield station
        except CrushgaugeError:  # after anything else the simulator may be in mid-exchange
            station.keep_stroke()
            raise
        station.keep_stroke()
