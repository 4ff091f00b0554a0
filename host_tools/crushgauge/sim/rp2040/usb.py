"""The PC's end of the emulated chip's USB serial port."""

from typing import Any

from rp2040py.usb.cdc import USBCDC

_PACKET_US = 53  # 19 packets of 64 bytes fit a full-speed frame
_TRANSCRIPT_BYTES = 16384


class UsbHost:
    """Moves packets at full speed, and sends only when it has something to send.

    rp2040py's own host answers every read with an empty packet 10 µs later. No PC does that, and
    the interrupts would take most of the chip's time.
    """

    def __init__(self, controller: Any, clock: Any) -> None:
        self.received = bytearray()
        self.transcript = bytearray()  # the end of all that was received
        self._to_send = bytearray()
        self._open_read: tuple[int, int] | None = None
        self._controller = controller
        self._cdc = USBCDC(controller)
        self._cdc.on_serial_data = self._on_data
        self._control_read = controller.on_endpoint_read
        controller.on_endpoint_read = self._on_read
        self._reading = True
        self._open_write: int | None = None
        self._packet_taken = clock.create_alarm(self._take_packet)
        self._finish = controller._indicate_buffer_ready
        controller._indicate_buffer_ready = self._on_buffer

    @property
    def connected(self) -> bool:
        return bool(self._cdc.dtr)

    def send(self, data: bytes) -> None:
        self._to_send += data
        self._deliver()

    def unplug(self) -> None:
        self._to_send.clear()
        self._open_read = self._open_write = None

    def set_reading(self, reading: bool) -> None:
        """A program that holds the port open and does not read leaves the chip's buffer full."""
        self._reading = reading
        self._take_packet()

    def _on_data(self, data: bytes | bytearray) -> None:
        self.received += data
        self.transcript += data
        del self.transcript[:-_TRANSCRIPT_BYTES]

    def _on_buffer(self, endpoint: int, from_host: bool) -> None:
        if from_host or endpoint == 0:
            self._finish(endpoint, from_host)
        else:
            self._open_write = endpoint
            self._packet_taken.schedule(_PACKET_US * 1000)

    def _take_packet(self) -> None:
        if self._reading and self._open_write is not None:
            endpoint, self._open_write = self._open_write, None
            self._finish(endpoint, False)

    def _on_read(self, endpoint: int, size: int) -> None:
        if endpoint == 0:
            self._control_read(endpoint, size)
        else:
            self._open_read = (endpoint, size)
            self._deliver()

    def _deliver(self) -> None:
        if self._open_read and self._to_send:
            (endpoint, size), self._open_read = self._open_read, None
            self._controller.endpoint_read_done(endpoint, self._to_send[:size], _PACKET_US)
            del self._to_send[:size]
