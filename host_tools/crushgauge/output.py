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
def replacing(path: Path, *sources: Path) -> Iterator[Path]:
    """The name of a draft that becomes `path` if the block ends well.

    `sources` are the files that it is made from, which it must not replace.
    """
    try:
        target = Path(os.path.realpath(path))
        _check_target(path, target, sources)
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


def write_text(path: Path, text: str, *sources: Path) -> None:
    with replacing(path, *sources) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")


@contextmanager
def replacing_page(path: Path, *sources: Path) -> Iterator[Path]:
    """As `replacing`, for HTML. Under another ending it would not open, or cost a gauge file."""
    with replacing(path, *sources) as draft:
        if path.suffix.lower() not in (".html", ".htm"):
            raise InputError(
                f"The page is HTML, so {path} was not written. End its name in .html. "
                "For a PDF, print the page from a browser."
            )
        yield draft


def write_page(path: Path, html: str, *sources: Path) -> None:
    with replacing_page(path, *sources) as draft:
        draft.write_text(html, encoding="utf-8", errors="replace")


def _check_target(path: Path, target: Path, sources: tuple[Path, ...]) -> None:
    companions = [f"{source.resolve()}{end}" for source in sources for end in _SQLITE_COMPANIONS]
    is_database = str(target) in companions
    if target.is_file():
        with target.open("rb") as file:
            is_database |= file.read(len(_SQLITE_MARK)) == _SQLITE_MARK
    elif target.exists():
        raise InputError(f"{path} is not an ordinary file. Name another file.")
    if is_database:
        raise InputError(
            f"{path} is a database, or part of one, and was left as it is. Name another file."
        )
    if target.exists() and any(map(target.samefile, sources)):
        raise InputError(f"{path} is the data that the page is made from. Choose another name.")
