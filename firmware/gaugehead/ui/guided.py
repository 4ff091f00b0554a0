"""Leading the operator through numbered strokes, with redo and cancel."""

from gaugehead.faults import Fault
from gaugehead.procedures import conditions
from gaugehead.ui import daily, production
from gaugehead.ui.texts import guided as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from gaugehead.procedures.datum import Datum
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

    # What to tell the operator, and the stroke, which is handed the results so far.
    Step = tuple[str, Callable[[list[Any]], Any]]


def lead(
    job: "Job",
    screen: "Screen",
    title: str,
    steps: "Sequence[Step]",
    summary: "Callable[[list[Any]], str]",
    closing_hint: str,
    changes_block: "int | None" = None,
) -> "list[Any] | None":
    """Each step's result once the summary is accepted; None if cancelled.

    BACK goes a step back. From the step `changes_block` it goes back to the first, because the
    block of the steps before may have been taken off.
    """
    results: list[Any] = []
    while True:
        done = len(results)
        if done == len(steps):
            if screen.ask(title, summary(results), closing_hint) == "ok":
                return results
        else:
            prompt, stroke = steps[done]
            heading = texts.STEP % (title, done + 1, len(steps))
            hint = texts.RESTART_HINT if done == changes_block else texts.STEP_HINT
            if screen.ask(heading, prompt, hint if done else texts.FIRST_HINT) == "ok":
                production.announce_stroke(job, screen, texts.PRESSING)
                try:
                    result = stroke(results)
                    if result is not None:
                        results.append(result)
                except Fault as fault:
                    if not _recover(job, screen, fault):
                        return None
                continue
        if not results:
            return None
        del results[0 if done == changes_block else -1 :]


def _recover(job: "Job", screen: "Screen", fault: Fault) -> bool:
    """Show the fault. True if the steps so far still hold, and the head is home."""
    daily.show_fault(job.gauge, screen, fault)
    if fault.code == "not-set" or conditions.is_upsetting(fault.code):
        return False
    return job.press.drive.homed or daily.offer_raise(job, screen, texts.FIRST_HINT, "back")


def valid(job: "Job", datum: "Datum | None") -> "Datum":
    """Ask straight before each stroke: a prompt may have stood for hours."""
    if not datum or datum.expiry(job):
        raise Fault("not-set")
    return datum
