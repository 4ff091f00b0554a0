"""Made-up journal records, and databases that hold them."""

from crushgauge.records.database import open_database

START = 1_773_921_600  # 2026-03-19 12:00 UTC
AWKWARD_NAMES = [
    "=1+1", "<script>", "Вкладыш №5", "轴瓦", 'a "b", c;d', "O'Neil", "@SUM(A1)", "-2+3", "'=x",
    "[red]x[/red]", "#N/A", "<r>&</r>", "{{ 1 + 1 }}", "5 %s \\n",
]  # fmt: skip

_STROKE = {
    "kind": "measurement", "time": START, "clock_trusted": True, "gauge_name": "Line 1",
    "part": "Main 54", "lot": "L1", "operator": "Shift A", "purpose": "production",
    "standard": "gbt-7308.3", "method": "A", "drawing_method": "A",
    "outside_diameter_nm": 54_521_000, "load_n": 5800, "lower_nm": 30_000, "upper_nm": 70_000,
    "guard_band_nm": 0, "tool": "MB-54", "tool_kind": "master-block", "correction_nm": -12_345,
    "setting": 1, "firmware": "0.1.0", "settings_version": "00123456",
    "calibration_version": "5d1e90ab", "warning": False, "loads_n": [5790], "peak_load_n": 5811,
    "speed_um_s": 10_020, "reading_ms": 240, "compression_nm": 171_200,
    "block_temperature_mc": 20_125, "shell_temperature_mc": 20_500,
}  # fmt: skip


def stroke(height_um, **fields):
    """A measurement, or a void stroke if the height is None."""
    record = _STROKE | fields
    if height_um is None:
        return record | {"verdict": "void", "fault": "no-part"} | fields
    nm = round(height_um * 1000)
    verdict = "low" if nm < record["lower_nm"] else "high" if nm > record["upper_nm"] else "pass"
    return record | {"crush_height_nm": nm, "readings_nm": [nm], "verdict": verdict} | fields


def fill(path, records, gauge_id="e661aa01", name="Line 1", gaps=()):
    """Add one gauge's journal. Sequences count from 1 and step over the gaps."""

    def numbered():
        sequence = 0
        for record in records:
            sequence += 1
            for first, last, _ in gaps:
                sequence = last + 1 if sequence == first else sequence
            yield record | {"sequence": sequence}

    with open_database(path, create=True) as database:
        journal = database.journal_id(gauge_id, gauge_id[::-1], name)
        database.add(journal, numbered())
        for gap in gaps:
            database.connection.execute("INSERT INTO gaps VALUES (?, ?, ?, ?)", (journal, *gap))
    return path
