"""Process capability, and the control limits that rest on the same ranges."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from crushgauge.errors import InputError

# Mean and deviation of the range of n normal values, for n from 2, as control chart tables
# print them, so that a check by hand agrees.
_D2 = (
    1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078, 3.173, 3.258, 3.336,
    3.407, 3.472, 3.532, 3.588, 3.640, 3.689, 3.735, 3.778, 3.819, 3.858, 3.895, 3.931,
)  # fmt: skip
_D3 = (
    0.8525, 0.8884, 0.8798, 0.8641, 0.8480, 0.8332, 0.8198, 0.8078, 0.7971, 0.7873, 0.7785, 0.7704,
    0.7630, 0.7562, 0.7499, 0.7441, 0.7386, 0.7335, 0.7287, 0.7242, 0.7199, 0.7159, 0.7121, 0.7084,
)  # fmt: skip
LARGEST_SUBGROUP = len(_D2) + 1


@dataclass(frozen=True)
class ControlChart:
    """Single values with moving ranges, or subgroup means with their ranges."""

    points: list[float]
    ranges: list[float]
    centre: float
    lower: float
    upper: float
    mean_range: float
    range_lower: float
    range_upper: float
    sigma_within: float
    left_out: int  # values at the end that fill no subgroup


@dataclass(frozen=True)
class Capability:
    """An index is None where there is no spread, or it needs a limit that was not given."""

    count: int
    mean: float
    sigma_overall: float
    sigma_within: float
    cp: float | None
    cpk: float | None
    pp: float | None
    ppk: float | None
    below: int
    above: int
    left_out: int


def range_constants(size: int) -> tuple[float, float]:
    """d2 and d3."""
    if not 2 <= size <= LARGEST_SUBGROUP:
        raise InputError(f"Ranges need groups of 2 to {LARGEST_SUBGROUP} values, not {size}.")
    return _D2[size - 2], _D3[size - 2]


def mean(values: Sequence[float]) -> float:
    # About the first value, so that equal values have exactly that mean and no spread.
    return values[0] + math.fsum(value - values[0] for value in values) / len(values)


def deviation(values: Sequence[float]) -> float:
    """The sample standard deviation, with n - 1."""
    centre = mean(values)
    return math.sqrt(math.fsum((value - centre) ** 2 for value in values) / (len(values) - 1))


def control_chart(values: Sequence[float], subgroup: int | None = None) -> ControlChart:
    """Three-sigma limits for values in the order in which they were made."""
    size = subgroup or 1
    if len(values) < max(2, size):
        raise InputError(
            f"This needs at least {max(2, size)} values, and there are {len(values)}. "
            "Measure more parts."
        )
    d2, d3 = range_constants(max(2, size))
    left_out = len(values) % size
    if size == 1:
        points = list(values)
        ranges = [abs(later - earlier) for earlier, later in zip(points, points[1:], strict=False)]
    else:
        groups = [values[start : start + size] for start in range(0, len(values) - left_out, size)]
        points = [mean(group) for group in groups]
        ranges = [max(group) - min(group) for group in groups]
    centre, mean_range = mean(points), mean(ranges)
    sigma = mean_range / d2
    reach = 3 * sigma / math.sqrt(size)
    return ControlChart(
        points=points,
        ranges=ranges,
        centre=centre,
        lower=centre - reach,
        upper=centre + reach,
        mean_range=mean_range,
        range_lower=max(0.0, mean_range - 3 * d3 * sigma),
        range_upper=mean_range + 3 * d3 * sigma,
        sigma_within=sigma,
        left_out=left_out,
    )


def _indices(
    centre: float, sigma: float, lower: float | None, upper: float | None
) -> tuple[float | None, float | None]:
    margins = [] if lower is None else [centre - lower]
    margins += [] if upper is None else [upper - centre]
    if not sigma or not margins:
        return None, None
    spread = None if lower is None or upper is None else (upper - lower) / (6 * sigma)
    return spread, min(margins) / (3 * sigma)


def capability(
    values: Sequence[float], lower: float | None, upper: float | None, subgroup: int | None = None
) -> Capability:
    """Cp and Cpk from ranges, Pp and Ppk from the overall deviation.

    An incomplete last subgroup is left out of the ranges only.
    """
    if lower is not None and upper is not None and lower >= upper:
        raise InputError(f"The lower limit ({lower:g}) must be below the upper limit ({upper:g}).")
    chart = control_chart(values, subgroup)
    centre, overall = mean(values), deviation(values)
    cp, cpk = _indices(centre, chart.sigma_within, lower, upper)
    pp, ppk = _indices(centre, overall, lower, upper)
    return Capability(
        count=len(values),
        mean=centre,
        sigma_overall=overall,
        sigma_within=chart.sigma_within,
        cp=cp,
        cpk=cpk,
        pp=pp,
        ppk=ppk,
        below=0 if lower is None else sum(value < lower for value in values),
        above=0 if upper is None else sum(value > upper for value in values),
        left_out=chart.left_out,
    )
