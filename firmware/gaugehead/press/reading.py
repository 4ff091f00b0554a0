"""The mean of one probe's readings under load."""

from gaugehead.metrology.crush import div_round

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Probe

# Noise and rounding stay inside this. A flipped bit worth 4 µm or more does not.
_WIDEST_SPREAD_NM = 3000
_MOST_RESTARTS = 2


class Reading:
    def __init__(self, probe: "Probe", needed: int) -> None:
        self.probe = probe
        self._needed = needed
        self._restarts = 0
        self.count = self._first_nm = self._total_nm = self._least_nm = self._most_nm = 0
        self.took_long = False  # the last poll decoded an indicator's answer, which fills a pass
        self.problem: str | None = None

    def restart(self) -> None:
        self.count = 0
        self.probe.restart()

    def poll(self) -> bool:
        """True once there are enough readings that agree."""
        probe = self.probe
        self.took_long = False
        if probe.poll():
            self.took_long = not probe.counting
            if not self.count:
                self._first_nm = probe.position_nm
                self._total_nm = self._least_nm = self._most_nm = 0
            offset_nm = probe.position_nm - self._first_nm
            self._total_nm += offset_nm
            self.count += 1
            if not self._least_nm <= offset_nm <= self._most_nm:
                if offset_nm < 0:
                    self._least_nm = offset_nm
                else:
                    self._most_nm = offset_nm
                if self._most_nm - self._least_nm > _WIDEST_SPREAD_NM:
                    self._doubt("probe-unsteady")
        elif probe.problem:
            self._doubt(probe.problem)
        return self.count >= self._needed

    def mean_nm(self) -> int:
        return self._first_nm + div_round(self._total_nm, self.count)

    def _doubt(self, problem: str) -> None:
        self._restarts += 1
        if self._restarts > _MOST_RESTARTS:
            self.problem = problem
        self.restart()
