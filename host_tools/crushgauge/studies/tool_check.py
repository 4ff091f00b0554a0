"""A tool's measured sizes against its manufacturing limits."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from crushgauge.errors import InputError
from crushgauge.pages.numbers import plain
from crushgauge.studies.scales import nm
from gaugehead.metrology import manufacture, profiles
from gaugehead.metrology.limits import LARGEST_MASTER_SHELL_NM

_SCALES = {"mm": 1_000_000, "µm": 1000, "HRC": 1}


@dataclass(frozen=True)
class Check:
    name: str
    unit: str
    measured: Decimal | None
    least: Decimal | None
    most: Decimal | None
    complete: bool  # false where a limit exists or may exist, but is not known

    @property
    def verdict(self) -> str:
        if self.measured is None:
            return "not measured"
        too_small = self.least is not None and self.measured < self.least
        if too_small or (self.most is not None and self.measured > self.most):
            return "fail"
        return "pass" if self.complete else "not judged"

    def limits_text(self) -> str:
        least, most = (None if end is None else plain(end) for end in (self.least, self.most))
        if least and most:
            return f"{least} to {most} {self.unit}"
        if least:
            return f"at least {least} {self.unit}" + ("" if self.complete else ", top unknown")
        return f"at most {most} {self.unit}" if most else "limit unknown"


class _Sheet:
    """Collects checks, and notes which options were used so that none is passed over."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.given = {key: value for key, value in given.items() if value is not None}
        self.unused = set(self.given)
        self.checks: list[Check] = []
        self.notes: list[str] = []

    def take(self, key: str) -> Any:
        self.unused.discard(key)
        return self.given.get(key)

    def drawn_nm(self, key: str, *for_keys: str) -> int | None:
        """A drawing's size, which must be there if any of `for_keys` is."""
        value = self.take(key)
        if value is None and (needing := [each for each in for_keys if each in self.given]):
            raise InputError(f"{_option(needing[0])} is judged against {_option(key)}. Give both.")
        return None if value is None else nm(value)

    def add(
        self,
        name: str,
        unit: str,
        measured: Decimal | None,
        ends: tuple[int | None, int | None] | None,
        complete: bool = True,
    ) -> None:
        least, most = (
            None if e is None else Decimal(e) / _SCALES[unit] for e in ends or (None,) * 2
        )
        known = complete and (least is not None or most is not None)
        self.checks.append(Check(name, unit, measured, least, most, known))


def _option(key: str) -> str:
    return "--" + key.replace("_", "-")


def _block_bore(sheet: _Sheet, master: bool, diameter_nm: int, size_nm: int) -> None:
    most_nm = diameter_nm + manufacture.bore_excess_nm(master, size_nm)
    sheet.add("bore d", "mm", sheet.take("measured_diameter"), (diameter_nm, most_nm))
    depth_nm = sheet.drawn_nm("depth", "measured_depths")
    excess_nm = manufacture.depth_excess_nm(master, size_nm)
    ends = None if depth_nm is None else (depth_nm, excess_nm and depth_nm + excess_nm)
    for side, measured in enumerate(sheet.take("measured_depths") or (None, None), 1):
        sheet.add(f"depth H{side}", "mm", measured, ends, complete=excess_nm is not None)
    uncertainty_um = plain(manufacture.measuring_uncertainty_nm(diameter_nm) / 1000)
    sheet.notes.append(f"Measure d and H to ±{uncertainty_um} µm.")


def _block_body(sheet: _Sheet, standard: str, master: bool, size_nm: int) -> None:
    flanges_nm = sheet.drawn_nm("between_flanges", "fillet")
    plain_needs = ("block_width",) if flanges_nm is None else ()
    width_nm = sheet.drawn_nm("width", "base_width", "parallelism", *plain_needs)
    ends = manufacture.block_width_nm(width_nm or 0, flanges_nm) if width_nm or flanges_nm else None
    sheet.add("block width", "mm", sheet.take("block_width"), ends)
    ends = manufacture.base_width_nm(standard, width_nm) if width_nm else None
    sheet.add("base width", "mm", sheet.take("base_width"), ends)

    ends = None, manufacture.LARGEST_PLAIN_CHAMFER_NM
    if flanges_nm is not None:
        # A chamfer smaller than the fillet would carry the shell (16.2).
        fillet_nm = sheet.drawn_nm("fillet", "chamfer")
        ends = fillet_nm, fillet_nm and manufacture.flanged_chamfer_nm(fillet_nm)
    sheet.add("chamfer", "mm", sheet.take("chamfer"), ends)

    lip, recess = sheet.take("lip"), sheet.take("recess")
    if recess and not lip:
        raise InputError("--recess is judged against --lip. Give both.")
    for index, name in enumerate(("width", "depth", "length") if recess else ()):
        least_nm = nm(lip[index]) + manufacture.LIP_RECESS_EXTRA_NM[index]
        sheet.add(f"lip recess {name}", "mm", recess[index], (least_nm, None))

    forms_nm = manufacture.block_form_nm(standard, master, size_nm)
    for index in range(6):
        ends = None, forms_nm[index] if forms_nm else None
        sheet.add(f"form t{index + 1}", "µm", sheet.take(f"t{index + 1}"), ends)
    ends = None, width_nm and manufacture.block_parallelism_nm(master, width_nm)
    sheet.add("parallelism t7", "µm", sheet.take("parallelism"), ends)
    sheet.add("roughness Ra", "µm", sheet.take("roughness"), None)
    sheet.notes.append("Check by eye: hardened steel, and a bore that is not chromed.")


def _master_shell(sheet: _Sheet, standard: str, size_nm: int) -> None:
    width_nm = sheet.drawn_nm("width", "measured_width")
    wall_nm = sheet.drawn_nm("wall", "measured_wall")
    family = bool(sheet.take("family"))
    if family and standard != profiles.GOST:
        sheet.notes.append("GB/T adds nothing to the wall of a master that serves a family.")
    width = wall = parallelism = flatness = None
    if size_nm > LARGEST_MASTER_SHELL_NM:
        sheet.notes.append("The standards give no limits for a master shell above 200 mm.")
    else:
        if width_nm:
            width = manufacture.master_shell_width_nm(size_nm, width_nm)
        if wall_nm:
            wall = manufacture.master_shell_wall_nm(standard, size_nm, wall_nm, family)
        parallelism = None, manufacture.master_shell_parallelism_nm(size_nm)
        flatness = None, manufacture.MASTER_SHELL_FLATNESS_NM
    sheet.add("width", "mm", sheet.take("measured_width"), width)
    sheet.add("wall", "mm", sheet.take("measured_wall"), wall)
    sheet.add("parallelism", "µm", sheet.take("parallelism"), parallelism)
    sheet.add("flatness", "µm", sheet.take("flatness"), flatness)
    hardness = manufacture.MASTER_SHELL_HARDNESS_HRC, None
    sheet.add("hardness", "HRC", sheet.take("hardness"), hardness)
    sheet.add("roughness Ra", "µm", sheet.take("roughness"), None)


def _pad(sheet: _Sheet, size_nm: int) -> None:
    flatness_nm, roughness_nm = manufacture.pad_finish_nm(size_nm)
    sheet.add("flatness", "µm", sheet.take("flatness"), (None, flatness_nm))
    sheet.add("roughness Ra", "µm", sheet.take("roughness"), (None, roughness_nm))
    ends = None, manufacture.PAD_TO_DATUM_NM_PER_100_MM
    sheet.add("parallelism per 100 mm", "µm", sheet.take("parallelism"), ends)


@dataclass(frozen=True)
class ToolCheck:
    kind: str
    standard: str
    checks: list[Check]
    notes: list[str]

    def named(self, verdict: str) -> list[str]:
        return [check.name for check in self.checks if check.verdict == verdict]

    @property
    def passed(self) -> bool | None:
        """About the sizes that could be judged; None if there were none."""
        return False if self.named("fail") else True if self.named("pass") else None

    def data(self) -> dict[str, Any]:
        checks = []
        for check in self.checks:
            figures = {"measured": check.measured, "least": check.least, "most": check.most}
            checks.append(
                {"name": check.name, "unit": check.unit, "verdict": check.verdict}
                | {key: None if value is None else float(value) for key, value in figures.items()}
            )
        return {
            "kind": self.kind,
            "standard": self.standard,
            "passed": self.passed,
            "not_judged": self.named("not judged"),
            "not_measured": self.named("not measured"),
            "checks": checks,
            "notes": self.notes,
        }

    def text(self) -> str:
        lines = [f"{self.kind.replace('-', ' ').capitalize()}, {profiles.title(self.standard)}"]
        for check in self.checks:
            if check.measured is not None:
                measured = f"{check.measured} {check.unit}"
                verdict = "FAIL" if check.verdict == "fail" else check.verdict
                lines.append(f"  {check.name:<24}{measured:<14}{check.limits_text():<34}{verdict}")
        lines.append(
            {
                True: "PASSED, as far as it was judged.",
                False: f"FAILED: {', '.join(self.named('fail'))}.",
                None: "NOT JUDGED: no limit is known for these sizes.",
            }[self.passed]
        )
        if missing := self.named("not measured"):
            lines.append(f"Not measured: {', '.join(missing)}.")
        return "\n".join(lines + [f"Note: {note}" for note in self.notes])


def check_tool(
    kind: str, standard: str, diameter: Decimal, outside_diameter: Decimal, given: dict[str, Any]
) -> ToolCheck:
    """`given` holds the command's other options by name, None where left out."""
    sheet, size_nm = _Sheet(given), nm(outside_diameter)
    if kind == "master-shell":
        _master_shell(sheet, standard, size_nm)
    elif kind == "pad":
        _pad(sheet, size_nm)
    else:
        _block_bore(sheet, kind == "master-block", nm(diameter), size_nm)
        _block_body(sheet, standard, kind == "master-block", size_nm)
    if sheet.unused:
        raise InputError(f"{_option(min(sheet.unused))} does not apply to a {kind}. Leave it out.")
    if all(check.measured is None for check in sheet.checks):
        raise InputError(
            "Give at least one measured size. `crushgauge tool check --help` lists them."
        )
    return ToolCheck(kind, standard, sheet.checks, sheet.notes)
