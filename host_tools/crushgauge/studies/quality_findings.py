"""The type 1, R&R and capability studies, put into words."""

import math
from dataclasses import asdict
from decimal import Decimal
from functools import partial

from crushgauge.capability import capability as indices
from crushgauge.errors import InputError
from crushgauge.pages.numbers import number, plain
from crushgauge.studies import gauge_rr, plots
from crushgauge.studies.findings import Findings
from crushgauge.studies.samples import Crossed, Series
from crushgauge.studies.type1 import CAPABLE, USUAL_COUNT
from crushgauge.studies.type1 import type1 as type1_indices

_NO_SPREAD = "The values show no spread: the gauge's step is too coarse for this study."


class _Sizes:
    """Writes lengths in the data's unit, to three figures of their spread."""

    def __init__(self, spread: float, unit: str | None) -> None:
        self.places = max(0, 2 - math.floor(math.log10(spread))) if spread else 4
        self.unit = f" {unit}" if unit else ""

    def found(self, value: float | None, signed: bool = False) -> str:
        return "n/a" if value is None else number(value, self.places, signed) + self.unit

    def given(self, value: Decimal | None) -> str:
        return "none" if value is None else plain(value) + self.unit


def _tolerance(given: Decimal | None, limits: tuple[Decimal, Decimal] | None) -> Decimal | None:
    return given or (limits[1] - limits[0] if limits else None)


def _percent(value: float | None) -> str:
    return "n/a" if value is None else f"{number(value, 2)} %"


def type1(series: Series, reference: Decimal, given_tolerance: Decimal | None) -> Findings:
    tolerance = _tolerance(given_tolerance, series.limits)
    if not tolerance:
        raise InputError("Give --tolerance, the full width between the part's limits.")
    values, unit = list(map(float, series.values)), series.origin.unit
    result = type1_indices(values, float(reference), float(tolerance))
    sizes = _Sizes(result.sigma, unit)
    notes = [] if result.sigma else [_NO_SPREAD]
    if result.count < USUAL_COUNT:
        notes.append(f"{result.count} values are few. The study usually has {USUAL_COUNT} or more.")
    if abs(result.bias) > tolerance:
        notes.append("The bias exceeds the whole tolerance. Is --reference in the values' unit?")
    band = [float(reference + side * tolerance / 10) for side in (-1, 1)]
    label = "Reference ± 0.1 T"
    return Findings(
        title="Type 1 gauge study",
        basis="Cg = 0.2 T / 6s, Cgk = (0.1 T - |bias|) / 3s",
        origin=series.origin,
        headline=f"Cg is {number(result.cg, 2)} and Cgk is {number(result.cgk, 2)}. "
        f"{CAPABLE} or more is the usual demand.",
        tone="",
        figures=asdict(result) | {"tolerance": float(tolerance), "unit": unit},
        facts=[
            ("Values", str(result.count)),
            ("Reference", sizes.given(reference)),
            ("Tolerance T", sizes.given(tolerance)),
            ("Mean", sizes.found(result.mean)),
            ("Deviation s", sizes.found(result.sigma)),
            ("Bias", sizes.found(result.bias, signed=True)),
        ],
        notes=notes,
        draw=partial(plots.in_order, values=values, limits=band, label=label, unit=unit),
        caption="The values in the order measured.",
    )


def _rr_notes(data: gauge_rr.Layout, result: gauge_rr.Components) -> list[str]:
    notes = [] if result.ev else [_NO_SPREAD.replace("values", "trials")]
    if data.appraisers == 1:
        notes.append("With one appraiser the study shows repeatability only.")
    elif result.interaction_p is None:
        notes.append("Ranges cannot show a part-by-appraiser interaction. ANOVA can.")
    else:
        fate = "pooled with repeatability" if result.pooled else "kept"
        notes.append(f"The interaction has p = {number(result.interaction_p, 3)}, and was {fate}.")
    return notes


def grr(study: Crossed, given_tolerance: Decimal | None, method: str) -> Findings:
    data = gauge_rr.Layout(study)
    result = gauge_rr.by_anova(data) if method == "anova" else gauge_rr.by_ranges(data)
    tolerance = _tolerance(given_tolerance, study.limits)
    of_tolerance = result.percent_tolerance(float(tolerance) if tolerance else None)
    sizes = _Sizes(result.grr, study.origin.unit)
    headline = f"GRR is {_percent(result.percent_grr)} of the total variation"
    if tolerance:
        headline += f" and {_percent(of_tolerance)} of the tolerance"
    return Findings(
        title="Gauge R&R",
        basis=("ANOVA" if method == "anova" else "average and range") + ", as standard deviations",
        origin=study.origin,
        headline=f"{headline}. Under 10 % is usually accepted, and over 30 % is not.",
        tone="",
        figures=asdict(result)
        | {key: getattr(result, key) for key in ("grr", "total", "percent_grr", "ndc")}
        | {key: getattr(data, key) for key in ("parts", "appraisers", "trials")}
        | {"percent_tolerance": of_tolerance, "method": method, "unit": study.origin.unit},
        facts=[
            ("Parts, appraisers, trials", f"{data.parts}, {data.appraisers}, {data.trials}"),
            ("Tolerance", sizes.given(tolerance)),
            ("Repeatability, EV", sizes.found(result.ev)),
            ("Appraisers, AV", sizes.found(result.av)),
            ("Interaction", sizes.found(result.interaction)),
            ("Gauge, GRR", sizes.found(result.grr)),
            ("Parts, PV", sizes.found(result.pv)),
            ("Total variation", sizes.found(result.total)),
            ("Distinct categories, ndc", number(result.ndc, 0)),
        ],
        notes=_rr_notes(data, result),
        draw=partial(plots.by_appraiser, study=study),
        caption="Each appraiser's results. Means that do not run parallel show an interaction.",
        headings=("Part", "Appraiser", "Trials"),
        rows=[(*key, "; ".join(map(str, values))) for key, values in study.cells.items()],
    )


def capability(
    series: Series, lower: Decimal | None, upper: Decimal | None, subgroup: int | None
) -> Findings:
    if series.limits:
        lower = series.limits[0] if lower is None else lower
        upper = series.limits[1] if upper is None else upper
    if lower is None and upper is None:
        raise InputError(
            "Give --lower and --upper, or one of them: the data has no one pair of limits."
        )
    values, unit = list(map(float, series.values)), series.origin.unit
    ends = [None if end is None else float(end) for end in (lower, upper)]
    result = indices(values, ends[0], ends[1], subgroup)
    sizes = _Sizes(result.sigma_overall, unit)
    notes = [] if result.sigma_within else [_NO_SPREAD]
    if result.left_out:
        notes.append(
            f"The last subgroup is incomplete, with {result.left_out} of {subgroup} values. "
            "It is left out of the within deviation, and counts in everything else."
        )
    if None in ends:
        notes.append("With one limit there is no Cp or Pp.")
    if result.below + result.above == result.count:
        notes.append("Every value is outside the limits. Are they in the values' unit?")
    ranges = f"ranges of subgroups of {subgroup}" if (subgroup or 1) > 1 else "moving ranges"
    limits = [end for end in ends if end is not None]
    return Findings(
        title="Process capability",
        basis=f"within deviation from {ranges}",
        origin=series.origin,
        headline=f"Within: Cp {number(result.cp, 2)}, Cpk {number(result.cpk, 2)}. "
        f"Overall: Pp {number(result.pp, 2)}, Ppk {number(result.ppk, 2)}.",
        tone="",
        figures=asdict(result) | {"lower": ends[0], "upper": ends[1], "unit": unit},
        facts=[
            ("Values", str(result.count)),
            ("Mean", sizes.found(result.mean)),
            ("Lower limit", sizes.given(lower)),
            ("Upper limit", sizes.given(upper)),
            ("Deviation, within", sizes.found(result.sigma_within)),
            ("Deviation, overall", sizes.found(result.sigma_overall)),
            ("Below and above the limits", f"{result.below} and {result.above}"),
        ],
        notes=notes,
        draw=partial(plots.in_order, values=values, limits=limits, label="Limits", unit=unit),
        caption="The values in the order measured.",
    )
