import contextlib
import errno
import os
import sys
from types import SimpleNamespace

import pytest
import serial

from crushgauge.device import connect, ports
from crushgauge.errors import GaugeError, InputError

PICO = SimpleNamespace(device="COM3", vid=0x2E8A, pid=0x0005)
ESP32 = SimpleNamespace(device="COM4", vid=0x1A86, pid=0x7523)
MODEM = SimpleNamespace(device="COM5", vid=0x1199, pid=0x9071)
BUILT_IN = SimpleNamespace(device="COM1", vid=None, pid=None)


@pytest.fixture
def plugged(monkeypatch):
    devices = [MODEM, BUILT_IN]
    monkeypatch.setattr(ports.list_ports, "comports", lambda: devices)
    return devices


@pytest.fixture
def terminal():
    if sys.platform == "win32":
        pytest.skip("needs a pseudo-terminal")
    near, far = os.openpty()
    yield far
    os.close(near)
    os.close(far)


def test_a_port_is_chosen_only_when_there_is_one_board(plugged):
    with pytest.raises(GaugeError, match="No board"):
        ports.only_gauge_port()
    plugged.append(PICO)
    assert ports.only_gauge_port() == "COM3"
    plugged.append(ESP32)
    with pytest.raises(InputError, match="COM3.*COM4.*--port"):
        ports.only_gauge_port()


def test_ports_lists_gauges_and_says_what_is_wrong_with_the_rest(plugged, crushgauge, monkeypatch):
    @contextlib.contextmanager
    def answer(port, patience_s):
        if port != "COM3":
            raise GaugeError("It is in use.")
        hello = {"gauge": "e661", "name": "{line} \x1b[2J", "board": "pico", "firmware": "1"}
        yield SimpleNamespace(hello=hello)

    assert "BOOTSEL" in crushgauge("ports").out
    plugged += [ESP32, PICO]
    monkeypatch.setattr(connect, "connect", answer)
    listed = crushgauge("ports", "--json").json["ports"]
    assert [(each["port"], each["gauge"], each["problem"]) for each in listed] == [
        ("COM3", "e661", None),
        ("COM4", None, "It is in use."),
    ]
    text = crushgauge("ports").out
    assert "{line}" in text and "\x1b" not in text


def test_a_port_that_is_open_elsewhere_is_called_busy(terminal):
    with ports.open_serial(os.ttyname(terminal)), pytest.raises(GaugeError, match="is in use"):
        ports.open_serial(os.ttyname(terminal))


def test_closing_does_not_lower_the_lines(terminal):
    import termios

    mode = termios.tcgetattr(terminal)
    mode[2] |= termios.HUPCL
    termios.tcsetattr(terminal, termios.TCSANOW, mode)
    ports.open_serial(os.ttyname(terminal)).close()
    assert not termios.tcgetattr(terminal)[2] & termios.HUPCL


def test_on_windows_rts_is_never_asserted_without_dtr(monkeypatch):
    states = []

    def note(port):
        states.append((port.dtr, port.rts))

    def open_port(port):
        port.is_open = True
        note(port)

    monkeypatch.setattr(ports, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(serial.Serial, "open", open_port)
    monkeypatch.setattr(serial.Serial, "close", lambda port: setattr(port, "is_open", False))
    monkeypatch.setattr(serial.Serial, "_update_dtr_state", note)
    monkeypatch.setattr(serial.Serial, "_update_rts_state", note)
    ports.open_serial("COM4").close()
    assert states == [(False, False), (True, False), (True, True), (True, False), (False, False)]


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (serial.SerialException(errno.EACCES, "could not open port"), "dialout"),
        (serial.SerialException(errno.ENOENT, "could not open port"), "There is no port"),
        (serial.SerialException("could not open: PermissionError(13, 'Access')"), "is in use"),
        (serial.SerialException("could not configure port"), "could not configure"),
    ],
)
def test_each_failure_to_open_has_its_remedy(monkeypatch, error, words):
    def refuse(port):
        raise error

    monkeypatch.setattr(serial.Serial, "open", refuse)
    with pytest.raises(GaugeError, match=words):
        ports.open_serial("COM4")


def test_urls_open_and_unknown_ones_are_bad_input():
    with ports.open_serial("loop://") as stream:
        stream.write(b"x")
        assert stream.read(1) == b"x"
    with pytest.raises(InputError, match="is not a port"):
        ports.open_serial("nonsense://1")
