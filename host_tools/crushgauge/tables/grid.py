"""A CSV or xlsx file as numbered rows of cells, within the limits on size."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from crushgauge.errors import InputError
from crushgauge.tables.text import decode_with_note

LARGEST_FILE_BYTES = 10_000_000
LARGEST_UNPACKED_BYTES = 100_000_000
LONGEST_LINE = 10_000
MOST_ROWS = 200_000
MOST_COLUMNS = 200

Cell = str | Decimal  # only a workbook knows that a cell is a number
Row = tuple[int, list[Cell]]

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_COLUMN_SUMMARY = re.compile(
    r"\b(?:SUM|AVERAGE|MEDIAN|MIN|MAX|STDEV[.\w]*)\(\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)", re.I
)


@dataclass(frozen=True)
class Grid:
    """One way to see the file: a sheet, or the text split at one separator."""

    place: str
    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None
    note: str | None = None


def open_grids(path: Path, encoding: str | None) -> list[Grid]:
    with path.open("rb") as file:
        data = file.read(LARGEST_FILE_BYTES + 1)
    if len(data) > LARGEST_FILE_BYTES:
        raise InputError(
            f"{path} is larger than the limit of {LARGEST_FILE_BYTES // 10**6} MB. Split it."
        )
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            f"{path} is an old .xls workbook, or has a password. Save it as plain .xlsx or CSV."
        )
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data, str(path))
    decoded = decode_with_note(data, encoding, str(path))
    lines = io.StringIO(decoded.text.rstrip("\x1a"), newline=None).readlines()
    if not any(line.strip() for line in lines):
        raise InputError(f"{path} is empty. Save or export it again.")
    _check_size(str(path), len(lines), 0)
    for number, line in enumerate(lines, 1):
        if len(line.rstrip("\n")) > LONGEST_LINE:
            raise InputError(
                f"{path}, row {number} is longer than the limit of {LONGEST_LINE:,} characters. "
                "Check that this is the right file."
            )
    # A table copied from a chat comes between code fences.
    lines = ["\n" if re.fullmatch(r"```\w*\s*", line) else line for line in lines]
    separators = ";\t,"
    if declared := re.fullmatch(r'"?sep=([^"\n])"?\n', lines[0], re.I):
        separators, lines[0] = declared[1], "\n"
    return [
        Grid(str(path), partial(_text_rows, lines, mark, str(path)), mark, note=decoded.note)
        for mark in separators
    ]


def _check_size(place: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(
            f"{place} is beyond the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns. "
            "Copy the study's data to a file of its own."
        )


def _text_rows(lines: list[str], separator: str, place: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    number = 1
    try:
        for cells in reader:
            _check_size(place, number, len(cells))
            # A cell may hold a line break, but a stray quote swallows whole rows the same way.
            if any(_holds_a_row(cell, separator) for cell in cells if "\n" in cell):
                raise csv.Error("a quotation mark opens a cell that runs on into the next rows")
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{place}, row {number}: {error}. Remove or close the quote.") from None


def _holds_a_row(cell: str, separator: str) -> bool:
    return any(
        re.search(r"\d", line) and (separator in line or not re.search(r"[^\W\d]", line))
        for line in cell.split("\n")[1:]
    )


def _unreadable(name: str) -> InputError:
    return InputError(f"{name} is damaged, or is not an xlsx workbook. Save it as .xlsx or CSV.")


def _sheets(data: bytes, name: str) -> list[Grid]:
    import openpyxl

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > LARGEST_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {LARGEST_UNPACKED_BYTES // 10**6} MB. "
                "Copy the study's data to a file of its own."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise _unreadable(name) from None
    grids = []
    for sheet in values.worksheets:
        place = f"{name}, sheet {sheet.title!r}"
        rows = partial(_sheet_rows, sheet, formulas[sheet.title], place)
        grids.append(Grid(place, rows, sheet=sheet.title))
    return grids


def _sheet_rows(values: Any, formulas: Any, place: str) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs write a wrong size, which would cut rows off
    try:
        both = zip(values.values, formulas.values, strict=True)
        for number, (saved, typed) in enumerate(both, 1):
            cells = [_cell(*pair, number) for pair in zip(saved, typed, strict=True)]
            while cells and cells[-1] == "":
                cells.pop()
            _check_size(place, number, len(cells))
            yield number, cells
    except InputError:
        raise
    except Exception:
        raise _unreadable(place) from None


def _cell(saved: object, typed: object, row: int) -> Cell:
    """A formula stays as its text where it has no saved value, or sums up the rows above."""
    formula = getattr(typed, "text", typed)
    if isinstance(formula, str) and formula.startswith("="):
        summary = _COLUMN_SUMMARY.search(formula)
        if saved is None or (summary and int(summary[2]) < int(summary[3]) < row):
            return formula
    if isinstance(saved, int | float) and not isinstance(saved, bool):
        return Decimal(f"{saved:.15g}")  # all the digits that a spreadsheet shows
    return "" if saved is None else str(saved).strip()
