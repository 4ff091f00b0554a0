"""Fills a page's template. Everything handed in is escaped unless it is Markup."""

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from crushgauge.errors import InputError
from crushgauge.pages.numbers import number
from gaugehead import VERSION


def render(template: Path, **context: Any) -> str:
    """The page from a template that extends "base.html"."""
    environment = Environment(
        loader=FileSystemLoader([template.parent, Path(__file__).parent]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = number
    made = datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")
    return environment.get_template(template.name).render(version=VERSION, made=made, **context)


def write(path: Path, html: str, *, sources: tuple[Path, ...] = ()) -> None:
    """Replace the file whole or not at all, and never one of the page's own sources."""
    if path.exists() and any(path.samefile(source) for source in sources):
        raise InputError(f"{path} is the data that the page is made from. Choose another name.")
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_text(html, encoding="utf-8", errors="replace")
        partial.replace(path)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check the folder and its permissions."
        ) from None
    finally:
        if partial.is_file():
            partial.unlink()
