"""Gauge repeatability and reproducibility, from a balanced crossed study."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import mean

from crushgauge.capability import LARGEST_SUBGROUP, range_constants
from crushgauge.errors import InputError
from crushgauge.studies.samples import Crossed

POOL_ABOVE_P = 0.25


@dataclass(frozen=True)
class Source:
    """A row of the analysis of variance."""

    freedom: int
    squares: float

    @property
    def mean_square(self) -> float:
        return self.squares / self.freedom if self.freedom else 0.0


@dataclass(frozen=True)
class Components:
    """Standard deviations."""

    ev: float
    av: float
    interaction: float | None  # None where the method cannot see it
    pv: float
    interaction_p: float | None = None
    pooled: bool = False
    sources: dict[str, Source] = field(default_factory=dict)

    @property
    def grr(self) -> float:
        return math.hypot(self.ev, self.av, self.interaction or 0)

    @property
    def total(self) -> float:
        return math.hypot(self.grr, self.pv)

    @property
    def percent_grr(self) -> float | None:
        return 100 * self.grr / self.total if self.total else None

    @property
    def ndc(self) -> int | None:
        return int(1.41 * self.pv / self.grr) if self.grr else None

    def percent_tolerance(self, tolerance: float | None) -> float | None:
        return 100 * 6 * self.grr / tolerance if tolerance else None


class Layout:
    """The values and their means as fractions, so that a sum that should be zero is."""

    def __init__(self, study: Crossed) -> None:
        parts, appraisers = study.parts, study.appraisers
        self.parts, self.appraisers, self.trials = len(parts), len(appraisers), _trials(study)
        self.cells = {key: list(map(Fraction, values)) for key, values in study.cells.items()}
        self.cell_means = means = {key: mean(values) for key, values in self.cells.items()}
        self.part_means = {p: mean(means[p, a] for a in appraisers) for p in parts}
        self.appraiser_means = {a: mean(means[p, a] for p in parts) for a in appraisers}
        self.mean = mean(self.part_means.values())


def _trials(study: Crossed) -> int:
    parts, appraisers = study.parts, study.appraisers
    if len(parts) < 2:
        raise InputError("R&R needs at least 2 parts, and 10 are usual. Measure more parts.")
    usual = Counter(map(len, study.cells.values())).most_common(1)[0][0]
    for part in parts:
        for appraiser in appraisers:
            if (count := len(study.cells.get((part, appraiser), ()))) != usual:
                raise InputError(
                    f"Part {part!r} has {count} trials by appraiser {appraiser!r}, where the "
                    f"others have {usual}. Everyone must measure every part equally often: "
                    "check the spelling, or add what is missing."
                )
    if usual < 2:
        raise InputError("R&R needs at least 2 trials of each part by each appraiser. Add a trial.")
    return usual


def _squares(deviations: Iterable[Fraction], weight: int) -> float:
    return float(weight * sum(each * each for each in deviations))


def _root(variance: float) -> float:
    """An estimate below zero is taken as none."""
    return math.sqrt(max(0.0, variance))


def _interaction_p(interaction: Source, error: Source) -> float | None:
    from scipy.special import fdtrc

    if not interaction.freedom:
        return None
    if not error.squares:
        return 0.0 if interaction.squares else 1.0
    ratio = interaction.mean_square / error.mean_square
    return float(fdtrc(interaction.freedom, error.freedom, ratio))


def by_anova(data: Layout) -> Components:
    """Parts and appraisers as random effects."""
    parts, appraisers, trials = data.parts, data.appraisers, data.trials
    part = Source(
        parts - 1, _squares((m - data.mean for m in data.part_means.values()), appraisers * trials)
    )
    appraiser = Source(
        appraisers - 1,
        _squares((m - data.mean for m in data.appraiser_means.values()), parts * trials),
    )
    unexplained = (
        m - data.part_means[p] - data.appraiser_means[a] + data.mean
        for (p, a), m in data.cell_means.items()
    )
    interaction = Source(part.freedom * appraiser.freedom, _squares(unexplained, trials))
    residuals = (v - data.cell_means[key] for key, values in data.cells.items() for v in values)
    error = Source(parts * appraisers * (trials - 1), _squares(residuals, 1))
    sources = {"part": part, "appraiser": appraiser, "interaction": interaction, "error": error}

    p_value = _interaction_p(interaction, error)
    pooled = p_value is None or p_value > POOL_ABOVE_P
    if pooled:
        error = Source(error.freedom + interaction.freedom, error.squares + interaction.squares)
        interaction = error
    return Components(
        ev=_root(error.mean_square),
        av=_root((appraiser.mean_square - interaction.mean_square) / (parts * trials)),
        interaction=_root((interaction.mean_square - error.mean_square) / trials),
        pv=_root((part.mean_square - interaction.mean_square) / (appraisers * trials)),
        interaction_p=p_value,
        pooled=pooled,
        sources=sources,
    )


def _deviation_from_one_range(means: dict[str, Fraction]) -> float:
    if len(means) == 1:
        return 0.0
    return float(max(means.values()) - min(means.values())) / math.hypot(
        *range_constants(len(means))
    )


def by_ranges(data: Layout) -> Components:
    """The average and range method."""
    if max(data.parts, data.appraisers, data.trials) > LARGEST_SUBGROUP:
        raise InputError(
            f"Ranges serve for at most {LARGEST_SUBGROUP} parts, appraisers or trials. "
            "Use --method anova."
        )
    mean_range = mean(max(values) - min(values) for values in data.cells.values())
    ev = float(mean_range) / range_constants(data.trials)[0]
    between = _deviation_from_one_range(data.appraiser_means)
    av = _root(between**2 - ev**2 / (data.parts * data.trials))
    return Components(ev, av, None, _deviation_from_one_range(data.part_means))
