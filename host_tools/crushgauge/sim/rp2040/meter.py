"""Measures the firmware's strokes on the emulated chip, with no help from the firmware."""

from dataclasses import dataclass, field

import numpy as np

from crushgauge.sim.rp2040.bench import EmulatedBench

_AWAY_MM = 0.1
_LOADED_SHARE = 0.9
_WATCHDOG_CONTROL = 0


@dataclass
class StrokeCost:
    """From the head leaving home until it is nearly back, or the firmware has ended the motion."""

    passes_us: list[float] = field(default_factory=list)  # from one sleep_us to the next
    allocations: list[int] = field(default_factory=list)  # their sizes
    live_heap_bytes: int | None = None  # with the load on
    dropped_samples: int = 0


class Meter:
    def __init__(self, bench: EmulatedBench) -> None:
        self.strokes: list[StrokeCost] = []
        self.steps_us: list[float] = []  # when each pulse began
        self._bench = bench
        self._away = self._running = False
        self._allocated: list[int] = []  # in the present pass
        self._dropped_before = 0
        bench.interpreter.watch_allocations(self._allocated.append)
        watchdog = bench.pico.mcu.watchdog
        self._write_watchdog, watchdog.write_uint32 = watchdog.write_uint32, self._on_watchdog_write
        bench.interpreter.on_sleep = self._on_sleep
        step = bench.description["board"]["drive"]["step"]
        self._active = int(step.get("active") != "low")
        bench.pico.mcu.gpio[step["pin"]].add_listener(self._on_step_line)

    def _on_step_line(self, state: int, _before: int) -> None:
        if state == self._active:
            self.steps_us.append(self._bench.pico.now_ns / 1000)

    def _on_watchdog_write(self, offset: int, value: int) -> None:
        # A hand is still unscrewing when the firmware ends the motion by relaxing its watchdog.
        if offset == _WATCHDOG_CONTROL:
            self._running = False
        self._write_watchdog(offset, value)

    def _on_sleep(self) -> None:
        interpreter, world = self._bench.interpreter, self._bench.wiring.world()
        world.sync()
        press = world.press
        if self._running:
            stroke = self.strokes[-1]
            stroke.passes_us.append((self._bench.pico.now_ns - interpreter.woke_ns) / 1000)
            stroke.allocations += self._allocated
            stroke.dropped_samples = world.dropped() - self._dropped_before
            loaded = press.load_n > _LOADED_SHARE * press.checking_load_n
            if loaded and stroke.live_heap_bytes is None:
                stroke.live_heap_bytes = interpreter.live_bytes()
        self._allocated.clear()
        was_away, self._away = self._away, press.head_mm > _AWAY_MM
        if self._away != was_away:
            self._running = self._away
            if self._away:
                self.strokes.append(StrokeCost())
                self._dropped_before = world.dropped()

    def braking_delay_ms(self, since_us: float) -> float:
        """How long after `since_us` a stepper at full speed began to slow down.

        One pass takes off a third of a step, which no single interval shows. So this fits a line
        to the pulses before and a parabola to those well into the braking, and finds when the
        two had the same speed. Speed falls in stairs, whose first edge is half a pass after that.
        """
        times_ms = (np.array(self.steps_us) - since_us) / 1000
        steps = np.arange(len(times_ms))
        before, braking = (times_ms > -50) & (times_ms < 0), (times_ms > 10) & (times_ms < 45)
        speed = np.polyfit(times_ms[before], steps[before], 1)[0]
        half_rate, first_speed, _ = np.polyfit(times_ms[braking], steps[braking], 2)
        if half_rate > -speed / 1000:
            return float("inf")
        pass_ms = 1000 / self._bench.description["gauge"]["cells"][0]["rate_hz"]
        return float((speed - first_speed) / (2 * half_rate) + pass_ms / 2)
