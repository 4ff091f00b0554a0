"""The PC's end of the emulated chip's USB serial port."""

from typing import Any

from rp2040py.usb.cdc import USBCDC

_PACKET_US = 53  # 19 packets of 64 bytes fit a full-speed frame


class UsbHost:
    """Sends only when it has something to send.

    rp2040py's own host answers every read with an empty packet 10 µs later. No PC does that, and
    the interrupts would take most of the chip's time.
    """

    def __init__(self, controller: Any) -> None:
        self.received = bytearray()
        self._to_send = bytearray()
        self._open_read: tuple[int, int] | None = None
        self._controller = controller
        self._cdc = USBCDC(controller)
        self._cdc.on_serial_data = self.received.extend
        self._control_read = controller.on_endpoint_read
        controller.on_endpoint_read = self._on_read

    @property
    def connected(self) -> bool:
        return bool(self._cdc.dtr)

    def send(self, data: bytes) -> None:
        self._to_send += data
        self._deliver()

    def unplug(self) -> None:
        self._to_send.clear()
        self._open_read = None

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
