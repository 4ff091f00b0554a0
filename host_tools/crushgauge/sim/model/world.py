"""One rig, wired to a board's pins and buses as its gauge file says.

The caller keeps `now` and charges the time of each transfer. Nothing moves until it is looked at.
"""

from crushgauge.sim.model import chips, converters, displays, probes, thermometers, valves
from crushgauge.sim.model.chance import Chance
from crushgauge.sim.model.clock_chip import Ds3231
from crushgauge.sim.model.faults import Faults
from crushgauge.sim.model.hand import Hand
from crushgauge.sim.model.press import Press
from crushgauge.sim.model.stepper import Stepper
from crushgauge.sim.model.tooling import Piece, ToolRoom
from crushgauge.sim.model.truth import Recorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

KEYS = ("up", "down", "ok", "back", "foot")
ROOM_C = 20.5


class World:
    def __init__(self, description: "dict[str, Any]") -> None:
        self.seed: int = description["seed"]
        self.now = 0
        self.due_us = converters.NEVER
        self.erase_us = 0
        self.screen_changed_us = 0
        self.battery_mv = 3900
        self.on_screen: Callable[[], None] | None = None
        self.on_chip_fault: Callable[[str], None] | None = None
        self.inputs: dict[int, Callable[[], int]] = {}
        self.outputs: dict[int, Callable[[int | None], None]] = {}
        self.i2c: dict[int, Any] = {}
        self.probes: dict[int, Any] = {}  # by the pin of their line a
        self.probe_list: list[probes.Probe] = []
        self.digimatics: list[probes.Digimatic] = []
        self.clock_pins: dict[int, probes.Digimatic] = {}
        self.cells: list[converters.Converter] = []
        self.onewire: dict[int, thermometers.Ds18b20] = {}
        self.clock: Ds3231 | None = None
        self.switches = dict.fromkeys(KEYS + ("estop", "guard"), False)
        self.lamps = {"pass": False, "fail": False, "buzzer": False}
        self.beeps = 0
        self.temperatures = {
            place: thermometers.Temperature(ROOM_C) for place in ("block", "shell")
        }
        self.shell_c: float | None = None  # None: as warm as the block
        self._timed: list[Any] = []
        self._first: Any = None
        self._expander = chips.Mcp23017()
        self.board = description["board"]

        gauge = description["gauge"]
        self._build_press(description)
        self._wire_panel(gauge["panel"], description.get("clock"))
        self._wire_drive(gauge["drive"], description)
        self._wire_cells(gauge["cells"])
        self._wire_probes(gauge["probes"])
        for sensor in gauge.get("thermometers", ()):
            if sensor["kind"] == "tmp117":
                self.i2c[sensor.get("address", 0x48)] = thermometers.Tmp117(self, sensor["place"])
            else:
                pin = self.board["onewire"]["data"]["pin"]
                self.onewire[pin] = thermometers.Ds18b20(self, sensor["place"])
        if self._expander.inputs or self._expander.outputs:
            self.i2c[self.board["expander"]["address"]] = self._expander
        self.faults = Faults(self, description["batch_seed"])
        self.set_up()
        self.power_up()
        from crushgauge.sim.model.controls import Controls

        Controls(self).adjust(description["options"])

    def _build_press(self, description: "dict[str, Any]") -> None:
        machine = description["machine"]
        chance = Chance(self.seed, "press")
        self.room = ToolRoom(description)
        self._gap_mm = machine["gap_mm"] * (1 + chance.within(1 / 32))
        self.press = Press(
            machine["stiffness_n_mm"] * (1 + chance.within(0.3)),
            machine["frame_um_kn"] / 1e6,
            chance.within(0.0005) if self.room.faces == 2 else 0.0,
        )
        parallel = any(probe["role"] != "crush" for probe in description["gauge"]["probes"])
        self.recorder = self.press.recorder = Recorder(self, 0.25 if parallel else 0.1)

    def _input(self, line: "dict[str, Any]", active: "Callable[[], bool]") -> None:
        high = line.get("active") != "low"
        pins = self.inputs if "pin" in line else self._expander.inputs
        pins[line["pin" if "pin" in line else "expander"]] = lambda: 1 if active() == high else 0

    def _output(self, line: "dict[str, Any]", obey: "Callable[[bool], None]") -> None:
        level = 0 if line.get("active") == "low" else 1
        pins = self.outputs if "pin" in line else self._expander.outputs
        pins[line["pin" if "pin" in line else "expander"]] = lambda seen: obey(seen == level)

    def _switch(self, line: "dict[str, Any]", name: str) -> None:
        def active() -> bool:
            if self.press.watch:
                self.sync()
            return self.switches[name]

        self._input(line, active)

    def _lamp(self, line: "dict[str, Any]", name: str) -> None:
        def light(on: bool) -> None:
            if on and not self.lamps[name]:
                if name == "pass":
                    self.recorder.pass_rose()
                self.beeps += name == "buzzer"
            self.lamps[name] = on

        self._output(line, light)

    def _wire_panel(self, panel: "dict[str, Any]", clock: "list[int] | None") -> None:
        lines = self.board[panel["connector"]]
        for key in KEYS if panel.get("foot_switch") else KEYS[:4]:
            self._switch(lines[key], key)
        for name in self.lamps:
            if panel.get("buzzer" if name == "buzzer" else "lamps"):
                self._lamp(lines[name], name)
        kind = displays.Sh1106 if panel["display"] == "sh1106" else displays.Ssd1306
        self.display: displays.Display = kind(self)
        self.i2c[panel.get("display_address", 0x3C)] = self.display
        if panel.get("clock") == "ds3231":
            self.clock = self.i2c[0x68] = Ds3231(self, clock)

    def _wire_drive(self, settings: "dict[str, Any]", description: "dict[str, Any]") -> None:
        press, lines, kind = self.press, self.board["drive"], settings["kind"]
        chance = Chance(self.seed, "drive")
        drive: Any
        if kind == "hand":
            drive = Hand(press, chance, self.display, description["words"])
        elif kind == "on-off":
            drive = valves.AirValve(press, chance)
        elif kind == "proportional":
            drive = valves.FlowValve(press, chance, settings.get("reverse", False))
            dac = chips.Gp8403 if settings["dac"] == "gp8403" else chips.Mcp4725
            self.i2c[settings["dac_address"]] = dac(self, drive.command)
        else:
            drive = Stepper(press)
            self._stepping = False
            self._output(lines["step"], self._step)
            self._output(lines["direction"], self._direct)
            self._input(lines["home"], self._at_home)
        self.drive = press.drive = drive
        if kind != "hand":
            self._output(lines["enable"], self._enable)
            for name in ("estop", "guard"):
                self._switch(self.board["stop"][name], name)

    def _wire_cells(self, cells: "list[dict[str, Any]]") -> None:
        for face, settings in enumerate(cells):
            lines = self.board[settings["connector"]]
            cell: converters.Converter
            if settings["converter"] == "hx711":
                cell = converters.Hx711(self, face, settings)
            else:
                cell = ads = converters.Ads1220(self, face, settings)
                self._output(lines["select"], ads.select)
            self.inputs[lines["ready"]["pin"]] = cell.ready_level
            self.cells.append(cell)
            self._timed.append(cell)

    def _wire_probes(self, entries: "list[dict[str, Any]]") -> None:
        kinds = {"quadrature": probes.Quadrature, "digimatic": probes.Digimatic}
        for index, settings in enumerate(entries):
            lines = self.board[settings["connector"]]
            face = sum(other["role"] == settings["role"] for other in entries[:index])
            probe = kinds.get(settings["kind"], probes.Opto)(self, face, settings)
            self.probes[lines["a"]["pin"]] = probe
            self.probe_list.append(probe)
            if isinstance(probe, probes.Digimatic):
                self.digimatics.append(probe)
                self.clock_pins[lines["b"]["pin"]] = probe
                self.inputs[lines["a"]["pin"]] = probe.data_level
                self.inputs[lines["b"]["pin"]] = probe.clock_level
                self._output(lines["request"], probe.request)
            if settings["kind"] != "quadrature":
                self._timed.append(probe)

    def _step(self, active: bool) -> None:
        if active and not self._stepping:
            self.steps(1, 1)
        self._stepping = active

    def _direct(self, down: bool) -> None:
        if down != self.drive.down:
            self.sync()
            self.drive.down = down

    def _at_home(self) -> bool:
        self.sync()
        return self.press.head_mm <= 0

    def _enable(self, on: bool) -> None:
        if on != self.drive.enabled:
            self.sync()
            self.drive.enabled = on
            self.drive.wake()
            if not on:
                self.recorder.told(False)
                self.recorder.drive_off()

    # Time

    def reschedule(self) -> None:
        due_us = converters.NEVER
        for device in self._timed:
            if device.due_us < due_us:
                due_us, self._first = device.due_us, device
        self.due_us = due_us

    def catch_up(self) -> None:
        """Let every conversion and reply that is due by now happen."""
        while self.due_us <= self.now:
            device, time_us = self._first, self.due_us
            self.press.move_to(time_us)
            if device.due_us == time_us:  # unless a fault has just silenced it
                device.fire(time_us)
            self.reschedule()

    def sync(self) -> None:
        if self.due_us <= self.now:
            self.catch_up()
        self.press.move_to(self.now)

    def next_edge_us(self) -> int:
        self.catch_up()
        return min([self.due_us] + [probe.next_edge_us() for probe in self.digimatics])

    # The chip's side

    def set_pin(self, pin: int, level: "int | None") -> None:
        if pin in self.outputs:
            self.outputs[pin](level)

    def get_pin(self, pin: int) -> "int | None":
        return self.inputs[pin]() if pin in self.inputs else None

    def steps(self, count: int, period_us: int) -> None:
        """Queue pulses on the step line."""
        self.sync()
        self.drive.queue(count, period_us)

    def spi(self, data: bytes, baud: int) -> bytes:
        if self.due_us <= self.now:
            self.catch_up()
        reply = None
        for cell in self.cells:
            if cell.selected:
                own = cell.transfer(data, baud)
                reply = own if reply is None else bytes([a & b for a, b in zip(own, reply)])
        return b"\xff" * len(data) if reply is None else reply

    def i2c_present(self, address: int) -> bool:
        return address in self.i2c and self.i2c[address].present

    def i2c_write(self, address: int, data: bytes) -> bool:
        device = self.i2c.get(address)
        if device is self.display:
            self.sync()
        if device is None or not device.present:
            return False
        device.write(data)
        return True

    def i2c_read(self, address: int, count: int) -> "bytes | None":
        return self.i2c[address].read(count) if self.i2c_present(address) else None

    def adc_uv(self, pin: int) -> int:
        battery = self.board["battery"]
        return 1000 * self.battery_mv // battery["divider"] if pin == battery["sense"]["pin"] else 0

    def erased(self, duration_us: int) -> None:
        self.sync()
        self.recorder.erasing()
        self.erase_us += duration_us

    def release_pins(self) -> None:
        """The chip is reset. What hangs on its buses keeps its state."""
        self.sync()
        if isinstance(self.drive, Stepper):
            self.drive.stop()
        for pin in sorted(self.outputs):
            self.outputs[pin](None)

    def power_up(self) -> None:
        """Everything but the clock starts afresh."""
        self.press.move_to(self.now)
        for device in self.cells + self.probe_list + list(self.onewire.values()):
            if getattr(device, "fault", "") != "load-unplugged":
                device.power_up()
        for address in sorted(self.i2c):
            self.i2c[address].power_up()
        self.reschedule()
        self.release_pins()
        self.screen_changed()

    # The bench's side

    def set_up(self) -> None:
        """Adjust the head and the regulator to the tool room's part, and empty the block."""
        self.press.set_up(self.room.load_n, self._gap_mm + self.room.nominal_height_mm())
        self.put(self.room.bare_block())

    def put(self, piece: Piece, warmer_k: float = 0.0) -> None:
        self.press.put(piece)
        celsius = self.temperatures["block"].celsius
        if piece.kind == "shell":
            celsius += warmer_k
        self.temperatures["shell"].set(celsius, self.now)

    def dropped(self) -> int:
        return sum(cell.dropped for cell in self.cells)

    def screen_changed(self) -> None:
        self.screen_changed_us = max(self.now, self.display.lit_us or 0)
        self.recorder.screen_changed()
        if isinstance(self.drive, Hand):
            self.drive.wake()
        if self.on_screen:
            self.on_screen()
