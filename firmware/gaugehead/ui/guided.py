"""Leading the operator through numbered strokes, with redo and cancel."""

from gaugehead.faults import Fault
from gaugehead.ui import daily
from gaugehead.ui.texts import guided as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from gaugehead.procedures.job import Job
    from gaugehead.procedures.setting import Datum
    from gaugehead.ui.screen import Screen

    # What to tell the operator, and the stroke, which is handed the results so far.
    Step = tuple[str, Callable[[list[Any]], Any]]


def attempt(job: "Job", screen: "Screen", action: "Callable[[], Any]") -> "Any":
    """The action's result, or None after showing its fault and offering to raise the head."""
    try:
        return action()
    except Fault as fault:
        daily.show_fault(job.gauge, screen, fault)
        # Strokes before a probe fault cannot be compared with those after it.
        if fault.code.startswith("probe-") or fault.code == "exception":
            raise Cancelled
    if not job.press.drive.homed and not daily.offer_raise(job, screen, texts.FIRST_HINT, "back"):
        raise Cancelled
    return None


class Cancelled(Exception):
    """The procedure cannot go on."""


def lead(
    job: "Job",
    screen: "Screen",
    title: str,
    steps: "Sequence[Step]",
    summary: "Callable[[list[Any]], str]",
    closing_hint: str,
) -> "list[Any] | None":
    """Each step's result once the summary is accepted; None if cancelled. BACK goes a step back."""
    results: list[Any] = []
    while True:
        done = len(results)
        if done == len(steps):
            if screen.ask(title, summary(results), closing_hint) == "ok":
                return results
        else:
            prompt, stroke = steps[done]
            heading = texts.STEP % (title, done + 1, len(steps))
            if screen.ask(heading, prompt, texts.STEP_HINT if done else texts.FIRST_HINT) == "ok":
                daily.announce_stroke(job, screen, texts.PRESSING)
                try:
                    result = attempt(job, screen, lambda: stroke(results))  # noqa: B023
                except Cancelled:
                    return None
                if result is not None:
                    results.append(result)
                continue
        if not results:
            return None
        results.pop()


def valid_datum(job: "Job") -> "Datum":
    if not job.datum or job.datum.expiry(job):
        raise Fault("not-set")
    return job.datum
