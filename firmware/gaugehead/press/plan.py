"""What a stroke is to do, and what it found."""

from gaugehead.margins import HARD_LIMIT_BP
from gaugehead.press.cell import FULL_BP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.press.scale import Scale

# The cues for a hand.
TIGHTEN, HOLD, RELEASE, STOP = range(4)

# The rest of the load's tolerance is left to noise and to the converter's delay.
_USABLE_BAND_PERCENT = 85


class Plan:
    def __init__(self, load_n: int, scales: "list[Scale]", tolerance_bp: int) -> None:
        self.load_n = load_n
        self.scales = scales
        self.band_bp = tolerance_bp * _USABLE_BAND_PERCENT // 100
        self.limit_bp = HARD_LIMIT_BP
        self.levels_bp: tuple[int, ...] = (FULL_BP,)  # read at each, on one rising stroke
        self.thorough = False  # read for longer: a datum's error is in every result after it
        self.parallelism = False
        self.contact_nm = 0  # the drive's travel to the first touch on the datum, once known
        self.calibrating = False  # go slowly, read no probe, and hold until OK is pressed


class Level:
    """The means while one load was held."""

    def __init__(self, cells: int, probes: int) -> None:
        self.loads_bp = [0] * cells
        self.counts = [0] * cells  # above the tare
        self.positions_nm = [0] * probes  # crush probes, then parallelism probes


class Outcome:
    def __init__(self, levels: list[Level]) -> None:
        self.levels = levels
        self.fault: str | None = None
        self.detail = ""
        self.peak_bp = self.contact_nm = 0
        self.speed_um_s: int | None = None  # at contact
        self.reading_ms: int | None = None
        self.compliance_nm_bp = 0  # of the whole machine, where the drive can tell
