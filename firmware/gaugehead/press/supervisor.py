"""The pass that every motion is made of: wait for the converter, then check all that can stop it.

Nothing in a pass allocates until it raises, because a collection would last 25 ms. MicroPython
puts a call's frame in the heap if its locals and stack need more than 11 words, which is why the
functions of a pass are small. They also avoid min() and max(), which cost 25 µs each.
"""

from time import sleep_us, ticks_diff, ticks_us

from gaugehead.drivers.keys import BACK_MASK
from gaugehead.faults import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Guide
    from gaugehead.press.press import Press

_POLL_US = 50
_KEYS_EVERY_US = 20_000


class Supervisor:
    def __init__(self, press: "Press", guide: "Guide | None") -> None:
        self._drive = press.drive
        self._first = press.cells[0]
        self._second = press.cells[1] if len(press.cells) > 1 else None
        self._stops = press.stops
        self._feed = press.watchdog.feed
        self._keys = press.keys
        self._guide = guide
        period_us = self._first.converter.period_us
        self._paced = period_us <= self._drive.tick_us
        # The converter's oscillator may be 2 % fast.
        self._due_us = period_us - (period_us >> 4) if self._paced else self._drive.tick_us
        self._overdue_us = period_us + (period_us >> 2)
        self._last_us = ticks_us()
        self._keys_due_us = 0
        self.elapsed_us = self.time_us = 0  # since the last pass, and since the first
        self.load_bp = self.least_bp = 0  # on the face with the most, and the least
        self.doubtful = False
        self.problem: str | None = None
        self.held_keys = self._keys.held()
        self.pressed_keys = 0  # since this was last cleared
        self.cue = 0
        self.spare = True  # whether this pass has time left for the probes

    def restart(self) -> None:
        """Count time from now."""
        self._last_us = ticks_us()

    def run_pass(self) -> bool:
        """True if the load is new. Raises Fault, with the drive off, if a stop input is open."""
        self._wait()
        self._check_stops()
        cell = self._first
        fresh = cell.sample(self.elapsed_us)
        self.load_bp = self.least_bp = cell.load_bp
        self.doubtful = cell.doubtful
        self.problem = cell.problem
        second = self._second
        if second:
            second.sample(self.elapsed_us)
            if second.load_bp > cell.load_bp:
                self.load_bp = second.load_bp
            else:
                self.least_bp = second.load_bp
            self.doubtful = cell.doubtful or second.doubtful
            self.problem = cell.problem or second.problem
        self._feed()
        if self.time_us >= self._keys_due_us:
            self.spare = False
            self._keys_due_us = self.time_us + _KEYS_EVERY_US
            held = self._keys.held()
            self.pressed_keys |= held & ~self.held_keys
            self.held_keys = held
        elif not self._guide:
            self.spare = True
        else:
            # Never drawing twice running leaves the probes a pass at least every 8 ms.
            self.spare = not (fresh or self.spare and self._guide.update(self.cue, self.load_bp))
        return fresh

    def _wait(self) -> None:
        last_us = self._last_us
        wait_us = self._due_us - ticks_diff(ticks_us(), last_us)
        if wait_us > 0:
            sleep_us(wait_us)
        if self._paced:
            converter = self._first.converter
            while not converter.is_ready() and ticks_diff(ticks_us(), last_us) < self._overdue_us:
                sleep_us(_POLL_US)
        self._last_us = now_us = ticks_us()
        self.elapsed_us = elapsed_us = ticks_diff(now_us, last_us)
        self.time_us += elapsed_us

    def _check_stops(self) -> None:
        for line, code in self._stops:
            if line.level() == line.active_level:
                self._drive.off()
                raise Fault(code)

    def run_guarded_pass(self, deadline_us: int) -> bool:
        """A pass of the way down, which any trouble with the load, the time or BACK ends."""
        fresh = self.run_pass()
        if self.problem:
            self.abort(self.problem)
        if self.time_us > deadline_us:
            self.abort("timeout")
        if self.pressed_keys & BACK_MASK:
            self.abort("cancelled")
        return fresh

    def abort(self, code: str) -> None:
        # Braking comes first: raising allocates.
        self._drive.move(0, self.elapsed_us)
        raise Fault(code)
