"""A digital line with its polarity."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Level


class Line:
    def __init__(self, level: "Level", active_level: int) -> None:
        self.level = level
        self.active_level = active_level

    def is_active(self) -> bool:
        return bool(self.level() == self.active_level)

    def set(self, active: bool) -> None:
        self.level(self.active_level if active else 1 - self.active_level)
