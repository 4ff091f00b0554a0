"""One load cell during a stroke: its samples as parts of the checking load, and their sanity."""

from gaugehead.margins import SILENT_CONVERSIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Converter
    from gaugehead.press.scale import Scale

FULL_BP = 10_000  # the checking load

_CLIPPED = 0x7FFFFF
_FROZEN_REPEATS = 4  # noise is tens of counts, so five equal codes are no accident
_REST_BP = 300  # how far the tare may lie from the calibrated zero
_REST_PART_OF_CAPACITY = 20  # the same, before there is a calibration


class Cell:
    def __init__(self, converter: "Converter", nameplate: "Scale") -> None:
        self.converter = converter
        self.nameplate = nameplate
        self.span = 1
        self.counts = 0
        self.load_bp = 0
        self.doubtful = False  # the last sample was wild and has been left out
        self.problem: str | None = None

    def begin(self, scale: "Scale", load_n: int, limit_bp: int, jump_bp: int) -> bool:
        """Get ready for a stroke. `jump_bp` is the most that the load can change in one sample."""
        self._zero = scale.zero_counts
        self.span = span = scale.counts_at(load_n * 1000)
        # Shifted, so that the product with FULL_BP stays a small int up to three times the load.
        self._shift = 0
        while span >> self._shift >= 0x8000:
            self._shift += 1
        self._divisor = span >> self._shift
        self._rest = span * _REST_BP // FULL_BP
        if self._zero is None:
            self._rest = self.nameplate.counts[0] // _REST_PART_OF_CAPACITY
        self._limit = span * limit_bp // FULL_BP
        self._jump = span * jump_bp // FULL_BP
        self.tare = self._zero or 0
        self._highest = self.tare + self._limit + (self._rest if self._zero is None else 0)
        self._period_us = self.converter.period_us
        self._silent_us = self._repeats = self.load_bp = 0
        self._last: int | None = None
        self.doubtful = False
        self.problem = None
        return self.converter.start()

    def set_tare(self, counts: int) -> bool:
        """False if the cell is not at rest. The hard limit keeps to the calibrated zero."""
        if abs(counts - (self._zero or 0)) > self._rest:
            return False
        self.tare = counts
        self.load_bp = 0
        if self._zero is None:
            self._highest = counts + self._limit
        return True

    def sample(self, elapsed_us: int) -> bool:
        """Take the converter's result. True if `load_bp` is new; `problem` says what is wrong."""
        counts = self.converter.read()
        silent_us = self._silent_us + elapsed_us
        if counts is None:
            self._silent_us = silent_us
            if silent_us > SILENT_CONVERSIONS * self._period_us:
                self.problem = "load-silent"
            return False
        self._silent_us = 0
        clipped = not -_CLIPPED < counts < _CLIPPED
        if counts != self._last:
            self._repeats = 0
        elif not clipped:
            self._repeats += 1
            if self._repeats >= _FROZEN_REPEATS:
                self.problem = "load-frozen"
                return False
        self.problem = None
        jump = self._jump * (1 + self.doubtful + silent_us // (2 * self._period_us))
        if self._last is None and not clipped:
            self.counts = counts  # the first sample has nothing to jump from
        self._last = counts
        if clipped or counts > self._highest or not -jump <= counts - self.counts <= jump:
            if not self.doubtful:
                self.doubtful = True
                return False
            if clipped:
                self.problem = "load-saturated"
                return False
            self.problem = "load-unstable"
        self.doubtful = False
        if counts > self._highest:
            self.problem = "overload"
        self.counts = counts
        counts = counts - self.tare >> self._shift
        if counts > 3 * self._divisor:
            counts = 3 * self._divisor
        self.load_bp = (counts * FULL_BP + (self._divisor >> 1)) // self._divisor
        return True
