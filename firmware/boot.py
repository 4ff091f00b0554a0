"""Runs first and disables the drive. It imports nothing of ours, so no bad install can stop it."""

import json

from machine import Pin


def make_outputs_safe() -> None:
    with open("board.json") as file:
        board = json.load(file)
    # The other outputs may share their pins with inputs, and are set when the gauge is wired.
    line = board["drive"]["enable"]
    Pin(line["pin"], Pin.OUT, value=int(line.get("active") == "low"))


try:
    make_outputs_safe()
except (OSError, ValueError, KeyError):
    pass  # no pin map yet: the pins stay undriven, and the enable line's resistor holds it off
