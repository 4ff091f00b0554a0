"""Measuring part after part. With the result screen, the only screen that stays in the heap."""

import gc

from gaugehead import lazy
from gaugehead.procedures import measuring, tally
from gaugehead.ui import result
from gaugehead.ui.texts.daily import HANDS_CLEAR, JOURNAL_HINT, MEASURE_HINT, MEASURING, STOP_HINT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen


def produce(job: "Job", screen: "Screen") -> None:
    """From the ready screen until the operator leaves, or a new setting is due. Raises Fault."""
    datum, signals = job.datum, job.gauge.hardware.signals
    assert datum
    showing_result = False
    while True:
        key = screen.key(1000)
        # A result stays until the next key, even when it was the last that the setting allows.
        reason = datum.expiry(job) if key or not showing_result else None
        if reason or key in ("down", "back"):
            break
        if key in ("ok", "foot"):
            announce_stroke(job, screen, MEASURING)
            _measure(job, screen)
            showing_result = True
            job.press.keys.forget()
            gc.collect()
    signals.clear()
    if reason:
        lazy.call("ui.daily", "say_due", screen, reason)
    elif key == "down":
        lazy.call("ui.menu", "menu", job, screen)


def _measure(job: "Job", screen: "Screen") -> None:
    assert job.datum
    record = measuring.measure(job, job.datum)
    hint = JOURNAL_HINT if journal_percent(job) else MEASURE_HINT
    result.draw(screen.canvas, record, job.part, job.choices["units"], hint)
    screen.show()
    job.gauge.hardware.signals.announce(tally.is_accepted(record))


def announce_stroke(job: "Job", screen: "Screen", title: str) -> None:
    job.gauge.hardware.signals.clear()
    screen.link.release()
    if not job.press.guide:
        screen.page(title, HANDS_CLEAR, STOP_HINT)
    job.keep_tally_if_due()


def journal_percent(job: "Job") -> int:
    """How full the journal is, once that is worth a warning; otherwise 0."""
    journal = job.gauge.journal
    used_bp = 0 if journal.overwrite else journal.used_bp()
    return used_bp // 100 if used_bp >= job.settings.checks["journal_warn_bp"] else 0
