"""Choosing the part, the lot, the operator and the units."""

from gaugehead.procedures import selection
from gaugehead.ui import dialogs, font
from gaugehead.ui.texts import daily
from gaugehead.ui.texts import menus as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen


def part(job: "Job", screen: "Screen") -> None:
    names = job.settings.part_names()
    _pick(job, screen, texts.PART, "part", names, _numbered(names))


def lot(job: "Job", screen: "Screen") -> None:
    _pick_or_type(job, screen, texts.LOT, "lot")


def operator(job: "Job", screen: "Screen") -> None:
    _pick_or_type(job, screen, texts.OPERATOR, "operator")


def units(job: "Job", screen: "Screen") -> None:
    names = ["um", "mm", "inch"]
    _pick(job, screen, texts.UNITS, "units", names, [daily.UNITS[name] for name in names])


def _numbered(names: list[str]) -> list[str]:
    # The number tells apart names whose letters the font lacks.
    return ["%d %s" % (index + 1, name) for index, name in enumerate(names)]


def _pick(
    job: "Job", screen: "Screen", title: str, key: str, values: list[str], labels: list[str]
) -> bool:
    """True if the user picked the label that stands after the last value."""
    index = dialogs.choose(screen, title.upper(), labels, values.index(job.choices[key]))
    if index is not None and index < len(values):
        selection.choose(job, key, values[index])
    return index == len(values)


def _pick_or_type(job: "Job", screen: "Screen", title: str, key: str) -> None:
    names = job.settings.names(key + "s")
    if job.choices[key] and job.choices[key] not in names:
        names.append(job.choices[key])
    # A number in front would read as part of a lot's own.
    plain = all(font.has(name) for name in names)
    labels = (names if plain else _numbered(names)) + [texts.NONE, texts.TYPE_IN]
    if _pick(job, screen, title, key, names + [""], labels):
        name = dialogs.enter_name(screen, title.upper(), job.choices[key])
        if name:
            selection.choose(job, key, name)
