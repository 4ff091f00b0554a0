"""The PIO programs: 14 instructions in block 0, and at most 20 in block 1.

Each one waits on a pin or a FIFO when it has nothing to do.
"""

# The assembler supplies the instruction names while it runs a program's function.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, untyped-decorator, call-overload"

from rp2 import PIO, asm_pio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


@asm_pio(autopush=True)
def count_a_edges() -> None:
    """X counts the edges of A (the input pin), up or down by the level of B (the jump pin).

    Adding goes through Y, so that X is a valid count whenever it is sampled.
    """
    label("a_low")
    wait(1, pin, 0)
    jmp(pin, "rose_back")
    mov(y, invert(x))
    jmp(y_dec, "rose_on")
    label("rose_on")
    mov(x, invert(y))
    jmp("a_high")
    label("rose_back")
    jmp(x_dec, "a_high")
    label("a_high")
    wait(0, pin, 0)
    jmp(pin, "fell_on")
    jmp(x_dec, "a_low")
    jmp("a_low")
    label("fell_on")
    mov(y, invert(x))
    jmp(y_dec, "added")
    label("added")
    mov(x, invert(y))


@asm_pio(autopush=True, push_thresh=13, in_shiftdir=PIO.SHIFT_RIGHT)
def clocked_bits() -> None:
    """Shift in the data (the jump pin) 10 cycles after the clock (the input pin) falls."""
    wait(1, pin, 0)[9]  # lets an open-drain edge finish rising
    wait(0, pin, 0)[9]
    set(x, 1)
    jmp(pin, "shift")
    set(x, 0)
    label("shift")
    in_(x, 1)


def _step_batches(idle: int) -> "Any":
    """Each FIFO word is one batch: pulses less one in 10 bits, then the period less 9 cycles."""

    @asm_pio(set_init=PIO.OUT_HIGH if idle else PIO.OUT_LOW, out_shiftdir=PIO.SHIFT_RIGHT)
    def program() -> None:
        pull()
        out(y, 10)
        label("pulse")
        set(pins, 1 - idle)[4]
        set(pins, idle)
        mov(x, osr)
        label("pause")
        jmp(x_dec, "pause")
        jmp(y_dec, "pulse")

    return program


STEP_BATCHES = (_step_batches(0), _step_batches(1))  # by the line's idle level
