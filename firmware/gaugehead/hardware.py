"""The drivers of one gauge, as wired."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugehead.drivers.battery import Battery
    from gaugehead.drivers.ds3231 import Ds3231
    from gaugehead.drivers.keys import Keys
    from gaugehead.drivers.mcp23017 import Mcp23017
    from gaugehead.drivers.oled import Oled
    from gaugehead.drivers.signals import Signals
    from gaugehead.interfaces import Thermometer
    from gaugehead.press.press import Press


class Hardware:
    def __init__(self, display: "Oled", keys: "Keys", signals: "Signals") -> None:
        self.display = display
        self.keys = keys
        self.signals = signals
        self.press: Press | None = None
        self.expander: Mcp23017 | None = None
        self.clock_chip: Ds3231 | None = None
        self.battery: Battery | None = None
        self.thermometers: dict[str, Thermometer] = {}  # by place
        self.closers: list[Callable[[], None]] = []

    def battery_mv(self) -> "int | None":
        return self.battery.read_mv() if self.battery else None

    def close(self) -> None:
        if self.press:
            self.press.make_safe()
        self.signals.clear()
        while self.closers:
            self.closers.pop()()
