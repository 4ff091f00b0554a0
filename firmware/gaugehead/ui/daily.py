"""The operator's round: raise, set, measure, result, fault."""

import gc

from gaugehead import lazy
from gaugehead.faults import Fault
from gaugehead.metrology import profiles
from gaugehead.procedures import measuring, setting, tally, tools
from gaugehead.store import files
from gaugehead.ui import font, numbers, result
from gaugehead.ui.texts import daily as texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table
    from gaugehead.procedures.job import Job
    from gaugehead.ui.screen import Screen

_LOW_BATTERY_PERCENT = 10


def attend(gauge: "Gauge", screen: "Screen") -> None:
    """Show what the gauge needs next, and do it when asked. Raises Fault."""
    job = gauge.job
    gauge.hardware.signals.clear()
    if not job:
        title, body = texts.NO_SETTINGS, texts.PUSH_SETTINGS
        if gauge.trouble:
            title, body = _fault_text(gauge.trouble)
        screen.ask(title, body, "", ())
    elif job.state() == "not-home":
        if not offer_raise(job, screen, texts.RAISE_HINT, "down"):
            _borrow("menu", job, screen)
    elif job.state() == "not-calibrated":
        key = screen.ask(
            texts.NOT_CALIBRATED, texts.CALIBRATE, texts.CALIBRATE_HINT, ("ok", "down")
        )
        _borrow("calibrate" if key == "ok" else "menu", job, screen)
    elif job.state() == "not-set":
        if not offer_setting(job, screen, texts.SET_HINT, "down"):
            _borrow("menu", job, screen)
    else:
        _produce(job, screen)


def offer_raise(job: "Job", screen: "Screen", hint: str, way_out: str) -> bool:
    if screen.ask(texts.NOT_HOME, texts.RAISE_HEAD, hint, ("ok", way_out)) != "ok":
        return False
    screen.page(texts.RAISING, texts.HANDS_CLEAR, "")
    job.raise_head()
    return True


def offer_setting(job: "Job", screen: "Screen", hint: str, way_out: str) -> bool:
    """The foot switch does not start it: out of habit, that would set on a production shell."""
    tool = tools.current(job, job.part["tool"])
    prompt = (texts.ON_SHELL if setting.is_shell(tool) else texts.ON_BLOCK) % tool["id"]
    body = "\n".join(_describe(job) + [prompt] + _notices(job, screen))
    if screen.ask(texts.NOT_SET, body, hint, ("ok", way_out)) != "ok":
        return False
    if job.datum:
        # If the tool is refused or the stroke is void, it serves only to find the drift.
        job.datum.expired = "replaced"
    tools.check(job, tool)
    announce_stroke(job, screen, texts.SETTING)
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


def announce_stroke(job: "Job", screen: "Screen", title: str) -> None:
    job.gauge.hardware.signals.clear()
    screen.link.release()
    if not job.press.guide:
        screen.page(title, texts.HANDS_CLEAR, texts.STOP_HINT)
    job.keep_tally_if_due()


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
    loaded = lazy.loaded()
    title, remedy = lazy.load("gaugehead.ui.texts.faults").FAULTS[fault.code]
    lazy.release(loaded)
    return title, remedy + ("\n" + fault.detail if fault.detail else "") + "\n[%s]" % fault.code


def _borrow(name: str, job: "Job", screen: "Screen") -> None:
    loaded = lazy.loaded()
    try:
        getattr(lazy.load("gaugehead.ui.menu"), name)(job, screen)
    finally:
        lazy.release(loaded)


def _describe(job: "Job") -> list[str]:
    part = job.part
    name = part["name"]
    if not font.has(name):  # only its number in the list tells it from the others
        name = "%d %s" % (job.settings.part_names().index(name) + 1, name)
    return [name, profiles.short_designation(job.standard, job.method, part["outside_diameter_nm"])]


def _journal_percent(job: "Job") -> int:
    """How full the journal is, once that is worth a warning; otherwise 0."""
    journal = job.gauge.journal
    used_bp = 0 if journal.overwrite else journal.used_bp()
    return used_bp // 100 if used_bp >= job.settings.checks["journal_warn_bp"] else 0


def _notices(job: "Job", screen: "Screen") -> list[str]:
    notices = []
    if job.gauge.clock.now_s() is None:
        notices.append(texts.DATES_UNCHECKED)
    percent = _journal_percent(job)
    if percent:
        notices.append(texts.JOURNAL_FILLING % min(percent, 99))
    battery = screen.battery_percent()
    if battery is not None and battery <= _LOW_BATTERY_PERCENT:
        notices.append(texts.BATTERY_LOW)
    if files.size("run") >= 0:
        notices.append(texts.RUN_WAITING)
    return notices


def _produce(job: "Job", screen: "Screen") -> None:
    datum = job.datum
    assert datum
    lot = [texts.LOT % job.choices["lot"]] if job.choices["lot"] else []
    body = "\n".join(_describe(job) + lot + [texts.PUT_SHELL] + _notices(job, screen))
    screen.page(texts.READY, body, texts.MEASURE_HINT)
    showing_result = False
    while True:
        job.press.keys.forget()
        gc.collect()
        key = None
        while key not in ("ok", "foot", "down", "back"):
            key = screen.key(1000)
            # A result stays until the next key, even when it was the last that the setting allows.
            reason = datum.expiry(job) if key or not showing_result else None
            if reason:
                job.gauge.hardware.signals.clear()
                body = texts.DUE[reason] + texts.TAKE_OUT
                screen.ask(texts.SETTING_DUE, body, texts.DUE_HINT, ("back",))
                return
        if key not in ("ok", "foot"):
            job.gauge.hardware.signals.clear()
            if key == "down":
                _borrow("menu", job, screen)
            return
        announce_stroke(job, screen, texts.MEASURING)
        _show_result(job, screen, measuring.measure(job, datum))
        showing_result = True


def _show_result(job: "Job", screen: "Screen", record: "Table") -> None:
    hint = texts.JOURNAL_HINT if _journal_percent(job) else texts.MEASURE_HINT
    result.draw(screen.canvas, record, job.part, job.choices["units"], hint)
    screen.show()
    job.gauge.hardware.signals.announce(tally.is_accepted(record))
