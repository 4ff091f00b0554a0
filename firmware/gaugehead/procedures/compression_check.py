"""Clause 17: does the set load really reach the shell? The method is the project's own."""

from gaugehead.faults import Fault
from gaugehead.metrology import annexes
from gaugehead.press.cell import FULL_BP
from gaugehead.procedures import conditions, expectation, setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job


def half_load_travel_nm(job: "Job", shell: bool) -> int:
    """The probes' travel from half the load to all of it, on one rising stroke."""
    plan = job.plan()
    plan.thorough = True
    plan.parallelism = False
    if job.settings.drive["kind"] != "on-off":
        plan.levels_bp = (FULL_BP // 2, FULL_BP)
    elif not job.press.probes[0].counting:
        raise Fault("no-half-load")
    compression_nm = job.press.compression_nm(conditions.press(job, plan))
    setting.check_block_holds(job, shell, compression_nm)
    return compression_nm // 2


def conclude(job: "Job", datum_nm: int, shell_nm: int) -> "Table":
    measured_nm = shell_nm - datum_nm
    expected_nm = annexes.half_load_travel_nm(*expectation.yields_nm(job))
    deviation_bp = annexes.compression_deviation_bp(measured_nm, expected_nm)
    record: Table = {
        "kind": "compression-check",
        "part": job.part["name"],
        "measured_nm": measured_nm,
        "expected_nm": expected_nm,
        "deviation_bp": deviation_bp,
        "passed": abs(deviation_bp) <= job.settings.checks["compression_check_bp"],
    }
    if job.datum and not record["passed"]:
        job.datum.expired = "compression"
    job.gauge.append(record)
    return record
