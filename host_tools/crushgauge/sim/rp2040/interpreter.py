"""Watches MicroPython from outside the chip, through four of its C functions."""

import ast
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from crushgauge.errors import InputError
from crushgauge.sim.rp2040.chip import FLASH_BASE, Pico

_CALL_US = 4  # left to the real sleep_us, which spends about that on its own steps
_NONE, _LONGEST_SLEEP = 0b110, 0x7FFFFFFF  # as MicroPython tags None and a small int
_TELLING_SIZE = 12345
_RETURN_ADDRESS = 0x20  # in the boot ROM, where no call leads


class _Addresses(NamedTuple):
    sleep_us: int
    collect: int
    mem_alloc: int
    allocator: int


def run_python(pico: Pico, code: str, limit_s: float = 5.0) -> str:
    """Run code at the prompt of a Pico that has no main.py, and return what it printed."""
    received = pico.usb.received
    pico.run_until(lambda: pico.usb.connected, 2)
    received.clear()
    pico.usb.send(b"\r\x01" + code.encode() + b"\x04")
    if not pico.run_until(lambda: received.endswith(b"\x04>"), limit_s):
        raise RuntimeError(f"The emulated chip did not finish: {bytes(received)!r}")
    output, complaint, _ = received.decode().partition(">OK")[2].split("\x04")
    received.clear()
    if complaint:
        raise RuntimeError(f"On the emulated chip:\n{output}{complaint}")
    return output


@cache
def _addresses(image: Path) -> _Addresses:
    """The image has no symbols, so ask a blank chip.

    A built-in function object holds its C function's address in its second word. The allocator is
    the innermost function in flash that is handed the size of a new bytearray.
    """
    pico = Pico(image)
    handed_the_size = []

    def on_call(core: Any, _through_register: bool) -> None:
        if core.registers[0] == _TELLING_SIZE and FLASH_BASE <= core.registers[15] < 2 * FLASH_BASE:
            handed_the_size.append(core.registers[15])

    code = (
        "import gc, machine, time\n"
        "print([machine.mem32[id(f) + 4] & ~1 for f in (time.sleep_us, gc.collect, gc.mem_alloc)])"
    )
    try:
        sleep_us, collect, mem_alloc = ast.literal_eval(run_python(pico, code))
        pico.mcu.core.bl_taken = on_call
        run_python(pico, f"bytearray({_TELLING_SIZE})")
        return _Addresses(sleep_us, collect, mem_alloc, handed_the_size[-1])
    except RuntimeError as error:
        raise InputError(
            f"{image} does not start MicroPython. Use the one for RPI_PICO."
        ) from error


class Interpreter:
    def __init__(self, pico: Pico, image: Path) -> None:
        self.on_sleep: Callable[[], None] = lambda: None
        self.woke_ns = 0  # when the last sleep_us ended
        self._pico = pico
        self._addresses = _addresses(image)
        self._next_argument: int | None = None
        pico.hook(self._addresses.sleep_us, self._sleep_us)

    def sabotage(self, fault: str) -> None:
        """Make the next sleep_us raise TypeError ("exception") or last for minutes ("hang")."""
        self._next_argument = {"exception": _NONE, "hang": _LONGEST_SLEEP}[fault]

    def watch_allocations(self, on_allocation: Callable[[int], None]) -> None:
        """Report the size of every block that the heap hands out, even if it is freed at once."""
        registers = self._pico.mcu.core.registers
        return_sites: set[int] = set()
        asked: list[int] = []

        def on_return() -> None:
            if asked and (size := asked.pop()) and registers[0]:
                on_allocation(size)

        def on_call() -> None:
            asked[:] = [registers[0]]
            if (site := registers[14] & ~1) not in return_sites:
                return_sites.add(site)
                self._pico.hook(site, on_return)

        self._pico.hook(self._addresses.allocator, on_call)

    def live_bytes(self) -> int:
        """gc.mem_alloc() after gc.collect(). The chip keeps no trace of either.

        Call it from `on_sleep` or while the chip waits for an interrupt: elsewhere the collector
        itself might be running.
        """
        mcu = self._pico.mcu
        core = mcu.core
        names = ("n", "z", "c", "v", "pm", "waiting", "interrupts_updated", "event_registered")
        state = {name: getattr(core, name) for name in names}
        registers, memory = list(core.registers), bytes(mcu.sram)
        core.pm, core.waiting = True, False
        try:
            self._call(self._addresses.collect)
            return self._call(self._addresses.mem_alloc) >> 1  # a small int
        finally:
            mcu.sram[:] = memory
            for index, value in enumerate(registers):
                core.registers[index] = value
            for name, value in state.items():
                setattr(core, name, value)

    def _call(self, address: int) -> int:
        """Runs a C function while the chip's clock stands still."""
        core = self._pico.mcu.core
        registers, execute = core.registers, core.execute_instruction
        registers[14], registers[15] = _RETURN_ADDRESS | 1, address
        while registers[15] != _RETURN_ADDRESS:
            execute()
        return int(registers[0])

    def _sleep_us(self) -> None:
        """sleep_us spins on the timer. Let the time pass without emulating the spinning."""
        self.on_sleep()
        registers = self._pico.mcu.core.registers
        if self._next_argument is not None:
            registers[0], self._next_argument = self._next_argument, None
        argument = registers[0]
        self.woke_ns = self._pico.now_ns + (argument >> 1) * 1000
        if argument & 1 and _CALL_US < argument >> 1 < 1 << 30:
            left_ns = self._pico.idle(((argument >> 1) - _CALL_US) * 1000)
            registers[0] = (round(left_ns / 1000) + _CALL_US) << 1 | 1
