"""What becomes of the strokes on a setting whose datum has moved too far."""

from gaugehead.procedures import recent
from gaugehead.procedures import run as runs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.datum import Datum
    from gaugehead.procedures.job import Job


def mark(job: "Job", datum: "Datum", drift_nm: int) -> None:
    """They leave the lot's statistics and a waiting run, as they do on the PC."""
    # The run first: a power cut in between then costs strokes, and never counts a suspect one.
    run = runs.unfinished(job)
    if run:
        run.take_back_setting(datum.sequence)
    first, last = datum.sequence + 1, job.gauge.journal.next_sequence - 1
    job.gauge.append({"kind": "suspect", "first": first, "last": last, "drift_nm": drift_nm})
    recent.forget_from(job, first)
    # A lot chosen after the setting has only suspect parts.
    same_lot = job.tally is datum.tally
    job.tally.sums = datum.tally_sums if same_lot else [0] * len(job.tally.sums)
    job.keep_tally()
