"""Screens, keys, lamps and the expander that may carry them."""

import random

import pytest

UP, DOWN, OK, BACK, FOOT = range(5)
PASS_LINE = 8


@pytest.mark.parametrize(
    ("name", "column", "supply"), [("Sh1106", "02", "ad 8b"), ("Ssd1306", "00", "8d 14 20 02")]
)
def test_frame_goes_out_a_page_at_a_time(driver, bus, name, column, supply):
    frame = bytearray(random.Random(4).randbytes(1024))
    screen = getattr(driver("oled"), name)(bus, 0x3C)
    screen.show(frame)
    set_up, *pages, last = bus.written
    assert set_up.startswith("00 ae " + supply) and last.endswith("af")
    assert pages[::2] == [f"00 b{page} {column} 10" for page in range(8)]
    assert pages[1::2] == ["40 " + frame[at : at + 128].hex(" ") for at in range(0, 1024, 128)]
    # It may have lost power unnoticed, but switching it off each time would flicker.
    bus.written.clear()
    screen.show(frame)
    assert bus.written[0].startswith("00 " + supply) and bus.written[-1].endswith("af")


def test_sh1106_patch_is_two_columns_along(driver, bus):
    screen = driver("oled").Sh1106(bus, 0x3C)
    screen.show(bytearray(1024))
    screen.patch(4, 0x2F, b"\x40\x08")
    assert bus.written[-2:] == ["00 b4 01 13", "40 08"]


def test_missing_screen_never_raises(driver, bus):
    screen = driver("oled").Ssd1306(bus, 0x3C)
    for use in (lambda: screen.patch(0, 0, b"\x40\x00"), lambda: screen.dim(True)):
        for bus.present in (True, False):
            screen.show(bytearray(1024)) if bus.present else use()
            assert screen.answering == bus.present


class Expander:
    """An MCP23017 in its power-on layout. An input with no pull-up reads as `floating`."""

    def __init__(self):
        self.present, self.grounded, self.forced_high, self.floating = True, 0, 0, 0
        self.power_up()

    def power_up(self):
        self.registers = {0x00: 0xFFFF, 0x0C: 0, 0x14: 0}

    def pins(self):
        inputs, pulled, latch = (self.registers[number] for number in (0x00, 0x0C, 0x14))
        levels = inputs & (pulled | self.floating) | ~inputs & latch
        return levels & ~self.grounded | self.forced_high

    def writeto(self, address, packet):
        if not self.present:
            raise OSError(19)
        self.registers[packet[0]] = int.from_bytes(packet[1:], "little")
        return len(packet)

    def readfrom_mem_into(self, address, register, buffer):
        if not self.present:
            raise OSError(19)
        word = self.pins() if register == 0x12 else self.registers[register]
        buffer[:] = word.to_bytes(2, "little")


class Panel:
    def __init__(self, driver, clock):
        self.chip, self.clock = Expander(), clock
        expander, line = driver("mcp23017").Mcp23017(self.chip, 0x20), driver("line").Line
        self.keys = driver("keys").Keys([line(expander.input(n), 0) for n in range(5)], expander)
        lamps = [line(expander.output(PASS_LINE + n, 0), 1) for n in range(3)]
        self.signals = driver("signals").Signals(*lamps)
        assert expander.start()

    def hold(self, duration_ms, *keys, every_ms=5):
        """The presses that are reported meanwhile."""
        self.chip.grounded = sum(1 << key for key in keys)
        presses = []
        for _ in range(duration_ms // every_ms):
            self.clock.ms += every_ms
            presses.append(self.keys.poll())
        return [name for name in presses if name]

    def lamps(self):
        return [self.chip.pins() >> PASS_LINE + n & 1 for n in range(3)]


@pytest.fixture
def panel(driver, clock):
    panel = Panel(driver, clock)
    assert panel.hold(50) == []
    return panel


def test_only_keys_are_pulled_up_and_only_lamps_are_driven(panel):
    assert panel.chip.registers == {0x00: 0xF8FF, 0x0C: 0x001F, 0x14: 0}


def test_each_key_counts_once(panel):
    presses = [panel.hold(100, key) + panel.hold(40) for key in range(5)]
    assert presses == [["up"], ["down"], ["ok"], ["back"], ["foot"]]


def test_bounce_and_spikes_are_no_presses(panel):
    for _ in range(5):
        assert panel.hold(2, OK, every_ms=1) + panel.hold(2, every_ms=1) == []
    assert panel.hold(2000, OK) == ["ok"]


def test_foot_switch_that_bounces_as_it_opens_starts_nothing(panel):
    assert panel.hold(100, FOOT) == ["foot"]
    assert panel.hold(20) + panel.hold(10, FOOT) + panel.hold(100) == []


def test_second_press_counts_when_the_gauge_was_busy_in_between(panel, clock):
    assert panel.hold(100, OK) + panel.hold(5) == ["ok"]
    clock.ms += 200
    assert panel.hold(100, OK) == ["ok"]


def test_arrows_repeat_after_half_a_second(panel):
    assert panel.hold(480, UP) == ["up"]
    assert panel.hold(450, UP) == ["up"] * 3


def test_two_keys_at_once_are_no_choice(panel):
    assert panel.hold(100, OK, BACK) + panel.hold(100) == []


def test_key_held_at_power_on_or_through_a_question_is_no_press(driver, clock):
    panel = Panel(driver, clock)
    assert panel.hold(100, FOOT) + panel.hold(100) == []
    panel.chip.grounded = 1 << OK
    panel.keys.forget()
    assert panel.hold(100, OK) == []


def test_held_foot_switch_is_not_pressed_anew_by_a_bus_dropout(panel):
    assert panel.hold(100, FOOT) == ["foot"]
    panel.chip.present = False
    assert panel.hold(1000, FOOT) == [] and panel.keys.held() >> BACK & 1
    panel.chip.present = True
    assert panel.hold(100, FOOT) == []


def test_key_that_floats_after_a_loss_of_power_is_no_press(panel):
    panel.chip.floating = 0b11111 & ~(1 << OK)
    panel.chip.power_up()
    assert panel.hold(100) == []
    assert panel.hold(100, OK) == ["ok"]


def test_lamps_and_beep(panel, clock):
    for passed, lamps in ((True, [1, 0]), (False, [0, 1])):
        panel.signals.announce(passed)
        assert panel.lamps() == [*lamps, 1]
        clock.ms += 600
        panel.signals.poll()
        assert panel.lamps() == [*lamps, 0]


def test_lost_write_to_the_pass_output_is_seen_and_sent_again(panel):
    panel.signals.announce(True)
    panel.chip.present = False
    panel.signals.clear()
    assert panel.lamps()[0] and not panel.signals.is_pass_off()
    panel.chip.present = True
    panel.hold(5)
    assert panel.lamps() == [0, 0, 0] and panel.signals.is_pass_off()


def test_pass_output_that_is_stuck_on_is_seen(panel):
    panel.chip.forced_high = 1 << PASS_LINE
    panel.signals.clear()
    assert not panel.signals.is_pass_off()
