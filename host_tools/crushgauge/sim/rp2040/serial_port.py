"""The emulated Pico's USB port, for programs in this process and on a loopback socket."""

import select
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from crushgauge.sim.rp2040.chip import Pico

_FRAME_NS = 1_000_000
_SLICE_NS = 250_000


class PicoStream:
    """pyserial's interface. The chip runs only while the caller waits for it."""

    def __init__(self, pico: Pico) -> None:
        self.timeout = 1.0  # in the chip's time
        self._pico = pico
        self._just_wrote = False

    @property
    def in_waiting(self) -> int:
        if not self._pico.usb.received:
            self._pico.run(_SLICE_NS)
        return len(self._pico.usb.received)

    def inWaiting(self) -> int:  # the older name, which mpremote uses
        # mpremote sleeps on the PC's clock when nothing waits, so give the chip a while first.
        received = self._pico.usb.received
        self._pico.run_until(lambda: received, 0 if self._just_wrote else 0.05, 250)
        self._just_wrote = False
        return len(received)

    def read(self, size: int = 1) -> bytes:
        received = self._pico.usb.received
        self._pico.run_until(lambda: len(received) >= size, self.timeout, _SLICE_NS // 1000)
        data = bytes(received[:size])
        del received[:size]
        return data

    def write(self, data: bytes) -> int:
        self._pico.usb.send(data)
        self._just_wrote = True
        return len(data)

    def close(self) -> None:
        """The chip outlives its port."""


@contextmanager
def serve(pico: Pico) -> Iterator[str]:
    """Run the chip in a thread, and give the URL of its port, for mpremote or `--port`."""
    closing = threading.Event()
    failures: list[Exception] = []

    def work(listener: socket.socket) -> None:
        try:
            _relay(pico, listener, closing)
        except Exception as error:
            failures.append(error)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=work, args=(listener,), daemon=True)
        thread.start()
        try:
            yield f"socket://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            closing.set()
            thread.join()
            if failures:
                raise failures[0]


def _relay(pico: Pico, listener: socket.socket, closing: threading.Event) -> None:
    host: socket.socket | None = None
    pause_s = 0.0
    while not closing.is_set():
        readable = select.select([host or listener], [], [], pause_s)[0]
        started_s, started_ns = time.monotonic(), pico.now_ns
        try:
            if readable and host is None:
                host = listener.accept()[0]
                host.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            elif readable and host is not None:
                if not (data := host.recv(4096)):
                    raise ConnectionResetError
                pico.usb.send(data)
            pico.run(_FRAME_NS)
            if host is not None and pico.usb.received:
                host.sendall(pico.usb.received)
                pico.usb.received.clear()
        except ConnectionError:
            if host is not None:
                host.close()
            host = None
        # A sleeping chip must not run ahead of the PC, or its watchdog would come early.
        pause_s = max(0.0, (pico.now_ns - started_ns) / 1e9 - (time.monotonic() - started_s))
    if host is not None:
        host.close()
