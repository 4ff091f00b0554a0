"""Measuring one shell: the stroke, the checks on it, the verdict and the record."""

from gaugehead import VERSION
from gaugehead.faults import Fault
from gaugehead.metrology import crush
from gaugehead.press.cell import FULL_BP
from gaugehead.procedures import conditions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugehead.interfaces import Table
    from gaugehead.press.plan import Outcome
    from gaugehead.procedures.datum import Datum
    from gaugehead.procedures.job import Job

# A recent result is its sequence, its height and these flags.
PACKED = 3
VERDICT_FLAGS = ("pass", "low", "high")
TILTED_FLAG = 4

_CHANGED_STIFFNESS_PERCENT = 10
_RESULTS = ("crush_height_nm", "warning", "sort_class", "parallelism_nm", "parallelism_verdict")


def measure(job: "Job", datum: "Datum", purpose: str = "production", **fields: "Any") -> "Table":
    """The record, which is in flash by then. A void stroke is journalled and raises Fault."""
    plan = job.plan()
    plan.contact_nm = datum.contact_nm
    outcome = conditions.press(job, plan)
    record = _context(job, datum, purpose)
    record.update(fields)
    try:
        _describe(job, datum, outcome, record)
        _judge(job, datum, outcome, record)
    except Fault as fault:
        for key in _RESULTS:
            record[key] = None
        record["verdict"], record["fault"] = "void", fault.code
        job.gauge.append(record)
        fault.journalled = True
        raise
    record["sequence"] = job.gauge.append(record)
    datum.strokes += 1
    # The strokes of one reference measurement must not be cut short by the count.
    datum.parts += purpose in ("production", "run")
    if purpose == "production":
        job.tally.add(record)
        flags = VERDICT_FLAGS.index(record["verdict"])
        flags += TILTED_FLAG * (record["parallelism_verdict"] == "fail")
        job.recent[:] = [record["sequence"], record["crush_height_nm"], flags] + job.recent[
            :-PACKED
        ]
    return record


def _context(job: "Job", datum: "Datum", purpose: str) -> "Table":
    part, tool = job.part, datum.tool
    tilts = [probe for probe in job.settings.probes if probe["role"] != "crush"]
    record: Table = {
        "kind": "measurement",
        "purpose": purpose,
        "run": None,
        "gauge_name": job.settings.gauge["name"],
        "part": part["name"],
        "lot": job.choices["lot"],
        "operator": job.choices["operator"],
        "standard": job.standard,
        "method": job.method,
        "drawing_method": job.method if purpose == "tool" else part["method"],
        "parallelism_limit_nm": part["parallelism_nm"],
        "one_end": tilts[0]["one_end"] if tilts else None,
        "tool": tool["id"],
        "tool_kind": tool["kind"],
        "correction_nm": datum.setting.correction_nm,
        "setting": datum.sequence,
        "firmware": VERSION,
        "settings_version": job.settings.version,
        "calibration_version": job.calibration_version,
        "fault": None,
    }
    for key in (
        "delta_nm",
        "outside_diameter_nm",
        "load_n",
        "lower_nm",
        "upper_nm",
        "guard_band_nm",
    ):
        record[key] = part[key]
    return record


def _describe(job: "Job", datum: "Datum", outcome: "Outcome", record: "Table") -> None:
    """Note how the stroke went, and raise Fault if it cannot be trusted."""
    load_n = job.part["load_n"]
    record["peak_load_n"] = crush.div_round(outcome.peak_bp * load_n, FULL_BP)
    record["speed_um_s"] = outcome.speed_um_s
    record["reading_ms"] = outcome.reading_ms
    compression_nm = job.press.compression_nm(outcome)
    level = outcome.levels[-1]
    record["loads_n"] = [crush.div_round(load_bp * load_n, FULL_BP) for load_bp in level.loads_bp]
    record["readings_nm"] = datum.setting.indications_nm(level.positions_nm[: len(level.loads_bp)])
    _check_curve(job, datum, outcome, record, compression_nm)
    record["shell_temperature_mc"] = shell_mc = job.temperature_mc("shell")
    in_window = datum.tool["kind"] == "master-block" or record["purpose"] == "reference"
    record["block_temperature_mc"] = block_mc = conditions.block_temperature_mc(job, in_window)
    conditions.check_alike(job, block_mc, shell_mc)


def _check_curve(
    job: "Job", datum: "Datum", outcome: "Outcome", record: "Table", total_nm: int
) -> None:
    expected_nm = job.taught_nm or job.theory_nm
    # The datum's stroke holds the frame's share. A shell as datum holds a shell's share too.
    own_nm = seen_nm = total_nm - datum.compression_nm
    if conditions.is_shell(datum.tool):
        own_nm, seen_nm = own_nm + job.theory_nm, total_nm
    record["compression_nm"] = crush.round_result_nm(own_nm)
    if 100 * seen_nm < conditions.NO_SHELL_PERCENT * expected_nm:
        raise Fault("no-part")
    window_bp = job.part["compression_window_bp"]
    if len(outcome.levels) == 1:
        window_bp += job.press.curve.doubt_bp
    if abs(own_nm - expected_nm) * FULL_BP <= window_bp * expected_nm:
        return
    # A cell that has changed its scale makes the whole machine seem softer or stiffer.
    change = abs(outcome.compliance_nm_bp - datum.compliance_nm_bp)
    if 100 * change > _CHANGED_STIFFNESS_PERCENT * datum.compliance_nm_bp:
        job.datum = None
        raise Fault("load-gain")
    if record["purpose"] != "teach" or 100 * own_nm < conditions.NO_SHELL_PERCENT * job.theory_nm:
        raise Fault("wrong-part", "%d %%" % (100 * own_nm // expected_nm))


def _judge(job: "Job", datum: "Datum", outcome: "Outcome", record: "Table") -> None:
    part = job.part
    height_nm = crush.round_result_nm(
        crush.to_drawing_method(
            sum(record["readings_nm"]), job.method, record["drawing_method"], part["delta_nm"]
        )
    )
    guard_nm = part["guard_band_nm"]
    verdict = crush.verdict(height_nm, part["lower_nm"] + guard_nm, part["upper_nm"] - guard_nm)
    passed = verdict == "pass"
    warn_lower_nm, warn_upper_nm = part["warn_lower_nm"], part["warn_upper_nm"]
    edges_nm = part["class_edges_nm"]
    record["crush_height_nm"] = height_nm
    record["verdict"] = verdict
    record["warning"] = passed and (
        (warn_lower_nm is not None and height_nm < warn_lower_nm)
        or (warn_upper_nm is not None and height_nm > warn_upper_nm)
    )
    # Like the standards' size bands, a class includes its upper edge.
    sort_class = 1 + sum([height_nm > edge_nm for edge_nm in edges_nm])
    record["sort_class"] = sort_class if passed and edges_nm else None
    record["parallelism_nm"] = record["parallelism_verdict"] = None
    if datum.tilts_nm:
        tilts_nm = outcome.levels[-1].positions_nm[-len(datum.tilts_nm) :]
        tilts = [probe for probe in job.settings.probes if probe["role"] != "crush"]
        record["parallelism_nm"] = tilt_nm = crush.round_result_nm(
            sum(
                crush.parallelism_nm([now - zero], part["width_nm"], p["lever_nm"], p["one_end"])
                for now, zero, p in zip(tilts_nm, datum.tilts_nm, tilts)
            )
        )
        if part["parallelism_nm"] is not None:
            within = abs(tilt_nm) <= part["parallelism_nm"]
            record["parallelism_verdict"] = "pass" if within else "fail"
