"""The press as procedures see it. However a motion ends, it ends in `make_safe`."""

from time import sleep_ms

from gaugehead.faults import Fault
from gaugehead.metrology.crush import div_round
from gaugehead.metrology.limits import APPROACH_UM_S
from gaugehead.press import homeward
from gaugehead.press.cell import FULL_BP
from gaugehead.press.curve import Curve
from gaugehead.press.drive import RegulatedDrive
from gaugehead.press.plan import RELEASE, STOP, Outcome
from gaugehead.press.stroke import Stroke
from gaugehead.press.supervisor import Supervisor
from gaugehead.press.tracker import Tracker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugehead.drivers.keys import Keys
    from gaugehead.drivers.line import Line
    from gaugehead.interfaces import Guide, Probe, Watchdog
    from gaugehead.press.cell import Cell
    from gaugehead.press.drive import Drive
    from gaugehead.press.plan import Plan

# After these nothing may move until a key is pressed.
_HALTING = ("estop", "guard-open", "dac-silent", "drive-reversed")
_LOST = ("drive-stall", "load-not-reached", "load-unstable", "overload", "no-load")
_UNSTEERED_JUMP_BP = 2500
_NOISE_JUMP_BP = 60
_BACKLASH_NM = 200_000
_COASTING_MS = 300  # a motor that is still turning would not catch its steps


class Press:
    def __init__(
        self,
        drive: "Drive",
        cells: "list[Cell]",
        probes: "list[Probe]",
        tilts: "list[Probe]",
        stops: "list[tuple[Line, str]]",
        keys: "Keys",
        watchdog: "Watchdog",
        timeout_s: int,
    ) -> None:
        self.drive = drive
        self.cells = cells
        self.probes = probes
        self.tilts = tilts
        self.stops = stops
        self.keys = keys
        self.watchdog = watchdog
        self.timeout_us = timeout_s * 1_000_000
        self.guide: Guide | None = None
        self.stroke_type = Stroke
        self.curve = Curve()
        self._outcome = Outcome([])
        self._has_returned = False

    def make_safe(self) -> None:
        self.drive.off()
        self.watchdog.relax()
        for probe in self.probes + self.tilts:
            probe.rest()

    def check_stops(self) -> None:
        for line, code in self.stops:
            if line.is_active():
                raise Fault(code)

    def home(self, plan: "Plan") -> None:
        """Raise the head from wherever it is. `plan` only scales the cells. Raises Fault."""
        self.drive.lose_position()
        fault = self._safely(self._home, plan)
        if fault:
            raise Fault(fault)

    def stroke(self, plan: "Plan") -> Outcome:
        """Press, read and return. A void stroke comes back with its `fault` set."""
        self._outcome = Outcome([])
        fault = None if self.drive.homed else "not-home"
        fault = fault or self._safely(self._stroke, plan)
        outcome = self._outcome
        outcome.fault = outcome.fault or fault
        if fault in ("interrupt", "exception") and not self.drive.homed:
            sleep_ms(_COASTING_MS)
            self._safely(self._home, plan)
        for level in outcome.levels:
            for index, cell in enumerate(self.cells):
                level.loads_bp[index] = div_round(level.counts[index] * FULL_BP, cell.span)
        return outcome

    def needs_pause(self) -> bool:
        """An indicator is too slow to draw a fast stroke's curve, so it is read at half load."""
        return isinstance(self.drive, RegulatedDrive) and not all(p.counting for p in self.probes)

    def compression_nm(self, outcome: Outcome) -> int:
        """The travel that the full load causes, the frame's included. Raises the stroke's Fault."""
        if outcome.fault:
            raise Fault(outcome.fault, outcome.detail)
        if len(outcome.levels) > 1:
            half, full = outcome.levels
            faces = len(self.probes)
            travel_nm = sum(half.positions_nm[:faces]) - sum(full.positions_nm[:faces])
            return div_round(travel_nm * FULL_BP * faces, sum(full.loads_bp) - sum(half.loads_bp))
        compression_nm = self.curve.compression_nm()
        if compression_nm is None:
            raise Fault("no-curve")
        return compression_nm

    def _safely(self, motion: "Callable[[Plan], None]", plan: "Plan") -> "str | None":
        try:
            try:
                self.check_stops()
                motion(plan)
            finally:
                self.make_safe()
        except Fault as fault:
            return fault.code
        except KeyboardInterrupt:
            self.make_safe()  # it may have struck in there
            return "interrupt"
        except Exception as error:
            self._outcome.detail = type(error).__name__
            return "exception"
        return None

    def _start_cells(self, plan: "Plan") -> bool:
        jump_bp = _UNSTEERED_JUMP_BP
        drive = self.drive
        if isinstance(drive, RegulatedDrive):
            # Twice what the stiffest machine gains in one conversion at the fastest approach.
            period_us = self.cells[0].converter.period_us
            gain_mn = drive.stiffness_max_n_mm * APPROACH_UM_S[1] * period_us // 1_000_000
            jump_bp = 20 * gain_mn // plan.load_n + _NOISE_JUMP_BP
        started = [
            cell.begin(scale, plan.load_n, plan.limit_bp, jump_bp)
            for cell, scale in zip(self.cells, plan.scales)
        ]
        return all(started)

    def _home(self, plan: "Plan") -> None:
        self._start_cells(plan)
        watch = Supervisor(self, None)
        self.drive.start()
        self.watchdog.tighten(self.drive.powered)
        watch.restart()
        if not homeward.drive_home(self.drive, watch, None):
            self.drive.lose_position()
            raise Fault("drive-stall")

    def _stroke(self, plan: "Plan") -> None:
        drive = self.drive
        self.curve.count = self.curve.doubt_bp = 0
        self.curve.load_n = plan.load_n
        tracker = Tracker(self.probes, self.curve, drive)
        watch = Supervisor(self, self.guide)
        stroke = self.stroke_type(self, plan, watch, tracker)
        outcome = self._outcome = stroke.outcome
        if self.guide:
            self.guide.begin(plan)
        drive.start()  # may wait longer than the short watchdog allows
        self.watchdog.tighten(drive.powered)
        if not self._start_cells(plan):
            raise Fault("load-silent")
        watch.restart()
        stroke.tare()
        try:
            stroke.run()
        except Fault as fault:
            if fault.code in _HALTING:
                raise
            outcome.fault = fault.code
            if fault.code in _LOST:
                drive.lose_position()
        watch.cue = STOP if outcome.fault else RELEASE
        returned = stroke.come_back()
        drive.off()
        if not returned or outcome.fault == "drive-stall":
            drive.lose_position()
            if outcome.fault in (None, "load-unstable"):
                outcome.fault = "drive-stall" if drive.powered else "timeout"
        if not outcome.fault and not plan.calibrating:
            outcome.fault = homeward.await_rise(watch, tracker)
            if isinstance(drive, RegulatedDrive) and not outcome.fault:
                outcome.speed_um_s = tracker.contact_speed_um_s() or drive.approach_um_s
                outcome.fault = self._motion_problem(tracker, outcome.speed_um_s)
        self._has_returned = returned

    def _motion_problem(self, tracker: Tracker, speed_um_s: int) -> "str | None":
        # Counts lost on the way show at home. The first return also takes up the backlash.
        within_nm = homeward.AT_START_NM if self._has_returned else _BACKLASH_NM
        if tracker.counting and not tracker.is_at_start(within_nm):
            self.drive.lose_position()
            return "probe-slip"
        return None if APPROACH_UM_S[0] <= speed_um_s <= APPROACH_UM_S[1] else "speed"
