"""How fast to move: speed as a function of the load still missing."""

from array import array

from gaugehead.press.cell import FULL_BP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.press.drive import RegulatedDrive

_WINDOW = 8  # samples over which the load's rate is taken
_COMMAND_DELAY_US = 2500  # a pass, and the motion that it has already sent
_LEARN_FROM_BP = 1500  # clear of the shell's seating
_LEARN_OVER_BP = 1000
_CONTACT_BP = 500
_PROGRESS_BP = 10
_STALL_NM = 300_000  # commanded with no progress


def braking_speed_um_s(distance_um: int, brake_mm_s2: int, near_um_s: int) -> int:
    """The speed that can just be shed in `distance_um`: two Newton steps from `near_um_s`."""
    if distance_um > 10_000:
        distance_um = 10_000
    square = 20 * brake_mm_s2 * distance_um  # in (10 µm/s)², to stay a small int
    root = near_um_s // 10 + 1
    root = (root + square // root >> 1) + 1
    return (root + square // root) * 5


class Approach:
    """Starts from the greatest stiffness, which is the cautious one, and learns the real one."""

    def __init__(
        self, drive: "RegulatedDrive", load_n: int, top_um_s: int, period_us: int, latency_us: int
    ) -> None:
        self._drive = drive
        self._top_um_s = top_um_s
        self._window_us = _WINDOW * period_us
        self._lead_us = drive.lag_us + latency_us // 2 + _COMMAND_DELAY_US
        self._closing_ms = 3 * self._lead_us // 1000
        self._settle_us = 2 * self._lead_us + latency_us
        # From further away than this it could brake from its top speed.
        self._braking_nm = drive.brake_mm_s2 and top_um_s * top_um_s // (2 * drive.brake_mm_s2)
        self._recent_bp = array("h", bytes(2 * _WINDOW))
        self._index = self._predicted_bp = self._anchor_bp = self._anchor_nm = self._load_bp = 0
        self.compliance_nm_bp = max(1, load_n * (1_000_000 // FULL_BP) // drive.stiffness_max_n_mm)
        self.aim(FULL_BP, 0)

    def aim(self, target_bp: int, band_bp: int) -> None:
        self._target_bp = target_bp
        self._resume_bp = target_bp - band_bp // 2
        # From rest the load's rate shows late, so topping up aims short.
        self._top_up_bp = target_bp - band_bp // 5
        self._set_off()

    def _set_off(self) -> None:
        self._rested_us = -1
        self._best_bp = self._load_bp
        self._best_nm = self._drive.travel_nm
        self._boost_um_s = 0
        self.arrived = self.stalled = False

    def observe(self, load_bp: int) -> None:
        """Take a new sample, and predict where the load would end if the drive stopped now."""
        self._index = self._index + 1 & _WINDOW - 1
        rise_bp = load_bp - self._recent_bp[self._index]
        self._recent_bp[self._index] = self._load_bp = load_bp
        if self._rested_us >= 0:
            return
        self._predicted_bp = predicted_bp = load_bp + rise_bp * self._lead_us // self._window_us
        drive = self._drive
        travel_nm = drive.travel_nm
        if load_bp < _CONTACT_BP or load_bp > self._best_bp + _PROGRESS_BP:
            self._best_bp = load_bp
            self._best_nm = travel_nm
        elif travel_nm - self._best_nm > _STALL_NM:
            self.stalled = True
        if not self._anchor_bp:
            if load_bp >= _LEARN_FROM_BP:
                self._anchor_bp = predicted_bp
                self._anchor_nm = travel_nm
        elif 2 * drive.speed_um_s > self._top_um_s:
            if predicted_bp - self._anchor_bp >= _LEARN_OVER_BP:
                travel_nm -= self._anchor_nm
                self.compliance_nm_bp = travel_nm // (predicted_bp - self._anchor_bp) + 1
        elif drive.dead_band_um_s:
            # A dead band wider than stated swallows a slow command, so open further.
            expected_nm = drive.speed_um_s * (self._window_us >> 3) // 125
            if 4 * rise_bp * self.compliance_nm_bp < expected_nm:
                self._boost_um_s = min(self._boost_um_s + 4, drive.dead_band_um_s >> 1)

    def speed_um_s(self, elapsed_us: int) -> int:
        drive = self._drive
        if self._rested_us >= 0:
            if not drive.speed_um_s:
                self._rested_us += elapsed_us
                if self._rested_us >= self._settle_us:
                    self.arrived = True
                    if self._load_bp < self._resume_bp:
                        self._predicted_bp = self._load_bp
                        self._target_bp = self._top_up_bp
                        self._set_off()
            return 0
        missing_bp = self._target_bp - self._predicted_bp
        if missing_bp <= 0:
            self._rested_us = 0
            return 0
        missing_nm = missing_bp * self.compliance_nm_bp
        speed_um_s = missing_nm // self._closing_ms + drive.creep_um_s + self._boost_um_s
        if missing_nm < self._braking_nm:
            braking = braking_speed_um_s(missing_nm // 1000, drive.brake_mm_s2, drive.speed_um_s)
            if speed_um_s > braking + drive.creep_um_s:
                speed_um_s = braking + drive.creep_um_s
        return speed_um_s if speed_um_s < self._top_um_s else self._top_um_s
