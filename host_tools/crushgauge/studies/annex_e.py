"""Proving a gauge on 24 shells: the firmware's Annex E statistics, judged and explained."""

from dataclasses import dataclass
from decimal import Decimal

from crushgauge.errors import InputError
from crushgauge.studies.samples import Pairs
from crushgauge.studies.scales import FINE, fine, nm, um
from gaugehead.metrology import limits, proving

# Clause 16's causes of error, sorted by whether they scatter readings or shift them all.
_SCATTER = [
    "Grease, dirt or damage on a shell's back or joint faces (16.4).",
    "The block is not clamped firmly (16.1).",
    "The load is applied too fast (16.1).",
    "The pivoting pad binds or has too much play (16.1).",
    "The stop is loose, or does not cover the whole joint face (16.2, Method A).",
    "The locating lip jams in its recess, or the recess is too large (16.2).",
    "A flanged shell's fillet rides on the block's chamfer (16.2).",
    "The joint faces are far from parallel (16.4).",
    "The shells were still changing temperature (16.4).",
]
_SHIFT = [
    "A correction value is wrong: mismeasured, miscalculated or of the wrong sign (16.3).",
    "The checking load is set wrongly (16.1).",
    "Shells and block were at different temperatures (16.2).",
    "A block is worn, damaged, chromed or narrower than the shell (16.2).",
    "A block is not centred under the pad, or not clamped firmly (16.1).",
    "A pad or the stop is worn or damaged (16.1, 16.2).",
    "The stop gives too much under load (16.2, Method A).",
]
_METHOD = [
    "Delta is wrong, of the wrong sign, or from another maker's equipment (7.1, 16.5).",
    "Method B's whole correction value was put on each indicator, not half (14.4).",
]


@dataclass(frozen=True)
class Proof:
    value_um: float
    limit_um: float
    passed: bool | None  # None with too few shells
    causes: list[str]  # empty while the value is within its limit


def _fine(pairs: Pairs) -> tuple[list[int], list[int]]:
    if len(pairs.shells) < 2:
        raise InputError(
            f"The study needs {proving.SHELLS} shells, and gives a figure from 2. "
            f"There are {len(pairs.shells)}."
        )
    return list(map(fine, pairs.first)), list(map(fine, pairs.second))


def _proof(pairs: Pairs, value: int, limit_nm: int, within: bool, causes: list[str]) -> Proof:
    passed = within if len(pairs.shells) >= proving.SHELLS else None
    return Proof(um(value), limit_nm / 1000, passed, [] if within else causes)


def repeatability(pairs: Pairs, outside_diameter: Decimal) -> Proof:
    both, limit_nm = _fine(pairs), limits.repeatability_nm(nm(outside_diameter))
    within = proving.is_repeatable(*both, limit_nm * FINE)
    return _proof(pairs, proving.repeatability_nm(*both), limit_nm, within, _SCATTER)


def reproducibility(pairs: Pairs, outside_diameter: Decimal, case: int) -> Proof:
    both, limit_nm = _fine(pairs), limits.reproducibility_nm(nm(outside_diameter), case)
    within = proving.is_reproducible(*both, limit_nm * FINE)
    return _proof(pairs, proving.reproducibility_nm(*both), limit_nm, within, _SHIFT)


def comparability(pairs: Pairs, outside_diameter: Decimal, delta_um: Decimal) -> Proof:
    both, limit_nm = _fine(pairs), limits.comparability_nm(nm(outside_diameter))
    within = proving.is_comparable(*both, fine(delta_um), limit_nm * FINE)
    value = proving.comparability_nm(*both, fine(delta_um))
    return _proof(pairs, value, limit_nm, within, _METHOD + _SHIFT)


def found_delta_um(pairs: Pairs) -> tuple[float, float]:
    """Mean A less mean B, and that mean's standard error."""
    both = _fine(pairs)
    error_um = um(proving.repeatability_nm(*both)) / len(pairs.shells) ** 0.5
    return um(proving.found_delta_nm(*both)), error_um
