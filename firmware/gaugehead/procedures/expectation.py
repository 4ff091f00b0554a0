"""How far a part should give under its load: from its section, or as taught from a good one."""

from gaugehead.metrology import elastic
from gaugehead.store import kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job

_DEPENDS_ON = ("load_n", "diameter_nm", "wall_nm", "width_nm", "section_um2", "tool")


def yields_nm(job: "Job") -> tuple[int, int, int, int]:
    """At the checking load: the shell, the datum face, the pads and the stop."""
    part, pads, method = job.part, job.settings.pads, job.method
    tool = job.settings.tool(part["tool"]) or {}
    load_n, width_nm = part["load_n"], part["width_nm"]
    depth_nm = tool.get("depth_nm") or part["diameter_nm"] // 2
    block_nm = tool.get("width_nm") or width_nm
    return (
        elastic.compression_nm(method, part["diameter_nm"], load_n, part["section_um2"]),
        elastic.datum_yield_nm(method, depth_nm, load_n, pads["width_nm"], block_nm),
        0 if pads["carbide"] else elastic.pad_yield_nm(load_n, part["wall_nm"], width_nm),
        (pads["stop_lift_nm"] or 0) if method == "A" else 0,
    )


def theory_nm(job: "Job") -> int:
    """How much further than the bare datum face the shell gives."""
    shell_nm, datum_nm, pads_nm, stop_nm = yields_nm(job)
    return shell_nm - datum_nm + pads_nm + stop_nm


def _signature(job: "Job") -> list[object]:
    return [job.method] + [job.part[key] for key in _DEPENDS_ON]


def taught_nm(job: "Job") -> "int | None":
    entry = kept.load_or_empty("taught").get("parts", {}).get(job.part["name"])
    return entry["compression_nm"] if entry and entry["for"] == _signature(job) else None


def teach(job: "Job", compression_nm: "int | None") -> None:
    """Keep a good part's compression, or with None go back to the theory."""
    parts = kept.load_or_empty("taught").get("parts", {})
    parts[job.part["name"]] = {"for": _signature(job), "compression_nm": compression_nm}
    kept.save("taught", {"parts": parts})
    job.taught_nm = compression_nm
    job.gauge.record("change", what="compression_nm", value=compression_nm, part=job.part["name"])
