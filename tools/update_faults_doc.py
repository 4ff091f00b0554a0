"""Rewrites the table in docs/faults.md from the gauge's own texts."""

from pathlib import Path

from gaugehead.ui.texts.faults import FAULTS

PAGE = Path(__file__).parents[1] / "docs" / "faults.md"
HEADING = "| Code | On the screen | Remedy |\n|---|---|---|\n"


def updated(page: str) -> str:
    rows = [f"| `{code}` | {title} | {remedy} |\n" for code, (title, remedy) in FAULTS.items()]
    return page[: page.index(HEADING)] + HEADING + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
