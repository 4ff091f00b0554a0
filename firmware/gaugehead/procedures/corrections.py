"""Keeping a correction value that was found on the gauge."""

from gaugehead.dates import DAY_S
from gaugehead.procedures import tools
from gaugehead.store import kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job

_HISTORY = 10


def store(job: "Job", tool: "Table", correction_nm: int, annex: str) -> None:
    job.datum = None
    now_s = job.gauge.clock.now_s()
    new_nm = correction_nm if tool["correction_new_nm"] is None else tool["correction_new_nm"]
    found = tools.found_on_gauge()
    found[tool["id"]] = {
        "for": tools.signature(tool),
        "based_on_nm": tool["based_on_nm"],
        "correction_nm": correction_nm,
        "correction_new_nm": new_nm,
        "due": tool["due"] if now_s is None else (now_s // DAY_S + tool["interval_days"]) * DAY_S,
        "history": (tool["history"] + [[now_s, correction_nm]])[-_HISTORY:],
    }
    # Before the record: a power cut must not leave in use a tool that the journal calls worn.
    kept.save("tools", {"tools": found})
    record = {
        "kind": "tool",
        "tool": tool["id"],
        "tool_kind": tool["kind"],
        "annex": annex,
        "method": tool["method"],
        "load_n": tool["load_n"],
        "correction_nm": correction_nm,
        "correction_new_nm": new_nm,
        "previous_nm": tool["correction_nm"],
        "wear_limit_nm": tools.wear_limit_nm(job, tool),
        "worn": tools.is_worn(job, tool, correction_nm),
    }
    job.gauge.append(record)
