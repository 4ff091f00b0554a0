"""The hydraulic flow valve and the pneumatic on/off valve, each with its cylinder."""

from crushgauge.sim.model.chance import Chance
from crushgauge.sim.model.press import STRIDE_US, Drive, Press

_FULL_SPEED_MM_S = 20
_LAG_S = 0.030
_LEAK_MM_S = 0.005
_RELIEF = 1.2

_AIR_SPEED_MM_S = 15
_FILL_S = 0.25
_VENT_S = 0.1


def _decay(time_constants: float) -> float:
    """exp(-x) for a small x, without a maths library, whose last bit differs between builds."""
    even = 1 + time_constants * time_constants / 12
    return (even - time_constants / 2) / (even + time_constants / 2)


class FlowValve(Drive):
    def __init__(self, press: Press, chance: Chance, reverse: bool) -> None:
        super().__init__(press)
        self.dead_band_mm_s = 2 * (1 + chance.within(0.1))
        self.gain = 1 + chance.within(0.1)
        self._span_mm_s = -_FULL_SPEED_MM_S if reverse else _FULL_SPEED_MM_S
        self._command_mm_s = 0.0
        self._target_mm_s = 0.0

    def command(self, share: float) -> None:
        """The DAC's output, as a share of the valve's input range."""
        self._command_mm_s = (2 * share - 1) * self._span_mm_s
        self.wake()

    def wake(self) -> None:
        opening = abs(self._command_mm_s) - self.dead_band_mm_s
        target = 0.0
        if not self.enabled:
            self.press.recorder.told(False)
        elif opening > 0:
            down = self._command_mm_s > 0
            self.press.recorder.told(down)
            if not self.failed:
                target = self.gain * (opening if down else -opening)
        self._target_mm_s = target
        self.stride_us = STRIDE_US

    def advance(self, start_us: int, end_us: int) -> float:
        press = self.press
        seconds = (end_us - start_us) / 1e6
        target = self._target_mm_s
        gap = self.speed_mm_s - target
        left = _decay(seconds / _LAG_S)
        self.speed_mm_s = target + gap * left
        share = press.load_n / press.checking_load_n
        head_mm = press.head_mm + (target - _LEAK_MM_S * share) * seconds
        head_mm += gap * _LAG_S * (1 - left)
        if share > 1.05:
            head_mm = min(head_mm, press.head_at(_RELIEF * press.checking_load_n))
        if head_mm <= 0:
            head_mm = 0.0
            if target <= 0:
                self.speed_mm_s = 0.0
                self.stride_us = 0
        elif not target and abs(gap) < 1e-4:
            self.speed_mm_s = 0.0
            self.stride_us = 20_000 if share > 0.001 else 0
        return head_mm


class AirValve(Drive):
    loads_twice = True

    def __init__(self, press: Press, chance: Chance) -> None:
        super().__init__(press)
        self.regulator = 1.0  # as a share of the checking load
        self._regulator_error = chance.within(0.003)

    def wake(self) -> None:
        self.press.recorder.told(self.enabled)
        self.stride_us = 4000

    def advance(self, start_us: int, end_us: int) -> float:
        press = self.press
        seconds = (end_us - start_us) / 1e6
        head_mm = press.head_mm
        if self.enabled and not self.failed:
            if head_mm < press.seated_mm:
                self.speed_mm_s = _AIR_SPEED_MM_S
                return min(head_mm + _AIR_SPEED_MM_S * seconds, press.seated_mm)
            load_n = press.checking_load_n * self.regulator * (1 + self._regulator_error)
            goal_mm = max(press.head_at(load_n), press.seated_mm)
            if abs(goal_mm - head_mm) < 1e-6:
                self.stride_us = 0
            return goal_mm + (head_mm - goal_mm) * _decay(seconds / _FILL_S)
        self.speed_mm_s = -max(_AIR_SPEED_MM_S, (head_mm - press.contact_mm) / _VENT_S)
        head_mm += self.speed_mm_s * seconds
        if head_mm <= 0:
            self.stride_us = 0
            return 0.0
        return head_mm
