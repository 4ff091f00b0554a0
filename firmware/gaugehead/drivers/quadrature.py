"""An incremental length gauge, counted by the chip."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Counter


class QuadratureProbe:
    counting = True

    def __init__(self, counter: "Counter", step_nm: int, sign: int) -> None:
        self._read = counter.read
        self._step_nm = step_nm * sign
        self.position_nm = 0
        self.problem: str | None = None

    def restart(self) -> None:
        """Nothing to do: every reading is taken as it is asked for."""

    rest = restart

    def poll(self) -> bool:
        self.position_nm = self._read() * self._step_nm
        return True
