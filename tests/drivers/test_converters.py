"""The load converters and the DACs, byte by byte."""

import pytest

CODES = {0: 0, 1: 1, 0x7FFFFF: 8_388_607, 0x800000: -8_388_608, 0xFFFFFF: -1, 0x123456: 1_193_046}


class Hx711Chip:
    """PD_SCK on MOSI. Each rising edge brings the next bit, and the 25th a high level."""

    def __init__(self, ready):
        self.ready, self.clock, self.pulses, self.bits = ready, 1, 0, ""

    def convert(self, code, after="1"):
        self.bits, self.pulses = f"0{code:024b}{after}", 0
        self.ready.level(0)

    def write(self, data):
        self.clock = data[-1] & 1

    def write_readinto(self, data, reply):
        assert data[0] < 0x80 and not any(byte & 1 for byte in data), "may rest high"
        for index, byte in enumerate(data):
            reply[index] = 0
            for place in range(7, -1, -1):
                level = byte >> place & 1
                # In the high half of a pulse the old bit may still be there.
                reply[index] |= int(self.bits[self.pulses]) << place
                self.pulses += level > self.clock
                self.clock = level
        self.ready.level(int(self.bits[self.pulses]))


@pytest.fixture
def hx711(driver, line):
    chip = Hx711Chip(line(0))
    return chip, driver("hx711").Hx711(chip, chip.ready, 80)


def test_hx711_reads_twos_complement_with_25_pulses(hx711):
    chip, converter = hx711
    assert chip.clock == 0 and converter.start() and converter.read() is None
    for code, counts in CODES.items():
        chip.convert(code)
        assert converter.is_ready()
        assert (converter.read(), chip.pulses, converter.read()) == (counts, 25, None)


def test_hx711_drops_a_result_that_waited_and_one_out_of_step(hx711):
    chip, converter = hx711
    chip.convert(5)
    converter.start()
    assert converter.read() is None
    chip.convert(6, after="0")
    assert converter.read() is None
    chip.convert(7)
    assert converter.read() == 7


class Ads1220Chip:
    def __init__(self, select):
        self.select, self.heard, self.registers, self.code, self.miso = select, [], b"", 0, None

    def write_readinto(self, data, reply):
        assert self.select.is_active()
        self.heard.append(data.hex(" "))
        if data[0] == 0x43:
            self.registers = data[1:]
        reply[1:] = {0x23: self.registers, 0x10: self.code.to_bytes(3)}.get(data[0], reply[1:])
        if self.miso is not None:
            reply[:] = [self.miso] * len(reply)


@pytest.fixture
def ads1220(driver, line):
    def make(rate_hz=594):
        chip, ready = Ads1220Chip(line(0)), line(0)
        return chip, ready, driver("ads1220").Ads1220(chip, chip.select, ready, rate_hz)

    return make


@pytest.mark.parametrize(
    ("rate_hz", "register"), [(329, "84"), (594, "a4"), (988, "c4"), (657, "94"), (1977, "d4")]
)
def test_ads1220_is_reset_set_up_checked_and_started(ads1220, clock, rate_hz, register):
    chip, _, converter = ads1220(rate_hz)
    assert converter.start()
    assert chip.heard == ["06", f"43 0e {register} 40 00", "23 00 00 00 00", "08"]
    assert clock.slept_us >= 58 and not chip.select.is_active()


@pytest.mark.parametrize("miso", [0x00, 0xFF])
def test_ads1220_behind_a_stuck_line_is_absent(ads1220, miso):
    chip, _, converter = ads1220()
    chip.miso = miso
    assert not converter.start()


def test_ads1220_reads_twos_complement_only_when_ready(ads1220):
    chip, ready, converter = ads1220()
    assert converter.read() is None and not chip.heard
    ready.set(True)
    for chip.code, counts in CODES.items():
        assert converter.read() == counts and not chip.select.is_active()


def test_counts_for_two_millivolts_a_volt(driver):
    assert driver("hx711").Hx711.counts_per_uv_v_milli * 2 == pytest.approx(4_294_967, abs=1)
    assert driver("ads1220").Ads1220.counts_per_uv_v_milli * 2 == pytest.approx(2_147_484, abs=1)


def test_ads1220_rates_follow_from_its_clock(driver):
    clocks = [204768, 91120, 46128, 23664, 12464, 6896, 4144]
    expected = {
        round(4_096_000 * (1 + turbo) / count): code << 5 | turbo << 4 | 4
        for turbo in (0, 1)
        for code, count in enumerate(clocks)
    }
    assert {rate: row[0] for rate, row in driver("converter_rates").ADS1220.items()} == expected


@pytest.mark.parametrize(("code", "sent"), [(0, "00 00"), (2048, "08 00"), (4095, "0f ff")])
def test_mcp4725_fast_write(driver, bus, code, sent):
    driver("mcp4725").Mcp4725(bus, 0x60).write(code)
    assert bus.written == [sent] and bus.addresses == {0x60}


@pytest.mark.parametrize(("code", "sent"), [(0, "00 00"), (2048, "00 80"), (4095, "f0 ff")])
def test_gp8403_gets_its_range_with_every_value(driver, bus, code, sent):
    driver("gp8403").Gp8403(bus, 0x5F).write(code)
    assert bus.written == ["01 11", "02 " + sent] and bus.addresses == {0x5F}


@pytest.mark.parametrize("name", ["Mcp4725", "Gp8403"])
def test_dac_write_that_is_cut_short_raises(driver, bus, name):
    bus.acknowledged = 1
    with pytest.raises(OSError):
        getattr(driver(name.lower()), name)(bus, 0x60).write(2048)
