"""Showing a page and waiting for a key. The link and the chores run while it waits."""

from time import sleep_ms, ticks_diff, ticks_ms

from gaugehead.ui.canvas import WIDTH, Canvas, wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.link.server import Link

BODY_ROWS = 6

_POLL_MS = 5
_CHORES_MS = 1000
_TURN_PAGE_S = 3
_SAVE_TALLY_S = 20  # keys are not read during a flash write, so wait for a pause in the work


class Outdated(Exception):
    """The settings changed under an open screen."""


class Screen:
    def __init__(self, gauge: "Gauge", link: "Link") -> None:
        self._gauge = gauge
        self.link = link
        self.canvas = Canvas(gauge.frame)
        self._chores_ms = ticks_ms()
        self._idle_s = self._turns = 0
        self._page: tuple[str, list[str], str] | None = None
        self._percent: int | None = None

    def page(self, title: str, body: str, hint: str) -> None:
        """A body of more than six rows turns its pages by itself."""
        rows = wrap(body)
        self.draw(title, rows, hint)
        self.show()
        self._page, self._turns = (title, rows, hint), 0

    def draw(self, title: str, rows: list[str], hint: str, first: int = 0) -> None:
        """Six of the rows, from `first` on."""
        canvas = self.canvas
        canvas.clear()
        canvas.text(0, title)
        percent = self._percent = self.battery_percent()
        if percent is not None and len(title) < 17:
            canvas.right(0, "%d%%" % percent)
        canvas.invert(0)
        for index, row in enumerate(rows[first : first + BODY_ROWS]):
            canvas.text(1 + index, row)
        if len(rows) > BODY_ROWS:
            self.mark_place(first, len(rows))
        canvas.text(7, hint)

    def mark_place(self, first: int, total: int) -> None:
        """A scroll bar on the right edge, to show that there is more."""
        top = first * BODY_ROWS // total
        for row in range(BODY_ROWS):
            lit = top <= row <= (first + BODY_ROWS - 1) * BODY_ROWS // total
            self.canvas.fill(1 + row, WIDTH - 1, WIDTH, 0xFF if lit else 0x11)

    def show(self) -> None:
        self._page = None
        self._gauge.hardware.display.show(self._gauge.frame)

    def battery_percent(self) -> "int | None":
        level_mv, settings = self._gauge.hardware.battery_mv(), self._gauge.settings
        if level_mv is None or not settings:
            return None
        empty_mv, full_mv = settings.panel["battery_empty_mv"], settings.panel["battery_full_mv"]
        # In fives, so that noise does not keep redrawing the screen.
        return int(
            max(0, min(20, (40 * (level_mv - empty_mv) // (full_mv - empty_mv) + 1) // 2)) * 5
        )

    def ask(self, title: str, body: str, hint: str, keys: tuple[str, ...] = ("ok", "back")) -> str:
        self.page(title, body, hint)
        # A key pressed before the question was there is no answer to it.
        self._gauge.hardware.keys.forget()
        while True:
            key = self.key()
            if key and key in keys:
                return key

    def key(self, patience_ms: "int | None" = None) -> "str | None":
        """The next key, or None once out of patience. Raises Outdated."""
        gauge = self._gauge
        hardware = gauge.hardware
        began_ms = ticks_ms()
        while True:
            gauge.watchdog.feed()
            hardware.signals.poll()
            key = hardware.keys.poll()
            if key:
                self._idle_s = 0
                hardware.display.dim(False)
                return key
            busy = self.link.poll()
            if gauge.outdated:
                raise Outdated
            now_ms = ticks_ms()
            if ticks_diff(now_ms, self._chores_ms) >= _CHORES_MS:
                self._idle_s += ticks_diff(now_ms, self._chores_ms) // 1000
                self._chores_ms = now_ms
                self._do_chores()
            if patience_ms is not None and ticks_diff(now_ms, began_ms) >= patience_ms:
                return None
            if not busy:
                sleep_ms(_POLL_MS)

    def _do_chores(self) -> None:
        gauge = self._gauge
        hardware = gauge.hardware
        gauge.clock.uptime_s()
        for sensor in hardware.thermometers.values():
            sensor.read_mc()
        if hardware.expander:
            hardware.expander.start()
        dim_after_s = gauge.settings.panel["dim_after_s"] if gauge.settings else 0
        hardware.display.dim(0 < dim_after_s <= self._idle_s)
        if not hardware.display.answering:
            hardware.display.show(gauge.frame)
        if gauge.job and self._idle_s >= _SAVE_TALLY_S:
            gauge.job.keep_tally_if_due()
        self._turns += 1
        if self._page and self._turns % _TURN_PAGE_S == 0:
            title, rows, hint = self._page
            pages = -(-len(rows) // BODY_ROWS)
            if pages > 1 or self._percent != self.battery_percent():
                self.draw(title, rows, hint, self._turns // _TURN_PAGE_S % pages * BODY_ROWS)
                hardware.display.show(gauge.frame)
