"""The wires of a rig, from its gauge file and its board file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from crushgauge.gaugefile.boards import pin_name
from gaugehead.store.settings import hookup
from gaugehead.store.settings.values import decimal

Table = dict[str, Any]
Entries = dict[str, list[Table]]


@dataclass(frozen=True)
class Wire:
    device: str
    terminal: str
    pin: str
    between: str  # what goes on the wire

    @property
    def on_expander(self) -> bool:
        return not self.pin.startswith("GPIO")


_CHIPS = {
    "ssd1306": "screen",
    "sh1106": "screen",
    "ds3231": "clock",
    "mcp23017": "expander",
    "mcp4725": "DAC",
    "gp8403": "DAC",
}
_DRIVES = {"stepper": "Stepper driver", "proportional": "Valve amplifier", "on-off": "Valve"}
_PROBES = {
    "quadrature": ("Quadrature", {"a": "A", "b": "B"}, "RS-422 receiver"),
    "digimatic": ("Digimatic", {"a": "DATA (2)", "b": "CK (3)", "request": "REQ (5)"}, ""),
    "opto": ("Opto-RS232", {"a": "commands (3)", "b": "replies (2)"}, "RS-232 transceiver"),
}
_ADS1220 = {"sck": "SCLK", "mosi": "DIN", "miso": "DOUT", "select": "CS", "ready": "DRDY"}
_HX711 = {"mosi": "PD_SCK", "miso": "DOUT", "ready": "DOUT"}
_PULL_UP = "10 kΩ to 3.3 V"


def _off(line: Table) -> str:
    """The resistor that holds an output inactive while the chip is in reset."""
    return "4.7 kΩ to " + ("ground" if line["active"] == "high" else "3.3 V")


def _contact(line: Table, closed_at_rest: bool) -> str:
    rail = "ground" if (line["active"] == "high") == closed_at_rest else "3.3 V"
    return f"normally {'closed' if closed_at_rest else 'open'}, to {rail}"


def _i2c_wires(entries: Entries, board: Table) -> Iterator[Wire]:
    for count, (section, index, chip, address) in enumerate(hookup.i2c_devices(entries, board)):
        job = _CHIPS.get(chip) or f"at the {entries[section][index]['place']}"
        for name in ("sda", "scl"):
            pull = "" if count else "4.7 kΩ to 3.3 V"
            device = f"{chip.upper()} {job}, 0x{address:02X}"
            yield Wire(device, name.upper(), pin_name(board["i2c"][name]), pull)


def _cell_wires(entries: Entries, board: Table) -> Iterator[Wire]:
    for cell in entries["cells"]:
        lines = board["spi"] | board[cell["connector"]]
        device = (
            f"{cell['converter'].upper()}, {decimal(cell['capacity_n'], 3)} kN cell "
            f"({cell['connector']})"
        )
        for name, terminal in (_HX711 if cell["converter"] == "hx711" else _ADS1220).items():
            yield Wire(
                device, terminal, pin_name(lines[name]), _PULL_UP if name == "select" else ""
            )


def _describe(entry: Table, connector: str, name: str, line: Table) -> tuple[str, str, str]:
    """The device, its terminal and what goes between, for a line that is on no bus."""
    if "role" in entry:
        title, terminals, between = _PROBES[entry["kind"]]
        between = between or ("NPN, 10 kΩ base" if name == "request" else "15 kΩ to 3.3 V")
        return f"{title}, {entry['role']} ({connector})", terminals[name], between
    if connector == "stop":
        return "Safety relay and guard", name, _contact(line, True)
    if name == "home":
        return "Home switch", name, _contact(line, True)
    if connector == "drive":
        return _DRIVES[entry["kind"]], name, f"{_off(line)}, buffer"
    if connector == "onewire":
        return f"DS18B20 at the {entry['place']}", "DQ", "4.7 kΩ to 3.3 V"
    if connector == "battery":
        return "Battery", "+", "voltage divider"
    if name in ("pass", "fail", "buzzer"):
        return "Signals", name, f"{_off(line)}, transistor"
    return "Keys", name, _contact(line, False)


def wires(entries: Entries, board: Table) -> list[Wire]:
    """Every wire, those to the board's own pins first."""
    found = [*_i2c_wires(entries, board), *_cell_wires(entries, board)]
    for section, index, connector, names in hookup.uses(entries):
        if section == "cells" or connector == "i2c":
            continue
        for name in names:
            line = board[connector][name]
            device, terminal, between = _describe(entries[section][index], connector, name, line)
            found.append(Wire(device, terminal, pin_name(line), between))
    return sorted(found, key=lambda wire: wire.on_expander)
