"""Measures the firmware's strokes on the emulated chip, with no help from the firmware."""

from dataclasses import dataclass, field

import numpy as np

from crushgauge.sim.rp2040.bench import EmulatedBench

_AWAY_MM = 0.1
_LOADED_SHARE = 0.9


@dataclass
class StrokeCost:
    """From the head leaving home until it is nearly back."""

    passes_us: list[float] = field(default_factory=list)  # from one sleep_us to the next
    allocations: list[int] = field(default_factory=list)  # their sizes
    live_heap_bytes: int | None = None  # with the load on
    dropped_samples: int | None = None


class Meter:
    def __init__(self, bench: EmulatedBench) -> None:
        self.strokes: list[StrokeCost] = []
        self.steps_us: list[float] = []  # when each pulse began
        self._bench = bench
        self._away = False
        self._dropped_before = 0
        bench.interpreter.watch_allocations(self._on_allocation)
        bench.interpreter.on_sleep = self._on_sleep
        step = bench.description["board"]["drive"]["step"]
        self._active = int(step.get("active") != "low")
        bench.pico.mcu.gpio[step["pin"]].add_listener(self._on_step_line)

    def _on_step_line(self, state: int, _before: int) -> None:
        if state == self._active:
            self.steps_us.append(self._bench.pico.now_ns / 1000)

    def _on_allocation(self, size: int) -> None:
        if self._away:
            self.strokes[-1].allocations.append(size)

    def _on_sleep(self) -> None:
        interpreter, world = self._bench.interpreter, self._bench.wiring.world()
        world.sync()
        press = world.press
        was_away, self._away = self._away, press.head_mm > _AWAY_MM
        if was_away:
            stroke = self.strokes[-1]
            stroke.passes_us.append((self._bench.pico.now_ns - interpreter.woke_ns) / 1000)
            loaded = press.load_n > _LOADED_SHARE * press.checking_load_n
            if loaded and stroke.live_heap_bytes is None:
                stroke.live_heap_bytes = interpreter.live_bytes()
            if not self._away:
                stroke.dropped_samples = world.dropped() - self._dropped_before
        elif self._away:
            self.strokes.append(StrokeCost())
            self._dropped_before = world.dropped()

    def braking_delay_ms(self, since_us: float) -> float:
        """How long after `since_us` a stepper at full speed began to slow down.

        One pass takes off a third of a step, which no single interval shows. So this fits a line
        to the pulses before and a parabola to those well into the braking, and finds when the
        two had the same speed.
        """
        times_ms = (np.array(self.steps_us) - since_us) / 1000
        steps = np.arange(len(times_ms))
        before, braking = (times_ms > -50) & (times_ms < 0), (times_ms > 10) & (times_ms < 45)
        speed = np.polyfit(times_ms[before], steps[before], 1)[0]
        half_rate, first_speed, _ = np.polyfit(times_ms[braking], steps[braking], 2)
        if half_rate > -speed / 1000:
            return float("inf")
        return float((speed - first_speed) / (2 * half_rate))
