"""Strokes from the database, streamed into the files that quality departments use."""

from dataclasses import dataclass
from pathlib import Path

from crushgauge.output import replacing
from crushgauge.records import selection
from crushgauge.records.database import EVERYTHING, Filter
from crushgauge.records.export.dfq import write_dfq
from crushgauge.records.export.lines import PLAIN, CsvStyle, write_csv, write_jsonl
from crushgauge.records.fields import stored_rows


@dataclass(frozen=True)
class Exported:
    records: int
    tally: selection.Tally
    notes: list[str]


def export(
    database_path: Path,
    out: Path,
    file_format: str,
    only: Filter = EVERYTHING,
    style: CsvStyle = PLAIN,
) -> Exported:
    """Write the chosen strokes as "csv", "xlsx", "jsonl" or "dfq"."""
    with (
        selection.open_selection(database_path, only) as database,
        replacing(out, database_path) as draft,
    ):
        tally = selection.tally(database, only)
        records, notes = tally.strokes, list[str]()
        if file_format == "csv":
            write_csv(draft, database, only, style)
        elif file_format == "jsonl":
            write_jsonl(draft, database, only)
        elif file_format == "xlsx":
            from crushgauge.records.export.xlsx import write_xlsx

            notes = write_xlsx(draft, stored_rows(database, only), records)
        elif file_format == "dfq":
            records, notes = write_dfq(draft, database, selection.production(only))
        else:
            raise ValueError(f"unknown format {file_format}")
        notes += selection.undated_notes(database, only) + selection.gap_notes(database, only)
    return Exported(records, tally, notes)
