"""Setting the gauge: the pad goes onto the datum under the full checking load (clause 14)."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.metrology import crush
from gaugehead.press.plan import Plan
from gaugehead.procedures.conditions import (
    NO_SHELL_PERCENT,
    block_temperature_mc,
    check_alike,
    is_shell,
    press,
)
from gaugehead.procedures.datum import Datum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job

_SHELL_PERCENT = 70  # of a shell's compression
_SEATING_NM = 50_000


def check_block_holds(job: "Job", shell: bool, compression_nm: int) -> None:
    """Raises Fault unless the stroke met a shell, or with False the bare datum face."""
    percent = 100 * compression_nm // (job.taught_nm or job.theory_nm)
    if shell and percent < NO_SHELL_PERCENT:
        raise Fault("no-part")
    # A soft frame gives as much as a shell, but does not seat; only a counting probe sees that.
    if not shell and percent > _SHELL_PERCENT:
        if not job.press.probes[0].counting or job.press.curve.seating_nm() > _SEATING_NM:
            raise Fault("block-not-empty")


def raise_head(job: "Job") -> None:
    job.check_consent()
    scales = job.scales or [cell.nameplate for cell in job.press.cells]
    job.press.home(Plan(job.part["load_n"], scales, job.tolerance_bp))


def take_datum(job: "Job", tool: "Table", correction_nm: int) -> Datum:
    """One stroke on a datum. Raises Fault."""
    block_mc = block_temperature_mc(job, tool["kind"] == "master-block")
    plan = job.plan()
    plan.thorough = True
    outcome = press(job, plan)
    compression_nm = job.press.compression_nm(outcome)
    check_block_holds(job, is_shell(tool), compression_nm)
    if is_shell(tool):
        check_alike(job, block_mc, job.temperature_mc("shell"))
    faces = len(job.press.probes)
    positions_nm = outcome.levels[-1].positions_nm
    datum = Datum(job, tool, crush.Setting(job.method, correction_nm, positions_nm[:faces]))
    datum.tilts_nm = positions_nm[faces:]
    datum.compression_nm = compression_nm
    datum.compliance_nm_bp = outcome.compliance_nm_bp
    datum.contact_nm = outcome.contact_nm
    datum.block_mc = block_mc
    return datum


def journal(job: "Job", datum: Datum) -> None:
    record = {
        "kind": "setting",
        "part": job.part["name"],
        "tool": datum.tool["id"],
        "tool_kind": datum.tool["kind"],
        "correction_nm": datum.setting.correction_nm,
        "method": job.method,
        "load_n": job.part["load_n"],
        "datum_nm": list(datum.setting.datum_readings_nm),
        "drift_nm": datum.drift_nm,
        "block_temperature_mc": datum.block_mc,
        "due_checked": job.gauge.clock.now_s() is not None,
    }
    datum.sequence = job.gauge.append(record)


def set_gauge(job: "Job", tool: "Table") -> Datum:
    """Set on a tool that has passed `tools.check`, and compare with the setting before."""
    before = job.datum
    datum = take_datum(job, tool, tool["correction_nm"])
    job.datum = None
    if before:
        readings_nm = datum.setting.datum_readings_nm
        datum.drift_nm = sum(readings_nm) - sum(before.setting.datum_readings_nm)
        limit_nm = job.settings.checks["datum_drift_nm"]
        if before.strokes and 0 < limit_nm < abs(crush.round_result_nm(datum.drift_nm)):
            datum.suspect_parts = before.strokes
            lazy.call("procedures.suspects", "mark", job, before, datum.drift_nm)
            datum.tally_sums = job.tally.sums
    journal(job, datum)
    job.datum = datum
    return datum
