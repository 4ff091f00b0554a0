"""Option types for sizes, loads and readings: exact, finite and in range."""

import re
from decimal import Decimal
from typing import Any

import click

from gaugehead.metrology import limits, profiles


class Quantity(click.ParamType):  # type: ignore[type-arg]  # not generic in click 8.2
    """A number kept as a Decimal, so that one typed on a band's edge stays on it."""

    def __init__(self, unit: str, least: int | str, most: int | str) -> None:
        self.name = unit.replace("µ", "u") or "number"
        self.unit, self.least, self.most = unit, Decimal(least), Decimal(most)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        text = str(value).strip().replace("\u2212", "-")
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", text):
            self.fail(f"{value!r} is not a number. Write it like 54.521, with a point.", param, ctx)
        if not self.least <= Decimal(text) <= self.most:
            span = f"{self.least:f} to {self.most:f} {self.unit}".strip()
            self.fail(f"{text} is outside the range of {span}.", param, ctx)
        return Decimal(text)


class _Method(click.ParamType):  # type: ignore[type-arg]
    name = "A|B"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return profiles.method_letter(value) or self.fail(f"{value!r} is not A or B.", param, ctx)


DIAMETER = Quantity("mm", 1, limits.LARGEST_DIAMETER_NM // limits.NM_PER_MM)
SIZE = Quantity("mm", "0.001", 1000)
LOAD = Quantity("N", 1, 10_000_000)
READING = Quantity("µm", -100_000, 100_000)
ANY_NUMBER = Quantity("", -(10**15), 10**15)
POSITIVE = Quantity("", "1e-9", 10**15)
STANDARD = click.Choice(profiles.STANDARDS, case_sensitive=False)

method_option = click.option(
    "--method", type=_Method(), required=True, help="A: one face is loaded. B: both are."
)
standard_option = click.option(
    "--standard",
    type=STANDARD,
    default=profiles.GB,
    show_default=True,
    help="The profile.",
)
outside_diameter_option = click.option(
    "--outside-diameter", type=DIAMETER, help="The shell's outside diameter D.  [default: d]"
)
