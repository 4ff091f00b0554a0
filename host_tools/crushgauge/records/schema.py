"""The tables of the records database, and how a file is recognised as one."""

APPLICATION_ID = 0x43524748  # "CRGH"
VERSION = 1

# Columns that hold the record's field of the same name.
TEXT_FIELDS = (
    "gauge_name", "part", "lot", "operator", "purpose", "standard", "method", "drawing_method",
    "tool", "tool_kind", "firmware", "settings_version", "verdict", "fault", "parallelism_verdict",
)  # fmt: skip
NUMBER_FIELDS = (
    "time", "clock_trusted", "run", "delta_nm", "outside_diameter_nm", "load_n", "lower_nm",
    "upper_nm", "guard_band_nm", "parallelism_limit_nm", "one_end", "correction_nm", "setting",
    "calibration_version", "crush_height_nm", "warning", "sort_class", "parallelism_nm",
    "peak_load_n", "speed_um_s", "reading_ms", "compression_nm", "block_temperature_mc",
    "shell_temperature_mc", "shell", "trial",
)  # fmt: skip
# Lists of one or two numbers, and their columns.
PAIR_FIELDS = {
    "readings_nm": ("reading_1_nm", "reading_2_nm"),
    "loads_n": ("load_1_n", "load_2_n"),
}
PAIR_COLUMNS = tuple(column for pair in PAIR_FIELDS.values() for column in pair)

_FIELD_COLUMNS = ", ".join(
    [f"{name} TEXT" for name in TEXT_FIELDS]
    # No affinity: a version such as "00123456" must not turn into a number.
    + [name if name == "calibration_version" else f"{name} INTEGER" for name in NUMBER_FIELDS]
    + [f"{name} INTEGER" for name in PAIR_COLUMNS]
)

CREATE = f"""
BEGIN IMMEDIATE;
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {VERSION};
CREATE TABLE IF NOT EXISTS journals (
    id INTEGER PRIMARY KEY,
    gauge_id TEXT NOT NULL,
    identity TEXT NOT NULL,
    name TEXT NOT NULL,
    pulled_sequence INTEGER NOT NULL DEFAULT 0,
    pulled_crc INTEGER,
    segment INTEGER NOT NULL DEFAULT 0,
    segment_offset INTEGER NOT NULL DEFAULT 0,
    contexts TEXT NOT NULL DEFAULT '{{}}',
    UNIQUE (gauge_id, identity)
);
CREATE TABLE IF NOT EXISTS measurements (
    journal_id INTEGER NOT NULL REFERENCES journals,
    sequence INTEGER NOT NULL,
    {_FIELD_COLUMNS},
    extra TEXT,
    suspect INTEGER NOT NULL DEFAULT 0,
    mishandled INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (journal_id, sequence)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS events (
    journal_id INTEGER NOT NULL REFERENCES journals,
    sequence INTEGER NOT NULL,
    kind TEXT NOT NULL,
    time INTEGER,
    part TEXT,
    fields TEXT NOT NULL,
    PRIMARY KEY (journal_id, sequence)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS gaps (
    journal_id INTEGER NOT NULL REFERENCES journals,
    first INTEGER NOT NULL,
    last INTEGER NOT NULL,
    cause TEXT NOT NULL,
    PRIMARY KEY (journal_id, first)
) WITHOUT ROWID;
COMMIT;
"""
