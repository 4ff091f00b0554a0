"""The lot's last results, which the job keeps packed so that the heap does not grow with them."""

from gaugehead.procedures.measuring import PACKED, TILTED_FLAG, VERDICT_FLAGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job

_KEPT = 12
_MISHANDLED = 8


def results(job: "Job") -> "list[Table]":
    """Newest first."""
    found = []
    for at in range(0, len(job.recent), PACKED):
        sequence, height_nm, flags = job.recent[at : at + PACKED]
        if sequence:
            result: Table = {"sequence": sequence, "crush_height_nm": height_nm}
            result["verdict"] = VERDICT_FLAGS[flags & 3]
            result["parallelism_verdict"] = "fail" if flags & TILTED_FLAG else None
            result["mishandled"] = bool(flags & _MISHANDLED)
            found.append(result)
    return found


def clear(job: "Job") -> None:
    job.recent = [0] * (PACKED * _KEPT)


def forget_from(job: "Job", sequence: int) -> None:
    while job.recent[0] and job.recent[0] >= sequence:
        job.recent = job.recent[PACKED:] + [0] * PACKED


def mark_mishandled(job: "Job") -> None:
    """Take the last result out of the statistics. Its record stays."""
    last = results(job)[0]
    job.gauge.append({"kind": "mishandled", "target": last["sequence"]})
    job.tally.add(last, -1)
    job.recent[2] |= _MISHANDLED
    if job.datum and last["sequence"] < job.datum.sequence:
        job.datum.tally_sums = job.tally.sums
    job.keep_tally()
