"""Random streams that give the same numbers on every interpreter."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeVar

    Item = TypeVar("Item")

_MODULUS = 2147483647
_QUANTILES = 4096


def _quantile(index: int) -> float:
    # Tukey's approximation of the normal, cut so that no maths library's last bit matters.
    share = (index + 0.5) / _QUANTILES
    return int(49100 * (share**0.14 - (1 - share) ** 0.14)) / 10000


_NORMAL = [_quantile(index) for index in range(_QUANTILES)]


class Chance:
    """The stream called `name`. What is drawn from one stream never changes another."""

    def __init__(self, seed: int, name: str) -> None:
        state = seed % _MODULUS
        for byte in (name + "....").encode():
            state = (state * (state + 48271) + byte + 1234567) % _MODULUS
        self._state = state or 1

    def fraction(self) -> float:
        self._state = self._state * 48271 % _MODULUS
        return self._state / _MODULUS

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.fraction()

    def within(self, limit: float) -> float:
        return self.between(-limit, limit)

    def pick(self, items: "Sequence[Item]") -> "Item":
        return items[int(self.fraction() * len(items))]

    def normal(self) -> float:
        self._state = state = self._state * 48271 % _MODULUS
        return _NORMAL[state >> 19]
