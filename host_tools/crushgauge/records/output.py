"""Writes a file whole or not at all, and never in the place of a database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex

from crushgauge.errors import InputError

_SQLITE_MARK = b"SQLite format 3\0"
_SQLITE_COMPANIONS = ("-journal", "-wal", "-shm")


@contextmanager
def replacing(path: Path, database: Path) -> Iterator[Path]:
    """The name of a draft that becomes `path` if the block ends well."""
    try:
        target = Path(os.path.realpath(path))
        _check_target(path, target, database.resolve())
        draft = target.with_name(f".crushgauge-{token_hex(6)}.part")
        draft.touch(exist_ok=False)
        try:
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Check that its folder exists and "
            "has room, and that no other program has the file open."
        ) from error


def _check_target(path: Path, target: Path, database: Path) -> None:
    is_database = any(str(target) == f"{database}{end}" for end in _SQLITE_COMPANIONS)
    if target.is_file():
        with target.open("rb") as file:
            is_database |= file.read(len(_SQLITE_MARK)) == _SQLITE_MARK
    elif target.exists():
        raise InputError(f"{path} is not an ordinary file. Name a file with --out.")
    if is_database:
        raise InputError(
            f"{path} is a database, or part of one, and was left as it is. "
            "Name another file with --out."
        )
