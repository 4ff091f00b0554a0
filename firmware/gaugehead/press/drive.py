"""What the stroke asks of a drive."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table


class Drive:
    """A hand, which the firmware can only advise. Powered drives build on it."""

    powered = False
    tick_us = 2000  # the longest time between two passes
    homed = True
    blind = False  # it has no home switch, so the probes must see it arrive
    speed_um_s = 0  # as commanded, downwards
    travel_nm = 0  # as commanded, downwards from home

    def start(self) -> None:
        """Power the drive, standing still."""

    def move(self, speed_um_s: int, elapsed_us: int) -> None:
        """Head for this speed downwards. Zero holds the load."""

    def retract(self, elapsed_us: int, seen_home: bool) -> bool:
        """One pass of the way home. True once there is nothing more to do."""
        return True

    def is_sound(self) -> bool:
        """What can be checked without moving."""
        return True

    def lose_position(self) -> None:
        """The head may not be where it was told to go."""

    def off(self) -> None:
        """Remove every command. Never raises."""


class RegulatedDrive(Drive):
    """A drive whose speed can be set."""

    powered = True
    lag_us = 0
    dead_band_um_s = 0
    brake_mm_s2 = 0  # 0: it stops as fast as its lag allows
    creep_um_s = 60

    def __init__(self, settings: "Table") -> None:
        self.approach_um_s: int = settings["approach_um_s"]
        self.return_um_s: int = settings["return_um_s"]
        self.longest_nm: int = settings["travel_nm"]
        self.stiffness_max_n_mm: int = settings["stiffness_max_n_mm"]
        self.speed_um_s = self.travel_nm = 0
        self.homed = False

    def lose_position(self) -> None:
        self.homed = False
