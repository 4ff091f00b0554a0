"""A proportional flow valve behind a DAC. Home is the cylinder's end stop."""

from gaugehead.faults import Fault
from gaugehead.press.drive import RegulatedDrive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.drivers.line import Line
    from gaugehead.interfaces import Dac, Table

_CENTRE = 2048


class ProportionalValve(RegulatedDrive):
    blind = True

    def __init__(self, settings: "Table", dac: "Dac", enable: "Line") -> None:
        super().__init__(settings)
        self._dac = dac
        self._enable = enable
        self._full_um_s: int = settings["full_speed_um_s"]
        self._sign = -1 if settings["reverse"] else 1
        self.lag_us = settings["lag_ms"] * 1000
        self.dead_band_um_s = settings["dead_band_um_s"]
        self.creep_um_s = max(self.dead_band_um_s // 8, self.creep_um_s)
        self._code = -1
        self._to_go_nm: int | None = None

    def is_sound(self) -> bool:
        try:
            self._dac.start()
            self._dac.write(_CENTRE)
        except OSError:
            return False
        self._code = _CENTRE
        return True

    def start(self) -> None:
        # The DAC may still hold a command from before a reset.
        if not self.is_sound():
            raise Fault("dac-silent")
        self._to_go_nm = None
        self.travel_nm = 0
        self._enable.set(True)

    def move(self, speed_um_s: int, elapsed_us: int) -> None:
        self.travel_nm += self.speed_um_s * elapsed_us // 1000
        self.speed_um_s = speed_um_s
        opening = 0
        if speed_um_s:
            opening = (abs(speed_um_s) + self.dead_band_um_s) * _CENTRE // self._full_um_s
            opening = min(opening, _CENTRE - 1) * self._sign
        code = _CENTRE + opening if speed_um_s > 0 else _CENTRE - opening
        if code != self._code:
            self._write(code)

    def _write(self, code: int) -> None:
        try:
            self._dac.write(code)
        except OSError:
            self._enable.set(False)
            self.homed = False
            raise Fault("dac-silent")
        self._code = code

    def retract(self, elapsed_us: int, seen_home: bool) -> bool:
        if self._to_go_nm is None:
            # With no switch, go further than needed unless the probes see the head arrive.
            lowest_nm = self.travel_nm if self.homed else self.longest_nm
            self._to_go_nm = lowest_nm + lowest_nm // 3 + 1_000_000
        self._to_go_nm -= self.return_um_s * elapsed_us // 1000
        if seen_home or self._to_go_nm <= 0:
            self.move(0, elapsed_us)
            self.travel_nm = 0
            self.homed = True
            return True
        self.move(-self.return_um_s, elapsed_us)
        return False

    def off(self) -> None:
        self._enable.set(False)
        if self.travel_nm or self.speed_um_s:
            self.homed = False
        self.speed_um_s = 0
        if self._code != _CENTRE:
            self.is_sound()  # if the DAC is silent, the enable line has centred the valve
