"""One stroke: tare, approach, reach the load from below, read, and come back.

All is allocated in `__init__`; `run` allocates only to raise.
"""

from gaugehead.drivers.keys import OK_MASK
from gaugehead.faults import Fault
from gaugehead.metrology.crush import div_round
from gaugehead.press.approach import Approach
from gaugehead.press.cell import FULL_BP
from gaugehead.press.drive import RegulatedDrive
from gaugehead.press.homeward import drive_home
from gaugehead.press.plan import HOLD, TIGHTEN, Level, Outcome
from gaugehead.press.reading import Reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.press.plan import Plan
    from gaugehead.press.press import Press
    from gaugehead.press.supervisor import Supervisor
    from gaugehead.press.tracker import Tracker

UNLOADED_BP = 150

_TARE_SAMPLES = 8
_READING_US = 100_000
_INDICATOR_READINGS = 6  # their 1 µm steps need a mean
_PARALLELISM_READINGS = 2  # one frame is never trusted
_PROBE_SILENCE_US = 5_000_000  # two requests to the slowest legal indicator
_NEARLY_BP = 7500
# How far to push on where the pad should have met something, but the cell shows no load.
_BLIND_BP = 6000  # on the stiffest machine
_LEAST_BLIND_NM = 600_000
_CALIBRATING_UM_S = 4000
_CALIBRATING_US = 120_000_000
_CALIBRATING_SAMPLES = 24


class Stroke:
    def __init__(
        self, press: "Press", plan: "Plan", watch: "Supervisor", tracker: "Tracker"
    ) -> None:
        self._drive = drive = press.drive
        self._cells = press.cells
        self._plan = plan
        self._watch = watch
        self._tracker = tracker
        self._deadline_us = _CALIBRATING_US if plan.calibrating else press.timeout_us
        self._approach = None
        self._longest_nm = self._blind_nm = 0
        if isinstance(drive, RegulatedDrive):
            converter = press.cells[0].converter
            top_um_s = _CALIBRATING_UM_S if plan.calibrating else drive.approach_um_s
            self._approach = Approach(
                drive, plan.load_n, top_um_s, converter.period_us, converter.latency_us
            )
            self._longest_nm = drive.longest_nm
            blind_nm = self._approach.compliance_nm_bp * _BLIND_BP
            self._blind_nm = max(blind_nm, _LEAST_BLIND_NM)
        times = 2 if plan.thorough else 1
        self._reading_us = _READING_US * times
        self._readings = [Reading(probe, _INDICATOR_READINGS * times) for probe in press.probes]
        if plan.parallelism:
            self._readings += [Reading(tilt, _PARALLELISM_READINGS * times) for tilt in press.tilts]
        if plan.calibrating:
            self._readings = []
        self._polled = self._readings[::-1]  # parallelism indicators first
        self._totals = [0] * len(press.cells)
        self._floor_bp = self._ceiling_bp = FULL_BP
        self._samples = self._heard = self._heard_us = self._negatives = 0
        self.outcome = Outcome(
            [Level(len(press.cells), len(self._readings)) for _ in plan.levels_bp]
        )

    def tare(self) -> None:
        """With the head still: zero the cells, and hear from every probe."""
        watch, cells, totals, tracker = self._watch, self._cells, self._totals, self._tracker
        samples = 0
        answered = self._plan.calibrating
        watch.cue = HOLD
        while samples < _TARE_SAMPLES or not answered:
            if watch.run_guarded_pass(self._deadline_us) and samples < _TARE_SAMPLES:
                # The first sample has nothing to be checked against, and a second cell lags.
                if watch.time_us > 3 * cells[0].converter.period_us:
                    samples += 1
                    for index in range(len(cells)):
                        totals[index] += cells[index].counts
            if not answered:
                answered = tracker.poll()
                if watch.time_us > (
                    _PROBE_SILENCE_US >> 2 if tracker.problem() else _PROBE_SILENCE_US
                ):
                    raise Fault(tracker.problem() or "probe-silent")
        for index in range(len(cells)):
            if not cells[index].set_tare(totals[index] // _TARE_SAMPLES):
                raise Fault("load-at-rest")
        self._deadline_us += watch.time_us
        tracker.poll()
        tracker.mark_start(watch.time_us)

    def run(self) -> None:
        plan = self._plan
        for index in range(len(plan.levels_bp)):
            self._aim(plan.levels_bp[index])
            self._load()
            while not self._read(self.outcome.levels[index]):
                self._load()
            self._sum_up(self.outcome.levels[index])
            self._steer()
            self._tracker.mark_lowest(self._watch.load_bp)
        if self._approach:
            self.outcome.contact_nm = self._tracker.contact_nm
            self.outcome.compliance_nm_bp = self._approach.compliance_nm_bp

    def come_back(self) -> bool:
        """False if the head did not get home."""
        return drive_home(self._drive, self._watch, self._tracker)

    def _aim(self, level_bp: int) -> None:
        plan = self._plan
        self._floor_bp = level_bp - plan.band_bp
        self._ceiling_bp = plan.limit_bp if plan.calibrating else level_bp + plan.band_bp
        if self._approach:
            self._approach.aim(level_bp, plan.band_bp)

    def _steer(self) -> bool:
        """One pass towards the level, or holding it. True if the load is new."""
        watch, approach = self._watch, self._approach
        fresh = watch.run_guarded_pass(self._deadline_us)
        load_bp = watch.load_bp
        if load_bp > self.outcome.peak_bp:
            self.outcome.peak_bp = load_bp
            # Friction remembers a peak, so there is no coming back down to the band.
            if load_bp > self._ceiling_bp:
                watch.abort("uneven-load" if self._is_uneven() else "overshoot")
        elif load_bp < -1000:
            self._negatives += fresh  # one may be a wild sample
            if self._negatives > 1:
                watch.abort("load-reversed")
        if not approach:
            self._drive.move(1, watch.elapsed_us)
            return fresh
        if fresh:
            approach.observe(load_bp)
        # A wild sample may be a real overload: brake until the next one tells.
        speed_um_s = 0 if watch.doubtful else approach.speed_um_s(watch.elapsed_us)
        self._drive.move(speed_um_s, watch.elapsed_us)
        if approach.stalled:
            self._abort_stalled()
        if self._drive.travel_nm > self._longest_nm:
            self._abort_too_far()
        return fresh

    def _abort_too_far(self) -> None:
        self._tracker.poll()
        followed = 3 * self._tracker.mean_travel_nm() > 2 * self._drive.travel_nm
        raise Fault("travel-limit" if followed else "drive-stall")

    def _is_uneven(self) -> bool:
        return self._watch.load_bp - self._watch.least_bp > self._plan.band_bp

    def _abort_stalled(self) -> None:
        self._watch.abort("load-not-reached" if self._watch.load_bp > _NEARLY_BP else "drive-stall")

    def _load(self) -> None:
        watch, approach = self._watch, self._approach
        watch.cue = TIGHTEN
        while True:
            self._steer()
            if watch.spare:
                self._tracker.follow(watch.load_bp, watch.time_us)
            elif not self._tracker.contact_nm and watch.load_bp < UNLOADED_BP:
                self._check_free_travel()
            if self._plan.calibrating:
                pressed = watch.pressed_keys & OK_MASK
                watch.pressed_keys &= ~OK_MASK
                if pressed and 2 * watch.least_bp > FULL_BP:
                    return
            elif approach and approach.arrived:
                return

    def _check_free_travel(self) -> None:
        """A cell with shorted wires converts, with noise, whatever the load."""
        moving_nm = self._tracker.moving_nm
        expected_nm = self._plan.contact_nm or moving_nm
        if expected_nm and self._drive.travel_nm > expected_nm + self._blind_nm:
            stalled = self._tracker.counting and moving_nm < expected_nm - _LEAST_BLIND_NM // 2
            self._watch.abort("drive-stall" if stalled else "no-load")

    def _read(self, level: Level) -> bool:
        """Average every probe. False if the load left its band, and must be reached again."""
        watch, calibrating = self._watch, self._plan.calibrating
        self._begin_reading(level)
        began_us = watch.time_us
        while True:
            if self._steer():
                self._samples += 1
                self._add_counts(level)
            if watch.least_bp < (0 if calibrating else self._floor_bp):
                if self._is_uneven():
                    watch.abort("uneven-load")
                return False
            if (
                watch.spare
                and self._poll_probes()
                and watch.time_us - began_us >= self._reading_us
                and not watch.doubtful
                and self._samples >= (_CALIBRATING_SAMPLES if calibrating else 1)
            ):
                self.outcome.reading_ms = (watch.time_us - began_us) // 1000
                return True

    def _begin_reading(self, level: Level) -> None:
        for reading in self._readings:
            reading.restart()
        for index in range(len(self._cells)):
            self._totals[index] = 0
            level.counts[index] = self._cells[index].counts
        self._samples = self._heard = 0
        self._heard_us = self._watch.time_us
        self._watch.cue = HOLD

    def _add_counts(self, level: Level) -> None:
        for index in range(len(self._cells)):
            self._totals[index] += self._cells[index].counts - level.counts[index]

    def _poll_probes(self) -> bool:
        """True once every probe has given enough readings."""
        fewest = 0x7FFF
        for reading in self._polled:
            if not reading.poll():
                if reading.count < fewest:
                    fewest = reading.count
                if reading.problem:
                    self._watch.abort(reading.problem)
            if reading.took_long:
                return False
        if fewest != self._heard:
            self._heard, self._heard_us = fewest, self._watch.time_us
        elif self._watch.time_us - self._heard_us > _PROBE_SILENCE_US:
            self._watch.abort("probe-silent")
        return fewest == 0x7FFF

    def _sum_up(self, level: Level) -> None:
        self._steer()  # the pass that ended the reading has no time left
        for index in range(len(self._cells)):
            self._totals[index] = div_round(self._totals[index], self._samples)
            level.counts[index] += self._totals[index] - self._cells[index].tare
        for index in range(len(self._readings)):
            level.positions_nm[index] = self._readings[index].mean_nm()
