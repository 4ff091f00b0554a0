"""MCP4725 12-bit DAC. It keeps its last value through a reset of the board."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import I2C


class Mcp4725:
    def __init__(self, bus: "I2C", address: int) -> None:
        self._bus = bus
        self._address = address
        self._packet = bytearray(2)

    def start(self) -> None:
        """Nothing to set up: every fast write also wakes the output."""

    def write(self, code: int) -> None:
        packet = self._packet
        packet[0] = code >> 8
        packet[1] = code & 0xFF
        # On rp2 a refused data byte shows only in the count.
        if self._bus.writeto(self._address, packet) != 2:
            raise OSError
