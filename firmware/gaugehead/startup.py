"""Bringing the gauge up, at power-on and after new settings. It leaves the heap afterwards."""

from gaugehead import VERSION, lazy, ports
from gaugehead.faults import Fault
from gaugehead.gauge import Gauge
from gaugehead.link.server import Link
from gaugehead.ports import chip
from gaugehead.store import files
from gaugehead.store.journal import Journal
from gaugehead.ui.screen import Screen
from gaugehead.ui.texts import startup as texts
from gaugehead.wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.ports.console import Console

# Tells the watchdog's restart after the REPL from one after a hang.
_LEFT = "left-to-repl"


def start(console: "Console") -> "tuple[Gauge, Screen, Fault | None]":
    """The gauge, its screen, and the fault that restarted it, if one did."""
    restored = files.finish_restore()
    gauge = Gauge(chip.board_id(), chip.Watchdog(console))
    wiring = _wire_screen(gauge)
    screen = Screen(gauge, Link(console, gauge))
    screen.page(texts.PRODUCT, texts.STARTING % VERSION, "")
    gauge.journal = Journal()
    _wire_the_rest(gauge, screen, wiring)
    cause = "power"
    if files.size(_LEFT) >= 0:
        files.remove(_LEFT)
        cause = "host"
    elif gauge.settings and chip.restarted_by_watchdog():
        cause = "watchdog"
    gauge.record("start", firmware=VERSION, cause=cause)
    if restored:
        gauge.record("restore")
    return gauge, screen, Fault("hang") if cause == "watchdog" else None


def rewire(gauge: Gauge, screen: Screen) -> None:
    gauge.outdated = False
    gauge.hardware.close()
    _wire_the_rest(gauge, screen, _wire_screen(gauge))


def leave(screen: Screen) -> None:
    screen.page(texts.STOPPED, texts.STOPPED_BY_PC, "")
    files.save(_LEFT, True)


def _wire_screen(gauge: Gauge) -> Wiring:
    wiring = Wiring(gauge.board, gauge.settings.panel if gauge.settings else None)
    gauge.hardware = wiring.hardware
    return wiring


def _wire_the_rest(gauge: Gauge, screen: Screen, wiring: Wiring) -> None:
    settings, hardware = gauge.settings, gauge.hardware
    if not settings:
        return
    gauge.journal.overwrite = settings.gauge["journal_full"] == "overwrite"
    try:
        wiring.wire(settings, gauge.watchdog)
    except ports.Unsupported as error:
        gauge.trouble = Fault("micropython", str(error))
    except (KeyError, ValueError, OSError) as error:
        gauge.trouble = Fault("wiring", str(error)[:21])
    gauge.clock.chip = hardware.clock_chip
    press = hardware.press
    if press and not gauge.trouble:
        # Loaded here so that they stay, and are not forgotten with the first screen that uses them.
        lazy.load("gaugehead.ui.production")
        lazy.load("gaugehead.procedures.datum")
        gauge.job = lazy.load("gaugehead.procedures.job").Job(gauge, settings, press)
        if not press.drive.powered:
            press.guide = lazy.load("gaugehead.ui.hand_guide").HandGuide(screen, hardware.display)
