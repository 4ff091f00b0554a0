"""What setting and measuring both demand of a stroke."""

from gaugehead.faults import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.press.plan import Outcome, Plan
    from gaugehead.procedures.job import Job

# Of a shell's compression. The bare datum face and the frame give far less.
NO_SHELL_PERCENT = 40


def is_shell(tool: "Table") -> bool:
    return bool(tool["kind"].endswith("shell"))


def is_upsetting(code: str) -> bool:
    """After such a fault, strokes cannot be compared with those before it."""
    return code.startswith("probe-") or code in ("exception", "load-gain")


def press(job: "Job", plan: "Plan") -> "Outcome":
    """One stroke. A fault that puts the probes or the load in doubt also undoes the setting."""
    signals = job.gauge.hardware.signals
    signals.clear()
    if not signals.is_pass_off():
        raise Fault("pass-stuck")
    outcome = job.press.stroke(plan)
    if outcome.fault and is_upsetting(outcome.fault):
        job.datum = None
    return outcome


def block_temperature_mc(job: "Job", in_window: bool) -> "int | None":
    """Raises Fault if the block must be in the standard's window (14.7) and is not."""
    block_mc = job.temperature_mc("block")
    lowest_mc, highest_mc = job.window_mc
    if in_window and block_mc is not None and not lowest_mc <= block_mc <= highest_mc:
        raise Fault("block-temperature", "%d to %d °C" % (lowest_mc // 1000, highest_mc // 1000))
    return block_mc


def check_alike(job: "Job", block_mc: "int | None", shell_mc: "int | None") -> None:
    limit_mk = job.settings.checks["temperature_difference_mk"]
    if limit_mk and block_mc is not None and shell_mc is not None:
        if abs(shell_mc - block_mc) > limit_mk:
            raise Fault("warm-part" if shell_mc > block_mc else "cold-part")
