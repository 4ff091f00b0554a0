"""The stroke for a valve or a hand whose speed cannot be set: load, unload, load again (9.3)."""

from gaugehead.drivers.keys import BACK_MASK
from gaugehead.faults import Fault
from gaugehead.press.cell import FULL_BP
from gaugehead.press.plan import RELEASE, TIGHTEN
from gaugehead.press.stroke import UNLOADED_BP, Stroke

_DWELL_US = 400_000  # in the band, before a load that cannot be steered is read
_STALL_US = 1_000_000
_VENTING_US = 5_000_000
_BLIND_WARNING_US = 2_000_000
_RELEASING_US = 60_000_000


class UnsteeredStroke(Stroke):
    def run(self) -> None:
        if not self._plan.calibrating:
            self._aim(FULL_BP)
            self._reach_band(0)
            self._unload()
        Stroke.run(self)

    def come_back(self) -> bool:
        """Vent the valve, or wait for the hand. False if the load stayed on."""
        drive, watch = self._drive, self._watch
        began_us = watch.time_us
        watch.pressed_keys = 0
        while True:
            drive.retract(watch.elapsed_us, False)
            watch.run_pass()
            if watch.spare:
                self._tracker.poll()
            waited_us = watch.time_us - began_us
            if watch.problem and watch.problem != "overload":
                if waited_us > _BLIND_WARNING_US:
                    return True
            elif watch.load_bp <= UNLOADED_BP:
                return True
            if waited_us > (_VENTING_US if drive.powered else _RELEASING_US):
                return False
            if watch.pressed_keys & BACK_MASK:
                raise Fault("cancelled")

    def _aim(self, level_bp: int) -> None:
        Stroke._aim(self, level_bp)
        if not self._drive.powered:
            # A slow converter smooths away part of a hand's tremor.
            self._floor_bp += self._plan.band_bp // 4

    def _load(self) -> None:
        if self._plan.calibrating:
            Stroke._load(self)
        else:
            self._reach_band(_DWELL_US)

    def _reach_band(self, dwell_us: int) -> None:
        watch = self._watch
        watch.cue = TIGHTEN
        best_bp = watch.load_bp
        outside_us = progress_us = watch.time_us
        while True:
            self._steer()
            if watch.spare:
                self._tracker.follow(watch.load_bp, watch.time_us)
            if watch.least_bp >= self._floor_bp:
                if watch.time_us - outside_us >= dwell_us:
                    return
                progress_us = watch.time_us
            else:
                outside_us = watch.time_us
                if watch.load_bp > best_bp + 10:
                    best_bp, progress_us = watch.load_bp, watch.time_us
                # Before the first touch only the free travel limits the wait.
                if self._drive.powered and watch.time_us - progress_us > (
                    _STALL_US if best_bp > UNLOADED_BP else 4 * _STALL_US
                ):
                    self._abort_stalled()

    def _unload(self) -> None:
        watch = self._watch
        watch.cue = RELEASE
        while watch.load_bp > UNLOADED_BP:
            self._drive.retract(watch.elapsed_us, False)
            watch.run_guarded_pass(self._deadline_us)
            if watch.spare:
                self._tracker.poll()
        self._tracker.unloaded()
