"""What comes before and between parts: raising the head, setting, and faults."""

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.metrology import profiles
from gaugehead.procedures import conditions, setting, tools
from gaugehead.store import files
from gaugehead.ui import font, numbers, production
from gaugehead.ui.texts import daily as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

_LOW_BATTERY_PERCENT = 10


def attend(gauge: "Gauge", screen: "Screen") -> bool:
    """Show what the gauge needs next, and do it when asked. True once it is ready. Raises Fault."""
    job = gauge.job
    gauge.hardware.signals.clear()
    if not job:
        title, body = texts.NO_SETTINGS, texts.PUSH_SETTINGS
        if gauge.trouble:
            title, body = _fault_text(gauge.trouble)
        screen.ask(title, body, "", ())
    elif job.state() == "not-home":
        if not offer_raise(job, screen, texts.RAISE_HINT, "down"):
            lazy.call("ui.menu", "menu", job, screen)
    elif job.state() == "not-calibrated":
        key = screen.ask(
            texts.NOT_CALIBRATED, texts.CALIBRATE, texts.CALIBRATE_HINT, ("ok", "down")
        )
        lazy.call("ui.menu", "calibrate" if key == "ok" else "menu", job, screen)
    elif job.state() == "not-set":
        if not offer_setting(job, screen, texts.SET_HINT, "down"):
            lazy.call("ui.menu", "menu", job, screen)
    else:
        lot = [texts.LOT % job.choices["lot"]] if job.choices["lot"] else []
        body = "\n".join(_describe(job) + lot + [texts.PUT_SHELL] + _notices(job, screen))
        screen.page(texts.READY, body, texts.MEASURE_HINT)
        gauge.hardware.keys.forget()
        return True
    return False


def say_due(screen: "Screen", reason: str) -> None:
    screen.ask(texts.SETTING_DUE, texts.DUE[reason] + texts.TAKE_OUT, texts.DUE_HINT, ("back",))


def offer_raise(job: "Job", screen: "Screen", hint: str, way_out: str) -> bool:
    if screen.ask(texts.NOT_HOME, texts.RAISE_HEAD, hint, ("ok", way_out)) != "ok":
        return False
    screen.page(texts.RAISING, texts.HANDS_CLEAR, "")
    setting.raise_head(job)
    return True


def offer_setting(job: "Job", screen: "Screen", hint: str, way_out: str) -> bool:
    """The foot switch does not start it: out of habit, that would set on a production shell."""
    tool = tools.current(job, job.part["tool"])
    prompt = (texts.ON_SHELL if conditions.is_shell(tool) else texts.ON_BLOCK) % tool["id"]
    body = "\n".join(_describe(job) + [prompt] + _notices(job, screen))
    if screen.ask(texts.NOT_SET, body, hint, ("ok", way_out)) != "ok":
        return False
    if job.datum:
        # If the tool is refused or the stroke is void, it serves only to find the drift.
        job.datum.expired = "replaced"
    tools.check(job, tool)
    production.announce_stroke(job, screen, texts.SETTING)
    datum = setting.set_gauge(job, tool)
    if datum.drift_nm is not None:
        body = texts.MOVED % numbers.with_unit(datum.drift_nm, job.choices["units"])
        if datum.suspect_parts:
            body += texts.SUSPECT % datum.suspect_parts
            job.gauge.hardware.signals.announce(False)
        else:
            body += texts.NOT_SUSPECT
        screen.ask(texts.DATUM_MOVED, body, texts.CONTINUE_HINT)
    return True


def show_fault(gauge: "Gauge", screen: "Screen", fault: Fault) -> None:
    gauge.hardware.signals.announce(False)
    if gauge.job and fault.code == "exception":
        gauge.job.datum = None
    if not fault.journalled:
        gauge.record("fault", fault=fault.code, detail=fault.detail)
    title, body = _fault_text(fault)
    screen.ask(title, body, texts.CONTINUE_HINT)
    gauge.hardware.signals.clear()


def _fault_text(fault: Fault) -> tuple[str, str]:
    title, remedy = lazy.load("gaugehead.ui.texts.faults").FAULTS[fault.code]
    return title, remedy + ("\n" + fault.detail if fault.detail else "") + "\n[%s]" % fault.code


def _describe(job: "Job") -> list[str]:
    part = job.part
    name = part["name"]
    if not font.has(name):  # only its number in the list tells it from the others
        name = "%d %s" % (job.settings.part_names().index(name) + 1, name)
    return [name, profiles.short_designation(job.standard, job.method, part["outside_diameter_nm"])]


def _notices(job: "Job", screen: "Screen") -> list[str]:
    notices = []
    if job.gauge.clock.now_s() is None:
        notices.append(texts.DATES_UNCHECKED)
    percent = production.journal_percent(job)
    if percent:
        notices.append(texts.JOURNAL_FILLING % min(percent, 99))
    battery = screen.battery_percent()
    if battery is not None and battery <= _LOW_BATTERY_PERCENT:
        notices.append(texts.BATTERY_LOW)
    if files.size("run") >= 0:
        notices.append(texts.RUN_WAITING)
    return notices
