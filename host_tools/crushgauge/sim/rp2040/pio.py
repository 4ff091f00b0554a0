"""Runs a PIO block by the clock instead of after every CPU instruction.

rp2040py steps PIO only while the CPU executes. Here it also runs during a sleep, a bus transfer
or a flash erase, as on the chip, and costs nothing while its state machines wait.
"""

from typing import Any

CYCLE_NS = 8
_NEVER = 1 << 62
_AHEAD = 16 << 8  # instructions this near, in 1/256 cycles, do not get an alarm of their own
_JMP_X_DEC = 0x0040


class PacedPio:
    """Stands on the bus in place of the block, to see every access."""

    def __init__(self, block: Any, clock: Any) -> None:
        self._block = block
        self._clock = clock
        self._alarm = clock.create_alarm(self.run_due)

    def read_uint32(self, offset: int) -> int:
        self.catch_up()
        value: int = self._block.read_uint32(offset)
        self.run_due()
        return value

    def write_uint32_atomic(self, offset: int, value: int, atomic_type: int) -> None:
        self.catch_up()
        self._block.write_uint32_atomic(offset, value, atomic_type)
        self._block.stopped = True  # only keeps the CPU's loop from stepping it too
        self._block.check_changed_pins()
        self.run_due()

    def catch_up(self) -> None:
        """Call before anything that may wake a state machine, and `run_due` after it."""
        self._block.cycle_fp = int(self._clock.nanos) * 256 // CYCLE_NS

    def run_due(self) -> None:
        block = self._block
        due = block.next_due_fp
        if due == _NEVER:
            return
        now = int(self._clock.nanos) * 256 // CYCLE_NS
        while due <= now + _AHEAD:
            block.cycle_fp = due
            block.advance(0)
            due = block.next_due_fp
            if now + _AHEAD < due < _NEVER:
                due = self._skip_delay_loops()
        if due != _NEVER:
            self._alarm.schedule((due - now) * CYCLE_NS / 256)

    def _skip_delay_loops(self) -> int:
        """A jump to itself that counts X down does nothing but take X cycles."""
        block = self._block
        for machine in block.machines:
            if machine.x and block.instructions[machine.pc] == _JMP_X_DEC | machine.pc:
                machine.next_due_fp += machine.x * machine.div_fp
                machine.x = 0
                block.recompute_due()
        due: int = block.next_due_fp
        return due
