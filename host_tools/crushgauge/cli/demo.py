"""`crushgauge demo`: the whole gauge at work, with no hardware."""

from pathlib import Path
from typing import Any

import click

from crushgauge.cli.common import FOLDER, emit, example, json_option
from crushgauge.cli.sim import runtime_option
from crushgauge.resources import RIG_NAMES

_ONE_OF_EACH_METHOD = ("bench-a", "hydraulic-b")


@click.command(epilog=example("crushgauge demo", "crushgauge demo --rig handheld --out trial"))
@click.option("--rig", type=click.Choice(RIG_NAMES), help="Default: one rig of each method.")
@click.option(
    "--out",
    type=FOLDER,
    default="demo-output",
    show_default=True,
    help="The folder for the records and screen pictures. Those of an earlier demo are replaced.",
)
@runtime_option
@json_option
def demo(rig: str | None, out: Path, runtime: str | None, as_json: bool) -> None:
    """Watch the firmware measure a batch on a simulated press."""
    from crushgauge.records.database import open_database
    from crushgauge.records.export import export
    from crushgauge.sim.demo import run_batch

    def say(text: str) -> None:
        if not as_json:
            click.echo(text)

    out.mkdir(parents=True, exist_ok=True)
    database_path, csv_path = out / "demo.db", out / "demo.csv"
    database_path.unlink(missing_ok=True)
    batches: dict[str, Any] = {}
    files = [database_path, csv_path]
    with open_database(database_path, create=True) as database:
        for name in [rig] if rig else _ONE_OF_EACH_METHOD:
            files.append(out / f"{name}.png")
            outcomes = run_batch(name, runtime, database, files[-1], say)
            batches[name] = {"parts": [outcome.to_json() for outcome in outcomes]}
    export(database_path, csv_path, "csv")
    lines = [
        "Every figure above is simulated. Left for you:",
        *(f"  {path}" for path in files),
        f"Next, try: crushgauge report --db {database_path} --out {out / 'report.html'}",
    ]
    emit(as_json, {"rigs": batches, "files": list(map(str, files))}, "\n".join(lines))
