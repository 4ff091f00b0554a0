"""Between the PC's exact decimals and the integers that the firmware's formulas take."""

from decimal import ROUND_HALF_UP, Decimal

# The formulas are linear in the load or the readings. Fed with those this many times larger,
# they keep more digits than a float can hold, so no result is rounded to the nanometre.
FINE = 10**9


def whole(value: Decimal) -> int:
    return int(value.to_integral_value(ROUND_HALF_UP))


def nm(millimetres: Decimal) -> int:
    return whole(millimetres * 1_000_000)


def fine(micrometres: Decimal) -> int:
    """Nanometres times FINE."""
    return whole(micrometres * 1000 * FINE)


def um(fine_nm: int) -> float:
    return fine_nm / (1000 * FINE)
