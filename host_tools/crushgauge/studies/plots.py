"""The studies' figures. Each draws on a figure that it is handed."""

from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING

from crushgauge.capability import mean
from crushgauge.studies.samples import Crossed, Pairs

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_MARKERS = 300
_MOST_LABELS = 8


def _label_places(axes: "Axes", names: Sequence[str], title: str, most: int = _MOST_LABELS) -> None:
    step = -(-len(names) // most)
    axes.set_xticks(range(0, len(names), step), [name[:8] for name in names[::step]])
    axes.set_xlabel(title)


def _legend(figure: "Figure") -> None:
    # Named one by one, because Matplotlib drops a label that begins with an underscore.
    lines = [line for axes in figure.axes for line in axes.lines if line.get_gid() == "named"]
    labels = [str(line.get_label())[:30] for line in lines]
    figure.legend(lines, labels, loc="outside lower center", ncols=min(5, len(lines)))


def _levels(axes: "Axes", levels: Sequence[float], label: str, is_limit: bool = True) -> None:
    from crushgauge.pages.figures import INK, LIMIT

    for index, level in enumerate(levels):
        colour, dashes = (LIMIT, "--") if is_limit else (INK, "-")
        axes.axhline(level, color=colour, ls=dashes, label=label, gid=None if index else "named")


def paired(
    figure: "Figure",
    pairs: Pairs,
    names: tuple[str, str],
    offset_um: float,
    limit_um: float | None,
    limits_spread: bool,
) -> None:
    """Both passes, and their differences against a limit on their spread or on their mean."""
    from crushgauge.pages.figures import MUTED

    left, right = figure.subplots(1, 2)
    for values, name, marker in zip((pairs.first, pairs.second), names, "ox", strict=True):
        left.plot(list(map(float, values)), marker, label=name, gid="named")
    left.set_title("Crush height, µm")
    differences = [float(a - b) - offset_um for a, b in zip(pairs.first, pairs.second, strict=True)]
    right.plot(differences, "s", color=MUTED)
    right.set_title(f"{names[0]} − {names[1]}{' − delta' if offset_um else ''}, µm")
    centre = mean(differences)
    _levels(right, [centre], "Mean difference", is_limit=False)
    if limit_um and limits_spread:
        _levels(right, [centre - limit_um, centre + limit_um], "Mean ± allowed deviation")
    elif limit_um:
        _levels(right, [-limit_um, limit_um], "Limit of the mean")
    for axes in (left, right):
        _label_places(axes, pairs.shells, "Shell")
    _legend(figure)


def in_order(
    figure: "Figure", values: Sequence[float], limits: Sequence[float], label: str, unit: str | None
) -> None:
    """The values as they came, with their histogram beside them."""
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=(4, 1))
    left.plot(range(1, len(values) + 1), values, "o-" if len(values) <= _MOST_MARKERS else "-")
    left.set_title(f"Value, {unit}" if unit else "Value")
    left.set_xlabel("Measurement")
    _levels(left, [mean(values)], "Mean", is_limit=False)
    _levels(left, limits, label)
    bins = min(30, len(set(values)), round(len(values) ** 0.5) + 1)
    right.hist(values, bins=bins, orientation="horizontal", rwidth=0.9)
    right.set_xlabel("Count")
    _legend(figure)


def by_appraiser(figure: "Figure", study: Crossed) -> None:
    """Lines that cross show an interaction; tall ranges show poor repeatability."""
    left, right = figure.subplots(1, 2)
    parts = study.parts
    for appraiser, marker in zip(study.appraisers, cycle("osx^dv")):
        cells = [list(map(float, study.cells[part, appraiser])) for part in parts]
        left.plot(list(map(mean, cells)), marker=marker, label=appraiser, gid="named")
        right.plot([max(cell) - min(cell) for cell in cells], marker=marker)
    unit = f", {study.origin.unit}" if study.origin.unit else ""
    for axes, title in ((left, "Mean of the trials"), (right, "Range of the trials")):
        axes.set_title(title + unit)
        _label_places(axes, parts, "Part", most=10)
    _legend(figure)
