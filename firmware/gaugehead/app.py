"""The loop that nothing but a request for the REPL ends."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.link.server import LeaveToRepl
from gaugehead.ports.console import Console
from gaugehead.ui.screen import Outdated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugehead.gauge import Gauge
    from gaugehead.ui.screen import Screen

# Needed to start, but not to measure. What stays has imported the few names that it uses.
_TRANSIENT = (
    "startup", "wiring", "margins", "ui.texts.startup", "ui.texts.daily", "metrology.limits",
    "drivers.converter_rates", "ports.pio",
)  # fmt: skip


def run() -> None:
    console = Console()
    try:
        gauge, screen, fault = _start_up("start", console)
        try:
            _serve(gauge, screen, fault)
        finally:
            gauge.hardware.close()
    except LeaveToRepl:
        _start_up("leave", screen)
    finally:
        console.interruptible(True)


def _start_up(function: str, *args: "Any") -> "Any":
    """Unlike `lazy.call`, this keeps the drivers and the press that it has imported."""
    result = getattr(lazy.load("gaugehead.startup"), function)(*args)
    lazy.release([name for name in lazy.loaded() if name.split(".", 1)[-1] not in _TRANSIENT])
    return result


def _serve(gauge: "Gauge", screen: "Screen", fault: "Fault | None") -> None:
    while True:
        try:
            if gauge.outdated:
                screen.link.release()
                _start_up("rewire", gauge, screen)
            if fault:
                shown, fault = fault, None
                lazy.call("ui.daily", "show_fault", gauge, screen, shown)
            if lazy.call("ui.daily", "attend", gauge, screen):
                lazy.load("gaugehead.ui.production").produce(gauge.job, screen)
        except Outdated:
            pass
        except Fault as raised:
            fault = raised
        except LeaveToRepl:
            raise
        except (Exception, KeyboardInterrupt) as error:
            if gauge.hardware.press:
                gauge.hardware.press.make_safe()
            code = "interrupt" if isinstance(error, KeyboardInterrupt) else "exception"
            fault = Fault(code, type(error).__name__)
