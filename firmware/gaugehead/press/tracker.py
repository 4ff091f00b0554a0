"""Follows the crush probes through a stroke, to draw its curve and to catch a probe that sticks."""

from gaugehead.metrology.crush import div_round

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Probe
    from gaugehead.press.curve import Curve
    from gaugehead.press.drive import Drive

_TOUCH_BP = 60
_LOAD_STEP_BP = 150
_MARK_US = 32_000
_MOST_FREE_POINTS = 60
_RISEN_NM = 50_000
_MOVED_NM = 30_000


class Tracker:
    def __init__(self, probes: "list[Probe]", curve: "Curve", drive: "Drive") -> None:
        self._drive = drive
        self._probes = probes
        self._curve = curve
        self._slow = [probe for probe in probes if not probe.counting]
        self._answered = 0  # a bit for each slow probe
        self._all_answered = (1 << len(self._slow)) - 1
        self._start_nm = [0] * len(probes)
        self._lowest_nm = [0] * len(probes)
        self._asked_bp = self._drawn_bp = self._mark_us = self._mark_nm = 0
        self._speeds_um_s = [0, 0, 0]
        self._marks = 0
        self.counting = not self._slow
        # The drive's commanded travel at the first touch, and when the probes last moved before it.
        self.contact_nm = self.moving_nm = 0
        for probe in probes:
            probe.restart()

    def poll(self) -> bool:
        """True when every probe has a new position."""
        bit = 1
        for probe in self._slow:
            if probe.poll():
                self._answered |= bit
            bit <<= 1
        if self._answered != self._all_answered:
            return False
        self._answered = 0
        for probe in self._probes:
            if probe.counting:
                probe.poll()
        return True

    def problem(self) -> "str | None":
        for probe in self._slow:
            if probe.problem:
                return probe.problem
        return None

    def mark_start(self, time_us: int) -> None:
        self._mark_us = time_us
        self._remember(self._start_nm)
        self._curve.add(0, 0)

    def mark_lowest(self, load_bp: int) -> None:
        self._remember(self._lowest_nm)
        self._curve.add(load_bp, self.travel_nm())

    def travel_nm(self) -> int:
        """Of all probes together, downwards."""
        travel_nm = 0
        for index in range(len(self._probes)):
            travel_nm += self._start_nm[index] - self._probes[index].position_nm
        return travel_nm

    def follow(self, load_bp: int, time_us: int) -> None:
        """One pass of the way down."""
        first_touch = load_bp >= _TOUCH_BP and not self.contact_nm
        if first_touch:
            self.contact_nm = self._drive.travel_nm + 1
        if self._slow:
            if self.poll():
                # The indicator took its reading at some time since it was asked.
                if abs(load_bp - self._drawn_bp) >= _LOAD_STEP_BP or load_bp < _TOUCH_BP:
                    self._draw(load_bp + self._asked_bp >> 1)
                if load_bp - self._asked_bp > self._curve.doubt_bp:
                    self._curve.doubt_bp = load_bp - self._asked_bp
                self._asked_bp = load_bp
        elif load_bp >= _TOUCH_BP:
            if load_bp - self._drawn_bp >= _LOAD_STEP_BP or first_touch:
                self.poll()
                self._draw(load_bp)
        elif time_us - self._mark_us >= _MARK_US and not self.contact_nm:
            self._mark(time_us)

    def _mark(self, time_us: int) -> None:
        self.poll()
        travel_nm = self._draw(0) // len(self._probes)
        if abs(travel_nm - self._mark_nm) > _MOVED_NM:
            self.moving_nm = self._drive.travel_nm
        self._marks += 1
        speed_um_s = (travel_nm - self._mark_nm) * 125 // (time_us - self._mark_us >> 3)
        self._speeds_um_s[self._marks % 3] = speed_um_s
        self._mark_us = time_us
        self._mark_nm = travel_nm

    def contact_speed_um_s(self) -> int:
        """0 if unseen. The highest of three, since a slow converter shows the touch late."""
        return max(self._speeds_um_s)

    def unloaded(self) -> None:
        self._drawn_bp = self._asked_bp = 0

    def least_rise_nm(self) -> int:
        """How far the laziest probe has come up since the reading."""
        least_nm = 0x3FFFFFFF
        for index in range(len(self._probes)):
            least_nm = min(least_nm, self._probes[index].position_nm - self._lowest_nm[index])
        return least_nm

    def has_risen(self) -> bool:
        return self.least_rise_nm() >= _RISEN_NM

    def rise_problem(self) -> "str | None":
        """A probe that stuck at any time before the reading is still stuck now."""
        if self.has_risen():
            return None
        return "probe-reversed" if self.least_rise_nm() <= -_RISEN_NM else "probe-stuck"

    def is_at_start(self, within_nm: int) -> bool:
        for index in range(len(self._probes)):
            if abs(self._probes[index].position_nm - self._start_nm[index]) > within_nm:
                return False
        return True

    def mean_travel_nm(self) -> int:
        return div_round(self.travel_nm(), len(self._probes))

    def _draw(self, load_bp: int) -> int:
        self._drawn_bp = load_bp
        travel_nm = self.travel_nm()
        if load_bp >= _TOUCH_BP or self._curve.count < _MOST_FREE_POINTS:
            self._curve.add(load_bp, travel_nm)
        return travel_nm

    def _remember(self, positions_nm: list[int]) -> None:
        for index in range(len(self._probes)):
            positions_nm[index] = self._probes[index].position_nm
