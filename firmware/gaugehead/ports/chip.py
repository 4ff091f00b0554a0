"""What every chip offers alike: its identity and its watchdog."""

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.ports.console import Console

_IDLE_WATCHDOG_MS = 8000
_DRIVING_WATCHDOG_MS = 200


def board_id() -> str:
    return machine.unique_id().hex()


def restarted_by_watchdog() -> bool:
    return machine.reset_cause() == machine.WDT_RESET


class Watchdog:
    """While the press moves the time-out is short, and Ctrl-C interrupts."""

    def __init__(self, console: "Console") -> None:
        self._console = console
        self.relax()

    def tighten(self, driving: bool) -> None:
        if driving:
            machine.WDT(timeout=_DRIVING_WATCHDOG_MS)
        self._console.interruptible(True)

    def relax(self) -> None:
        self._console.interruptible(False)
        self.feed = machine.WDT(timeout=_IDLE_WATCHDOG_MS).feed
