"""MCP23017 expander, for the slow lines: keys, lamps and Digimatic requests."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import I2C, Level

_DIRECTION = 0x00
_PULL_UP = 0x0C
_PORT = 0x12
_LATCH = 0x14


class Mcp23017:
    def __init__(self, bus: "I2C", address: int) -> None:
        self._bus = bus
        self._address = address
        self._inputs = bytearray(b"\xff\xff")
        self._latch = bytearray(2)
        self._port = bytearray(2)

    def input(self, line: int) -> "Level":
        """The line's level as of the last `refresh`."""
        return lambda *_: self._port[line >> 3] >> (line & 7) & 1

    def output(self, line: int, level: int) -> "Level":
        index, mask = line >> 3, 1 << (line & 7)
        latch = self._latch
        latch[index] = latch[index] & ~mask | mask * level
        self._inputs[index] &= ~mask

        def write(level: int = 0) -> None:
            wanted = latch[index] & ~mask | mask * level
            if wanted != latch[index]:
                latch[index] = wanted
                try:
                    self._bus.writeto_mem(self._address, _LATCH, latch)
                except OSError:
                    pass  # `start` sends the latch again; without its keys the gauge stands still

        return write

    def start(self) -> bool:
        """Configure the chip. Safe to repeat, which mends one that has lost power."""
        try:
            # The latch first, so that no output flickers.
            self._bus.writeto_mem(self._address, _LATCH, self._latch)
            self._bus.writeto_mem(self._address, _PULL_UP, self._inputs)
            self._bus.writeto_mem(self._address, _DIRECTION, self._inputs)
        except OSError:
            return False
        return True

    def refresh(self) -> bool:
        try:
            self._bus.readfrom_mem_into(self._address, _PORT, self._port)
        except OSError:
            return False
        return True
