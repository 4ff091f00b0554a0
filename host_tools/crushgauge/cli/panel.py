"""`crushgauge panel`: a gauge's screen and keys in the terminal."""

import sys
from pathlib import Path

import click

from crushgauge.cli.common import FILE, example, port_option


@click.command(
    epilog=example(
        "crushgauge panel --port sim:mygauge",
        'echo "prepare; shell 41.3; ok" | crushgauge panel --port sim:mygauge',
    )
)
@click.argument("script", required=False, type=FILE)
@port_option
@click.option("--text", is_flag=True, help="Show plain text, for a font without Braille dots.")
@click.option("--encoding", metavar="NAME", help="Of SCRIPT, if it is not recognised.")
def panel(script: Path | None, port: str | None, text: bool, encoding: str | None) -> None:
    """Show the live screen and take the keys.

    On a simulated gauge you also put shells in and cause faults; ? lists the keys and commands.
    Given a SCRIPT file, or commands through a pipe, it runs those and prints each new screen.
    The command `help` lists them.
    """
    from crushgauge.panel import open_station
    from crushgauge.panel.script import read_script, run_script

    lines = read_script(script, encoding)
    with open_station(port) as station:
        if not script and sys.stdin.isatty() and sys.stdout.isatty():
            from crushgauge.panel.terminal import Terminal

            Terminal(station, text).run()
        else:
            run_script(station, lines, click.echo)
