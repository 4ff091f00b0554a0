"""Who the gauge is and how it stands."""

from gaugehead import VERSION, dates, lazy
from gaugehead.link.frames import whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table


def _hello(gauge: "Gauge", args: "Table") -> "Table":
    return {
        "product": "crushgauge",
        "gauge": gauge.gauge_id,
        "name": gauge.settings.gauge["name"] if gauge.settings else None,
        "board": gauge.board["name"],
        "firmware": VERSION,
        "journal": gauge.journal.identity,
    }


def _status(gauge: "Gauge", args: "Table") -> "Table":
    status = _hello(gauge, args)
    status["time"] = gauge.clock.now_s()
    status["records"] = gauge.journal.next_sequence - 1
    status["journal_used_bp"] = gauge.journal.used_bp()
    status["settings_version"] = gauge.settings.version if gauge.settings else None
    status["state"] = gauge.trouble.code if gauge.trouble else "no-settings"
    job = gauge.job
    if job:
        status.update(job.choices)
        status["state"] = job.state()
        status["standard"] = job.standard
        status["method"] = job.method
        status["tool"] = job.part["tool"]
        status["calibration_version"] = job.calibration_version
        status["last"] = (
            lazy.call("procedures.recent", "results", job)[0] if job.recent[0] else None
        )
    return status


def _clock(gauge: "Gauge", args: "Table") -> "Table":
    gauge.clock.set(whole_number(args, "time", dates.FIRST_S, dates.LAST_S))
    return {}


COMMANDS = {
    "hello": _hello,
    "status": _status,
    "clock": _clock,
    "repl": lambda gauge, args: {},
}
