"""The small files made on the gauge: calibration, tools, taught, selection, tally, run."""

from gaugehead.store import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table

FORMAT = 1


def load(name: str) -> "Table":
    """Empty if there is none. Raises files.Damaged."""
    content: Table = files.load(name) or {"format": FORMAT}
    if content.pop("format") != FORMAT:
        raise files.Damaged(name + " is in a format that needs newer firmware")
    return content


def load_or_empty(name: str) -> "Table":
    """For a file whose loss the gauge can only ask the user to make good."""
    try:
        return load(name)
    except files.Damaged:
        return {}


def save(name: str, content: "Table") -> None:
    stored: Table = {"format": FORMAT}
    stored.update(content)
    files.save(name, stored)
