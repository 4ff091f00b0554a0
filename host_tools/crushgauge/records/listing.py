"""The latest strokes, for the terminal."""

from typing import Any

from rich.cells import cell_len

from crushgauge.pages.numbers import number
from crushgauge.records.database import Database, Filter
from crushgauge.records.fields import EXPRESSIONS, FIELDS, PRODUCTION, one_line

_HEADINGS = ("Gauge", "Record", "Time (UTC)", "Part", "Lot", "µm", "Verdict", "Notes")
_FIGURES = ("Record", "µm")


def latest(database: Database, only: Filter, count: int) -> list[dict[str, Any]]:
    """The last `count` strokes of each journal, since not every gauge has a clock to merge by."""
    records = []
    for (journal_id,) in database.connection.execute("SELECT id FROM journals ORDER BY id"):
        tail = f"AND m.journal_id = {journal_id:d} ORDER BY m.sequence DESC LIMIT {count:d}"
        for row in reversed(database.select(EXPRESSIONS, only, tail).fetchall()):
            pairs = zip(FIELDS, row, strict=True)
            records.append({field.name: field.value(stored) for field, stored in pairs})
    return records


def table(records: list[dict[str, Any]]) -> list[str]:
    """Plain lines: no markup is read, and nothing is cut to fit the terminal."""
    rows = [list(_HEADINGS), *map(_cells, records)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(_pad, row, widths, _HEADINGS)).rstrip() for row in rows]


def _pad(cell: str, width: int, heading: str) -> str:
    space = " " * (width - cell_len(cell))
    return space + cell if heading in _FIGURES else cell + space


def _cells(record: dict[str, Any]) -> list[str]:
    notes = (
        record["fault"],
        record["purpose"] != PRODUCTION and record["purpose"],
        *(record[mark] and mark for mark in ("suspect", "mishandled", "warning")),
        record["parallelism_verdict"] == "fail" and "parallelism fails",
        record["time"] and not record["clock_trusted"] and "clock not trusted",
    )
    height_um = record["crush_height_um"]
    cells = (
        record["gauge"],
        record["sequence"],
        (record["time"] or "-").replace("T", " ").removesuffix("Z"),
        record["part"],
        record["lot"],
        "-" if height_um is None else number(height_um),
        record["verdict"],
        ", ".join(str(note) for note in notes if note),
    )
    return [one_line(cell) for cell in cells]
