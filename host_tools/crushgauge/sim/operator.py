"""Works a simulated gauge as a person would: by its keys, following its screen."""

import re
import statistics
import time
from contextlib import suppress
from typing import Any

from crushgauge import gaugefile
from crushgauge.device.client import Client, Refusal
from crushgauge.sim.bench import Bench
from crushgauge.sim.journal_tail import JournalTail
from crushgauge.sim.keypad import Keypad
from crushgauge.sim.outcome import Outcome
from gaugehead.ui.texts import daily, guided, menus

HANDLING_S = 1.1  # from putting a piece in to pressing the key; a TMP117 converts meanwhile
_ATTEMPTS = 3
_MOST_SCREENS = 30
_RISING_GLANCES = 15
_REFERENCE_GLANCES = 8
_REFERENCE_GLANCE_S = 0.05
_REFERENCE_PATIENCE = 100
_STEADY, _STEADY_BY_HAND = 0.0003, 0.002


class Operator(Keypad):
    """The details of each result come from the journal, over the link."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.client = Client(bench.stream())
        with suppress(Refusal):
            self.client.call("session.clock", time=int(time.time()))
        self._tail = JournalTail(self.client)
        self._drive = bench.description["gauge"]["drive"]["kind"]
        self.records: list[dict[str, Any]] = []  # what the journal gained in `prepare`

    def new_records(self) -> list[dict[str, Any]]:
        return self._tail.read()

    def prepare(self) -> None:
        """Do whatever the screen asks, until the gauge is ready for a shell."""
        complaints: list[list[str]] = []
        for count in range(_MOST_SCREENS):
            hint = self.current_question()[7]
            if hint in (daily.MEASURE_HINT, daily.JOURNAL_HINT):
                if count:
                    self.bench.strokes()
                    self.records += self.new_records()
                return
            if hint == daily.CALIBRATE_HINT:
                self.answer()
                self.calibrate()
            elif self.is_titled(daily.NOT_SET):
                self.put_tool(self.bench.part["tool"])
                self.answer()
            elif hint in (daily.CONTINUE_HINT, daily.RAISE_HINT):
                complaints.append(self.rows[:1])
                if hint == daily.CONTINUE_HINT and complaints.count(self.rows[:1]) >= _ATTEMPTS:
                    break
                self.answer()
            else:
                self.answer("back")
        raise self.stuck("could not get the gauge ready")

    def _let_head_rise(self) -> None:
        """Air and a hand are still on their way back when the gauge has finished."""
        if self._drive in ("on-off", "hand"):
            for _ in range(_RISING_GLANCES):
                if not self.bench.state()["head_mm"]:
                    return
                self.bench.run(0.2)

    def put_tool(self, tool_id: str) -> None:
        self._let_head_rise()
        self.bench.put_tool(tool_id)
        self.bench.skip(HANDLING_S)

    def open_menu(self, *items: str) -> list[str]:
        """From any screen that offers the menu, to one of its entries."""
        self.current_question()
        self.answer("down")
        for item in items:
            self.pick(item)
            self._give_pin()
        return self.rows

    def _give_pin(self) -> None:
        if self.is_titled(menus.PIN) and (settings := gaugefile.pull(self.client)):
            self.enter(settings.entries["gauge"][0]["pin"])

    def calibrate(self, points: int = 2) -> None:
        """Go through the load cell's calibration, from its first screen."""
        bench = self.bench
        self._give_pin()
        self.pick(guided.POINT_COUNT % points)
        bench.put_reference()
        for _ in range(points):
            asked = re.search(r"about (\d+) N", " ".join(self.rows))
            if not asked:
                raise self.stuck("was not told a load to calibrate at")
            if self._drive == "on-off":
                bench.adjust(regulator=int(asked[1]) / bench.part["load_n"])
            self.answer()
            shown_n = self._steady_reference_n(int(asked[1]))
            self.answer()
            while self.rows[7] == guided.HOLDING_HINT:  # the hand's guide stays until it is home
                self.await_question(bench.frame())
            while self.rows[7] == menus.ENTRY_HINT:
                self.enter(f"{shown_n:.1f}")
        if self.rows[7] != guided.STORE_HINT:
            raise self.stuck("could not calibrate the load cell")
        if self._drive == "on-off":
            bench.adjust(regulator=1.0)
        bench.empty_block()
        self.answer()

    def _steady_reference_n(self, about_n: int) -> float:
        bench = self.bench
        steady = _STEADY_BY_HAND if self._drive == "hand" else _STEADY
        last_n = 0.0
        for _ in range(_REFERENCE_PATIENCE):
            glances = []
            for _ in range(_REFERENCE_GLANCES):
                bench.run(_REFERENCE_GLANCE_S)
                glances.append(bench.reference_n())
            mean_n = statistics.fmean(glances)
            if self.look()[7] != guided.HOLDING_HINT:
                break
            if mean_n > about_n / 2 and abs(mean_n - last_n) < steady * mean_n:
                return mean_n
            last_n = mean_n
        raise self.stuck("saw no steady load on the reference")

    def measure(
        self,
        height_um: float | None = None,
        number: int | None = None,
        tilt_um: float | None = None,
        fault: str | None = None,
        moment: str | None = None,
    ) -> Outcome:
        """Get ready, put a shell in and press it. A fault's screen is left for the next call."""
        bench = self.bench
        for _ in range(_ATTEMPTS):
            self.prepare()
            self._let_head_rise()
            height_um = bench.put_shell(height_um, number, tilt_um)
            if fault:
                bench.arm_fault(fault, moment)
            bench.skip(HANDLING_S)
            if not self._is_setting_due():
                self.answer()
            if not self._is_setting_due():
                return self.outcome(height_um, clear_faults=bool(fault))
            if fault:
                bench.clear_faults()
        raise self.stuck("was asked for one setting after another")

    def _is_setting_due(self) -> bool:
        self.look()
        return self.is_titled(daily.SETTING_DUE)

    def outcome(self, true_um: float | None = None, clear_faults: bool = False) -> Outcome:
        """What came of the stroke that has just ended."""
        frame = self.bench.frame()
        self._let_head_rise()
        strokes = self.bench.strokes()
        if clear_faults:
            self.bench.clear_faults()
        truth = strokes[-1] if strokes else None
        if truth and truth.piece != "shell":
            true_um = truth.true_um
        return Outcome(true_um, truth, self.new_records(), self.rows, frame)
