"""Length probes: quadrature, Digimatic and Opto-RS232."""

from crushgauge.sim.model.chance import Chance
from crushgauge.sim.model.converters import NEVER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from crushgauge.sim.model.world import World

NOISE_UM = 0.3


def _nearest(value: float) -> int:
    return int(value + 0.5) if value >= 0 else -int(0.5 - value)


class Probe:
    def __init__(self, world: "World", face: int, probe: "dict[str, Any]") -> None:
        self.world = world
        self.face = face
        self.crush = probe["role"] == "crush"
        self.due_us = NEVER
        self.noise_mm = NOISE_UM / 1000
        self.fault = ""
        self._chance = Chance(world.seed, "probe " + probe["connector"])
        self._sign = -1 if probe.get("reverse") else 1
        self._step_mm = probe["step_um"] / 1000
        self._lever_mm = probe.get("lever_mm", 0)
        self._origin_mm = self._chance.within(2)
        self._struck_mm = 0.0

    def power_up(self) -> None:
        self.due_us = NEVER

    def fire(self, time_us: int) -> None:
        raise NotImplementedError

    def strike(self, fault: str) -> None:
        """Begin a fault, or end it with an empty name."""
        self._struck_mm = self._spindle_mm()
        self.fault = fault

    def _spindle_mm(self) -> float:
        press = self.world.press
        if self.crush:
            return press.pad_mm(self.face)
        return press.tilt_mm(self.face, self._lever_mm / self.world.room.part["width_mm"])

    def _reading_mm(self, noisy: bool = True) -> float:
        position_mm = self._struck_mm if self.fault == "probe-stuck" else self._spindle_mm()
        if noisy:
            position_mm += self.noise_mm * self._chance.normal()
        return self._sign * position_mm + self._origin_mm


class Quadrature(Probe):
    _missed = 0
    _last = 0

    def strike(self, fault: str) -> None:
        edges = _nearest(self._reading_mm(False) / self._step_mm) - self._missed
        if fault == "probe-unplugged":
            self._last = edges
        elif self.fault == "probe-unplugged":
            self._missed += edges - self._last
        super().strike(fault)

    def count(self, noisy: bool = True) -> int:
        """Edges since some origin, counting up while A leads B."""
        self.world.sync()
        if self.fault == "probe-unplugged":
            return self._last
        return _nearest(self._reading_mm(noisy) / self._step_mm) - self._missed


FRAME_BITS = 52
# Data set-up, clock low and data hold, in µs.
CLOCKS = {"fastest": (15, 100, 100), "typical": (100, 200, 100), "slowest": (400, 1000, 400)}
_RESPONSE_US = 100_000


def digimatic_bits(kind: int, digits: int, decimals: int, unit: int) -> int:
    """A frame as a number whose bit 0 is first on the wire."""
    nibbles = [kind, 15, 15, 15, 8 if digits < 0 else 0]
    nibbles += [abs(digits) // 10**place % 10 for place in range(5, -1, -1)]
    nibbles += [decimals, unit]
    return sum(nibble << 4 * index for index, nibble in enumerate(nibbles))


class Digimatic(Probe):
    def __init__(self, world: "World", face: int, probe: "dict[str, Any]") -> None:
        super().__init__(world, face, probe)
        self.clock = CLOCKS["typical"]
        self.on_change: Callable[[], None] | None = None  # the next frame's time has changed
        self.bits = 0
        self.frames = 0
        self.falls = 0  # of the clock, in all frames before this one
        self._length = 0
        self._earlier = (0, 0)
        self._start_us = 0
        self._timing = self.clock
        self._requested = False
        self._sending = False
        self._peak_mm = 0.0

    def power_up(self) -> None:
        self._cut()
        self._requested = False

    def strike(self, fault: str) -> None:
        super().strike(fault)
        self._peak_mm = self._reading_mm(False)
        if fault == "probe-unplugged":
            self._cut()

    def _cut(self) -> None:
        self._length = self.sent(self.world.press.time_us)
        self._sending = False
        self._plan(NEVER)

    def _plan(self, due_us: int) -> None:
        self.due_us = due_us
        self.world.reschedule()
        if self.on_change:
            self.on_change()

    def request(self, active: bool) -> None:
        self.world.catch_up()
        if active == self._requested:
            return
        self._requested = active
        if not self._sending and self.fault != "probe-unplugged":
            self._plan(self.world.now + _RESPONSE_US if active else NEVER)

    def fire(self, time_us: int) -> None:
        if self._sending:
            self._sending = False
            self._plan(time_us + _RESPONSE_US if self._requested else NEVER)
            return
        reading_mm, kind = self._reading_mm(), 15
        if self.fault == "probe-hold":
            self._peak_mm = reading_mm = max(self._peak_mm, reading_mm)
            kind = 6
        self._earlier = self.bits & (1 << self._length) - 1, self._length
        if self.fault == "probe-inch":
            self.bits = digimatic_bits(kind, 5 * _nearest(reading_mm / 0.00127), 5, 1)
        else:
            decimals = 3 if self._step_mm > 0.0009 else 4
            steps = _nearest(reading_mm / self._step_mm)
            digits = _nearest(steps * self._step_mm * 10**decimals)
            self.bits = digimatic_bits(kind, digits, decimals, 0)
        self.frames += 1
        self.falls += self._length
        self._start_us, self._length, self._timing = time_us, FRAME_BITS, self.clock
        self._sending = True
        self._plan(time_us + FRAME_BITS * sum(self.clock))

    def sent(self, time_us: int) -> int:
        """How often the clock has fallen in the latest frame."""
        setup, low, hold = self._timing
        falls = (time_us - self._start_us - setup) // (setup + low + hold) + 1
        return max(0, min(self._length, falls))

    def history(self, first: int, count: int) -> int:
        """The data at `count` falls of the clock from number `first`, a frame's worth at most.

        Only this frame and the one before are kept; an older one reads as the one before.
        """
        mask = (1 << min(count, FRAME_BITS)) - 1
        back = self.falls - first
        if back <= 0:
            return self.bits >> -back & mask
        bits, length = self._earlier
        back = (back - 1) % length + 1 if length else 0
        return (bits >> length - back | (self.bits & (1 << FRAME_BITS - back) - 1) << back) & mask

    def next_fall_us(self, time_us: int) -> int:
        """When to look again for a falling clock edge after `time_us`."""
        sent = self.sent(time_us)
        if self._sending and sent < self._length:
            return self._start_us + self._timing[0] + sent * sum(self._timing)
        return self.due_us

    def next_edge_us(self) -> int:
        if not self._sending:
            return self.due_us
        setup, low, hold = self._timing
        into = (self.world.now - self._start_us) % (setup + low + hold)
        ahead = min(edge for edge in (setup, setup + low, setup + low + hold) if edge > into)
        return self.world.now - into + ahead

    def clock_level(self) -> int:
        self.world.catch_up()
        setup, low, hold = self._timing
        into = (self.world.now - self._start_us) % (setup + low + hold)
        return 0 if self._sending and setup <= into < setup + low else 1

    def data_level(self) -> int:
        self.world.catch_up()
        if not self._sending:
            return 1
        return self.bits >> (self.world.now - self._start_us) // sum(self._timing) & 1


CHARACTER_US = 2292  # 4800 baud, 7 data bits, even parity, 2 stop bits
_THINKING_US = 97_000
_UNITS = {"mm": (1.0, 3), "inch": (25.4, 5), "um": (0.001, 0)}


def _with_parity(byte: int) -> int:
    return byte | (bin(byte).count("1") & 1) << 7


class Opto(Probe):
    """A Sylvac-style indicator on a duplex cable. Bit 7 of each byte is its parity bit."""

    def __init__(self, world: "World", face: int, probe: "dict[str, Any]") -> None:
        super().__init__(world, face, probe)
        self._unit = probe.get("unit", "mm")
        self._wire: list[tuple[int, int]] = []
        self._heard = b""
        self._reply = ""

    def power_up(self) -> None:
        super().power_up()
        self._wire = []
        self._heard = b""
        self._say("SY233.1.2", self.world.press.time_us + 300_000)

    def strike(self, fault: str) -> None:
        replugged = self.fault == "probe-unplugged"
        super().strike(fault)
        if fault == "probe-unplugged":
            self._wire = [sent for sent in self._wire if sent[0] <= self.world.press.time_us]
            self.due_us = NEVER
        elif replugged:
            self.power_up()

    def send(self, data: bytes) -> None:
        """The gauge begins to transmit `data`."""
        world = self.world
        world.catch_up()
        if self.fault == "probe-unplugged":
            return
        for index, byte in enumerate(data):
            if byte & 0x7F != 13:
                self._heard = self._heard[-16:] + bytes([byte])
                continue
            heard, self._heard = self._heard, b""
            if self.due_us == NEVER:
                damaged = any(_with_parity(one & 0x7F) != one for one in heard + bytes([byte]))
                self._reply = "ERR2" if damaged else "" if heard == b"?" else "ERR1"
                self.due_us = world.now + (index + 1) * CHARACTER_US + _THINKING_US
                world.reschedule()

    def receive(self) -> bytes:
        """What has come down the wire since the last call."""
        self.world.catch_up()
        wire, now = self._wire, self.world.now
        if not wire or wire[0][0] > now:
            return b""
        self._wire = [sent for sent in wire if sent[0] > now]
        return bytes([byte for time_us, byte in wire if time_us <= now])

    def fire(self, time_us: int) -> None:
        self.due_us = NEVER
        self._say(self._reply or self._number(), time_us)

    def _number(self) -> str:
        unit_mm, decimals = _UNITS[self._unit]
        if self._step_mm < 0.0009 or not decimals:  # a reply always has a point
            decimals += 1
        reading_mm = _nearest(self._reading_mm() / self._step_mm) * self._step_mm
        digits = _nearest(reading_mm / unit_mm * 10**decimals)
        text = "%06d" % abs(digits)
        return ("-" if digits < 0 else "+") + text[:-decimals] + "." + text[-decimals:]

    def _say(self, text: str, time_us: int) -> None:
        if self._wire:
            time_us = max(time_us, self._wire[-1][0])
        for byte in (text + "\r").encode():
            time_us += CHARACTER_US
            self._wire.append((time_us, _with_parity(byte)))
