"""CSV and JSON Lines: one stroke a line."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import Any

from crushgauge.records.fields import FIELDS, Field, Kind, decimal_text

Rows = Iterable[tuple[Any, ...]]
Column = tuple[Any, ...]

_BATCH_ROWS = 128
_CELLS_KEPT = 8192
_NEVER_REPEATED = ("sequence", "time")
# Apostrophes in front count too, so that taking one off always gives the name back.
_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r\n])")
# What Excel would rewrite as a number or a date. A short whole number comes back unchanged.
_FIGURE = re.compile(r"'*(?![1-9]\d{0,10}$)[\s.,(]*\d[\d\s.,:/%)+\-]*([eE][+\-]?\d+)?$")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_JSON_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


@dataclass(frozen=True)
class CsvStyle:
    separator: str
    decimal_mark: str
    for_excel: bool


PLAIN = CsvStyle(",", ".", for_excel=False)
EXCEL = CsvStyle(",", ".", for_excel=True)
EXCEL_DECIMAL_COMMA = CsvStyle(";", ",", for_excel=True)


class _Cells(dict[Any, str]):
    """The text for each recent value of one column, made when first asked for."""

    def __init__(self, write: Callable[[Any], str]) -> None:
        self.write = write

    def __missing__(self, stored: Any) -> str:
        if len(self) > _CELLS_KEPT:
            self.clear()
        text = self[stored] = self.write(stored)
        return text

    def of(self, column: Column) -> Iterable[str]:
        if column[-1] == column[0] and column.count(column[0]) == len(column):
            return repeat(self[column[0]], len(column))
        return map(self.__getitem__, column)


def write_csv(path: Path, rows: Rows, style: CsvStyle) -> None:
    writers = [
        _as_stored if field.name in _NEVER_REPEATED else _Cells(partial(_csv_cell, style, field)).of
        for field in FIELDS
    ]
    # Without a byte-order mark Excel assumes the local code page.
    encoding = "utf-8-sig" if style.for_excel else "utf-8"
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(style.separator.join(field.name for field in FIELDS) + "\r\n")
        for lines in _batches(rows, writers, style.separator):
            file.write("\r\n".join(lines) + "\r\n")


def write_jsonl(path: Path, rows: Rows) -> None:
    writers = [_Cells(partial(_json_member, field)).of for field in FIELDS]
    with path.open("w", encoding="utf-8", newline="") as file:
        for lines in _batches(rows, writers, ", "):
            file.write("{" + "}\n{".join(lines) + "}\n")


def _batches(
    rows: Rows, writers: Sequence[Callable[[Column], Iterable[str]]], separator: str
) -> Iterator[Iterator[str]]:
    """Lines, made column by column.

    Most columns hold one value for a whole batch, and the rest repeat recent values. Using that
    is faster than converting each cell and passing it through the csv or json module.
    """
    rest = iter(rows)
    while batch := list(islice(rest, _BATCH_ROWS)):
        columns = zip(writers, zip(*batch, strict=True), strict=True)
        yield map(separator.join, zip(*(write(column) for write, column in columns), strict=True))


def _as_stored(column: Column) -> Iterable[str]:
    return ["" if stored is None else str(stored) for stored in column]


def _csv_cell(style: CsvStyle, field: Field, stored: Any) -> str:
    if stored is None:
        return ""
    if field.shift:
        return decimal_text(stored, field.shift).replace(".", style.decimal_mark)
    if field.kind is Kind.FLAG:
        return "true" if stored else "false"
    text = str(stored)
    if field.kind is not Kind.TEXT:
        return text
    if _FORMULA.match(text) or (style.for_excel and _FIGURE.match(text)):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _json_member(field: Field, stored: Any) -> str:
    value = json.dumps(field.value(stored), ensure_ascii=False).translate(_JSON_LINE_ENDS)
    return f'"{field.name}": {value}'
