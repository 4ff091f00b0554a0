"""The menus. Each entry names the module that does its work, which is loaded when it is picked."""

from gaugehead import lazy
from gaugehead.metrology import profiles
from gaugehead.ui import daily, dialogs
from gaugehead.ui.texts import daily as daily_texts
from gaugehead.ui.texts import guided
from gaugehead.ui.texts import menus as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

_MAIN = (
    (texts.SET, "menu", "set_gauge"),
    (texts.PART, "choices", "part"),
    (texts.LOT, "choices", "lot"),
    (texts.OPERATOR, "choices", "operator"),
    (texts.STATISTICS, "views", "statistics"),
    (texts.RECENT, "views", "recent"),
    (texts.MISHANDLED, "views", "mishandled"),
    (texts.LIVE, "live", "live"),
    (texts.CHECKS, "menu", "checks"),
    (texts.SET_UP, "menu", "set_up"),
)
_CHECKS = (
    (texts.REFERENCE, "guided_checks", "reference"),
    (texts.COMPRESSION, "guided_checks", "compression"),
    (texts.RUN, "guided_run", "run"),
    (texts.SELF_TEST, "self_test", "self_test"),
)
_SET_UP = (
    (texts.LOAD_CELL, "guided_cell", "calibrate"),
    (texts.SERIES_BLOCK, "guided_tools", "series_block"),
    (texts.MASTER_SHELL, "guided_tools", "master_shell"),
    (texts.TEACH, "guided_checks", "teach"),
    (texts.TOOLS, "guided_tools", "view"),
    (texts.UNITS, "choices", "units"),
)


def menu(job: "Job", screen: "Screen") -> None:
    _offer(job, screen, texts.MENU, _MAIN)


def set_gauge(job: "Job", screen: "Screen") -> None:
    daily.offer_setting(job, screen, guided.FIRST_HINT, "back")


def checks(job: "Job", screen: "Screen") -> None:
    has_it = profiles.has_compression_check(job.standard)
    _offer(job, screen, texts.CHECKS, [e for e in _CHECKS if has_it or e[2] != "compression"])


def set_up(job: "Job", screen: "Screen") -> None:
    if _is_allowed(job, screen):
        _offer(job, screen, texts.SET_UP, _SET_UP)


def calibrate(job: "Job", screen: "Screen") -> None:
    if _is_allowed(job, screen):
        _run(job, screen, _SET_UP[0])


def _offer(
    job: "Job", screen: "Screen", title: str, entries: "Sequence[tuple[str, str, str]]"
) -> None:
    index = dialogs.choose(screen, title.upper(), [entry[0] for entry in entries])
    if index is not None:
        _run(job, screen, entries[index])


def _run(job: "Job", screen: "Screen", entry: tuple[str, str, str]) -> None:
    getattr(lazy.load("gaugehead.ui." + entry[1]), entry[2])(job, screen)


def _is_allowed(job: "Job", screen: "Screen") -> bool:
    pin = job.settings.gauge["pin"]
    if not pin:
        return True
    entered = dialogs.enter_digits(screen, texts.PIN, texts.ENTER_PIN, "0" * len(pin))
    if entered is not None and entered != pin:
        screen.ask(texts.PIN, texts.WRONG_PIN, daily_texts.CONTINUE_HINT)
    return bool(entered == pin)
