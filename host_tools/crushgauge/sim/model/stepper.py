"""A stepper motor and screw that lose steps when asked for too much."""

from crushgauge.sim.model.press import STRIDE_US, Drive, Press

STEP_MM = 0.0015625
TOP_SPEED_MM_S = 25
ACCELERATION_MM_S2 = 200
BACKLASH_MM = 0.020
OVERTRAVEL_MM = 1.5

_PULL_IN_MM_S = 2  # a motor that has slipped catches pulses slower than this
_MARK_US = 5000
_MARKS = 9
_JITTER_S = 0.001


class Stepper(Drive):
    def __init__(self, press: Press) -> None:
        super().__init__(press)
        self.down = False
        self.stepped = 0  # pulses received, downwards less upwards
        self.slips = 0
        self.free_us = 0  # when the last queued batch ends
        self._batches: list[list[int]] = []
        self._commanded = 0
        self._marks: list[tuple[int, int]] = []
        self._mark_us = 0
        self._slipping = False
        self._heading = 0
        press.head_mm = self._motor_mm = -0.02

    def queue(self, count: int, period_us: int) -> None:
        now = self.press.time_us
        if not self.stride_us:
            self.wake()
        start = self.free_us if self.free_us > now else now
        self._batches.append([start, count, period_us])
        self.free_us = start + count * period_us

    def stop(self) -> None:
        self._batches = []
        self.free_us = self.press.time_us

    def wake(self) -> None:
        self._heading = 0
        if not self.stride_us:
            now = self.press.time_us
            self._marks = [(now + age * _MARK_US, self._commanded) for age in range(1 - _MARKS, 1)]
            self._mark_us = now + _MARK_US
            self.stride_us = STRIDE_US

    def advance(self, start_us: int, end_us: int) -> float:
        batches = self._batches
        steps = 0
        while batches:
            batch = batches[0]
            next_us, left, period_us = batch
            if next_us > end_us:
                break
            count = (end_us - next_us) // period_us + 1
            if count < left:
                batch[0] = next_us + count * period_us
                batch[1] = left - count
                steps += count
                break
            steps += left
            batches.pop(0)
        if steps:
            heading = 1 if self.down else -1
            steps *= heading
            self.stepped += steps
            if self.enabled:
                self._commanded += steps
                if heading != self._heading:
                    self._heading = heading
                    self.press.recorder.told(self.down)
                if not (self._slipping or self.failed):
                    self._motor_mm += steps * STEP_MM
        if self._slipping and self.speed_mm_s:
            self._coast((end_us - start_us) / 1e6)
        if end_us >= self._mark_us:
            self._judge(end_us)
        motor_mm = self._motor_mm
        head_mm = self.press.head_mm
        if motor_mm < head_mm:
            if motor_mm < -OVERTRAVEL_MM:
                self._motor_mm = motor_mm = -OVERTRAVEL_MM
            return motor_mm
        motor_mm -= BACKLASH_MM
        return motor_mm if motor_mm > head_mm else head_mm

    def _coast(self, seconds: float) -> None:
        speed = 0.0 if self.failed else self.speed_mm_s
        seconds = min(seconds, abs(speed) / ACCELERATION_MM_S2)
        after = speed - seconds * (ACCELERATION_MM_S2 if speed > 0 else -ACCELERATION_MM_S2)
        self._motor_mm += (speed + after) / 2 * seconds
        self.speed_mm_s = after if abs(after) > 1e-9 else 0.0

    def _judge(self, now_us: int) -> None:
        """Pulses come in batches, so speed is judged over 10 ms and its change over 10 and 20."""
        marks = self._marks
        marks.pop(0)
        marks.append((now_us, self._commanded))
        self._mark_us = now_us + _MARK_US
        position = self._commanded
        for span in (4, 2):
            first_us, first = marks[-1 - 2 * span]
            middle_us, middle = marks[-1 - span]
            before = (middle - first) * (1e6 * STEP_MM) / (middle_us - first_us)
            speed = (position - middle) * (1e6 * STEP_MM) / (now_us - middle_us)
            window_s = (now_us - first_us) / 2e6
            fastest = max(abs(speed), abs(before))
            slack = (2 * STEP_MM + _JITTER_S * fastest) / window_s
            if not self._slipping and (
                abs(speed - before) > ACCELERATION_MM_S2 * window_s + slack
                or abs(speed) > TOP_SPEED_MM_S + slack / 2
            ):
                self._slipping = True
                self.slips += 1
                self.speed_mm_s = before
        if not self._slipping:
            self.speed_mm_s = speed
        elif not self.speed_mm_s and fastest < _PULL_IN_MM_S:
            self._slipping = False
        idle = position == middle and not (self._slipping or self._batches)
        if idle and all(mark[1] == position for mark in marks):
            self.stride_us = self._heading = 0
