"""Choosing the part, lot, operator and units, and loading what a job needs for them."""

from gaugehead.metrology import limits, profiles
from gaugehead.press.scale import Scale
from gaugehead.procedures import expectation, recent
from gaugehead.procedures.tally import Tally
from gaugehead.store import kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job


def restore(job: "Job") -> None:
    """Take up the work where it was left."""
    job.window_mc = profiles.temperature_window_mc(job.standard)
    job.reads_parallelism = bool(job.press.tilts) and profiles.has_parallelism(job.standard)
    load_calibration(job)
    chosen = kept.load_or_empty("selection")
    # What the gauge file offers first is in force again whenever that changes.
    offered_then = chosen.get("offered", {})
    job.choices = {
        key: chosen[key] if offered_then.get(key) == value else value
        for key, value in _offered(job).items()
    }
    _take_part(job, chosen.get("part", ""))
    _start_tally(job)
    job.keep_tally("restore")


def choose(job: "Job", key: str, value: str) -> None:
    """`key` is part, lot, operator or units."""
    if job.choices[key] == value:
        return
    job.choices[key] = value
    if key == "part":
        _take_part(job, value)
    if key in ("part", "lot"):
        _start_tally(job)
    selection: Table = {"offered": _offered(job)}
    selection.update(job.choices)
    kept.save("selection", selection)
    job.gauge.record("change", what=key, value=value)


def cell_signature(cell: "Table") -> list[object]:
    """A calibration holds while these stay the same."""
    return [cell[key] for key in ("connector", "converter", "capacity_n", "sensitivity_uv_v")]


def load_calibration(job: "Job") -> None:
    stored = kept.load_or_empty("calibration")
    cells = stored.get("cells", [])
    job.scales, job.calibration_version, job.datum = [], None, None
    if [cell["for"] for cell in cells] == [cell_signature(cell) for cell in job.settings.cells]:
        job.scales = [Scale(c["zero_counts"], c["counts"], c["loads_mn"]) for c in cells]
        job.calibration_version = stored["version"]


def _offered(job: "Job") -> dict[str, str]:
    offered = {key: (job.settings.names(key + "s") or [""])[0] for key in ("lot", "operator")}
    offered["units"] = job.settings.gauge["units"]
    return offered


def _take_part(job: "Job", name: str) -> None:
    part = job.settings.part(name) or job.settings.part(job.settings.part_names()[0])
    assert part
    job.part = part
    job.choices["part"] = part["name"]
    job.datum = None
    job.tolerance_bp = limits.load_tolerance_bp(part["load_n"])
    job.theory_nm = expectation.theory_nm(job)
    job.taught_nm = expectation.taught_nm(job)


def _start_tally(job: "Job") -> None:
    part = job.part
    job.tally = Tally([part["name"], job.choices["lot"], part["lower_nm"], part["upper_nm"]])
    recent.clear(job)
