"""The reference measurement, the compression check, and teaching a part's compression."""

from gaugehead.metrology import annexes, crush
from gaugehead.procedures import compression_check, conditions, expectation, measuring
from gaugehead.ui import dialogs, guided, numbers
from gaugehead.ui.texts import daily
from gaugehead.ui.texts import guided as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen


def _measure(job: "Job", purpose: str) -> "Table":
    return measuring.measure(job, guided.valid(job, job.datum), purpose)


def reference(job: "Job", screen: "Screen") -> None:
    """Clause 14.8: the mean of three, at the reference temperature."""
    guided.valid(job, job.datum)
    conditions.block_temperature_mc(job, True)
    part = job.part

    def stroke(_: list[int]) -> int:
        return int(_measure(job, "reference")["crush_height_nm"])

    def mean_nm(heights_nm: list[int]) -> int:
        return crush.round_result_nm(annexes.mean_nm(heights_nm))

    def summary(heights_nm: list[int]) -> str:
        verdict = crush.verdict(mean_nm(heights_nm), part["lower_nm"], part["upper_nm"])
        mean = numbers.with_unit(mean_nm(heights_nm), job.choices["units"])
        each = " ".join([numbers.length(nm, job.choices["units"]) for nm in heights_nm])
        return texts.MEAN_OF_THREE % (mean + " " + daily.VERDICTS[verdict], each)

    steps = [(texts.ANY_SHELL, stroke)] + [(texts.AGAIN, stroke)] * (annexes.REFERENCE_STROKES - 1)
    heights_nm = guided.lead(job, screen, texts.REFERENCE, steps, summary, texts.STORE_HINT)
    if heights_nm:
        record = {"kind": "reference", "part": part["name"], "readings_nm": heights_nm}
        record["crush_height_nm"] = mean_nm(heights_nm)
        job.gauge.append(record)


def compression(job: "Job", screen: "Screen") -> None:
    def stroke(travels_nm: list[int]) -> int:
        return compression_check.half_load_travel_nm(job, shell=bool(travels_nm))

    def summary(travels_nm: list[int]) -> str:
        record = compression_check.conclude(job, *travels_nm)
        return texts.COMPRESSED % (
            numbers.with_unit(record["measured_nm"], job.choices["units"]),
            numbers.with_unit(record["expected_nm"], job.choices["units"]),
            numbers.decimal(crush.div_round(record["deviation_bp"], 10), 1),
            texts.PASSED if record["passed"] else texts.CHECK_LOAD,
        )

    steps = [(texts.EMPTY_BLOCK, stroke), (texts.ANY_SHELL, stroke)]
    guided.lead(job, screen, texts.COMPRESSION, steps, summary, texts.DONE_HINT)


def teach(job: "Job", screen: "Screen") -> None:
    choice = dialogs.choose(screen, texts.TEACH, texts.TEACH_CHOICES)
    if choice == 1:
        expectation.teach(job, None)
    if choice != 0:
        return
    guided.valid(job, job.datum)

    def summary(records: "list[Table]") -> str:
        figures = (records[0]["compression_nm"], job.theory_nm)
        return texts.TAUGHT % tuple([numbers.with_unit(nm, job.choices["units"]) for nm in figures])

    steps = [(texts.GOOD_SHELL, lambda _: _measure(job, "teach"))]
    records = guided.lead(job, screen, texts.TEACH, steps, summary, texts.STORE_HINT)
    if records:
        expectation.teach(job, records[0]["compression_nm"])
