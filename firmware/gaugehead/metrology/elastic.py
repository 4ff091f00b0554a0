"""How the shell and the tools give under load.

Each result is in proportion to the load, so a load given 1,000 times larger
yields a result with three more digits. The PC uses that.
"""

from gaugehead.metrology.crush import div_round, faces

ONE = 10**18  # fixed point
PI = 3_141_592_653_589_793_238
MODULUS_MPA = 210_000
FRICTION_PPM = 150_000


def _mean_force(angle: int) -> int:
    """(1 - e^-x) / x: the share of the load that friction leaves, averaged along an arc."""
    total, term, order = 0, ONE, 1
    while term:
        total += term if order % 2 else -term
        order += 1
        term = term * angle // (order * ONE)
    return total


def _share(method: str, friction_ppm: int) -> int:
    # Method B pushes from both ends, so friction acts over half the arc.
    return _mean_force(friction_ppm * PI // (1_000_000 * faces(method)))


def _shortening_nm(share: int, diameter_nm: int, load_n: int, section_nm2: int) -> int:
    return div_round(
        share * PI * diameter_nm * load_n * 10**12, 2 * MODULUS_MPA * section_nm2 * ONE * ONE
    )


def compression_nm(
    method: str, diameter_nm: int, load_n: int, section_um2: int, friction_ppm: int = FRICTION_PPM
) -> int:
    """The whole shell's elastic compression v (clause 17)."""
    share = _share(method, friction_ppm)
    return _shortening_nm(share, diameter_nm, load_n, section_um2 * 1_000_000)


def delta_nm(
    diameter_nm: int, load_n: int, wall_nm: int, width_nm: int, friction_ppm: int = FRICTION_PPM
) -> int:
    """The estimate of h_A - h_B (7.1): how much more Method B compresses the shell."""
    share = _share("B", friction_ppm) - _share("A", friction_ppm)
    return _shortening_nm(share, diameter_nm, load_n, wall_nm * width_nm)


def datum_yield_nm(
    method: str, depth_nm: int, load_n: int, pad_width_nm: int, block_width_nm: int
) -> int:
    """Step 3 of Annexes A and B, as a positive length."""
    return div_round(
        faces(method) * depth_nm * load_n * 10**12, 500_000 * pad_width_nm * block_width_nm
    )


def pad_yield_nm(load_n: int, wall_nm: int, width_nm: int) -> int:
    """Step 4 of Annexes A and B: 0.00003 F / (s B), for pads that are not carbide-faced."""
    return div_round(30 * load_n * 10**12, wall_nm * width_nm)
