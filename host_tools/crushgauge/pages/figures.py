"""Matplotlib figures as inline SVG. Text stays text, so the browser's fonts draw any script."""

import io
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from crushgauge.output import replacing

# Told apart in grey too, for a black-and-white printer.
INK, ACCENT, SECOND, LIMIT, MUTED = "#1c2430", "#1f5fa8", "#d9822b", "#b3261e", "#7a8594"

_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "crushgauge",
    "text.parse_math": False,  # a name with two dollar signs is not a formula
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Segoe UI", "Arial", "sans-serif"],
    "axes.prop_cycle": cycler(color=[ACCENT, SECOND, INK, MUTED]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "grid.color": "#e3e7ec",
    "legend.frameon": False,
    "lines.linewidth": 1.0,
    "lines.markersize": 4,
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def save(draw: Callable[[Figure], object], path: Path, height_in: float) -> None:
    """Write a figure in the format that the file's suffix names."""
    with matplotlib.rc_context(_STYLE), replacing(path) as draft:
        figure = Figure(figsize=(7.2, height_in), layout="constrained")
        draw(figure)
        figure.savefig(draft, format=path.suffix[1:].lower(), dpi=150)


def svg(draw: Callable[[Figure], object], description: str, height_in: float = 2.6) -> Markup:
    """Call `draw` on a figure as wide as the printed page, and return it for a template."""
    buffer = io.StringIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # Matplotlib's own font only measures the text.
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure = Figure(figsize=(7.2, height_in), layout="constrained")
        draw(figure)
        figure.savefig(buffer, format="svg", metadata=_NO_METADATA)
    drawing = buffer.getvalue()
    drawing = drawing[drawing.index("<svg") + len("<svg") :]
    # Group names would repeat between the figures of one page.
    drawing = re.sub(r'<g id="[^"]*"', "<g", drawing)
    return Markup('<svg role="img" aria-label="{}"').format(description) + Markup(drawing)
