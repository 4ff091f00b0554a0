"""The panel without a terminal: commands in, screens out."""

from collections.abc import Callable, Iterable
from itertools import zip_longest

from crushgauge.device.screen import to_box
from crushgauge.errors import CrushgaugeError
from crushgauge.panel.station import Station


def run_script(station: Station, lines: Iterable[str], say: Callable[[str], None]) -> None:
    """A line holds commands parted by `;`, or a comment after `#`. The first error ends it."""
    shown = _picture(station)
    say(shown)
    for line_number, line in enumerate(lines, 1):
        line = line.lstrip("\ufeff \t")
        for command in (
            [] if line.startswith("#") else filter(None, map(str.strip, line.split(";")))
        ):
            if command == "quit":
                return
            say(f"> {command}")
            try:
                remark = station.execute(command)
            except CrushgaugeError as error:
                error.args = (f"Line {line_number}: {error}",)
                raise
            if remark:
                say(remark)
            if (picture := _picture(station)) != shown:
                say(shown := picture)


def _picture(station: Station) -> str:
    box = to_box(station.frame()).split("\n")
    facts = ["", *(f"{label:10}{value}" for label, value in station.facts().items())]
    return "\n".join(
        f"{row}  {fact}".rstrip() for row, fact in zip_longest(box, facts, fillvalue="")
    )
