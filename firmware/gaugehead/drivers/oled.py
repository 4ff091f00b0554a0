"""What the 128 x 64 OLED controllers share. A missing screen never raises."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import I2C

# Clock, 64 rows, no offset, start line, orientation, row wiring, show RAM, not inverted.
_SHARED_SET_UP = b"\xd5\x80\xa8\x3f\xd3\x00\x40\xa1\xc8\xda\x12\xa4\xa6"
_BRIGHT = 0xCF
_DIM = 0x01


class Oled:
    """Both chips are written a page at a time."""

    set_up = b""
    first_column = 0

    def __init__(self, bus: "I2C", address: int) -> None:
        self._bus = bus
        self._address = address
        self._position = bytearray(4)
        self._contrast = _BRIGHT
        self.answering = False

    def show(self, frame: bytearray) -> None:
        started = self.answering
        if not started and not self._command(self.set_up + _SHARED_SET_UP):
            return
        view = memoryview(frame)
        try:
            for page in range(8):
                self._seek(page, 0)
                self._bus.writevto(self._address, (b"\x40", view[page * 128 : page * 128 + 128]))
        except OSError:
            self.answering = False
            return
        if not started:
            self._command(bytes((0x81, self._contrast, 0xAF)))

    def patch(self, page: int, column: int, packet: "bytes | bytearray") -> None:
        """Write a few columns without allocating. The packet starts with the control byte 0x40."""
        if self.answering:
            try:
                self._seek(page, column)
                self._bus.writeto(self._address, packet)
            except OSError:
                self.answering = False

    def dim(self, dimmed: bool) -> None:
        """Set the brightness, which also finds out whether the screen is still there."""
        self._contrast = _DIM if dimmed else _BRIGHT
        if self.answering:
            self._command(bytes((0x81, self._contrast)))

    def _seek(self, page: int, column: int) -> None:
        column += self.first_column
        position = self._position
        position[1] = 0xB0 + page
        position[2] = column & 0x0F
        position[3] = 0x10 | column >> 4
        self._bus.writeto(self._address, position)

    def _command(self, commands: bytes) -> bool:
        try:
            self._bus.writeto(self._address, b"\x00" + commands)
            self.answering = True
        except OSError:
            self.answering = False
        return self.answering


class Ssd1306(Oled):
    set_up = b"\xae\x8d\x14\x20\x02\xd9\xf1\xdb\x30"  # off, charge pump, page mode, precharge


class Sh1106(Oled):
    set_up = b"\xae\xad\x8b"  # off, converter on
    first_column = 2
