"""The load cell's calibration, step by step."""

from gaugehead.procedures.calibrating import Calibration
from gaugehead.ui import dialogs, guided, numbers
from gaugehead.ui.texts import guided as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

_POINTS = (2, 3, 4, 5)


def calibrate(job: "Job", screen: "Screen") -> None:
    index = dialogs.choose(screen, texts.POINTS, [texts.POINT_COUNT % n for n in _POINTS])
    if index is None:
        return
    job.datum = None  # the block may come off to make room for the reference
    calibration = Calibration(job, _POINTS[index])
    faces = len(job.press.cells)

    def take(done: list[bool]) -> "bool | None":
        point = len(done)
        if not job.press.guide:
            screen.page(texts.PRESSING, texts.HOLDING, texts.HOLDING_HINT)
        calibration.press(point)
        job.press.keys.forget()
        typed: str | None = "0" * len(str(calibration.loads_n[-1] * 3 // 2)) + ".0"
        loads_mn = []
        for face in range(faces):
            prompt = texts.ENTER_REFERENCE + (texts.ON_FACE % (face + 1) if faces > 1 else "")
            typed = typed and dialogs.enter_digits(screen, texts.LOAD_CELL, prompt, typed)
            if not typed:
                return None
            loads_mn.append(int(typed.replace(".", "")) * 100)
        calibration.enter(point, loads_mn)
        return True

    def summary(_: list[bool]) -> str:
        deviations = [numbers.decimal(bp, 2) + " %" for bp in calibration.deviations_bp()]
        return texts.CELL_FOUND % ", ".join(deviations)

    prompt = texts.SET_REGULATOR if job.settings.drive["kind"] == "on-off" else texts.PUT_REFERENCE
    steps = [(prompt % load_n, take) for load_n in calibration.loads_n]
    if guided.lead(job, screen, texts.LOAD_CELL, steps, summary, texts.STORE_HINT):
        calibration.store()
