"""The inspection report: one HTML page about the chosen production strokes."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from crushgauge.output import replacing_page
from crushgauge.pages.render import render
from crushgauge.records import selection
from crushgauge.records.database import EVERYTHING, Database, Filter
from crushgauge.records.fields import utc_text
from crushgauge.records.report import charts, history, traceability
from crushgauge.records.report.series import Series, collect

# These bound the page's size and the time to make it. The page says when one applies.
MOST_SECTIONS = 100
MOST_CHARTED = 6
MOST_ROWS = 40
MOST_SETTINGS = 12
MOST_VALUES = 150


def write_report(
    database_path: Path, out: Path, only: Filter = EVERYTHING, subgroup: int | None = None
) -> dict[str, Any]:
    """Write the page, and return its main figures."""
    with (
        selection.open_selection(database_path, only) as database,
        replacing_page(out, database_path) as draft,
    ):
        facts = _gather(database, only, subgroup)
        page = render(
            Path(__file__).with_name("report.html"),
            **facts,
            charts=_draw(facts["series"][:MOST_SECTIONS]),
            drift_chart=charts.drift(facts["settings"]),
            wear_chart=charts.wear(facts["tools"]),
            most={"sections": MOST_SECTIONS, "rows": MOST_ROWS, "values": MOST_VALUES},
            utc=utc_text,
        )
        draft.write_text(page, encoding="utf-8")
    return {
        "result": facts["result"],
        "nonconforming": facts["nonconforming"],
        **asdict(facts["tally"]),
        "reservations": facts["reservations"],
        "series": [series.summary() for series in facts["series"]],
    }


def _gather(database: Database, only: Filter, subgroup: int | None) -> dict[str, Any]:
    tally = selection.tally(database, only)
    chosen = selection.production(only)
    series = collect(database, chosen, subgroup)
    spans = history.spans(database, chosen)
    tools = history.tools(database, chosen, spans)
    settings = history.settings(database, chosen)
    gaps = history.gaps(database, chosen, spans)
    nonconforming = sum(len(one.rejects) for one in series)
    checks = history.compression_checks(database, spans, {one.terms.part for one in series})
    reservations = _reservations(tally, tools, gaps, checks)
    reservations += selection.undated_notes(database, chosen)
    result = "pass with reservations" if reservations else "pass"
    lots = dict.fromkeys(stroke.lot for one in series for stroke in one.strokes)
    return {
        "only": only,
        "tally": tally,
        "series": series,
        "lots": [lot for lot in lots if lot],
        "has_one_lot": len(lots) == 1,
        "nonconforming": nonconforming,
        "result": "fail" if nonconforming else result if series else "none",
        "reservations": reservations,
        "faults": history.faults(database, only, spans),
        "settings": settings,
        "settings_shown": history.most_drifted(settings, MOST_SETTINGS),
        "checks": checks,
        "tools": tools,
        "gaps": gaps,
        "trace": traceability.collect(database, chosen),
    }


def _reservations(
    tally: selection.Tally,
    tools: list[history.Tool],
    gaps: list[dict[str, Any]],
    checks: list[dict[str, Any]],
) -> list[str]:
    """Why a lot with no bad value may still not be released."""
    doubts = []
    if tally.suspect:
        doubts.append(
            f"Suspect values, measured while the datum drifted too far: {tally.suspect}. "
            "They are not counted. Measure those shells again."
        )
    if missing := sum(gap["last"] - gap["first"] + 1 for gap in gaps if gap["touches"]):
        doubts.append(f"Records missing from the journal that may belong here: {missing}.")
    if failed := sum(not check.get("passed") for check in checks):
        doubts.append(f"Compression checks that failed: {failed}.")
    worn = (tool for tool in tools if tool.worn and tool.corrections_nm)
    return doubts + [f"Tool {tool.name} was worn out at its latest calibration." for tool in worn]


def _draw(series: list[Series]) -> list[list[str]]:
    """The figures of each section. Only the largest series have any."""
    largest = sorted(series, key=lambda one: -len(one.strokes))[:MOST_CHARTED]
    return [
        charts.of_series(one, f"{number}. {one.terms.part}" if len(series) > 1 else "")
        if one in largest
        else []
        for number, one in enumerate(series, 1)
    ]
