"""The work in hand: part, lot, operator, and the setting that holds for them."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.metrology import profiles
from gaugehead.press.plan import Plan
from gaugehead.press.scale import Scale
from gaugehead.procedures.tally import Tally
from gaugehead.store import kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table
    from gaugehead.press.press import Press
    from gaugehead.procedures.setting import Datum
    from gaugehead.store.settings import Settings

_CALIBRATED_BEYOND_PERCENT = 110  # of the highest point
_SAVE_TALLY_RECORDS = 10  # well within the journal's ring, from which the rest is recounted


def cell_signature(cell: "Table") -> list[object]:
    """A calibration holds while these stay the same."""
    return [cell[key] for key in ("connector", "converter", "capacity_n", "sensitivity_uv_v")]


class Job:
    def __init__(self, gauge: "Gauge", settings: "Settings", press: "Press") -> None:
        self.gauge = gauge
        self.settings = settings
        self.press = press
        self.method: str = settings.gauge["method"]
        self.standard: str = settings.gauge["standard"]
        self.datum: Datum | None = None
        self.recent: list[Table] = []  # newest first
        self.load_calibration()
        chosen = kept.load_or_empty("selection")
        # What the gauge file offers first is in force again whenever that changes.
        self._offered = {"units": settings.gauge["units"]}
        for key in ("lot", "operator"):
            self._offered[key] = (settings.names(key + "s") or [""])[0]
        offered_then = chosen.get("offered", {})
        self.choices: dict[str, str] = {
            key: chosen[key] if offered_then.get(key) == value else value
            for key, value in self._offered.items()
        }
        self._take_part(settings.part(chosen.get("part", "")))
        self.tally = Tally(self._tally_key())
        self.keep_tally("restore")

    def keep_tally(self, action: str = "save") -> None:
        loaded = lazy.loaded()
        getattr(lazy.load("gaugehead.procedures.tally_file"), action)(
            self.tally, self.gauge.journal
        )
        lazy.release(loaded)

    def keep_tally_if_due(self) -> None:
        if self.gauge.journal.next_sequence - self.tally.saved_at >= _SAVE_TALLY_RECORDS:
            self.keep_tally()

    def choose(self, key: str, value: str) -> None:
        """`key` is part, lot, operator or units."""
        if self.choices[key] == value:
            return
        self.choices[key] = value
        if key == "part":
            self._take_part(self.settings.part(value))
        if key in ("part", "lot"):
            self.tally = Tally(self._tally_key())
            self.recent = []
        selection: Table = {"offered": self._offered}
        selection.update(self.choices)
        kept.save("selection", selection)
        self.gauge.record("change", what=key, value=value)

    def _tally_key(self) -> list[object]:
        return [
            self.part["name"],
            self.choices["lot"],
            self.part["lower_nm"],
            self.part["upper_nm"],
        ]

    def _take_part(self, part: "Table | None") -> None:
        part = part or self.settings.part(self.settings.part_names()[0])
        assert part
        self.part = part
        self.choices["part"] = part["name"]
        self.datum = None
        loaded = lazy.loaded()
        expectation = lazy.load("gaugehead.procedures.expectation")
        self.theory_nm: int = expectation.theory_nm(self)
        self.taught_nm: int | None = expectation.taught_nm(self)
        lazy.release(loaded)

    def load_calibration(self) -> None:
        stored = kept.load_or_empty("calibration")
        cells = stored.get("cells", [])
        self.scales: list[Scale] = []
        self.calibration_version = None
        if [cell["for"] for cell in cells] == [cell_signature(c) for c in self.settings.cells]:
            self.scales = [Scale(c["zero_counts"], c["counts"], c["loads_mn"]) for c in cells]
            self.calibration_version = stored["version"]
        self.datum = None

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
        plan = Plan(self.part["load_n"], self.scales)
        plan.parallelism = bool(self.press.tilts) and profiles.has_parallelism(self.standard)
        if self.press.needs_pause():
            plan.levels_bp = (5000,) + plan.levels_bp
        return plan

    def check_consent(self) -> None:
        if self.press.keys.remote and not self.settings.gauge["usb_motion"]:
            raise Fault("usb-motion")

    def raise_head(self) -> None:
        self.check_consent()
        scales = self.scales or [cell.nameplate for cell in self.press.cells]
        self.press.home(Plan(self.part["load_n"], scales))

    def temperature_mc(self, place: str) -> "int | None":
        """None where no thermometer is fitted. Raises Fault if one is and does not answer."""
        sensor = self.gauge.hardware.thermometers.get(place)
        temperature_mc = sensor.read_mc() if sensor else None
        if sensor and temperature_mc is None:
            raise Fault("thermometer", place)
        return temperature_mc
