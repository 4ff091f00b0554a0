"""Checks each part of the gauge in commissioning order, with the press still."""

from time import sleep_us, ticks_diff, ticks_ms

from gaugehead.drivers.keys import NAMES
from gaugehead.faults import Fault
from gaugehead.metrology import limits, proving
from gaugehead.store import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugehead.interfaces import Probe, Table
    from gaugehead.press.cell import Cell
    from gaugehead.procedures.job import Job

    # What was found, and the key of its remedy in ui.texts.selftest if that is wrong.
    Finding = tuple[str, str | None]

_SAMPLING_MS = 1000
_PROBE_PATIENCE_MS = 5000
_RATE_PERCENT = 10
_NOISES_IN_BAND = 6
_PROBE_NOISE_NM = 600  # twice clause 9.6's deviation, which so few readings cannot prove


def checks(job: "Job") -> "list[tuple[str, Callable[[], Finding]]]":
    """Each check's name, and the function that makes it."""
    hardware, press, settings = job.gauge.hardware, job.press, job.settings
    found: list[tuple[str, Callable[[], Finding]]] = [
        ("storage", lambda: _storage(job)),
        ("screen", lambda: _present(hardware.display.answering, "screen")),
        ("keys", lambda: _keys(job)),
    ]

    def add(name: str, check: "Callable[..., Finding]", *args: object) -> None:
        found.append((name, lambda: check(job, *args)))

    for line, code in press.stops:
        add(code.split("-")[0], _stop, line.is_active, code.split("-")[0])
    if press.drive.powered and settings.drive["kind"] != "on-off":
        add("drive", _drive)
    for cell, entry in zip(press.cells, settings.cells):
        add(entry["connector"], _cell, cell, entry)
    for role, probes in (("crush", press.probes), ("parallelism", press.tilts)):
        for probe, entry in zip(probes, [e for e in settings.probes if e["role"] == role]):
            add(entry["connector"], _probe, probe, entry)
    for entry in settings.thermometers:
        add(entry["place"] + " thermometer", _thermometer, entry)
    add("clock", _clock)
    if settings.panel["battery"]:
        add("battery", _battery)
    add("calibration", _calibration)
    return found


def _present(answers: bool, remedy: str) -> "Finding":
    return ("answers", None) if answers else ("silent", remedy)


def _storage(job: "Job") -> "Finding":
    try:
        files.save("probe", ticks_ms())
        files.load("probe")
        files.remove("probe")
    except (OSError, files.Damaged):
        return "cannot be written", "storage"
    journal = job.gauge.journal
    found = "%d%% full" % (journal.used_bp() // 100)
    return found, "journal" if journal.is_full() else None


def _keys(job: "Job") -> "Finding":
    expander = job.gauge.hardware.expander
    if expander and not expander.start():
        return "expander silent", "expander"
    began_ms, held = ticks_ms(), job.press.keys.held()
    # The key that started the test may still be down.
    while held and ticks_diff(ticks_ms(), began_ms) < _SAMPLING_MS:
        sleep_us(5000)
        held &= job.press.keys.held()
    names = [name for bit, name in enumerate(NAMES) if held >> bit & 1]
    return (", ".join(names) + " held", "keys") if names else ("none stuck", None)


def _stop(job: "Job", is_open: "Callable[[], bool]", name: str) -> "Finding":
    return ("open", name) if is_open() else ("closed", None)


def _drive(job: "Job") -> "Finding":
    sound = job.press.drive.is_sound()
    if job.settings.drive["kind"] == "stepper":
        return ("at home", None) if sound else ("home switch not made", "home")
    return _present(sound, "dac")


def _spread(values: list[int]) -> int:
    offsets = [value - values[0] for value in values]
    return proving.deviation_nm(len(offsets), sum(offsets), sum([x * x for x in offsets]))


def _cell(job: "Job", cell: "Cell", entry: "Table") -> "Finding":
    converter, kind = cell.converter, entry["converter"]
    if not converter.start():
        return "silent", kind
    samples: list[int] = []
    began_ms = ticks_ms()
    while ticks_diff(ticks_ms(), began_ms) < _SAMPLING_MS:
        counts = converter.read()
        if counts is None:
            sleep_us(converter.period_us >> 3)
        else:
            samples.append(counts)
    if len(samples) < 3:
        return "silent", kind
    if max([abs(counts) for counts in samples]) >= 0x7FFFFF:
        return "saturated", "bridge"
    rate_hz = len(samples) * 1000 // _SAMPLING_MS
    noise_mn, zero_mn = [cell.nameplate.load_mn(c) for c in (_spread(samples), samples[-1])]
    text = "%d/s, noise %d mN, at rest %d N" % (rate_hz, noise_mn, zero_mn // 1000)
    load_n = job.part["load_n"]
    if min(samples) == max(samples):
        return "frozen", kind
    if abs(rate_hz - entry["rate_hz"]) * 100 > _RATE_PERCENT * entry["rate_hz"] + 200:
        return text, "rate"
    if noise_mn * _NOISES_IN_BAND > load_n * limits.load_tolerance_bp(load_n) // 10:
        return text, "noise"
    return text, "zero" if abs(zero_mn) > entry["capacity_n"] * 50 else None


def _probe(job: "Job", probe: "Probe", entry: "Table") -> "Finding":
    probe.restart()
    readings_nm: list[int] = []
    began_ms = ticks_ms()
    waited_ms = 0
    while waited_ms < (_SAMPLING_MS if len(readings_nm) > 2 else _PROBE_PATIENCE_MS):
        job.gauge.feed()
        if probe.poll():
            readings_nm.append(probe.position_nm)
        sleep_us(10_000 if probe.counting else 2000)
        waited_ms = ticks_diff(ticks_ms(), began_ms)
    probe.rest()
    if len(readings_nm) < 2:
        return probe.problem or "silent", "indicator" if probe.problem else entry["kind"]
    noise_nm = _spread(readings_nm)
    text = "%d/s, noise %d nm" % (len(readings_nm) * 1000 // waited_ms, noise_nm)
    if probe.counting:
        # At rest a counter cannot tell a sound probe from none.
        text = "noise %d nm; move it in Live readings" % noise_nm
    return text, "vibration" if noise_nm > _PROBE_NOISE_NM + entry["step_nm"] // 2 else None


def _thermometer(job: "Job", entry: "Table") -> "Finding":
    for _ in range(20):  # its first result takes up to a second
        try:
            tenths = ((job.temperature_mc(entry["place"]) or 0) + 50) // 100
            return "%s%d.%d °C" % ("-" * (tenths < 0), abs(tenths) // 10, abs(tenths) % 10), None
        except Fault:
            sleep_us(100_000)
    return "silent", entry["kind"]


def _clock(job: "Job") -> "Finding":
    clock = job.gauge.clock
    try:
        now_s = clock.chip.read_s() if clock.chip else clock.now_s()
    except OSError:
        return "silent", "ds3231"
    return ("not set", "clock") if now_s is None else ("set", None)


def _battery(job: "Job") -> "Finding":
    level_mv = job.gauge.hardware.battery_mv() or 0
    empty = level_mv < job.settings.panel["battery_empty_mv"]
    return "%d mV" % level_mv, "battery" if empty else None


def _calibration(job: "Job") -> "Finding":
    if job.is_calibrated():
        return str(job.calibration_version), None
    return "below this part's load" if job.scales else "none", "calibration"
