"""Calibrating the load cells against a reference."""

from binascii import crc32

from gaugehead.faults import Fault
from gaugehead.margins import HARD_LIMIT_BP
from gaugehead.metrology.limits import load_tolerance_bp
from gaugehead.press.cell import FULL_BP
from gaugehead.press.plan import Plan
from gaugehead.press.scale import Scale
from gaugehead.procedures import conditions, selection
from gaugehead.store import files, kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job

# The first point is low, because until it is taken the scale is only the nameplate's.
_FIRST_PERCENT = 40
_ROOM_BP = 13_000  # above a lower point, for a hand or a regulator
_NAMEPLATE_PERCENT = (90, 150)
_MOST_COUNTS_PERCENT = 102  # of the nameplate's, whatever was typed
_LINEARITY_BP = 100
_APART_PERCENT = 105


class Calibration:
    def __init__(self, job: "Job", points: int) -> None:
        self._job = job
        highest_n = job.part["load_n"]
        for name in job.settings.part_names():
            job.gauge.feed()
            highest_n = max(highest_n, (job.settings.part(name) or job.part)["load_n"])
        spread = 100 - _FIRST_PERCENT
        self.loads_n = [
            highest_n * (_FIRST_PERCENT + spread * index // (points - 1)) // 100
            for index in range(points)
        ]
        self._zeros = [0] * len(job.press.cells)
        self._counts: dict[int, list[int]] = {}
        self._loads_mn: dict[int, list[int]] = {}

    def press(self, point: int) -> None:
        """Load to a point, and hold until OK is pressed. Raises Fault."""
        job = self._job
        job.check_consent()
        plan = Plan(
            self.loads_n[point],
            self._steering_scales(point),
            load_tolerance_bp(self.loads_n[point]),
        )
        plan.calibrating = True
        plan.limit_bp = min(_ROOM_BP, HARD_LIMIT_BP * self.loads_n[-1] // plan.load_n)
        outcome = conditions.press(job, plan)
        if outcome.fault:
            raise Fault(outcome.fault, outcome.detail)
        self._zeros = [cell.tare for cell in job.press.cells]
        self._counts[point] = outcome.levels[0].counts

    def enter(self, point: int, loads_mn: list[int]) -> None:
        """Take what the reference showed, for each face. Raises Fault if it cannot be right."""
        for face, cell in enumerate(self._job.press.cells):
            counts, load_mn = self._counts[point][face], loads_mn[face]
            percent = 100 * load_mn // cell.nameplate.load_mn(counts)
            if not _NAMEPLATE_PERCENT[0] <= percent <= _NAMEPLATE_PERCENT[1]:
                raise Fault("reference-far")
            if point:
                scale = self._scales(point)[face]
                if 100 * counts < _APART_PERCENT * scale.counts[-1]:
                    raise Fault("reference-close")
                if abs(scale.load_mn(counts) - load_mn) * FULL_BP > _LINEARITY_BP * load_mn:
                    raise Fault("reference-line")
        self._loads_mn[point] = loads_mn

    def deviations_bp(self) -> list[int]:
        """Of each cell's load at the highest point, from its nameplate's."""
        scales = self._scales(len(self.loads_n))
        return [
            scale.loads_mn[-1] * FULL_BP // cell.nameplate.load_mn(scale.counts[-1]) - FULL_BP
            for scale, cell in zip(scales, self._job.press.cells)
        ]

    def store(self) -> None:
        job = self._job
        scales = self._scales(len(self.loads_n))
        cells = [
            {
                "for": selection.cell_signature(entry),
                "zero_counts": scale.zero_counts,
                "counts": scale.counts,
                "loads_mn": scale.loads_mn,
            }
            for entry, scale in zip(job.settings.cells, scales)
        ]
        points = [[scale.zero_counts, scale.counts, scale.loads_mn] for scale in scales]
        version = "%08x" % crc32(files.to_json(points))
        record = {
            "kind": "calibration",
            "calibration_version": version,
            "zero_counts": self._zeros,
            "counts": [counts for scale in scales for counts in scale.counts],
            "loads_mn": [load_mn for scale in scales for load_mn in scale.loads_mn],
        }
        job.gauge.append(record)
        kept.save("calibration", {"version": version, "time": record["time"], "cells": cells})
        selection.load_calibration(job)

    def _steering_scales(self, point: int) -> list[Scale]:
        """A reference typed too low must not drive the next point past the hard limit."""
        scales = [cell.nameplate for cell in self._job.press.cells]
        if point:
            load_mn = self.loads_n[point] * 1000
            for face, typed in enumerate(self._scales(point)):
                most = scales[face].counts_at(load_mn) * _MOST_COUNTS_PERCENT // 100
                counts = min(typed.counts_at(load_mn), most)
                scales[face] = Scale(typed.zero_counts, [counts], [load_mn])
        return scales

    def _scales(self, points: int) -> list[Scale]:
        return [
            Scale(
                zero,
                [self._counts[point][face] for point in range(points)],
                [self._loads_mn[point][face] for point in range(points)],
            )
            for face, zero in enumerate(self._zeros)
        ]
