"""An Annex E run, shell by shell."""

from gaugehead.faults import Fault
from gaugehead.metrology.crush import div_round
from gaugehead.procedures import run as runs
from gaugehead.procedures import selection
from gaugehead.ui import daily, dialogs, guided, numbers, production
from gaugehead.ui.texts import guided as texts
from gaugehead.ui.texts import menus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

_GO_ON, _REDO, _PAUSE, _ABANDON = range(4)


def run(job: "Job", screen: "Screen") -> None:
    current = runs.unfinished(job)
    if current and not current.can_go_on():
        if screen.ask(texts.RUN % current.number, texts.RUN_CHANGED, texts.ABANDON_HINT) != "ok":
            return
        current.end("abandoned")
        current = None
    if not current:
        if screen.ask(menus.RUN.upper(), texts.RUN_INTRO, texts.RUN_START_HINT) != "ok":
            return
        current = runs.start(job)
    selection.choose(job, "part", current.part)
    going = True
    while going:
        try:
            going = _advance(job, screen, current)
        except Fault as fault:
            daily.show_fault(job.gauge, screen, fault)
        # A new setting may have taken back the strokes on the one before.
        current = runs.unfinished(job) or current


def _advance(job: "Job", screen: "Screen", current: runs.Run) -> bool:
    """One screen of the run. False when it is over or paused."""
    title, units = texts.RUN % current.number, job.choices["units"]
    if len(current.heights_nm) == runs.STROKES:
        value_nm, limit_nm, passed = current.result()
        figures = [numbers.decimal(div_round(nm, 10), 2) + " µm" for nm in (value_nm, limit_nm)]
        body = texts.RUN_RESULT % (figures[0], figures[1], texts.PASSED if passed else texts.FAILED)
        if screen.ask(title, body, texts.DONE_HINT) == "back":
            current.take_back()
            return True
        current.end("passed" if passed else "failed", value_nm)
        return False
    if job.state() == "not-home":
        return daily.offer_raise(job, screen, texts.RUN_HINT, "back") or _options(screen, current)
    if job.state() != "ready":
        return daily.offer_setting(job, screen, texts.RUN_HINT, "back") or _options(screen, current)
    body = texts.RUN_SHELL % (current.trial(), current.shell())
    if current.heights_nm:
        body += "\n" + texts.LAST % numbers.with_unit(current.heights_nm[-1], units)
    if screen.ask(title, body, texts.RUN_HINT, ("ok", "foot", "back")) == "back":
        return _options(screen, current)
    production.announce_stroke(job, screen, texts.PRESSING)
    current.measure(guided.valid(job, job.datum))
    return True


def _options(screen: "Screen", current: runs.Run) -> bool:
    title = texts.RUN % current.number
    choice = dialogs.choose(screen, title, texts.RUN_CHOICES)
    if choice == _REDO and current.heights_nm:
        current.take_back()
    elif choice == _ABANDON and dialogs.confirm(screen, title, texts.RUN_ABANDON):
        current.end("abandoned")
        return False
    return choice != _PAUSE
