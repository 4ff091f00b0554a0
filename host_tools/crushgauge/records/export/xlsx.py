"""An Excel workbook with typed cells, continued on further sheets past Excel's row limit."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from crushgauge.records.fields import FIELDS, Kind

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the heading

_WIDE_COLUMNS = ("gauge", "time", "part", "lot", "operator", "tool", "gauge_id", "journal")


def write_xlsx(path: Path, rows: Iterator[tuple[Any, ...]], count: int) -> list[str]:
    """Write `count` rows, and return notes for the user."""
    starts = range(0, max(count, 1), ROWS_PER_SHEET)
    with TemporaryDirectory(prefix="crushgauge-", ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": True, "use_zip64": True, "tmpdir": scratch}
        book = Workbook(path, options | {"remove_timezone": True})
        for number, start in enumerate(starts, 1):
            size = min(ROWS_PER_SHEET, count - start)
            sheet = _add_sheet(book, "Strokes" if number == 1 else f"Strokes {number}", size)
            for line, row in enumerate(islice(rows, size), 1):
                _write_row(sheet, line, row)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    note = f"An Excel sheet holds {ROWS_PER_SHEET:,} strokes, so these fill {len(starts)} sheets."
    return [note] if len(starts) > 1 else []


def _add_sheet(book: Any, name: str, rows: int) -> Any:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "bottom": 1})
    for column, field in enumerate(FIELDS):
        layout = "0.0#####" if field.shift else "General"
        if field.kind is Kind.TIME:
            layout = 'yyyy-mm-dd"T"hh:mm:ss"Z"'
        elif field.kind is Kind.TEXT:
            layout = "@"  # so that editing the cell does not make it a formula
        width = 21 if field.name in _WIDE_COLUMNS else max(12, len(field.name) + 4)
        sheet.set_column(column, column, width, book.add_format({"num_format": layout}))
        sheet.write_string(0, column, field.name, heading)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, rows, len(FIELDS) - 1)
    return sheet


def _write_row(sheet: Any, line: int, row: tuple[Any, ...]) -> None:
    for column, (field, stored) in enumerate(zip(FIELDS, row, strict=True)):
        if stored is None:
            continue
        if field.kind is Kind.NUMBER:
            sheet.write_number(line, column, field.value(stored))
        elif field.kind is Kind.FLAG:
            sheet.write_boolean(line, column, stored)
        elif field.kind is Kind.TIME:
            sheet.write_datetime(line, column, datetime.fromisoformat(stored))
        elif (text := str(stored)).startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and not escape it.
            sheet.write_rich_string(line, column, text[0], text[1], text[2:])
        else:
            sheet.write_string(line, column, text)
