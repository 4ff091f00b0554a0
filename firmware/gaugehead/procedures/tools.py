"""Blocks and shells as they stand today: the gauge file's values, and those found on the gauge."""

from gaugehead.dates import DAY_S
from gaugehead.faults import Fault
from gaugehead.metrology import limits
from gaugehead.store import files, kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job


def found_on_gauge() -> "Table":
    try:
        return kept.load("tools").get("tools", {})  # type: ignore[no-any-return]
    except files.Damaged:
        # The file's older correction must not stand in for a lost one.
        raise Fault("tools-damaged")


def signature(tool: "Table") -> list[object]:
    return [tool[key] for key in ("kind", "diameter_nm", "method", "load_n")]


def current(job: "Job", tool_id: str) -> "Table":
    """A correction found on the gauge holds until the gauge file gives the tool another."""
    tool = job.settings.tool(tool_id)
    assert tool
    tool["based_on_nm"] = tool["correction_nm"]
    tool["history"] = []
    found = found_on_gauge().get(tool_id)
    if found and found["for"] == signature(tool):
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
    if not code and tool["correction_nm"] is None:
        code = "tool-uncalibrated"
    code = code or _unfitness(job, tool)
    if not code and tool["block"]:
        # Under a shell the block's correction value serves only to judge its wear (clause 10).
        tool = current(job, tool["block"])
        code = _unfitness(job, tool)
    if code:
        raise Fault(code, tool["id"])


def _unfitness(job: "Job", tool: "Table") -> "str | None":
    if tool["diameter_nm"] != job.part["diameter_nm"]:
        return "tool-size"
    if tool["correction_nm"] is not None and is_worn(job, tool, tool["correction_nm"]):
        return "tool-worn"
    now_s = job.gauge.clock.now_s()
    overdue = tool["due"] and now_s is not None and now_s >= tool["due"] + DAY_S
    return "tool-overdue" if overdue else None
