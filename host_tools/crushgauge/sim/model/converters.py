"""Load cells behind an ADS1220 or an HX711, at the level of SPI bytes."""

from crushgauge.sim.model.chance import Chance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from crushgauge.sim.model.world import World

NEVER = 1 << 60
_FULL_SCALE = 1 << 23


class Converter:
    """A bridge with errors of its own, and the faults that any converter can have."""

    selected = True

    def __init__(self, world: "World", face: int, cell: "dict[str, Any]") -> None:
        self.world = world
        self.face = face
        self.due_us = NEVER
        self.dropped = 0  # conversions that were never read
        self.gain = 1.0
        self.noise = 1.0  # times the data sheet's
        self.fault = ""
        self.unread = False
        self.code = 0
        self._chance = chance = Chance(world.seed, "cell %d" % face)
        full_v_v: float = cell["sensitivity_mv_v"] / 1000
        self._v_v_n: float = full_v_v * (1 + chance.within(0.015)) / cell["capacity_n"]
        self._offset_v_v = full_v_v * chance.within(0.02)
        self._oscillator = 1 + chance.within(0.02)
        self._excitation_v = cell.get("excitation_mv", 5000) / 1000
        self._floating = chance.pick((0x00, 0xFF))
        self._period_us = 1
        self._mark_us = 0
        self._mark = 0.0

    def strike(self, fault: str) -> None:
        """Begin a fault, or end it with an empty name."""
        was, self.fault = self.fault, fault
        if fault == "load-unplugged":
            self.unread = False
            self._start(0)
        elif was == "load-unplugged":
            self.power_up()

    def power_up(self) -> None:
        raise NotImplementedError

    def transfer(self, data: bytes, baud: int) -> bytes:
        raise NotImplementedError

    def fire(self, time_us: int) -> None:
        raise NotImplementedError

    def ready_level(self) -> int:
        world = self.world
        if world.due_us <= world.now:
            world.catch_up()
        return 0 if self.unread else 1

    def _start(self, period_us: int) -> None:
        """Begin a conversion now; a period of 0 stops converting."""
        press = self.world.press
        self._period_us = period_us
        self._mark_us, self._mark = press.time_us, press.impulse
        self.due_us = press.time_us + period_us if period_us else NEVER
        self.world.reschedule()

    def _signal_v_v(self, time_us: int, remembered: int) -> float:
        """The bridge's mean output over the conversion that ends now. Schedules the next one."""
        press = self.world.press
        load_n: float = (press.impulse - self._mark) / (time_us - self._mark_us)
        self._mark_us, self._mark = time_us, press.impulse
        self.due_us = time_us + self._period_us
        unseen = (self.world.now - self.due_us) // self._period_us - remembered
        if unseen > 0:
            self.due_us += unseen * self._period_us
            self.dropped += unseen
        return load_n * press.shares[self.face] * self.gain * self._v_v_n + self._offset_v_v

    def _finish(self, share: float) -> None:
        """Publish a result, given as a share of the input range."""
        if self.unread:
            self.dropped += 1
        self.unread = True
        if self.fault:
            if self.fault == "load-frozen":
                return
            if self.fault == "load-saturated":
                share = 1.0
            else:
                share, self.fault = self._chance.within(0.5), ""
        code = int(share * _FULL_SCALE)
        if not -_FULL_SCALE <= code < _FULL_SCALE:
            code = _FULL_SCALE - 1 if code > 0 else -_FULL_SCALE
        self.code = code


_CLOCKS = (204768, 91120, 46128, 23664, 12464, 6896, 4144, 4144)
_NOISE_UV = (0.09, 0.12, 0.18, 0.26, 0.34, 0.55, 0.70, 0.70)
_TURBO_NOISE_UV = (0.09, 0.15, 0.24, 0.28, 0.41, 0.57, 0.82, 0.82)
_PLAIN_READ = bytes(3)


class Ads1220(Converter):
    """The bridge is on AIN0 and AIN1, and its excitation on the supply and on REFP0 and REFN0."""

    selected = False
    _shifted = False

    def power_up(self) -> None:
        self.registers = bytearray(4)
        self.unread = False
        self._end_command()
        self._deaf_us = self.world.press.time_us + 50
        self._convert()

    def select(self, active: bool) -> None:
        self.selected = active
        if self._shifted:
            self._end_command()

    def _end_command(self) -> None:
        self._shifted = False
        self._out = b""
        self._writing: list[int] = []
        self._quiet = 0  # bytes during which DIN is not decoded

    def _convert(self) -> None:
        first, second, third, _ = self.registers
        rate, mode = second >> 5, second >> 3 & 3
        clocks = _CLOCKS[rate] * (1, 4, 0.5, 1)[mode]
        self._noise_v = (_TURBO_NOISE_UV if mode == 2 else _NOISE_UV)[rate] / 1e6
        reference_v = (2.048, self._excitation_v, 0.0, self._excitation_v)[third >> 6]
        self._per_v = (1 << (first >> 1 & 7)) / reference_v if reference_v else 1e9
        self._bridge_v = self._excitation_v * {0: 1, 6: -1}.get(first >> 4, 0)
        self._start(int(clocks / 4.096 / self._oscillator))

    def fire(self, time_us: int) -> None:
        if self.registers[1] & 4:
            signal_v_v = self._signal_v_v(time_us, 1)
        else:
            signal_v_v = self._signal_v_v(time_us, NEVER)
            self.due_us = NEVER
        noise_v = self._noise_v * self.noise * self._chance.normal()
        self._finish((signal_v_v * self._bridge_v + noise_v) * self._per_v)

    def transfer(self, data: bytes, baud: int) -> bytes:
        if self.fault == "load-unplugged" or self.world.now < self._deaf_us:
            return bytes([self._floating]) * len(data)
        if data == _PLAIN_READ and not self._shifted:
            self.unread = False
            return (self.code & 0xFFFFFF).to_bytes(3, "big")
        return bytes([self._shift(byte) for byte in data])

    def _shift(self, byte: int) -> int:
        if not self._shifted or (self.unread and not (self._out or self._writing)):
            self._out = (self.code & 0xFFFFFF).to_bytes(3, "big")
        self._shifted = True
        self.unread = False
        reply = self._out[0] if self._out else 0
        self._out = self._out[1:]
        if self._quiet:
            self._quiet -= 1
        elif self._writing:
            self.registers[self._writing.pop(0)] = byte
            if not self._writing and self.due_us != NEVER:
                self.world.sync()
                self._convert()
        elif byte:
            self._command(byte)
        return reply

    def _command(self, byte: int) -> None:
        self.world.sync()
        first = byte >> 2 & 3
        chosen = [(first + index) & 3 for index in range((byte & 3) + 1)]
        if byte & 0xFE == 0x06:
            self.power_up()
            self._deaf_us += 8
        elif byte & 0xFE == 0x08:
            self._convert()
        elif byte & 0xFE == 0x02:
            self._start(0)
        elif byte & 0xF0 == 0x10:
            self._out = (self.code & 0xFFFFFF).to_bytes(3, "big")
        elif byte & 0xF0 == 0x20:
            self._out = bytes([self.registers[index] for index in chosen])
            self._quiet = len(chosen)
        elif byte & 0xF0 == 0x40:
            self._writing = chosen


_POWER_DOWN_US = 60
_SETTLING = 4
_GAINS = {25: 128, 26: 0, 27: 64}  # nothing is wired to channel B


class Hx711(Converter):
    """PD_SCK is the SPI's MOSI line, and DOUT is on both MISO and the ready pin."""

    def __init__(self, world: "World", face: int, cell: "dict[str, Any]") -> None:
        super().__init__(world, face, cell)
        self.power_downs = 0
        self._rate_hz = 80 if cell["rate_hz"] > 40 else 10
        self._noise_v_v = (90e-9 if self._rate_hz == 80 else 50e-9) / self._excitation_v

    def power_up(self) -> None:
        self.unread = False
        self._rose_us: float | None = None
        self._pulses = 0
        self._dout = 1
        self._amplification = 128
        self._recent: list[float] = []
        self._start(int(1e6 / self._rate_hz / self._oscillator))

    def fire(self, time_us: int) -> None:
        recent = self._recent
        recent.append(self._signal_v_v(time_us, _SETTLING + 1))
        if self._rose_us is not None and time_us - self._rose_us > _POWER_DOWN_US:
            self.unread, self._dout, self.due_us = False, 1, NEVER
            return
        amplification = _GAINS.get(self._pulses, self._amplification)
        if amplification != self._amplification:
            self._amplification = amplification
            del recent[:-1]
        self._pulses = 0
        if len(recent) >= _SETTLING:
            mean = (recent[0] + recent[1] + recent[2] + recent[3]) / _SETTLING
            recent.pop(0)
            mean += self._noise_v_v * self.noise * self._chance.normal()
            self._finish(mean * amplification * 2)
            self._dout = 0

    def ready_level(self) -> int:
        super().ready_level()
        return 1 if self.fault == "load-unplugged" else self._dout

    def transfer(self, data: bytes, baud: int) -> bytes:
        if self.fault == "load-unplugged":
            return b"\xff" * len(data)
        bit_us = 1e6 / baud
        time_us = self.world.now - 8 * len(data) * bit_us
        reply = bytearray(len(data))
        for index, byte in enumerate(data):
            seen = 0
            for mask in (128, 64, 32, 16, 8, 4, 2, 1):
                if byte & mask:
                    if self._rose_us is None:
                        self._rose_us = time_us
                        self._pulse()
                elif self._rose_us is not None:
                    if time_us - self._rose_us > _POWER_DOWN_US:
                        self.power_downs += 1
                        self.world.sync()
                        self.power_up()
                    self._rose_us = None
                if self._dout:
                    seen |= mask
                time_us += bit_us
            reply[index] = seen
        return bytes(reply)

    def _pulse(self) -> None:
        if self.unread or self._pulses:
            self.unread = False
            self._pulses += 1
            self._dout = self.code >> (24 - self._pulses) & 1 if self._pulses <= 24 else 1
