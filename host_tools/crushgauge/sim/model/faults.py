"""The faults that can be caused: where each applies, when it strikes and what it does."""

from crushgauge.sim.model.chance import Chance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from crushgauge.sim.model.world import World

_OF_SHELLS = ("no-part", "wrong-part", "warm-part")
_OF_PROBES = ("probe-unplugged", "probe-stuck", "probe-hold", "probe-inch")
_OF_CONVERTERS = ("load-unplugged", "load-frozen", "load-saturated", "load-glitch")
_OF_DRIVES = ("drive-stall", "estop", "guard-open", "display-unplugged", "hang")
_OF_CHIPS = ("usb-unread", "interrupt", "exception", "power-cut")
FAULTS = _OF_SHELLS + _OF_PROBES + _OF_CONVERTERS + ("load-gain", "uneven-load")
FAULTS += _OF_DRIVES + _OF_CHIPS  # type: ignore[assignment]

MOMENTS = ("approach", "loading", "reading", "return", "saving")
_FROM_THE_START = _OF_SHELLS + ("load-gain", "uneven-load", "usb-unread")
_WARMER_K = 8


def applicable(gauge: "dict[str, Any]") -> list[str]:
    """The faults that can strike the machine that a gauge file describes."""
    kinds = [(probe["role"], probe["kind"]) for probe in gauge["probes"]]
    absent: list[str] = []
    if ("crush", "quadrature") not in kinds:
        absent.append("wrong-part")
    if not any(kind == "digimatic" for _, kind in kinds):
        absent += ["probe-hold", "probe-inch"]
    if not any(sensor["place"] == "shell" for sensor in gauge.get("thermometers", ())):
        absent.append("warm-part")
    if len(gauge["cells"]) < 2:
        absent.append("uneven-load")
    if gauge["drive"]["kind"] == "hand":
        absent += _OF_DRIVES
    return [name for name in FAULTS if name not in absent]


def _tolerance(load_n: float) -> float:
    for limit_n, share in ((2000, 0.0125), (5000, 0.01), (10_000, 0.0075), (50_000, 0.005)):
        if load_n <= limit_n:
            return share
    return 0.0025


class Faults:
    def __init__(self, world: "World", seed: int) -> None:
        self._world = world
        self._press = world.press
        self._chance = Chance(seed, "faults")
        self._name = ""
        self._moment = ""
        self._share = 0.0
        self._banded_us: int | None = None
        self._sound_gains: list[float] = []
        self.saving = False  # waits for the first write to flash after the stroke

    def arm(self, name: str, moment: "str | None") -> None:
        """A fault of the shell strikes the one in the block; others wait for their moment."""
        self.clear()
        self._name = name
        drawn = self._chance.pick(MOMENTS if name == "power-cut" else MOMENTS[:3])
        self._moment = moment or drawn
        self._share = self._chance.between(0.1, 0.9)
        self._banded_us = None
        if name in _FROM_THE_START and moment is None:
            self._moment = "start"
            self._strike()
        else:
            self._press.watch = self._watch

    def _watch(self) -> None:
        press = self._press
        share = press.load_n / press.checking_load_n
        moment = self._moment
        if moment == "approach":
            due = press.head_mm > self._share * press.contact_mm
        elif moment == "loading":
            due = share > self._share
        elif self._banded_us is None:
            last = self._world.recorder.loadings > 1 or not press.drive.loads_twice
            if last and share > 1 - _tolerance(press.checking_load_n):
                self._banded_us = press.time_us
            return
        elif moment == "reading":
            due = press.time_us > self._banded_us + self._share * 90_000
        else:
            due = press.head_mm < self._share * press.seated_mm
        if due:
            press.watch = None
            if moment == "saving":
                self.saving = True
            else:
                self.strike()

    def strike(self) -> None:
        self.saving = False
        self._world.recorder.struck(self._name, self._moment)
        self._strike()

    def _strike(self) -> None:
        world, press, name = self._world, self._press, self._name
        if name in _OF_SHELLS:
            self._swap_shell()
        elif name in _OF_PROBES:
            if name in ("probe-hold", "probe-inch"):
                struck: list[Any] = world.digimatics
            else:
                struck = [probe for probe in world.probe_list if probe.crush]
            self._chance.pick(struck).strike(name)
        elif name in _OF_CONVERTERS:
            self._chance.pick(world.cells).strike(name)
        elif name == "load-gain":
            self._sound_gains = [cell.gain for cell in world.cells]
            for cell in world.cells:
                cell.gain *= 0.8
        elif name == "uneven-load":
            press.split(self._chance.pick((-0.01, 0.01)))
        elif name == "drive-stall":
            press.drive.failed = True
            press.drive.wake()
        elif name in ("estop", "guard-open"):
            world.switches[name.split("-")[0]] = True
        elif name == "display-unplugged":
            world.display.present = False
        elif world.on_chip_fault:
            world.on_chip_fault(name)

    def _swap_shell(self) -> None:
        world, room = self._world, self._world.room
        height_um = self._press.piece.true_um
        if height_um is None:
            height_um = room.middle_um()
        if self._name == "no-part":
            world.put(room.bare_block())
        elif self._name == "wrong-part":
            world.put(room.shell(height_um, None, 0.5))
        else:
            world.put(room.shell(height_um, None, 1.0, _WARMER_K), _WARMER_K)

    def clear(self) -> None:
        """Remove the cause. What was unplugged comes back as it is at power-on."""
        world, press = self._world, self._press
        name, self._name = self._name, ""
        press.watch = None
        self.saving = False
        for probe in world.probe_list:
            if probe.fault:
                probe.strike("")
        for cell in world.cells:
            cell.strike("")
        for cell, gain in zip(world.cells, self._sound_gains):
            cell.gain = gain
        self._sound_gains = []
        press.split(press.sound_split)
        if press.drive.failed:
            press.drive.failed = False
            press.drive.wake()
        if name in ("estop", "guard-open"):
            world.switches[name.split("-")[0]] = False
        if not world.display.present:
            world.display.present = True
            world.display.power_up()
