"""The self-test, one check a request, and the last stroke's curve."""

from gaugehead.link.frames import Refused, whole_number
from gaugehead.procedures import selftest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job


def _job(gauge: "Gauge") -> "Job":
    if not gauge.job:
        raise Refused("settings", "the gauge has no usable settings; run crushgauge config push")
    return gauge.job


def _check(gauge: "Gauge", args: "Table") -> "Table":
    checks = selftest.checks(_job(gauge))
    name, check = checks[whole_number(args, "index", 0, len(checks) - 1)]
    found, remedy = check()
    return {"checks": len(checks), "name": name, "found": found, "remedy": remedy}


def _trace(gauge: "Gauge", args: "Table") -> "Table":
    press = _job(gauge).press
    curve = press.curve
    return {
        "load_n": curve.load_n,
        "probes": len(press.probes),
        "loads_bp": list(curve.loads_bp[: curve.count]),
        "travels_nm": list(curve.travels_nm[: curve.count]),
    }


COMMANDS = {
    "check": _check,
    "trace": _trace,
}
