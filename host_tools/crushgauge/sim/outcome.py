"""One part's result: what the gauge said beside what the rig knows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from crushgauge.sim.bench import Truth


@dataclass(frozen=True)
class Outcome:
    true_um: float | None
    truth: Truth | None  # None if the head never moved
    records: list[dict[str, Any]]  # all that the journal gained
    rows: list[str]  # the screen after the stroke
    frame: bytes = field(repr=False)

    @property
    def record(self) -> dict[str, Any]:
        """The stroke's measurement, or nothing if it left none."""
        return next((r for r in reversed(self.records) if r["kind"] == "measurement"), {})

    @property
    def measured_um(self) -> float | None:
        height_nm = self.record.get("crush_height_nm")
        return None if height_nm is None else height_nm / 1000

    @property
    def verdict(self) -> str:
        return str(self.record.get("verdict", "void"))

    @property
    def fault(self) -> str | None:
        if self.verdict != "void":
            return None
        faults = [record["fault"] for record in self.records if record.get("fault")]
        if not faults and any(record.get("cause") == "power" for record in self.records):
            return "power-cut"
        return str(faults[0]) if faults else None

    @property
    def error_um(self) -> float | None:
        """Against the truth, which is by the rig's method and not always the drawing's."""
        if self.measured_um is None or self.true_um is None:
            return None
        return self.measured_um - self.true_um - self._conversion_um()

    def _conversion_um(self) -> float:
        record = self.record
        if record["method"] == record["drawing_method"]:
            return 0.0
        return float(record["delta_nm"]) / (1000 if record["method"] == "B" else -1000)

    @property
    def loads_n(self) -> tuple[float, float] | None:
        """The least and greatest true load during the reading."""
        reading_ms = self.record.get("reading_ms")
        if self.truth is None or reading_ms is None or self.measured_um is None:
            return None
        return self.truth.loads_n(reading_ms)

    def to_json(self) -> dict[str, Any]:
        least_n, most_n = self.loads_n or (None, None)
        rig = {
            "true_um": self.true_um,
            "load_min_n": least_n,
            "load_max_n": most_n,
            **{
                name: getattr(self.truth, name, None)
                for name in ("peak_load_n", "contact_speed_mm_s", "cycle_s", "floor_s")
            },
        }
        gauge = {"measured_um": self.measured_um, "verdict": self.verdict, "fault": self.fault}
        return gauge | {name: None if x is None else round(x, 4) for name, x in rig.items()}


def table(outcomes: Sequence[Outcome]) -> list[str]:
    """Measured against true, one line a part."""

    def cell(value: float | None, form: str) -> str:
        return "-" if value is None else format(value, form)

    layout = "{:>4}  {:>8}  {:>11}  {:>8}  {:>8}  {:>7}  {}"
    lines = [
        layout.format("Part", "True um", "Measured um", "Error um", "Peak N", "Cycle s", "Verdict")
    ]
    for number, outcome in enumerate(outcomes, 1):
        truth = outcome.truth
        lines.append(
            layout.format(
                number,
                cell(outcome.true_um, ".2f"),
                cell(outcome.measured_um, ".1f"),
                cell(outcome.error_um, "+.2f"),
                cell(truth.peak_load_n if truth else None, ".0f"),
                cell(truth.cycle_s if truth else None, ".2f"),
                outcome.verdict + (f" ({outcome.fault})" if outcome.fault else ""),
            )
        )
    return lines
