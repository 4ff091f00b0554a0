"""A stepper and screw. Each pass sends only the steps that are due, so a stall stops the motor."""

from time import sleep_ms

from gaugehead.margins import HARDEST_BRAKING_PERCENT, PLANNED_BRAKING_PERCENT
from gaugehead.press.approach import braking_speed_um_s
from gaugehead.press.drive import RegulatedDrive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.drivers.line import Line
    from gaugehead.interfaces import StepTrain, Table

_LONGEST_BATCH_US = 3000
_SEEK_UM_S = 6000
_LANDING_UM_S = 300


class Stepper(RegulatedDrive):
    def __init__(
        self, settings: "Table", train: "StepTrain", down: "Line", enable: "Line", home: "Line"
    ) -> None:
        super().__init__(settings)
        self._train = train
        self._down = down
        self._enable = enable
        self._home = home
        self._steps_per_mm: int = settings["steps_per_mm"]
        self._enable_delay_ms: int = settings["enable_delay_ms"]
        self._ramp_mm_s2: int = settings["acceleration_um_s2"] * HARDEST_BRAKING_PERCENT // 100_000
        self.brake_mm_s2 = settings["acceleration_um_s2"] * PLANNED_BRAKING_PERCENT // 100_000
        self._steps = 0  # below home
        self._owed = 0  # millionths of a step
        self._rising = self._found = False
        self._sought_nm = 0
        self.homed = home.is_active()

    def start(self) -> None:
        self._enable.set(True)
        sleep_ms(self._enable_delay_ms)
        self._down.set(True)
        self._rising = self._found = False
        self.travel_nm = self._owed = self._sought_nm = 0

    def is_sound(self) -> bool:
        return self._home.is_active()

    def move(self, speed_um_s: int, elapsed_us: int) -> None:
        if speed_um_s or self.speed_um_s:
            self.travel_nm += self._step(speed_um_s, elapsed_us)

    def retract(self, elapsed_us: int, seen_home: bool) -> bool:
        if not self._rising:
            self.move(0, elapsed_us)
            if not self.speed_um_s and not self._train.busy():
                self._down.set(False)
                self._rising = True
                self._owed = 0
            return False
        if self.homed and self._steps > 0:
            distance_um = self._steps * 1000 // self._steps_per_mm
            speed_um_s = braking_speed_um_s(distance_um, self.brake_mm_s2, self.speed_um_s)
            speed_um_s += _LANDING_UM_S
            if speed_um_s > self.return_um_s:
                speed_um_s = self.return_um_s
            self._step(speed_um_s, elapsed_us)
            return False
        if self.homed:
            self.speed_um_s = 0
            if self._train.busy():
                return False
            self.homed = self._home.is_active()
            return self.homed
        return self._seek(elapsed_us)

    def _seek(self, elapsed_us: int) -> bool:
        self._found = self._found or self._home.is_active()
        ending = self._found or self._sought_nm > self.longest_nm + 1_000_000
        self._sought_nm += self._step(0 if ending else _SEEK_UM_S, elapsed_us)
        if not ending or self.speed_um_s or self._train.busy():
            return False
        self._steps = 0
        self.homed = self._found
        return True

    def _step(self, speed_um_s: int, elapsed_us: int) -> int:
        """Ramp towards a speed in the present direction. Returns the travel sent, in nm."""
        if elapsed_us > _LONGEST_BATCH_US:
            elapsed_us = _LONGEST_BATCH_US
        change = self._ramp_mm_s2 * elapsed_us // 1000
        if speed_um_s > self.speed_um_s + change:
            speed_um_s = self.speed_um_s + change
        elif speed_um_s < self.speed_um_s - change:
            speed_um_s = self.speed_um_s - change
        self.speed_um_s = speed_um_s
        travel_nm = speed_um_s * elapsed_us // 1000
        count = self._owed + travel_nm * self._steps_per_mm
        self._owed = count % 1_000_000
        count //= 1_000_000
        if count:
            if self._rising and self.homed and count > self._steps:
                count = self._steps
            # A little early, so that batches never queue up.
            elapsed_us = (elapsed_us - (elapsed_us >> 4)) // count
            self._train.send(count, elapsed_us if elapsed_us > 10 else 10)
            self._steps += -count if self._rising else count
        return travel_nm

    def off(self) -> None:
        self._enable.set(False)
        self._train.stop()
        self.speed_um_s = 0
        if self._steps:
            self.homed = False
