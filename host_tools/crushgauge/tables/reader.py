"""Reads the named columns of a table. Whatever it leaves out or converts, it says."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.tables import units, values
from crushgauge.tables.grid import Cell, Grid, Row, open_grids
from crushgauge.tables.headings import Header, find_header

_SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|range|count"
    r"|st(d|andard)?\.? ?dev(iation)?|std|sd|sigma|summe|mittelwert"
    r"|итого|всего|сумма|среднее( значение)?|合计|总计|平均值?|均值|标准差"
)
_UNIT_HEADINGS = ("unit", "units", "единица", "ед. изм.", "单位")


@dataclass(frozen=True)
class Options:
    """What the user says where the file does not."""

    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    sheet: str | None = None
    unit: str | None = None
    headings: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    place: str
    rows: list[int]  # as numbered in an editor or a spreadsheet
    labels: dict[str, list[str]]
    numbers: dict[str, list[Decimal]]
    unit: str | None
    notes: list[str]


def read_table(
    path: Path,
    labels: Sequence[str],
    numbers: Sequence[str],
    options: Options,
    in_micrometres: bool = False,
) -> Table:
    """With `in_micrometres`, other units are converted. Without, the table keeps its own."""
    wanted = {name: options.headings.get(name) for name in (*labels, *numbers)}
    if unknown := options.headings.keys() - wanted.keys():
        raise InputError(
            f"--column {min(unknown)!r}: this study's columns are {', '.join(wanted)}."
        )
    grids = _chosen_sheet(open_grids(path, options.encoding), options.sheet, path)
    header = find_header(grids, wanted, str(path))
    place = header.grid.place
    position = {name: found[0] for name, found in header.positions.items()}
    notes = [header.grid.note] if header.grid.note else []
    titles, body = _split_rows(header, notes)
    stated = {name: units.split_heading(header.cells[position[name]])[1] for name in numbers}
    if body and _take_unit_row(place, body[0], position, stated):
        notes.append(f"Row {body.pop(0)[0]} was read as a row of units.")
    if not body:
        raise InputError(f"{place} has no data under its headings in row {header.row}. Add some.")
    _refuse_summaries(place, body)

    entries = [
        values.entry(place, row, header.cells[position[name]], cells[position[name]])
        for row, cells in body
        for name in numbers
    ]
    semicolons = header.grid.separator == ";" and len(header.cells) > 1
    found = values.numbers(place, entries, semicolons, options.decimal)
    each_unit = _units(header, body, entries, list(stated.values()), options.unit)
    if in_micrometres:
        _check_convertible(place, entries, each_unit, titles)
        notes += _conversion_notes(found, each_unit)
        unit: str | None = units.MICROMETRE
        found = [
            value * units.IN_MICROMETRES[own or units.MICROMETRE]
            for value, own in zip(found, each_unit, strict=True)
        ]
    else:
        unit = _only_unit(place, entries, each_unit)
    return Table(
        place=place,
        rows=[row for row, _ in body],
        labels={name: _labels(header, body, position[name]) for name in labels},
        numbers={name: found[index :: len(numbers)] for index, name in enumerate(numbers)},
        unit=unit,
        notes=notes,
    )


def _chosen_sheet(grids: list[Grid], sheet: str | None, path: Path) -> list[Grid]:
    if sheet is None:
        return grids
    chosen = [grid for grid in grids if grid.sheet and units.fold(grid.sheet) == units.fold(sheet)]
    if not chosen:
        names = ", ".join(repr(grid.sheet) for grid in grids if grid.sheet)
        remedy = f"Its sheets are {names}." if names else "It is not a workbook: leave out --sheet."
        raise InputError(f"{path} has no sheet {sheet!r}. {remedy}")
    return chosen


def _split_rows(header: Header, notes: list[str]) -> tuple[list[Row], list[Row]]:
    """The rows above the headings, and those below, each as wide as the headings."""
    width, grid = header.width, header.grid
    filled = [row for row in grid.rows() if any(cell != "" for cell in row[1])]
    titles = [row for row in filled if row[0] < header.row]
    below = [row for row in filled if row[0] > header.row]
    if titles:
        notes.append(f"The headings are in row {header.row}; what is above them is not data.")
    # An unquoted decimal comma pushes the rest of its row to the right, empty cells too.
    ragged = grid.separator == "," and len({len(cells) for _, cells in below}) > 1
    beside = [
        row
        for row, cells in below
        if any(cell != "" for cell in cells[width:]) or (ragged and len(cells) > len(header.cells))
    ]
    if beside and grid.separator:
        raise InputError(
            f"{grid.place}, row {beside[0]} has more cells than row {header.row} has headings. "
            "Head every column; with decimal commas, separate the columns by semicolons."
        )
    if beside:
        notes.append(f"Cells to the right of the last heading were not read (row {beside[0]}).")
    padding: list[Cell] = [""] * width
    body = [(row, (cells + padding)[:width]) for row, cells in below]
    body = [(row, cells) for row, cells in body if cells != padding]
    if width == 1 and body and (gaps := body[-1][0] - header.row - len(body)):
        notes.append(f"Empty rows among the values were passed over: {gaps}.")
    return titles, body


def _take_unit_row(
    place: str, row: Row, position: Mapping[str, int], stated: dict[str, str | None]
) -> bool:
    """True for a row of units and dashes, whose units are added to `stated`."""
    found = {name: units.known_unit(str(row[1][position[name]])) for name in stated}
    if not all(found.values()):
        return all(cell in ("", "-", "\u2013", "\u2014") for cell in row[1])
    if any(stated[name] not in (None, unit) for name, unit in found.items()):
        raise InputError(f"{place}, row {row[0]} gives other units than the headings. Correct one.")
    stated.update(found)
    return True


def _refuse_summaries(place: str, body: Sequence[Row]) -> None:
    worded = [
        (row, index, cell)
        for row, cells in body
        for index, cell in enumerate(cells)
        if isinstance(cell, str)
        and cell[:1].isalpha()
        and _SUMMARY.fullmatch(units.fold(cell).rstrip(" :."))
    ]
    # An appraiser may be called Max, but then on many rows.
    counts = Counter((index, cell) for _, index, cell in worded)
    for row, index, cell in worded:
        if counts[index, cell] == 1:
            raise InputError(
                f"{place}, row {row}: {cell!r} looks like a summary, not a measurement. "
                "Delete the row, or reword that cell."
            )


def _units(
    header: Header,
    body: Sequence[Row],
    entries: Sequence[values.Entry],
    stated: Sequence[str | None],
    given: str | None,
) -> list[str | None]:
    """Each entry's unit, from its heading, its own text, a column of units and --unit."""
    column = next((i for i, c in enumerate(header.cells) if units.fold(c) in _UNIT_HEADINGS), None)
    result = []
    for index, item in enumerate(entries):
        row, position = divmod(index, len(stated))
        text = "" if column is None else str(body[row][1][column])
        beside = units.known_unit(text) or (text if text.isalpha() else None)
        claims = {item.unit, beside, given, stated[position]}
        known = sorted(claim for claim in claims if claim and claim in units.IN_MICROMETRES)
        if len(known) > 1:
            raise InputError(
                f"{header.grid.place}, {item} is said to be in both {known[0]} and {known[1]}. "
                "Correct the file or --unit."
            )
        result.append(known[0] if known else stated[position] or beside)
    return result


def _check_convertible(
    place: str,
    entries: Sequence[values.Entry],
    each_unit: Sequence[str | None],
    titles: Sequence[Row],
) -> None:
    ask = "Put the unit in each heading, as in 'first (mm)', or give --unit."
    for item, unit in zip(entries, each_unit, strict=True):
        if unit and unit not in units.IN_MICROMETRES:
            raise InputError(
                f"{place}, column {item.heading!r}: {unit!r} is not a known unit of length. {ask}"
            )
    if None not in each_unit:
        return
    if set(each_unit) - {None, units.MICROMETRE}:
        bare = entries[each_unit.index(None)]
        raise InputError(f"{place}, {bare} has no unit, while other values are not in µm. {ask}")
    for row, cells in titles:
        if others := units.units_mentioned(" ".join(map(str, cells))) - {units.MICROMETRE}:
            raise InputError(
                f"{place}, row {row} speaks of {min(others)}, and the headings give no unit. {ask}"
            )


def _conversion_notes(found: Sequence[Decimal], each_unit: Sequence[str | None]) -> list[str]:
    if others := {unit for unit in each_unit if unit and unit != units.MICROMETRE}:
        return [f"Values in {' and '.join(sorted(others))} were converted to µm."]
    if None in each_unit and 0 < max(map(abs, found)) < 1:
        return ["No unit is given and every value is under 1 µm. If they are mm, give --unit mm."]
    return []


def _only_unit(
    place: str, entries: Sequence[values.Entry], each_unit: Sequence[str | None]
) -> str | None:
    for item, unit in zip(entries, each_unit, strict=True):
        if unit != each_unit[0]:
            raise InputError(
                f"{place}, {item} is not in the unit of row {entries[0].row}. Use one unit."
            )
    return each_unit[0]


def _labels(header: Header, body: Sequence[Row], position: int) -> list[str]:
    """Spellings that differ only in case, spacing or a trailing .0 become the first one."""
    spellings: dict[str, str] = {}
    result = []
    for row, cells in body:
        text = re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(str(cells[position]).split()))
        if not text:
            raise InputError(
                f"{header.grid.place}, row {row}, column {header.cells[position]!r} is empty. "
                "Fill it in on every row (unmerge merged cells), or delete the row."
            )
        result.append(spellings.setdefault(units.fold(text), text))
    return result
