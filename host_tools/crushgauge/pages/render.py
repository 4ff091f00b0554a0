"""Fills a page's template. Everything handed in is escaped unless it is Markup."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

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
