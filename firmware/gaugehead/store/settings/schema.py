"""Every key of a gauge file: its type, default and allowed values.

A key is (name, type, default, allowed, only). The name's ending gives the unit. Defaults and ranges
are in stored units (see `values.UNITS`). A default may be a function of the keys above it. `only`
is None, or (key, values...) for a key that applies just to entries with one of those values.
"""

from gaugehead.metrology.limits import APPROACH_UM_S, LARGEST_DIAMETER_NM
from gaugehead.metrology.profiles import GB, STANDARDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Key = tuple[str, str, Any, Any, Any]

FORMAT = 1
REQUIRED = "?"
LONGEST_NAME = 40
MOST_EDGES = 8

NUMBER = "number"
LIMIT = "limit"  # a number in steps of 0.1 µm, as results are
EDGES = "edges"  # a list of limits
ADDRESS = "address"
FLAG = "flag"
CHOICE = "choice"
NAME = "name"
PIN = "pin"
DATE = "date"

# How many entries a section may have, where that is not exactly one.
COUNTS = {
    "cells": (1, 2),
    "probes": (1, 4),
    "thermometers": (0, 2),
    "lots": (0, 100),
    "operators": (0, 100),
    "tools": (1, 100),
    "parts": (1, 100),
}
# These are lists under [gauge] in the file, and travel as a table for each name.
NAME_LISTS = ("lots", "operators")

_UM = 1000
_MM = 1000000
_METHODS = ("A", "B")
_DIAMETER = (10 * _MM, LARGEST_DIAMETER_NM)
_WIDTH = (_MM, 500 * _MM)
_LOAD = (100, 200000)
_HEIGHT = (-2000 * _UM, 2000 * _UM)
_STEPPER = ("kind", "stepper")
_VALVE = ("kind", "proportional")
_SERVO = ("kind", "stepper", "proportional")
_PARALLELISM = ("role", "parallelism")
_NAME_ONLY = (("name", NAME, REQUIRED, None, None),)

KEYS: "dict[str, tuple[Key, ...]]" = {
    "gauge": (
        ("name", NAME, REQUIRED, None, None),
        ("board", NAME, REQUIRED, None, None),
        ("method", CHOICE, REQUIRED, _METHODS, None),
        ("standard", CHOICE, GB, STANDARDS, None),
        ("units", CHOICE, "um", ("um", "mm", "inch"), None),
        ("pin", PIN, "", None, None),
        ("usb_motion", FLAG, False, None, None),
        ("journal_full", CHOICE, "refuse", ("refuse", "overwrite"), None),
    ),
    "panel": (
        ("connector", NAME, REQUIRED, None, None),
        ("display", CHOICE, "ssd1306", ("ssd1306", "sh1106"), None),
        ("display_address", ADDRESS, 0x3C, (0x3C, 0x3D), None),
        ("foot_switch", FLAG, False, None, None),
        ("lamps", FLAG, False, None, None),
        ("buzzer", FLAG, False, None, None),
        ("clock", CHOICE, "none", ("ds3231", "none"), None),
        ("battery", FLAG, False, None, None),
        ("battery_empty_mv", NUMBER, 3300, (1000, 30000), None),
        ("battery_full_mv", NUMBER, 4200, (1000, 30000), None),
        ("dim_after_s", NUMBER, 0, (0, 3600), None),
    ),
    "drive": (
        ("kind", CHOICE, REQUIRED, ("stepper", "proportional", "on-off", "hand"), None),
        ("guard", FLAG, True, None, None),
        ("timeout_s", NUMBER, lambda e: 60 if e["kind"] == "hand" else 10, (2, 300), None),
        ("approach_mm_s", NUMBER, REQUIRED, APPROACH_UM_S, _SERVO),
        ("return_mm_s", NUMBER, REQUIRED, (1000, 50000), _SERVO),
        ("travel_mm", NUMBER, REQUIRED, (_MM, 100 * _MM), _SERVO),
        ("stiffness_max_n_mm", NUMBER, REQUIRED, (100, 1000000), _SERVO),
        ("steps_per_mm", NUMBER, REQUIRED, (20, 20000), _STEPPER),
        ("acceleration_mm_s2", NUMBER, REQUIRED, (10000, 5000000), _STEPPER),
        ("enable_delay_ms", NUMBER, 5, (0, 1000), _STEPPER),
        ("dac", CHOICE, REQUIRED, ("mcp4725", "gp8403"), _VALVE),
        ("dac_address", ADDRESS, REQUIRED, (0x58, 0x67), _VALVE),
        ("full_speed_mm_s", NUMBER, REQUIRED, (8000, 100000), _VALVE),
        ("dead_band_mm_s", NUMBER, REQUIRED, (0, 30000), _VALVE),
        ("lag_ms", NUMBER, REQUIRED, (1, 500), _VALVE),
        ("reverse", FLAG, False, None, _VALVE),
    ),
    "pads": (
        ("width_mm", NUMBER, 10 * _MM, (_MM, 200 * _MM), None),
        ("carbide", FLAG, False, None, None),
        ("stop_lift_um", NUMBER, 0, (0, 100 * _UM), None),
    ),
    "checks": (
        ("temperature_difference_k", NUMBER, 2000, (100, 50000), None),
        ("set_after_parts", NUMBER, 500, (0, 1000000), None),
        ("set_after_min", NUMBER, 480, (0, 7200), None),
        ("set_after_drift_k", NUMBER, 2000, (0, 50000), None),
        ("datum_drift_um", NUMBER, 2 * _UM, (100, 100 * _UM), None),
        ("compression_check_percent", NUMBER, 1000, (100, 5000), None),
        ("journal_warn_percent", NUMBER, 8000, (100, 9500), None),
    ),
    "cells": (
        ("connector", NAME, REQUIRED, None, None),
        ("converter", CHOICE, REQUIRED, ("ads1220", "hx711"), None),
        ("rate_hz", NUMBER, REQUIRED, (10, 2000), None),
        ("capacity_n", NUMBER, REQUIRED, (200, 500000), None),
        ("sensitivity_mv_v", NUMBER, REQUIRED, (200, 20000), None),
        ("excitation_mv", NUMBER, 5000, (2300, 5500), None),
    ),
    "probes": (
        ("role", CHOICE, REQUIRED, ("crush", "parallelism"), None),
        ("connector", NAME, REQUIRED, None, None),
        ("kind", CHOICE, REQUIRED, ("quadrature", "digimatic", "opto"), None),
        ("step_um", NUMBER, REQUIRED, (10, _UM), None),
        ("reverse", FLAG, False, None, None),
        ("unit", CHOICE, "mm", ("mm", "inch", "um"), ("kind", "opto")),
        ("lever_mm", NUMBER, REQUIRED, (_MM, 1000 * _MM), _PARALLELISM),
        ("one_end", FLAG, False, None, _PARALLELISM),
    ),
    "thermometers": (
        ("place", CHOICE, REQUIRED, ("block", "shell"), None),
        ("kind", CHOICE, REQUIRED, ("tmp117", "ds18b20"), None),
        ("address", ADDRESS, REQUIRED, (0x48, 0x4B), ("kind", "tmp117")),
    ),
    "lots": _NAME_ONLY,
    "operators": _NAME_ONLY,
    "tools": (
        ("id", NAME, REQUIRED, None, None),
        (
            "kind",
            CHOICE,
            REQUIRED,
            ("master-block", "series-block", "master-shell", "comparison-shell"),
            None,
        ),
        ("diameter_mm", NUMBER, REQUIRED, _DIAMETER, None),
        ("method", CHOICE, REQUIRED, _METHODS, None),
        ("load_n", NUMBER, REQUIRED, _LOAD, None),
        ("correction_um", NUMBER, None, _HEIGHT, None),
        ("correction_new_um", NUMBER, lambda e: e["correction_nm"], _HEIGHT, None),
        ("due", DATE, None, None, None),
        ("interval_days", NUMBER, 365, (1, 3650), None),
        ("depth_mm", NUMBER, lambda e: e["diameter_nm"] // 2, (4 * _MM, 260 * _MM), None),
        ("width_mm", NUMBER, None, _WIDTH, None),
        ("block", NAME, None, None, ("kind", "master-shell", "comparison-shell")),
    ),
    "parts": (
        ("name", NAME, REQUIRED, None, None),
        ("diameter_mm", NUMBER, REQUIRED, _DIAMETER, None),
        ("outside_diameter_mm", NUMBER, lambda e: e["diameter_nm"], _DIAMETER, None),
        ("wall_mm", NUMBER, REQUIRED, (300 * _UM, 30 * _MM), None),
        ("width_mm", NUMBER, REQUIRED, _WIDTH, None),
        ("load_n", NUMBER, REQUIRED, _LOAD, None),
        ("lower_um", LIMIT, REQUIRED, _HEIGHT, None),
        ("upper_um", LIMIT, REQUIRED, _HEIGHT, None),
        ("method", CHOICE, None, _METHODS, None),  # the validator fills in the gauge's
        ("delta_um", NUMBER, None, (-200 * _UM, 200 * _UM), None),
        ("tool", NAME, REQUIRED, None, None),
        (
            "section_mm2",
            NUMBER,
            lambda e: e["wall_nm"] * e["width_nm"] // _MM,
            (100000, 15000 * _MM),
            None,
        ),
        ("compression_window_percent", NUMBER, 1500, (100, 9000), None),
        ("parallelism_um", LIMIT, None, (100, 500 * _UM), None),
        ("warn_lower_um", LIMIT, None, _HEIGHT, None),
        ("warn_upper_um", LIMIT, None, _HEIGHT, None),
        ("guard_band_um", LIMIT, 0, (0, 100 * _UM), None),
        ("class_edges_um", EDGES, lambda e: [], _HEIGHT, None),
    ),
}
