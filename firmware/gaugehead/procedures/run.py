"""An Annex E run: 24 shells in order, and again in the same order. It outlives a power cut."""

from gaugehead.metrology import limits, proving
from gaugehead.procedures import measuring, tools
from gaugehead.store import files, kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.procedures.datum import Datum
    from gaugehead.procedures.job import Job

STROKES = 2 * proving.SHELLS

_DEPENDS_ON = ("diameter_nm", "outside_diameter_nm", "load_n", "method", "delta_nm", "tool")


def _conditions(job: "Job", part_name: str) -> "list[object] | None":
    """What must be the same for every stroke of a run (Table 16)."""
    part = job.settings.part(part_name)
    if not part:
        return None
    return [part[key] for key in _DEPENDS_ON] + [
        tools.current(job, part["tool"])["correction_nm"],
        job.method,
        job.standard,
        job.calibration_version,
        job.choices["operator"],
        job.gauge.journal.identity,
    ]


class Run:
    def __init__(self, job: "Job", state: "Table") -> None:
        self._job = job
        self.number: int = state["run"]
        self.part: str = state["part"]
        self.heights_nm: list[int] = state["heights_nm"]
        self._settings: list[int] = state["settings"]  # on which each height was measured
        self._state = state

    def can_go_on(self) -> bool:
        return bool(self._state["for"] == _conditions(self._job, self.part))

    def shell(self) -> int:
        return len(self.heights_nm) % proving.SHELLS + 1

    def trial(self) -> int:
        return len(self.heights_nm) // proving.SHELLS + 1

    def measure(self, datum: "Datum") -> None:
        record = measuring.measure(
            self._job, datum, "run", run=self.number, shell=self.shell(), trial=self.trial()
        )
        self.heights_nm.append(record["crush_height_nm"])
        self._settings.append(datum.sequence)
        self.save()

    def take_back(self) -> None:
        self._keep(len(self.heights_nm) - 1)

    def take_back_setting(self, sequence: int) -> None:
        if sequence in self._settings:
            self._keep(self._settings.index(sequence))

    def _keep(self, strokes: int) -> None:
        del self.heights_nm[strokes:], self._settings[strokes:]
        self.save()

    def save(self) -> None:
        kept.save("run", self._state)

    def result(self) -> tuple[int, int, bool]:
        """The repeatability, its limit, and whether it passes."""
        first, second = self.heights_nm[: proving.SHELLS], self.heights_nm[proving.SHELLS :]
        limit_nm = limits.repeatability_nm(self._job.part["outside_diameter_nm"])
        passed = proving.is_repeatable(first, second, limit_nm)
        return proving.repeatability_nm(first, second), limit_nm, passed

    def end(self, event: str, value_nm: "int | None" = None) -> None:
        self._job.gauge.record(
            "run", run=self.number, part=self.part, event=event, value_nm=value_nm
        )
        files.remove("run")


def unfinished(job: "Job") -> "Run | None":
    state = kept.load_or_empty("run")
    return Run(job, state) if state else None


def start(job: "Job") -> Run:
    number = job.gauge.journal.next_sequence
    state = {"run": number, "part": job.part["name"], "heights_nm": [], "settings": []}
    state["for"] = _conditions(job, state["part"])
    job.gauge.append({"kind": "run", "run": number, "part": state["part"], "event": "started"})
    run = Run(job, state)
    run.save()
    return run
