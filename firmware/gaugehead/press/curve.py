"""A stroke's load against the probes' travel, and what its shape says."""

from array import array

from gaugehead.metrology.crush import div_round
from gaugehead.press.cell import FULL_BP

_POINTS = 128
_SEATED_BP = 1500
_TOUCHED_BP = 60
_LEAST_SPAN_BP = 1500


class Curve:
    def __init__(self) -> None:
        self.loads_bp = array("h", bytes(2 * _POINTS))
        self.travels_nm = array("i", bytes(4 * _POINTS))  # all crush probes together, downwards
        self.count = 0
        self.load_n = 0
        self.doubt_bp = 0  # the most that the load rose while an indicator took one reading

    def add(self, load_bp: int, travel_nm: int) -> None:
        # When it is full the last point moves on, so that the curve always has its end.
        index = self.count if self.count < _POINTS else _POINTS - 1
        self.loads_bp[index] = load_bp
        self.travels_nm[index] = travel_nm
        self.count = index + 1

    def compression_nm(self) -> "int | None":
        """The travel that the full load causes once seated, by least squares; None if unseen."""
        loads_bp, travels_nm = self.loads_bp, self.travels_nm
        end = self.count - 1
        count = xs = ys = xx = xy = widest = 0
        for index in range(self.count):
            if loads_bp[index] >= _SEATED_BP:
                # From the last point, and coarser, so that the sums mostly stay small ints.
                x = loads_bp[end] - loads_bp[index] >> 2
                y = travels_nm[end] - travels_nm[index] >> 5
                count += 1
                xs += x
                ys += y
                xx += x * x
                xy += x * y
                if x > widest:
                    widest = x
        if widest << 2 < _LEAST_SPAN_BP:
            return None
        return div_round((count * xy - xs * ys) * FULL_BP << 3, count * xx - xs * xs)

    def seating_nm(self) -> int:
        """The travel from the first touch until a shell has seated."""
        touched_nm = None
        for index in range(self.count):
            if touched_nm is None and self.loads_bp[index] >= _TOUCHED_BP:
                touched_nm = self.travels_nm[index]
            if touched_nm is not None and self.loads_bp[index] >= _SEATED_BP:
                return self.travels_nm[index] - touched_nm
        return 0
