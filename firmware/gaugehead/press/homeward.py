"""The way back, which goes on without the load cell or the probes if it must."""

from gaugehead.faults import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.press.drive import Drive
    from gaugehead.press.supervisor import Supervisor
    from gaugehead.press.tracker import Tracker

AT_START_NM = 20_000

_WRONG_WAY_BP = 2000  # more than a valve coasts
_STILL_LOADED_BP = 1000
_LONGEST_US = 60_000_000
_PROBE_WAIT_US = 3_000_000


def drive_home(drive: "Drive", watch: "Supervisor", tracker: "Tracker | None") -> bool:
    """Run a regulated drive home. False if it did not get there."""
    least_bp = 0x7FFF
    deadline_us = watch.time_us + _LONGEST_US
    watching = tracker is not None and drive.homed and drive.blind
    while watch.time_us < deadline_us:
        if watch.run_pass() and watch.problem != "load-unstable":
            if watch.load_bp < least_bp:
                least_bp = watch.load_bp
            elif watch.load_bp > least_bp + _WRONG_WAY_BP:
                drive.off()
                raise Fault("drive-reversed")
        elif watch.problem:
            least_bp = 0x7FFF
        seen_home = False
        if tracker and (watching or not tracker.counting) and tracker.poll():
            seen_home = watching and tracker.is_at_start(AT_START_NM >> 1)
        if drive.retract(watch.elapsed_us, seen_home):
            return drive.homed and (bool(watch.problem) or watch.load_bp < _STILL_LOADED_BP)
    return False


def await_rise(watch: "Supervisor", tracker: "Tracker") -> "str | None":
    """Every probe must follow the pad up before its reading counts."""
    deadline_us = watch.time_us + _PROBE_WAIT_US
    heard = False
    while watch.time_us < deadline_us:
        if watch.spare and tracker.poll():
            heard = True
        if tracker.has_risen():
            return None
        watch.run_pass()
    return tracker.rise_problem() if heard else tracker.problem() or "probe-silent"
