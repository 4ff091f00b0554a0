"""Blocks and shells as they stand today: the gauge file's values, and those found on the gauge."""

from gaugehead.dates import DAY_S
from gaugehead.faults import Fault
from gaugehead.metrology import limits
from gaugehead.store import files, kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job

_HISTORY = 10


def _found() -> "Table":
    try:
        return kept.load("tools").get("tools", {})  # type: ignore[no-any-return]
    except files.Damaged:
        # The file's older correction must not stand in for a lost one.
        raise Fault("tools-damaged")


def _signature(tool: "Table") -> list[object]:
    return [tool[key] for key in ("kind", "diameter_nm", "method", "load_n")]


def current(job: "Job", tool_id: str) -> "Table":
    """A correction found on the gauge holds until the gauge file gives the tool another."""
    tool = job.settings.tool(tool_id)
    assert tool
    tool["based_on_nm"] = tool["correction_nm"]
    tool["history"] = []
    found = _found().get(tool_id)
    if found and found["for"] == _signature(tool):
        tool["history"] = found["history"]
        if found["based_on_nm"] == tool["correction_nm"]:
            tool["correction_nm"] = found["correction_nm"]
            tool["due"] = max(tool["due"] or 0, found["due"] or 0) or None
            if tool["correction_new_nm"] is None:
                tool["correction_new_nm"] = found["correction_new_nm"]
    return tool


def wear_limit_nm(job: "Job", tool: "Table") -> "int | None":
    return limits.wear_limit_nm(tool["kind"], tool["diameter_nm"], job.part["outside_diameter_nm"])


def is_worn(job: "Job", tool: "Table", correction_nm: int) -> bool:
    new_nm = tool["correction_new_nm"]
    return new_nm is not None and limits.is_worn(correction_nm, new_nm, wear_limit_nm(job, tool))


def misfit(job: "Job", tool: "Table") -> "str | None":
    """The fault code if the tool is made for another size, load or method."""
    if tool["diameter_nm"] != job.part["diameter_nm"]:
        return "tool-size"
    if tool["load_n"] != job.part["load_n"]:
        return "tool-load"
    return "tool-method" if tool["method"] != job.method else None


def check(job: "Job", tool: "Table") -> None:
    """Raises Fault unless the tool may set the gauge for the part."""
    code = misfit(job, tool)
    now_s = job.gauge.clock.now_s()
    if not code and tool["correction_nm"] is None:
        code = "tool-uncalibrated"
    if not code and is_worn(job, tool, tool["correction_nm"]):
        code = "tool-worn"
    if not code and tool["due"] and now_s is not None and now_s >= tool["due"] + DAY_S:
        code = "tool-overdue"
    if code:
        raise Fault(code, tool["id"])


def store(job: "Job", tool: "Table", correction_nm: int, annex: str) -> None:
    now_s = job.gauge.clock.now_s()
    new_nm = correction_nm if tool["correction_new_nm"] is None else tool["correction_new_nm"]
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
        "wear_limit_nm": wear_limit_nm(job, tool),
        "worn": is_worn(job, tool, correction_nm),
    }
    job.gauge.append(record)
    found = _found()
    found[tool["id"]] = {
        "for": _signature(tool),
        "based_on_nm": tool["based_on_nm"],
        "correction_nm": correction_nm,
        "correction_new_nm": new_nm,
        "due": tool["due"] if now_s is None else (now_s // DAY_S + tool["interval_days"]) * DAY_S,
        "history": (tool["history"] + [[now_s, correction_nm]])[-_HISTORY:],
    }
    kept.save("tools", {"tools": found})
    job.datum = None
