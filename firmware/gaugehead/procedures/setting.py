"""Setting the gauge: the pad goes onto the datum under the full checking load (clause 14)."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.metrology import crush, profiles

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.press.plan import Outcome, Plan
    from gaugehead.procedures.job import Job

# Parts of a shell's compression. The bare face and the frame give far less.
NO_SHELL_PERCENT = 40
_SHELL_PERCENT = 70
_SEATING_NM = 50_000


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
    lowest_mc, highest_mc = profiles.temperature_window_mc(job.standard)
    if in_window and block_mc is not None and not lowest_mc <= block_mc <= highest_mc:
        raise Fault("block-temperature", "%d to %d °C" % (lowest_mc // 1000, highest_mc // 1000))
    return block_mc


def check_alike(job: "Job", block_mc: "int | None", shell_mc: "int | None") -> None:
    limit_mk = job.settings.checks["temperature_difference_mk"]
    if limit_mk and block_mc is not None and shell_mc is not None:
        if abs(shell_mc - block_mc) > limit_mk:
            raise Fault("warm-part" if shell_mc > block_mc else "cold-part")


def check_block_holds(job: "Job", shell: bool, compression_nm: int) -> None:
    """Raises Fault unless the stroke met a shell, or with False the bare datum face."""
    percent = 100 * compression_nm // (job.taught_nm or job.theory_nm)
    if shell and percent < NO_SHELL_PERCENT:
        raise Fault("no-part")
    # A soft frame gives as much as a shell, but does not seat; only a counting probe sees that.
    if not shell and percent > _SHELL_PERCENT:
        if not job.press.probes[0].counting or job.press.curve.seating_nm() > _SEATING_NM:
            raise Fault("block-not-empty")


class Datum:
    """One stroke on a datum, and what later strokes are compared with. Raises Fault."""

    def __init__(self, job: "Job", tool: "Table", correction_nm: int) -> None:
        self.tool = tool
        self.block_mc = block_temperature_mc(job, tool["kind"] == "master-block")
        plan = job.plan()
        plan.thorough = True
        outcome = press(job, plan)
        self.compression_nm = job.press.compression_nm(outcome)
        check_block_holds(job, is_shell(tool), self.compression_nm)
        if is_shell(tool):
            check_alike(job, self.block_mc, job.temperature_mc("shell"))
        faces = len(job.press.probes)
        positions_nm = outcome.levels[-1].positions_nm
        self.setting = crush.Setting(job.method, correction_nm, positions_nm[:faces])
        self.tilts_nm = positions_nm[faces:]
        self.compliance_nm_bp = outcome.compliance_nm_bp
        self.made_s = job.gauge.clock.uptime_s()
        self.sequence = self.strokes = self.parts = 0
        self.tally, self.tally_sums = job.tally, job.tally.sums  # the lot before this setting
        self.drift_nm: int | None = None
        self.suspect_parts = 0
        self.expired: str | None = None

    def journal(self, job: "Job") -> None:
        record = {
            "kind": "setting",
            "part": job.part["name"],
            "tool": self.tool["id"],
            "tool_kind": self.tool["kind"],
            "correction_nm": self.setting.correction_nm,
            "method": job.method,
            "load_n": job.part["load_n"],
            "datum_nm": list(self.setting.datum_readings_nm),
            "drift_nm": self.drift_nm,
            "block_temperature_mc": self.block_mc,
            "due_checked": job.gauge.clock.now_s() is not None,
        }
        self.sequence = job.gauge.append(record)

    def expiry(self, job: "Job") -> "str | None":
        """Why a new setting is due: parts, time or temperature. Once due, it stays due."""
        checks = job.settings.checks
        sensor = job.gauge.hardware.thermometers.get("block")
        block_mc = sensor.read_mc() if sensor else None
        if 0 < checks["set_after_parts"] <= self.parts:
            self.expired = "parts"
        elif 0 < checks["set_after_min"] * 60 <= job.gauge.clock.uptime_s() - self.made_s:
            self.expired = "time"
        elif block_mc is not None and self.block_mc is not None:
            if 0 < checks["set_after_drift_mk"] < abs(block_mc - self.block_mc):
                self.expired = "temperature"
        return self.expired


def set_gauge(job: "Job", tool: "Table") -> Datum:
    """Set on a tool that has passed `tools.check`, and compare with the setting before."""
    before = job.datum
    datum = Datum(job, tool, tool["correction_nm"])
    job.datum = None
    if before:
        readings_nm = datum.setting.datum_readings_nm
        datum.drift_nm = sum(readings_nm) - sum(before.setting.datum_readings_nm)
        limit_nm = job.settings.checks["datum_drift_nm"]
        if before.strokes and 0 < limit_nm < abs(crush.round_result_nm(datum.drift_nm)):
            datum.suspect_parts = before.strokes
            loaded = lazy.loaded()
            lazy.load("gaugehead.procedures.suspects").mark(job, before, datum.drift_nm)
            lazy.release(loaded)
    datum.journal(job)
    job.datum = datum
    return datum
