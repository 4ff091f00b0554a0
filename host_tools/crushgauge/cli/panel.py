"""`crushgauge panel`: a gauge's screen and keys in the terminal."""

import sys

import click

from crushgauge.cli.common import example, port_option


@click.command(
    epilog=example(
        "crushgauge panel --port sim:mygauge",
        'echo "prepare; shell 41.3; ok" | crushgauge panel --port sim:mygauge',
    )
)
@port_option
@click.option("--text", is_flag=True, help="Show plain text, for a font without Braille dots.")
def panel(port: str | None, text: bool) -> None:
    """Show the live screen and take the keys.

    On a simulated gauge you also put shells in and cause faults; ? lists the keys and commands.
    With standard input from a file or a pipe, it runs the commands there and prints each new
    screen. The command `help` lists them.
    """
    from crushgauge.panel import open_station

    with open_station(port) as station:
        if sys.stdin.isatty() and sys.stdout.isatty():
            from crushgauge.panel.terminal import Terminal

            Terminal(station, text).run()
        else:
            from crushgauge.panel.script import run_script

            run_script(station, sys.stdin, click.echo)
