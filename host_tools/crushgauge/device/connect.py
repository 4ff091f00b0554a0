"""Opens a port, and makes sure that a gauge is on it before anything else is sent."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from crushgauge.device.client import Client, Refusal, Stream
from crushgauge.errors import GaugeError


@contextmanager
def connect(port: str | None, patience_s: float | None = None) -> Iterator[Client]:
    """A client of the gauge on `port`, or of the only gauge plugged in. Sets the gauge's clock."""
    stream = _open(port)
    try:
        client = Client(stream, patience_s)
        if client.hello.get("product") != "crushgauge":
            raise GaugeError("The device on this port is not a crushgauge. See `crushgauge ports`.")
        # A broken clock must not stand between the user and the records.
        with suppress(Refusal):
            client.call("session.clock", time=int(time.time()))
        yield client
    finally:
        with suppress(OSError):
            stream.close()


def _open(port: str | None) -> Stream:
    if port is not None and port.startswith("sim:"):
        from crushgauge.sim.port import open_sim

        return open_sim(port.removeprefix("sim:"))
    from crushgauge.device import ports

    return ports.open_serial(port or ports.only_gauge_port())
