"""`crushgauge trace`: the last stroke's load against its travel."""

from pathlib import Path

import click

from crushgauge.cli.common import FILE, emit, example, json_option, port_option

_DEFAULT_PICTURE = Path("trace.png")


@click.command(epilog=example("crushgauge trace --port /dev/ttyACM0 --out stroke.png"))
@port_option
@click.option(
    "--out",
    "--png",
    type=FILE,
    help=f"A .png, .svg or .pdf file. Default: {_DEFAULT_PICTURE}, or none with --json.",
)
@json_option
def trace(port: str | None, out: Path | None, as_json: bool) -> None:
    """Plot the last stroke's load against its travel.

    A gauge keeps that curve until its next stroke, a push or a power cut. A simulated gauge's
    folder keeps the last one of `sim run` or `panel`.
    """
    from crushgauge.device.trace import last_stroke

    stroke = last_stroke(port)
    out = out or (None if as_json else _DEFAULT_PICTURE)
    if out:
        stroke.plot(out)
    emit(as_json, stroke.to_json() | {"picture": out and str(out)}, f"{stroke}\nSaved {out}.")
