"""Turns a user's filters into a checked selection, and counts what it holds."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from difflib import get_close_matches
from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.records.database import COLUMNS, Database, Filter, open_database
from crushgauge.records.fields import COUNTED, HAS_VALUE, PRODUCTION, one_line

_NAMES_OFFERED = 8
_END_OF_DATES = 32_503_680_000  # the year 3000; Windows cannot print much later ones


@dataclass(frozen=True)
class Tally:
    """Each stroke is in exactly one of the counts that follow `strokes`."""

    strokes: int
    measurements: int
    void: int
    mishandled: int
    suspect: int
    not_production: int

    def __str__(self) -> str:
        others = (
            ("void strokes", self.void),
            ("suspect", self.suspect),
            ("mishandled", self.mishandled),
            ("not production", self.not_production),
        )
        listed = "".join(f", {name}: {count}" for name, count in others if count)
        return f"measurements: {self.measurements}{listed}"


def make_filter(since: str | None = None, until: str | None = None, **names: str | None) -> Filter:
    """Both ends are included; a date stands for its whole day."""
    start = None if since is None else _period(since, "--since")[0]
    end = None if until is None else _period(until, "--until")[1]
    if start is not None and end is not None and start >= end:
        raise InputError(f"--since {since} is later than --until {until}. Swap them.")
    for option, name in names.items():
        if name and name != name.encode(errors="replace").decode():
            raise InputError(f"--{option} is not valid text. Set the terminal to UTF-8.")
    get = names.get
    return Filter(get("gauge"), get("part"), get("lot"), start, end, get("purpose"))


def _period(text: str, option: str) -> tuple[int, int]:
    """The first second that the text names, and the first one after it."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise InputError(
            f"{option} {text!r} is not a date. Write 2026-03-31, or 2026-03-31T14:00 in UTC, "
            "or 2026-03-31T14:00+08:00."
        ) from None
    try:
        date.fromisoformat(text.strip())
        length = timedelta(days=1)
    except ValueError:
        length = timedelta(seconds=1)
    start = int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    end = start + int(length.total_seconds())
    return min(max(start, 0), _END_OF_DATES - 1), min(max(end, 1), _END_OF_DATES)


@contextmanager
def open_selection(path: Path, only: Filter) -> Iterator[Database]:
    """The database as it is now, whatever a pull adds meanwhile. A misspelt name is refused."""
    with open_database(path) as database:
        database.connection.execute("BEGIN")
        _check_name(database, "gauge", only.gauge, Filter(gauge=only.gauge))
        _check_name(database, "part", only.part, Filter(part=only.part))
        _check_name(database, "lot", only.lot, Filter(lot=only.lot))
        yield database


def _check_name(database: Database, field: str, name: str | None, alone: Filter) -> None:
    if name is None or database.select("1", alone, "LIMIT 1").fetchone():
        return
    known = sorted(found for (found,) in database.select(f"DISTINCT {COLUMNS[field]}") if found)
    offered = [found for found in known if found.casefold() == name.casefold()]
    offered = offered or get_close_matches(name, known) or known[:_NAMES_OFFERED]
    listed = ", ".join(f'"{one_line(found)}"' for found in offered)
    remedy = f"Choose one that it has, such as {listed}" if known else f"Leave out --{field}"
    raise InputError(
        f'The database has no stroke with the {field} "{one_line(name)}". '
        f"{remedy}, or pull the gauge again."
    )


def tally(database: Database, only: Filter) -> Tally:
    conditions = (
        COUNTED,
        f"NOT {HAS_VALUE}",
        f"{HAS_VALUE} AND m.mishandled",
        f"{HAS_VALUE} AND m.suspect AND NOT m.mishandled",
    )
    sums = ", ".join(f"total({condition})" for condition in conditions)
    strokes, *counts = map(int, database.select(f"count(*), {sums}", only).fetchone())
    measurements, void, mishandled, suspect = counts
    return Tally(strokes, measurements, void, mishandled, suspect, strokes - sum(counts))


def production(only: Filter) -> Filter:
    return replace(only, purpose=only.purpose or PRODUCTION)


def undated_notes(database: Database, only: Filter) -> list[str]:
    """What a filter by date cannot place."""
    if only.since is None and only.until is None:
        return []
    any_time = replace(only, since=None, until=None)
    (undated,) = database.select("count(*)", any_time, "AND m.time IS NULL").fetchone()
    note = f"Strokes with no time, which the filter by date leaves out: {undated}."
    return [note] if undated else []


def gap_notes(database: Database, only: Filter) -> list[str]:
    missing = sum(gap["last"] - gap["first"] + 1 for gap in database.gaps(only))
    note = f"Records missing from the journals: {missing}. `crushgauge report` lists them."
    return [note] if missing else []
