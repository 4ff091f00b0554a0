import importlib
import sys
import time

import pytest

_WRAP = 1 << 30


class Clock:
    """MicroPython's ticks, a second short of their wrap."""

    def __init__(self):
        self.ms = _WRAP - 1000
        self.slept_us = 0

    def ticks_ms(self):
        return self.ms % _WRAP

    def ticks_diff(self, later, earlier):
        return (later - earlier + _WRAP // 2) % _WRAP - _WRAP // 2

    def sleep_us(self, duration_us):
        self.slept_us += duration_us


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    for name in ("ticks_ms", "ticks_diff", "sleep_us"):
        monkeypatch.setattr(time, name, getattr(clock, name), raising=False)
    return clock


@pytest.fixture
def driver(clock):
    """Imports a driver that is bound to this test's clock."""

    def unload():
        names = [name for name in sys.modules if name.startswith("gaugehead.drivers.")]
        return {name: sys.modules.pop(name) for name in names}

    before = unload()
    yield lambda name: importlib.import_module("gaugehead.drivers." + name)
    unload()
    sys.modules.update(before)


class Bus:
    """An I2C bus with one chip. `registers` holds what a read from each address gives."""

    def __init__(self):
        self.registers = {}
        self.written = []
        self.addresses = set()
        self.present = True
        self.acknowledged = None  # rp2 returns a short count when a data byte is refused

    def _address(self, address):
        if not self.present:
            raise OSError(5)
        self.addresses.add(address)

    def writeto(self, address, data):
        self._address(address)
        self.written.append(bytes(data).hex(" "))
        return len(data) if self.acknowledged is None else self.acknowledged

    def writevto(self, address, pieces):
        return self.writeto(address, b"".join(pieces))

    def writeto_mem(self, address, register, data):
        self.writeto(address, bytes([register]) + data)

    def readfrom_mem(self, address, register, count):
        self._address(address)
        data = bytes.fromhex(self.registers[register])
        assert len(data) == count
        return data


@pytest.fixture
def bus():
    return Bus()


class Pin:
    def __init__(self, level):
        self.level = level

    def __call__(self, level=None):
        if level is not None:
            self.level = level
        return self.level


@pytest.fixture
def line(driver):
    """Makes an inactive line on a pin that remembers its level."""
    return lambda active_level=1: driver("line").Line(Pin(1 - active_level), active_level)
