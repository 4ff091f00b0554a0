"""A NOR flash chip that takes time, counts its wear and can lose power in mid-write."""

from crushgauge.sim.model.chance import Chance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

BLOCK_BYTES = 4096
PAGE_BYTES = 256
PAGE_US = 400

# Chip -> the filesystem's size in KiB, and the least that littlefs programs at once.
GEOMETRY = {"rp2040": (1408, 256), "rp2350": (3072, 256), "esp32": (2048, 32)}

_BLANK = b"\xff" * BLOCK_BYTES


class PowerLost(BaseException):
    """The power is gone. Like the real thing, `except Exception` cannot catch it."""


def erase_time_us(chance: Chance) -> int:
    return 400_000 if chance.fraction() < 0.02 else 45_000


class Flash:
    def __init__(self, chip: str = "rp2040", seed: int = 0) -> None:
        size_kib, self.program_bytes = GEOMETRY[chip]
        self.blocks = size_kib * 1024 // BLOCK_BYTES
        self.image = bytearray(_BLANK * self.blocks)
        self.erases = 0
        self.programs = 0
        self.busy_us = 0
        self.powered = True
        self.life = 0  # counts power-ups, so that files left open in an earlier one stay dead
        self.entropy = Chance(seed, "entropy")
        # Called after each operation with its offset, length, duration and whether it erased.
        self.on_operation: Callable[[int, int, int, bool], None] | None = None
        self._chance = Chance(seed, "flash")
        self._countdown = 0
        self._fraction = 0.0

    def cut_at(self, operation: int, fraction: float = 0.5) -> None:
        """Lose power in the given program or erase from now, with `fraction` of it done."""
        self._countdown = operation
        self._fraction = fraction

    def power_up(self) -> None:
        self.powered = True
        self.life += 1
        self._countdown = 0

    def erase(self, block: int) -> None:
        if self.powered:
            start = block * BLOCK_BYTES
            length = self._share(BLOCK_BYTES)
            self.image[start : start + length] = _BLANK[:length]
            self.erases += 1
            self._done(start, length, erase_time_us(self._chance), True)

    def program(self, start: int, data: bytes) -> None:
        image = self.image
        while data and self.powered:
            room = PAGE_BYTES - start % PAGE_BYTES
            page, data = data[:room], data[room:]
            length = self._share(len(page))
            if image[start : start + length] == _BLANK[:length]:
                image[start : start + length] = page[:length]
            else:
                for index in range(length):
                    image[start + index] &= page[index]  # programming only clears bits
            self.programs += 1
            self._done(start, length, PAGE_US, False)
            start += room

    def _share(self, length: int) -> int:
        self._countdown -= 1
        if self._countdown:
            return length
        self.powered = False
        return int(length * self._fraction)

    def _done(self, start: int, length: int, duration_us: int, erased: bool) -> None:
        self.busy_us += duration_us
        if self.on_operation:
            self.on_operation(start, length, duration_us, erased)
