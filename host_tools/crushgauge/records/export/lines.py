"""CSV and JSON Lines: one stroke a line."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import mod
from pathlib import Path
from typing import Any

from crushgauge.records.database import Database, Filter
from crushgauge.records.fields import FIELDS, IN_ORDER, Field, Kind, decimal_text

_BATCH_ROWS = 256
_TEXTS_KEPT = 8192
_NEVER_REPEATED = ("sequence", "time")
_VARYING = frozenset((
    *_NEVER_REPEATED, "crush_height_um", "parallelism_um", "reading_1_um", "reading_2_um",
    "load_1_n", "load_2_n", "peak_load_n", "speed_mm_s", "reading_ms", "compression_um",
    "block_temperature_c", "shell_temperature_c", "extra",
))  # fmt: skip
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


class _Texts(dict[Any, str]):
    """The text for each recent value, made when first asked for."""

    def __init__(self, write: Callable[[Any], str]) -> None:
        self.write = write

    def __missing__(self, stored: Any) -> str:
        if len(self) > _TEXTS_KEPT:
            self.clear()
        text = self[stored] = self.write(stored)
        return text


def write_csv(path: Path, database: Database, only: Filter, style: CsvStyle) -> None:
    def line(cells: Iterable[str]) -> str:
        return style.separator.join(cells) + "\r\n"

    # Without a byte-order mark Excel assumes the local code page.
    encoding = "utf-8-sig" if style.for_excel else "utf-8"
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(line(field.name for field in FIELDS))
        file.writelines(_batches(database, only, partial(_csv_cell, style), "ifnull({}, '')", line))


def write_jsonl(path: Path, database: Database, only: Filter) -> None:
    def line(cells: Iterable[str]) -> str:
        members = (f'"{field.name}": {cell}' for field, cell in zip(FIELDS, cells, strict=True))
        return "{" + ", ".join(members) + "}\n"

    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_batches(database, only, _json_cell, "json_quote({})", line))


def _batches(
    database: Database,
    only: Filter,
    cell: Callable[[Field, Any], str],
    sql_cell: str,
    line: Callable[[Iterable[str]], str],
) -> Iterator[str]:
    """The lines, some hundreds at a time. `sql_cell` does the work of `cell` for unique values.

    Handling each of fifty cells in Python would take most of the time. So the fields that seldom
    change come from SQLite as one value, which picks a ready line with a slot for each other one.
    """
    texts = {field.name: _Texts(partial(cell, field)) for field in FIELDS}
    steady = [field for field in FIELDS if field.name not in _VARYING]
    varying = [field for field in FIELDS if field.name in _VARYING]

    def pattern(packed: str) -> str:
        known = {
            field.name: texts[field.name][stored].replace("%", "%%")
            for field, stored in zip(steady, json.loads(packed), strict=True)
        }
        return line(known.get(field.name, "%s") for field in FIELDS)

    expressions = [f"json_array({', '.join(field.sql for field in steady)})"]
    lookups: list[_Texts | None] = [_Texts(pattern)]
    for field in varying:
        is_unique = field.name in _NEVER_REPEATED
        expressions.append(sql_cell.format(field.sql) if is_unique else field.sql)
        lookups.append(None if is_unique else texts[field.name])
    cursor = database.select(", ".join(expressions), only, IN_ORDER)
    while batch := cursor.fetchmany(_BATCH_ROWS):
        patterns, *cells = (
            column if lookup is None else map(lookup.__getitem__, column)
            for lookup, column in zip(lookups, zip(*batch, strict=True), strict=True)
        )
        yield "".join(map(mod, patterns, zip(*cells, strict=True)))


def _csv_cell(style: CsvStyle, field: Field, stored: Any) -> str:
    if stored is None:
        return ""
    if field.shift:
        return decimal_text(stored, field.shift).replace(".", style.decimal_mark)
    text = str(stored)
    if field.kind is Kind.NUMBER:
        return text
    if field.kind is Kind.FLAG:
        return "true" if stored else "false"
    if _FORMULA.match(text) or (style.for_excel and _FIGURE.match(text)):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _json_cell(field: Field, stored: Any) -> str:
    return json.dumps(field.value(stored), ensure_ascii=False).translate(_JSON_LINE_ENDS)
