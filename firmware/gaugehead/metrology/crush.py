"""From probe readings to a crush height and its verdict (clause 14)."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

RESULT_STEP_NM = 100


def div_round(numerator: int, denominator: int) -> int:
    """The nearest integer to the quotient, halves away from zero."""
    size = (2 * abs(numerator) + abs(denominator)) // (2 * abs(denominator))
    return size if (numerator < 0) == (denominator < 0) else -size


def round_result_nm(nm: int) -> int:
    return div_round(nm, RESULT_STEP_NM) * RESULT_STEP_NM


def faces(method: str) -> int:
    """How many joint faces the method loads and reads."""
    if method not in ("A", "B"):
        raise ValueError("method must be A or B")
    return 1 if method == "A" else 2


def indicator_presets_nm(method: str, correction_nm: int) -> tuple[int, ...]:
    """What each indicator must read on the datum (14.4)."""
    if faces(method) == 1:
        return (correction_nm,)
    half_nm = div_round(correction_nm, 2)
    return half_nm, correction_nm - half_nm


class Setting:
    """The indicators as set on a datum. Readings grow as the pad rises."""

    def __init__(self, method: str, correction_nm: int, datum_readings_nm: "Sequence[int]") -> None:
        self.method = method
        self.correction_nm = correction_nm
        self.datum_readings_nm = tuple(datum_readings_nm)
        self._presets_nm = indicator_presets_nm(method, correction_nm)
        self._check_count(datum_readings_nm)

    def _check_count(self, readings_nm: "Sequence[int]") -> None:
        if len(readings_nm) != len(self._presets_nm):
            raise ValueError("need one reading for each loaded face")

    def indications_nm(self, readings_nm: "Sequence[int]") -> list[int]:
        self._check_count(readings_nm)
        return [
            readings_nm[face] - self.datum_readings_nm[face] + preset_nm
            for face, preset_nm in enumerate(self._presets_nm)
        ]

    def crush_height_nm(self, readings_nm: "Sequence[int]") -> int:
        return sum(self.indications_nm(readings_nm))


def to_drawing_method(
    height_nm: int, gauge_method: str, drawing_method: str, delta_nm: "int | None"
) -> int:
    """Convert by h_A = h_B + delta (7.1)."""
    direction = faces(gauge_method) - faces(drawing_method)
    if not direction:
        return height_nm
    if delta_nm is None:
        raise ValueError("delta is needed between methods")
    return height_nm + direction * delta_nm


def verdict(height_nm: int, lower_nm: int, upper_nm: int) -> str:
    """Judge the digits that are shown, so that the two never disagree."""
    shown_nm = round_result_nm(height_nm)
    if shown_nm < lower_nm:
        return "low"
    return "high" if shown_nm > upper_nm else "pass"


def parallelism_nm(
    readings_nm: "Sequence[int]", width_nm: int, lever_nm: int, one_end: bool
) -> int:
    """Joint-face parallelism with its sign (14.6), unrounded."""
    return div_round(sum(readings_nm) * width_nm, 2 * lever_nm if one_end else lever_nm)
