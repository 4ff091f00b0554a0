"""A master block's correction value, step by step (Annexes A and B)."""

from gaugehead.metrology.annexes import half_circle_nm
from gaugehead.metrology.crush import div_round, faces
from gaugehead.metrology.elastic import datum_yield_nm, pad_yield_nm

_FM_PER_NM = 1_000_000


def steps_fm(
    method: str,
    *,
    diameter_nm: int,
    measured_diameter_nm: int,
    depth_nm: int,
    measured_depths_nm: tuple[int, int],
    load_mn: int,
    wall_nm: int,
    width_nm: int,
    block_width_nm: int,
    pad_width_nm: int,
    stop_lift_nm: int = 0,
    carbide: bool = False,
) -> dict[str, int]:
    """Each line of the form with its sign, in femtometres so that no rounding adds up."""
    if stop_lift_nm and faces(method) == 2:
        raise ValueError("Method B has no stop")
    fine_load = load_mn * _FM_PER_NM // 1000
    radius_fm = measured_diameter_nm * _FM_PER_NM // 2
    steps = {
        "bore": half_circle_nm(measured_diameter_nm * _FM_PER_NM),
        "depth_1": measured_depths_nm[0] * _FM_PER_NM - radius_fm,
        "depth_2": measured_depths_nm[1] * _FM_PER_NM - radius_fm,
        "datum": -datum_yield_nm(method, depth_nm, fine_load, pad_width_nm, block_width_nm),
        "pads": 0 if carbide else pad_yield_nm(fine_load, wall_nm, width_nm),
        "stop": stop_lift_nm * _FM_PER_NM,
    }
    steps["measured"] = sum(steps.values())
    steps["theoretical"] = -half_circle_nm(diameter_nm * _FM_PER_NM)
    steps["correction"] = steps["measured"] + steps["theoretical"]
    return steps


def marked_um(correction_fm: int) -> int:
    """The value that goes on the block, in whole micrometres as in the annexes."""
    return div_round(correction_fm, 1000 * _FM_PER_NM)
