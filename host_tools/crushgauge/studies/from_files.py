"""Each study's table, read from a user's file."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.studies.samples import Crossed, Origin, Pairs, Series
from crushgauge.tables.reader import Options, Table, read_table


def _origin(path: Path, table: Table) -> Origin:
    return Origin([("File", path.name)], table.notes, table.unit)


def _refuse_repeats(table: Table, names: Sequence[str]) -> None:
    first_rows: dict[tuple[str, ...], int] = {}
    for index, row in enumerate(table.rows):
        key = tuple(table.labels[name][index] for name in names)
        if first_rows.setdefault(key, row) != row:
            what = ", ".join(f"{name} {label!r}" for name, label in zip(names, key, strict=True))
            raise InputError(
                f"{table.place}, row {row}: {what} is already in row {first_rows[key]}. "
                "Correct or delete one of them."
            )


def pairs(path: Path, columns: tuple[str, str], options: Options) -> Pairs:
    table = read_table(path, ["part"], columns, options, in_micrometres=True)
    _refuse_repeats(table, ["part"])
    first, second = (table.numbers[name] for name in columns)
    return Pairs(_origin(path, table), table.labels["part"], first, second)


def series(path: Path, options: Options) -> Series:
    table = read_table(path, [], ["value"], options)
    return Series(_origin(path, table), table.numbers["value"])


def crossed(path: Path, options: Options) -> Crossed:
    names = ["part", "appraiser", "trial"]
    table = read_table(path, names, ["value"], options)
    _refuse_repeats(table, names)
    cells: dict[tuple[str, str], list[Decimal]] = {}
    keys = zip(table.labels["part"], table.labels["appraiser"], strict=True)
    for key, value in zip(keys, table.numbers["value"], strict=True):
        cells.setdefault(key, []).append(value)
    return Crossed(_origin(path, table), cells)
