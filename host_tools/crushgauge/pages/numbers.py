"""Figures as people read them, on a page or in the terminal."""

from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def number(value: float | Decimal | None, places: int = 1, signed: bool = False) -> str:
    """Rounded like the gauge, halves away from zero. A missing figure is "n/a"."""
    if value is None:
        return "n/a"
    rounded = _WIDE.quantize(Decimal(str(value)), Decimal(1).scaleb(-places))
    if not rounded:
        return f"{abs(rounded):f}"
    return f"{rounded:+f}" if signed else f"{rounded:f}"


def plain(value: float | Decimal) -> str:
    """Every digit that the value has, with no exponent and no trailing zeros."""
    return f"{_WIDE.normalize(Decimal(str(value))):f}"
