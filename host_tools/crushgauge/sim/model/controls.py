"""What a person at the bench can do and see. Arguments and answers are plain JSON."""

from binascii import hexlify

from crushgauge.sim.model import probes
from crushgauge.sim.model.faults import MOMENTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from crushgauge.sim.model.world import World


class Controls:
    def __init__(self, world: "World") -> None:
        self._world = world

    def call(self, operation: str, args: "Any") -> "Any":
        self._world.sync()
        return getattr(self, operation)(*args)

    def key(self, name: str, down: bool) -> None:
        self._world.switches[name] = down
        if down:
            self._world.recorder.key_pressed()

    def put_shell(
        self, height_um: "float | None", number: "int | None", tilt_um: "float | None"
    ) -> float:
        world, room = self._world, self._world.room
        if height_um is None:
            height_um = room.draw_height_um(number)
        warmer_k = 0.0
        if world.shell_c is not None:
            warmer_k = world.shell_c - world.temperatures["block"].celsius
        world.put(room.shell(height_um, tilt_um, 1.0, warmer_k), warmer_k)
        return height_um

    def put_tool(self, tool_id: str) -> None:
        self._world.put(self._world.room.datum(tool_id))

    def empty_block(self) -> None:
        self._world.put(self._world.room.bare_block())

    def put_reference(self) -> None:
        self._world.put(self._world.room.reference())

    def reference_n(self) -> float:
        """What the reference cell's display shows."""
        press = self._world.press
        return int(press.load_n * 10 + 0.5) / 10 if press.piece.kind == "reference" else 0.0

    def add_tool(self, tool: "dict[str, Any]") -> None:
        self._world.room.add(tool)

    def tools(self) -> dict[str, float]:
        return {name: tool["true_um"] for name, tool in self._world.room.tools.items() if name}

    def use_part(self, part: "dict[str, Any]", tools: "list[dict[str, Any]]") -> None:
        self._world.room.use_part(part, tools)
        self._world.set_up()

    def arm_fault(self, name: str, moment: "str | None") -> None:
        if moment is not None and moment not in MOMENTS:
            raise ValueError("no such moment: " + moment)
        self._world.faults.arm(name, moment)

    def clear_faults(self) -> None:
        self._world.faults.clear()

    def adjust(self, conditions: "dict[str, Any]") -> None:
        for name in sorted(conditions):
            self._adjust(name, conditions[name])

    def _adjust(self, name: str, value: "Any") -> None:
        world = self._world
        if name == "block_c":
            for temperature in world.temperatures.values():
                temperature.set(value, world.now)
        elif name in ("shell_c", "battery_mv"):
            setattr(world, name, value)
        elif name == "datum_drift_um":
            world.press.drift_mm = value / 1000 / world.room.faces
        elif name == "probe_noise_um":
            for probe in world.probe_list:
                probe.noise_mm = value / 1000
        elif name == "digimatic_clock":
            for indicator in world.digimatics:
                indicator.clock = probes.CLOCKS[value]
        elif name in ("cell_gain", "cell_noise"):
            for cell in world.cells:
                setattr(cell, name[5:], value)
        elif name in ("estop", "guard"):
            world.switches[name] = value
        elif name == "regulator":
            world.drive.regulator = value
            world.drive.wake()
        elif name == "hand_aim":
            world.drive.aim = value
        else:
            raise ValueError("no such condition: " + name)

    def frame(self) -> str:
        return hexlify(self._world.display.frame()).decode()

    def strokes(self) -> "list[dict[str, Any]]":
        return self._world.recorder.take()

    def oldest_stroke(self) -> "dict[str, Any] | None":
        return self._world.recorder.take_oldest()

    def state(self) -> "dict[str, Any]":
        world, press = self._world, self._world.press
        state = {
            "time_s": world.now / 1e6,
            "enable": world.drive.enabled,
            "load_n": press.load_n,
            "head_mm": press.head_mm,
            "piece": press.piece.kind,
            "contrast": world.display.contrast,
            "beeps": world.beeps,
            "dropped_samples": world.dropped(),
            "slips": getattr(world.drive, "slips", 0),
            "erase_s": world.erase_us / 1e6,
            "clock": world.clock.kept() if world.clock else None,
        }
        state.update(world.lamps)
        return state
