"""Finding a tool's correction value from the master block (Annexes C and D), and viewing tools."""

from gaugehead import dates
from gaugehead.faults import Fault
from gaugehead.metrology import annexes
from gaugehead.procedures import corrections, measuring, setting, tools
from gaugehead.procedures.conditions import is_shell
from gaugehead.procedures.datum import Datum
from gaugehead.ui import dialogs, guided, numbers
from gaugehead.ui.texts import daily, menus
from gaugehead.ui.texts import guided as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job
    from gaugehead.ui.guided import Step
    from gaugehead.ui.screen import Screen

_SERIES_BLOCK_STEP = 2


def series_block(job: "Job", screen: "Screen") -> None:
    tool = _pick(job, screen, texts.WHICH_TOOL, ("series-block",))
    if tool:
        steps = [
            _measure(job, texts.ANY_SHELL),
            _set_on(job, tool, 0),
            _measure(job, texts.SAME_SHELL),
        ]
        _find(
            job, screen, tool, "C", steps, lambda r: annexes.series_block_correction_nm(r[1], r[3])
        )


def master_shell(job: "Job", screen: "Screen") -> None:
    tool = _pick(job, screen, texts.WHICH_TOOL, ("master-shell", "comparison-shell"))
    if tool:
        steps = [_measure(job, texts.NAMED_SHELL % tool["id"])]
        _find(job, screen, tool, "D", steps, lambda results: results[1])


def _pick(job: "Job", screen: "Screen", title: str, kinds: tuple[str, ...]) -> "Table | None":
    """One of the tools of these kinds that are made for the part."""
    ids = []
    for tool_id in job.settings.tool_ids():
        job.gauge.feed()
        tool = job.settings.tool(tool_id)
        if tool and tool["kind"] in kinds and not tools.misfit(job, tool):
            ids.append(tool_id)
    if not ids:
        raise Fault("tool-missing", kinds[0])
    index = dialogs.choose(screen, title, ids)
    return None if index is None else tools.current(job, ids[index])


def _set_on(job: "Job", block: "Table", correction_nm: int) -> "Step":
    def stroke(_: "list[Any]") -> Datum:
        datum = setting.take_datum(job, block, correction_nm)
        setting.journal(job, datum)
        return datum

    return texts.MOUNT % block["id"], stroke


def _measure(job: "Job", prompt: str) -> "Step":
    def stroke(results: "list[Any]") -> "Any":
        return measuring.measure(job, guided.valid(job, results[-1]), "tool")["crush_height_nm"]

    return prompt, stroke


def _find(
    job: "Job",
    screen: "Screen",
    tool: "Table",
    annex: str,
    steps: "list[Step]",
    correction_nm: "Callable[[list[Any]], int]",
) -> None:
    master = _pick(job, screen, texts.WHICH_MASTER, ("master-block",))
    if not master:
        return
    tools.check(job, master)
    units = job.choices["units"]

    def summary(results: "list[Any]") -> str:
        found_nm, new_nm = correction_nm(results), tool["correction_new_nm"]
        wear_nm = None if new_nm is None else abs(found_nm - new_nm)
        figures = (found_nm, tool["correction_nm"], wear_nm)
        rows = [texts.CORRECTION % tuple([numbers.with_unit(nm, units) for nm in figures])]
        rows.append(texts.WEAR_LIMIT % numbers.with_unit(tools.wear_limit_nm(job, tool), units))
        return "\n".join(rows + [texts.WORN] * tools.is_worn(job, tool, found_nm))

    steps = [_set_on(job, master, master["correction_nm"])] + steps
    job.datum = None  # from the first prompt on, the block may have been changed
    swap = _SERIES_BLOCK_STEP if annex == "C" else None
    results = guided.lead(job, screen, texts.ANNEX % annex, steps, summary, texts.STORE_HINT, swap)
    if results:
        corrections.store(job, tool, correction_nm(results), annex)
    # The gauge cannot tell which block is on, and would set on the wrong one.
    own = tools.current(job, job.part["tool"])
    block_id = own["block"] if is_shell(own) else own["id"]
    if block_id and (swap or block_id != master["id"]):
        screen.ask(texts.BLOCK, texts.MOUNT_AGAIN % block_id, daily.CONTINUE_HINT)


def _date(unix_s: "int | None") -> str:
    return menus.SILENT if unix_s is None else "%04d-%02d-%02d" % dates.to_date(unix_s)


def view(job: "Job", screen: "Screen") -> None:
    ids, units = job.settings.tool_ids(), job.choices["units"]
    index = dialogs.choose(screen, menus.TOOLS.upper(), ids)
    if index is None:
        return
    tool = tools.current(job, ids[index])
    now, new = [numbers.with_unit(tool[k], units) for k in ("correction_nm", "correction_new_nm")]
    rows = [
        tool["id"],
        menus.TOOL % (tool["kind"], tool["method"], tool["load_n"], now, new, _date(tool["due"])),
    ]
    rows += [_date(time) + " " + numbers.length(nm, units) for time, nm in tool["history"]]
    dialogs.read(screen, menus.TOOLS.upper(), "\n".join(rows))
