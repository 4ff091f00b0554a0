"""Draws a rig's wires as SVG: the board on the left, the devices on the right."""

from collections.abc import Iterator
from html import escape
from itertools import groupby

from wiring_list import Wire

_ROW, _GAP, _TOP = 20, 12, 46
_BOARD_X, _PIN_X, _BETWEEN_X, _DEVICE_X, _WIDTH = 12, 172, 372, 490, 850
_RAIL_COLOURS = ("#0b6bcb", "#b35900", "#1a7f37", "#8250df", "#cf222e")
_INK = "#24292f"
_LEGEND = (
    "Wires join only at dots. A resistor to 3.3 V or to ground branches off at the pin. "
    "Supplies and grounds are not drawn."
)


def _text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y + 4:g}"{style}>{escape(words)}</text>'


def _box(x: int, right: int, rows: list[int], title: str, title_x: int, anchor: str) -> list[str]:
    top, height = rows[0] - _ROW // 2 - 2, rows[-1] - rows[0] + _ROW + 4
    return [
        f'<rect x="{x}" y="{top}" width="{right - x}" height="{height}" rx="4" fill="#f3f5f7" '
        f'stroke="{_INK}"/>',
        _text(title_x, top + height / 2, title, f' font-weight="bold" text-anchor="{anchor}"'),
    ]


def _wire_shapes(placed: list[tuple[int, Wire]]) -> Iterator[str]:
    rows: dict[str, list[int]] = {}
    for y, wire in placed:
        rows.setdefault(wire.pin, []).append(y)
    shared = [pin for pin in rows if len(rows[pin]) > 1]
    for y, wire in placed:
        first, *_, last = rows[wire.pin] * 2
        colour, start = _INK, _PIN_X
        if wire.pin in shared:
            lane = shared.index(wire.pin)
            colour, rail = _RAIL_COLOURS[lane % len(_RAIL_COLOURS)], _PIN_X + 16 + 14 * lane
            yield f'<circle cx="{rail}" cy="{y}" r="3" fill="{colour}"/>'
            if y == first:
                yield f'<path d="M{rail} {first}V{last}" stroke="{colour}"/>'
            else:
                start = rail
        yield f'<path d="M{start} {y}H{_DEVICE_X}" stroke="{colour}"/>'
        if y == first:
            yield _text(_PIN_X - 6, y, wire.pin, ' text-anchor="end"')
        yield _text(_DEVICE_X + 6, y, wire.terminal)
        if wire.between:
            half = 8 + 3 * len(wire.between)
            yield (
                f'<rect x="{_BETWEEN_X - half}" y="{y - 8}" width="{2 * half}" height="16" rx="8" '
                f'fill="#fff8dc" stroke="#b8a44f"/>'
            )
            yield _text(_BETWEEN_X, y, wire.between, ' font-size="11" text-anchor="middle"')


def draw(title: str, board_name: str, wires: list[Wire]) -> str:
    boxes: list[str] = []
    placed: list[tuple[int, Wire]] = []
    y = _TOP
    for on_expander, from_source in groupby(wires, lambda wire: wire.on_expander):
        first = len(placed)
        for device, terminals in groupby(from_source, lambda wire: wire.device):
            here = [(y + _ROW * row, wire) for row, wire in enumerate(terminals)]
            rows = [row for row, _ in here]
            boxes += _box(_DEVICE_X, _WIDTH - 12, rows, device, _WIDTH - 20, "end")
            placed += here
            y += _ROW * len(here) + _GAP
        source = "MCP23017" if on_expander else board_name
        rows = [row for row, _ in placed[first:]]
        boxes += _box(_BOARD_X, _PIN_X, rows, source, _BOARD_X + 8, "start")
        y += _GAP
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{y}" '
        f'viewBox="0 0 {_WIDTH} {y}" font-family="sans-serif" font-size="12" fill="{_INK}">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{_WIDTH}" height="{y}" fill="#fff"/>',
        _text(_BOARD_X, 16, title, ' font-size="15" font-weight="bold"'),
        *boxes,
        *_wire_shapes(placed),
        _text(_BOARD_X, y - 16, _LEGEND),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
