"""A study's outcome in the three forms in which it is shown: JSON, text and a page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crushgauge.records.fields import one_line
from crushgauge.studies.samples import Origin

MOST_PRINTED_ROWS = 240


@dataclass(frozen=True)
class Findings:
    title: str
    basis: str
    origin: Origin
    headline: str
    tone: str  # pass, fail, warn, or empty where nothing is judged
    figures: dict[str, Any]
    facts: list[tuple[str, str]]
    notes: list[str]
    draw: Callable[..., object]  # takes the figure
    caption: str
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    causes: list[str] = field(default_factory=list)

    @property
    def all_notes(self) -> list[str]:
        return self.origin.notes + self.notes

    def data(self) -> dict[str, Any]:
        return self.figures | {"notes": self.all_notes}

    def text(self) -> str:
        lines = [f"{self.title} ({self.basis})"]
        lines += [f"  {label:<30}{value}" for label, value in self.origin.facts + self.facts]
        lines.append(self.headline)
        if self.causes:
            lines += ["Likely causes:", *(f"  - {cause}" for cause in self.causes)]
        lines += [f"Note: {note}" for note in self.all_notes]
        return "\n".join(map(one_line, lines))

    def page(self) -> str:
        from crushgauge.pages.figures import svg
        from crushgauge.pages.render import render

        rows = self.rows if len(self.rows) <= MOST_PRINTED_ROWS else ()
        half = (len(rows) + 1) // 2
        return render(
            Path(__file__).with_suffix(".html"),
            study=self,
            figure=svg(self.draw, self.caption, height_in=2.5),
            halves=[part for part in (rows[:half], rows[half:]) if part],
        )
