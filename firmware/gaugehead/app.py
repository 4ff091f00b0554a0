"""Start-up, and the loop that nothing but a request for the REPL ends."""

import gc

from gaugehead import VERSION, lazy, ports, wiring
from gaugehead.faults import Fault
from gaugehead.gauge import Gauge
from gaugehead.link.server import LeaveToRepl, Link
from gaugehead.ports.console import Console
from gaugehead.store import board, files
from gaugehead.ui.screen import Outdated, Screen
from gaugehead.ui.texts import daily as texts

# Tells the watchdog's restart after the REPL from one after a hang.
_LEFT = "left-to-repl"


def run() -> None:
    console = Console()
    pin_map = board.load()
    try:
        restored = files.finish_restore()
        gauge = Gauge(pin_map, wiring.Watchdog(console))
        screen = Screen(gauge, Link(console, gauge))
        screen.page(texts.PRODUCT, texts.STARTING % VERSION, "")
        try:
            _serve(gauge, screen, restored)
        finally:
            gauge.hardware.close()
    except LeaveToRepl:
        screen.page(texts.STOPPED, texts.STOPPED_BY_PC, "")
        files.save(_LEFT, True)
    finally:
        console.interruptible(True)


def _serve(gauge: Gauge, screen: Screen, restored: bool) -> None:
    gauge.open_journal()
    _wire(gauge, screen)
    fault = _record_start(gauge)
    if restored:
        gauge.record("restore")
    daily = lazy.load("gaugehead.ui.daily")
    while True:
        try:
            if gauge.outdated:
                gauge.hardware.close()
                gauge.wire_screen()
                _wire(gauge, screen)
            if fault:
                shown, fault = fault, None
                daily.show_fault(gauge, screen, shown)
            daily.attend(gauge, screen)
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


def _wire(gauge: Gauge, screen: Screen) -> None:
    gauge.outdated = False
    screen.link.release()
    if not gauge.settings:
        return
    gauge.journal.overwrite = gauge.settings.gauge["journal_full"] == "overwrite"
    hardware = gauge.hardware
    try:
        hardware.wire(gauge.settings, gauge.watchdog)
    except ports.Unsupported as error:
        gauge.trouble = Fault("micropython", str(error))
        return
    except (KeyError, ValueError, OSError) as error:
        gauge.trouble = Fault("wiring", str(error)[:21])
        return
    finally:
        gauge.clock.chip = hardware.clock_chip
    gauge.job = lazy.load("gaugehead.procedures.job").Job(gauge, gauge.settings, hardware.press)
    if hardware.press and not hardware.press.drive.powered:
        guide = lazy.load("gaugehead.ui.hand_guide").HandGuide
        hardware.press.guide = guide(screen, hardware.display)
    gc.collect()


def _record_start(gauge: Gauge) -> "Fault | None":
    cause = "power"
    if files.size(_LEFT) >= 0:
        files.remove(_LEFT)
        cause = "host"
    elif gauge.settings and wiring.restarted_by_watchdog():
        cause = "watchdog"
    gauge.record("start", firmware=VERSION, cause=cause)
    return Fault("hang") if cause == "watchdog" else None
