"""The result screen: verdict, large digits and the tolerance bar."""

from gaugehead.ui import numbers
from gaugehead.ui.canvas import COLUMNS, LARGE, MEDIUM, WIDTH
from gaugehead.ui.texts import daily as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.ui.canvas import Canvas

_BAR_ROW = 6
_LOWER_X, _UPPER_X = 20, 107
_NOTE_COLUMN = 9


def draw(canvas: "Canvas", record: "Table", part: "Table", units: str, hint: str) -> None:
    canvas.clear()
    word = texts.VERDICTS[record["verdict"]]
    if record["verdict"] == "pass" and record["parallelism_verdict"] == "fail":
        word = texts.TILTED
    canvas.enlarged(0, word, MEDIUM)
    if record["parallelism_nm"] is not None:
        tilt = numbers.length(record["parallelism_nm"], units)
        labelled = texts.TILT % tilt
        canvas.right(0, labelled if len(labelled) <= COLUMNS - _NOTE_COLUMN else tilt)
    notes = [texts.CLASS % record["sort_class"]] if record["sort_class"] else []
    if record["warning"]:
        notes.append(texts.NEAR_LIMIT)
    canvas.right(1, " ".join(notes + [texts.UNITS[units]]))
    digits = numbers.length(record["crush_height_nm"], units)
    try:
        canvas.enlarged(2, digits, LARGE, True)
    except ValueError:
        canvas.text(2, digits)
    _draw_bar(canvas, record["crush_height_nm"], part)
    canvas.text(7, hint)


def _draw_bar(canvas: "Canvas", height_nm: int, part: "Table") -> None:
    lower_nm, upper_nm, guard_nm = part["lower_nm"], part["upper_nm"], part["guard_band_nm"]

    def x_of(nm: int) -> int:
        x = _LOWER_X + (nm - lower_nm) * (_UPPER_X - _LOWER_X) // (upper_nm - lower_nm)
        return int(max(2, min(WIDTH - 3, x)))

    canvas.fill(_BAR_ROW, 0, WIDTH, 0x08)
    canvas.fill(_BAR_ROW, _LOWER_X, _UPPER_X, 0x22)
    for nm in (part["warn_lower_nm"], part["warn_upper_nm"]):
        if nm is not None:
            canvas.fill(_BAR_ROW, x_of(nm), x_of(nm) + 1, 0x2A)
    for nm in (lower_nm, upper_nm, lower_nm + guard_nm, upper_nm - guard_nm):
        canvas.fill(_BAR_ROW, x_of(nm), x_of(nm) + 1, 0x3E)
    canvas.fill(_BAR_ROW, x_of(height_nm) - 2, x_of(height_nm) + 3, 0x7F)
