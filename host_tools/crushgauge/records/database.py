"""One SQLite file with the records of any number of gauges."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crushgauge.errors import InputError
from crushgauge.records import schema

_FIELDS = schema.TEXT_FIELDS + schema.NUMBER_FIELDS
_STORED = ("journal_id", "sequence", *_FIELDS, *schema.PAIR_COLUMNS, "extra")
_KNOWN = frozenset(("kind", "sequence", *_FIELDS, *schema.PAIR_FIELDS))
_INSERT = (
    f"INSERT OR IGNORE INTO measurements ({', '.join(_STORED)}) "
    f"VALUES ({', '.join('?' * len(_STORED))})"
)

# Name -> SQL, over `measurements m JOIN journals j`.
COLUMNS = {
    "gauge": "coalesce(m.gauge_name, j.name)",
    "gauge_id": "j.gauge_id",
    "journal": "j.identity",
    **{name: f"m.{name}" for name in (*_STORED[1:], "suspect", "mishandled")},
}


@dataclass(frozen=True)
class Filter:
    """Which records to take. None leaves a field open."""

    gauge: str | None = None  # a name or an id
    part: str | None = None
    lot: str | None = None
    since: int | None = None  # Unix seconds, included
    until: int | None = None  # Unix seconds, excluded
    purpose: str | None = None
    run: int | None = None
    valid_only: bool = False  # leaves out void, suspect and mishandled strokes


EVERYTHING = Filter()


class Database:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def select(self, expressions: str, only: Filter = EVERYTHING, tail: str = "") -> sqlite3.Cursor:
        """Run SQL expressions over the chosen measurements `m` and their journals `j`."""
        where, values = _where(
            ("? IN (m.gauge_name, j.name, j.gauge_id)", only.gauge),
            ("m.part = ?", only.part),
            ("m.lot = ?", only.lot),
            ("m.time >= ?", only.since),
            ("m.time < ?", only.until),
            ("m.purpose = ?", only.purpose),
            ("m.run = ?", only.run),
        )
        if only.valid_only:
            where += (
                " AND m.verdict != 'void' AND m.crush_height_nm IS NOT NULL"
                " AND NOT m.suspect AND NOT m.mishandled"
            )
        return self.connection.execute(
            f"SELECT {expressions} FROM measurements m "
            f"CROSS JOIN journals j ON j.id = m.journal_id WHERE {where} {tail}",
            values,
        )

    def rows(
        self, only: Filter = EVERYTHING, columns: Sequence[str] = tuple(COLUMNS)
    ) -> Iterator[tuple[Any, ...]]:
        """Measurements as tuples, streamed journal by journal in the order they were made."""
        expressions = ", ".join(COLUMNS[name] for name in columns)
        return self.select(expressions, only, "ORDER BY m.journal_id, m.sequence")

    def measurements(self, only: Filter = EVERYTHING) -> Iterator[dict[str, Any]]:
        """The same as `rows`, by column name."""
        return (dict(zip(COLUMNS, row, strict=True)) for row in self.rows(only))

    def count(self, only: Filter = EVERYTHING) -> int:
        return int(self.select("count(*)", only).fetchone()[0])

    def events(
        self, only: Filter = EVERYTHING, kind: str | None = None
    ) -> Iterator[dict[str, Any]]:
        """Records other than measurements. Those that name no part pass a filter by part."""
        where, values = _where(
            ("? IN (j.name, j.gauge_id)", only.gauge),
            ("(e.part IS NULL OR e.part = ?)", only.part),
            ("e.time >= ?", only.since),
            ("e.time < ?", only.until),
            ("e.kind = ?", kind),
        )
        for name, gauge_id, identity, fields in self.connection.execute(
            "SELECT j.name, j.gauge_id, j.identity, e.fields FROM events e "
            f"JOIN journals j ON j.id = e.journal_id WHERE {where} ORDER BY j.id, e.sequence",
            values,
        ):
            yield json.loads(fields) | {"gauge": name, "gauge_id": gauge_id, "journal": identity}

    def gaps(self, only: Filter = EVERYTHING) -> list[dict[str, Any]]:
        """Ranges of sequences that never arrived: damaged, overwritten or reclaimed."""
        where, values = _where(("? IN (j.name, j.gauge_id)", only.gauge))
        names = ("gauge", "gauge_id", "journal", "first", "last", "cause")
        found = self.connection.execute(
            "SELECT j.name, j.gauge_id, j.identity, g.first, g.last, g.cause FROM gaps g "
            f"JOIN journals j ON j.id = g.journal_id WHERE {where} ORDER BY j.id, g.first",
            values,
        )
        return [dict(zip(names, row, strict=True)) for row in found]

    def journal_id(self, gauge_id: str, identity: str, name: str) -> int:
        """The row of a journal, added if it is new."""
        key = (gauge_id, identity)
        self.connection.execute(
            "INSERT INTO journals (gauge_id, identity, name) VALUES (?, ?, ?) "
            "ON CONFLICT (gauge_id, identity) DO UPDATE SET name = excluded.name",
            (*key, name),
        )
        query = "SELECT id FROM journals WHERE gauge_id = ? AND identity = ?"
        return int(self.connection.execute(query, key).fetchone()[0])

    def add(self, journal_id: int, records: Iterable[Mapping[str, Any]]) -> None:
        """Store journal records, each with its `sequence`, in order. Known ones are skipped."""
        for record in records:
            if record["kind"] == "measurement":
                self.connection.execute(_INSERT, _measurement_row(journal_id, record))
            else:
                self._add_event(journal_id, record)

    def commit(self) -> None:
        self.connection.commit()

    def _add_event(self, journal_id: int, record: Mapping[str, Any]) -> None:
        kind, get = record["kind"], record.get
        self.connection.execute(
            "INSERT OR IGNORE INTO events VALUES (?, ?, ?, ?, ?, ?)",
            (journal_id, record["sequence"], kind, get("time"), get("part"), _json(record)),
        )
        # A mark always follows the measurements that it is about.
        if kind in ("suspect", "mishandled"):
            self.connection.execute(
                f"UPDATE measurements SET {kind} = 1 "
                "WHERE journal_id = ? AND sequence BETWEEN ? AND ?",
                (journal_id, get("first", get("target")), get("last", get("target"))),
            )


@contextmanager
def open_database(path: Path | str, create: bool = False) -> Iterator[Database]:
    """Open the file, and commit if the block ends well. Any other kind of file is left alone."""
    path = Path(path)
    fresh = not path.exists() or (path.is_file() and path.stat().st_size == 0)
    if not create and not path.exists():
        raise InputError(
            f"There is no file {path}. Check the path, or make it with `crushgauge log pull`."
        )
    if fresh and not create:
        raise InputError(f"{path} holds no records yet. Fill it with `crushgauge log pull`.")
    if not fresh:
        _check_header(path)
    try:
        with closing(sqlite3.connect(path, timeout=10)) as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            if version > schema.VERSION:
                raise InputError(
                    f"{path} is in format {version}, from a newer crushgauge. Update this one."
                )
            # The gauge may drop what has been committed, so a commit must outlive a power cut.
            connection.execute("PRAGMA synchronous = EXTRA")
            if version == 0:
                connection.executescript(schema.CREATE)
            yield Database(connection)
            connection.commit()
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"The database {path} cannot be used: {error}. Check that its folder exists and has "
            "room, and that no other program holds it. If it is damaged, pull into a new file."
        ) from error


def _check_header(path: Path) -> None:
    # Read by hand, because SQLite may write to a file merely on opening it.
    with path.open("rb") as file:
        header = file.read(72)
    ours = header[68:] == schema.APPLICATION_ID.to_bytes(4, "big")
    if not (header.startswith(b"SQLite format 3\0") and ours):
        raise InputError(
            f"{path} is not a crushgauge database, and was left as it is. Name another with --db."
        )


def _where(*conditions: tuple[str, object]) -> tuple[str, list[object]]:
    used = [(sql, value) for sql, value in conditions if value is not None]
    return " AND ".join(["1", *(sql for sql, _ in used)]), [value for _, value in used]


def _json(value: Mapping[str, Any]) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True)


def _measurement_row(journal_id: int, record: Mapping[str, Any]) -> list[Any]:
    row = [journal_id, record["sequence"], *map(record.get, _FIELDS)]
    extra = {key: record[key] for key in record.keys() - _KNOWN}
    for name in schema.PAIR_FIELDS:
        values = record.get(name) or ()
        row += [*values, None, None][:2]
        if len(values) > 2:
            extra[name] = values
    return [*row, _json(extra) if extra else None]
