"""CSV and JSON Lines: one stroke a line."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from operator import call
from pathlib import Path
from typing import Any

from crushgauge.records.fields import FIELDS, Field, Kind, decimal_text

Rows = Iterable[tuple[Any, ...]]

_CELLS_KEPT = 4096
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


def write_csv(path: Path, rows: Rows, style: CsvStyle) -> None:
    # Without a byte-order mark Excel assumes the local code page.
    encoding = "utf-8-sig" if style.for_excel else "utf-8"
    join = style.separator.join
    cells = _cell_writers(partial(_csv_cell, style))
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(join(field.name for field in FIELDS) + "\r\n")
        file.writelines(join(map(call, cells, row)) + "\r\n" for row in rows)


def write_jsonl(path: Path, rows: Rows) -> None:
    cells = _cell_writers(_json_member)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines("{" + ", ".join(map(call, cells, row)) + "}\n" for row in rows)


def _cell_writers(write: Callable[[Field, Any], str]) -> list[Callable[[Any], str]]:
    # Nearly every cell repeats a recent one. Looking it up is several times faster than
    # converting it again and passing it through the csv or json module.
    return [lru_cache(_CELLS_KEPT)(partial(write, field)) for field in FIELDS]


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
