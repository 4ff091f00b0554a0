"""An on/off valve. Off vents the cylinder, and a spring takes the head home."""

from gaugehead.press.drive import Drive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.drivers.line import Line


class OnOffValve(Drive):
    powered = True
    tick_us = 4000

    def __init__(self, enable: "Line") -> None:
        self._enable = enable

    def move(self, speed_um_s: int, elapsed_us: int) -> None:
        if speed_um_s:
            self._enable.set(True)

    def retract(self, elapsed_us: int, seen_home: bool) -> bool:
        self.off()
        return True

    def off(self) -> None:
        self._enable.set(False)
