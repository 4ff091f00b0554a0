"""The lot so far: its statistics, its last results, and marking one as mishandled."""

from gaugehead.metrology import proving
from gaugehead.metrology.crush import div_round
from gaugehead.procedures import recent as last_results
from gaugehead.ui import dialogs, numbers
from gaugehead.ui.result import verdict_word
from gaugehead.ui.texts import daily
from gaugehead.ui.texts import menus as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen


def statistics(job: "Job", screen: "Screen") -> None:
    count, rejects, total_nm, squares = job.tally.sums
    units, part = job.choices["units"], job.part
    rows = [texts.NO_RESULTS]
    if count:
        mean_nm = div_round(total_nm, count)
        spread_nm = proving.deviation_nm(count, total_nm, squares) if count > 1 else None
        cpk = proving.cpk_milli(mean_nm, spread_nm or 0, part["lower_nm"], part["upper_nm"])
        rows = [
            texts.COUNTS % (count, rejects),
            texts.MEAN % numbers.with_unit(mean_nm, units),
            texts.SPREAD % numbers.with_unit(spread_nm, units),
            texts.CPK % (texts.SILENT if cpk is None else numbers.decimal(div_round(cpk, 10), 2)),
        ]
    if job.tally.partial:
        rows.append(texts.PARTIAL)
    if job.choices["lot"]:
        rows.append(daily.LOT % job.choices["lot"])
    dialogs.read(screen, texts.STATISTICS.upper(), "\n".join(rows))


def _line(job: "Job", result: "Table") -> str:
    height = numbers.with_unit(result["crush_height_nm"], job.choices["units"])
    return height + " " + (texts.STRUCK if result["mishandled"] else verdict_word(result))


def recent(job: "Job", screen: "Screen") -> None:
    body = "\n".join([_line(job, result) for result in last_results.results(job)])
    dialogs.read(screen, texts.RECENT.upper(), body or texts.NO_RESULTS)


def mishandled(job: "Job", screen: "Screen") -> None:
    title = texts.STRUCK.upper()
    results = last_results.results(job)
    if not results or results[0]["mishandled"]:
        dialogs.read(screen, title, texts.ALREADY_MARKED if results else texts.NO_RESULTS)
    elif dialogs.confirm(screen, title, texts.MARK % _line(job, results[0])):
        last_results.mark_mishandled(job)
