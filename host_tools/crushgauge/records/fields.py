"""The fields of an exported stroke: their names, their order and their units."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import Enum, auto
from typing import Any

from crushgauge.records.database import COLUMNS, Database, Filter

PRODUCTION = "production"
ISO_TIME = "%Y-%m-%dT%H:%M:%SZ"
HAS_VALUE = "(m.verdict IS NOT 'void' AND m.crush_height_nm IS NOT NULL)"
COUNTED = f"({HAS_VALUE} AND m.purpose IS '{PRODUCTION}' AND NOT m.suspect AND NOT m.mishandled)"


class Kind(Enum):
    TEXT = auto()
    TIME = auto()  # ISO 8601 in UTC
    FLAG = auto()
    NUMBER = auto()


@dataclass(frozen=True)
class Field:
    name: str
    sql: str
    kind: Kind
    shift: int = 0  # the stored integer is the exported figure times 10 ** shift

    def value(self, stored: Any) -> Any:
        """The stored value as JSON carries it."""
        if stored is None:
            return None
        if self.kind is Kind.FLAG:
            return bool(stored)
        return stored / 10**self.shift if self.shift else stored


def _texts(*names: str) -> Iterator[Field]:
    return (Field(name, COLUMNS[name], Kind.TEXT) for name in names)


def _flags(*names: str) -> Iterator[Field]:
    return (Field(name, COLUMNS[name], Kind.FLAG) for name in names)


def _integers(*names: str) -> Iterator[Field]:
    return (Field(name, COLUMNS[name], Kind.NUMBER) for name in names)


def _lengths(*names: str) -> Iterator[Field]:
    return (Field(f"{name}_um", COLUMNS[f"{name}_nm"], Kind.NUMBER, 3) for name in names)


def _results(*names: str) -> Iterator[Field]:
    """Whatever the probes showed, a void stroke has no result."""
    for field in _lengths(*names):
        yield Field(field.name, f"CASE WHEN {HAS_VALUE} THEN {field.sql} END", field.kind, 3)


FIELDS = (
    *_texts("gauge"),
    *_integers("sequence"),
    Field("time", f"strftime('{ISO_TIME}', m.time, 'unixepoch')", Kind.TIME),
    *_texts("part", "lot", "operator"),
    *_results("crush_height"),
    *_texts("verdict", "fault"),
    Field("counted", COUNTED, Kind.FLAG),
    *_flags("suspect", "mishandled", "warning"),
    *_lengths("lower", "upper", "guard_band"),
    *_integers("sort_class"),
    *_results("parallelism"),
    *_lengths("parallelism_limit"),
    *_texts("parallelism_verdict"),
    *_flags("one_end"),
    *_texts("purpose"),
    *_integers("run", "shell", "trial"),
    *_texts("standard", "method", "drawing_method"),
    *_lengths("delta"),
    Field("outside_diameter_mm", "m.outside_diameter_nm", Kind.NUMBER, 6),
    *_results("reading_1", "reading_2"),
    *_integers("load_n", "load_1_n", "load_2_n", "peak_load_n"),
    Field("speed_mm_s", "m.speed_um_s", Kind.NUMBER, 3),
    *_integers("reading_ms"),
    *_lengths("compression"),
    Field("block_temperature_c", "m.block_temperature_mc", Kind.NUMBER, 3),
    Field("shell_temperature_c", "m.shell_temperature_mc", Kind.NUMBER, 3),
    *_texts("tool", "tool_kind"),
    *_lengths("correction"),
    *_integers("setting"),
    *_flags("clock_trusted"),
    *_texts("gauge_id", "journal", "firmware", "settings_version", "calibration_version", "extra"),
)
EXPRESSIONS = ", ".join(field.sql for field in FIELDS)
IN_ORDER = "ORDER BY m.journal_id, m.sequence"


def stored_rows(database: Database, only: Filter) -> Iterator[tuple[Any, ...]]:
    """One value for each of FIELDS, still in the gauge's units."""
    return database.select(EXPRESSIONS, only, IN_ORDER)


def decimal_text(stored: int, shift: int = 3) -> str:
    """Exact, and with a point even when whole, so that a column has one type."""
    whole, fraction = divmod(abs(stored), 10**shift)
    digits = str(fraction).zfill(shift).rstrip("0") or "0"
    return f"{'-' if stored < 0 else ''}{whole}.{digits}"


def utc_text(seconds: int | None, layout: str = "%Y-%m-%d %H:%M") -> str:
    return "" if seconds is None else datetime.fromtimestamp(seconds, UTC).strftime(layout)


def one_line(text: object) -> str:
    """Text with a space for each character that could end a line or steer a terminal."""
    return "" if text is None else str(text).translate(_CONTROLS)


_CONTROLS = dict.fromkeys((*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029), " ")
