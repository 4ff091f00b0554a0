"""Options and output that every command shares."""

import json
from collections.abc import Mapping
from typing import Any

import click

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."
)
port_option = click.option(
    "--port",
    envvar="CRUSHGAUGE_PORT",
    metavar="PORT",
    help="A serial device, a pyserial URL, or sim:DIR for a simulated gauge.",
)


def example(*lines: str) -> str:
    """An epilog whose lines click leaves unwrapped. An indented one continues the one before."""
    text = "\n".join(f"  {line}" for line in lines)
    return "\b\nExample:\n" + text.replace("\n   ", " \\\n   ")


def emit(as_json: bool, data: Mapping[str, Any], text: str) -> None:
    click.echo(json.dumps(data, allow_nan=False) if as_json else text)
