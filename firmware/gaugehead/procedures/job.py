"""The work in hand: part, lot, operator, and the setting that holds for them."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.press.cell import FULL_BP
from gaugehead.press.plan import Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table
    from gaugehead.press.press import Press
    from gaugehead.press.scale import Scale
    from gaugehead.procedures.datum import Datum
    from gaugehead.procedures.tally import Tally
    from gaugehead.store.settings import Settings

_CALIBRATED_BEYOND_PERCENT = 110  # of the highest point
_SAVE_TALLY_RECORDS = 10  # well within the journal's ring, from which the rest is recounted


class Job:
    # `selection` fills these in, so that its code and the tables need not stay in the heap.
    choices: dict[str, str]  # part, lot, operator and units
    part: "Table"
    tolerance_bp: int
    theory_nm: int
    taught_nm: "int | None"
    window_mc: tuple[int, int]
    reads_parallelism: bool
    scales: "list[Scale]"
    calibration_version: "str | None"
    tally: "Tally"
    recent: list[int]  # see procedures.recent

    def __init__(self, gauge: "Gauge", settings: "Settings", press: "Press") -> None:
        self.gauge = gauge
        self.settings = settings
        self.press = press
        self.method: str = settings.gauge["method"]
        self.standard: str = settings.gauge["standard"]
        self.datum: Datum | None = None
        lazy.call("procedures.selection", "restore", self)

    def keep_tally(self, action: str = "save") -> None:
        lazy.call("procedures.tally_file", action, self.tally, self.gauge.journal)

    def keep_tally_if_due(self) -> None:
        if self.gauge.journal.next_sequence - self.tally.saved_at >= _SAVE_TALLY_RECORDS:
            self.keep_tally()

    def is_calibrated(self) -> bool:
        highest_mn = min([scale.loads_mn[-1] for scale in self.scales] or [0])
        return bool(self.part["load_n"] * 100_000 <= highest_mn * _CALIBRATED_BEYOND_PERCENT)

    def state(self) -> str:
        """What the gauge needs next."""
        if not self.press.drive.homed:
            return "not-home"
        if not self.is_calibrated():
            return "not-calibrated"
        return "ready" if self.datum and not self.datum.expiry(self) else "not-set"

    def plan(self) -> Plan:
        """For a stroke at the part's load. Raises Fault if there may be none."""
        if not self.is_calibrated():
            raise Fault("not-calibrated")
        self.check_consent()
        if self.gauge.journal.is_full():
            raise Fault("journal-full")
        plan = Plan(self.part["load_n"], self.scales, self.tolerance_bp)
        plan.parallelism = self.reads_parallelism
        if self.press.needs_pause():
            plan.levels_bp = (FULL_BP // 2, FULL_BP)
        return plan

    def check_consent(self) -> None:
        if self.press.keys.remote and not self.settings.gauge["usb_motion"]:
            raise Fault("usb-motion")

    def temperature_mc(self, place: str) -> "int | None":
        """None where no thermometer is fitted. Raises Fault if one is and does not answer."""
        sensor = self.gauge.hardware.thermometers.get(place)
        temperature_mc = sensor.read_mc() if sensor else None
        if sensor and temperature_mc is None:
            raise Fault("thermometer", place)
        return temperature_mc
