"""The arithmetic of the guided procedures: Annexes C and D, 14.8 and clause 17."""

from gaugehead.metrology.crush import div_round
from gaugehead.metrology.elastic import ONE, PI

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

REFERENCE_STROKES = 3  # 14.8


def series_block_correction_nm(master_height_nm: int, series_height_nm: int) -> int:
    """Annex C. The series height is read with the indicators set to zero."""
    return master_height_nm - series_height_nm


def mean_nm(values_nm: "Sequence[int]") -> int:
    return div_round(sum(values_nm), len(values_nm))


def half_load_travel_nm(compression_nm: int, datum_nm: int, pads_nm: int, stop_nm: int) -> int:
    """How much further than the bare datum face a shell should give from F/2 to F.

    The arguments are the shell's compression and the annex's three yields at F, all positive.
    """
    return div_round(compression_nm - datum_nm + pads_nm + stop_nm, 2)


def compression_deviation_bp(measured_nm: int, expected_nm: int) -> int:
    return div_round((measured_nm - expected_nm) * 10_000, expected_nm)


def half_circle_nm(diameter_nm: int) -> int:
    return div_round(diameter_nm * PI, 2 * ONE)


def thermal_growth_nm(diameter_nm: int, warmer_mk: int) -> int:
    """How much longer a steel shell reads when it is warmer than the block: 11.5e-6 per K."""
    return half_circle_nm(div_round(diameter_nm * warmer_mk * 115, 10**10))
