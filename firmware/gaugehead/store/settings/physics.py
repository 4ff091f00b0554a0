"""Whether the machine described can hold a load's band and stop in time."""

from gaugehead.drivers.converter_rates import ADS1220, HX711
from gaugehead.margins import (
    HARD_LIMIT_BP,
    HARDEST_BRAKING_PERCENT,
    PLANNED_BRAKING_PERCENT,
    SILENT_CONVERSIONS,
)
from gaugehead.metrology.limits import load_tolerance_bp
from gaugehead.store.settings.values import decimal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Entry = dict[str, Any]

CELL_REACH_PERCENT = 110
REACTION_US = 5000
CELL_OFFSET_PERCENT = 2
NOISE_SIGMAS = 6  # so that +/- 3 sigma takes at most half of the band

# Converter -> (input range in uV/V at gain 128, conversions until a load step shows in full).
_CONVERTERS = {"ads1220": (7812, 1), "hx711": (3906, 4)}
# Steps: 5 us high and low suits every common driver; an ESP32 queues 32 pulses for each 2 ms.
# Edges: an ESP32 must serve its 16-bit counter's overflow in time.
_STEP_RATE_HZ = {"rp2040": 100000, "rp2350": 100000, "esp32": 16000}
_EDGE_RATE_HZ = {"rp2040": 1000000, "rp2350": 1000000, "esp32": 250000}


def rates_hz(converter: str) -> list[int]:
    return sorted(ADS1220 if converter == "ads1220" else HX711)


def _fastest(drive: "Entry") -> tuple[str, int]:
    if drive["return_um_s"] > drive["approach_um_s"]:
        return "return_mm_s", drive["return_um_s"]
    return "approach_mm_s", drive["approach_um_s"]


def step_rate_problem(drive: "Entry", chip: str) -> "str | None":
    if drive["kind"] != "stepper":
        return None
    key, speed_um_s = _fastest(drive)
    rate_hz, most_hz = speed_um_s * drive["steps_per_mm"] // 1000, _STEP_RATE_HZ[chip]
    if rate_hz <= most_hz:
        return None
    return (
        "steps_per_mm = %d at %s = %s is %d steps a second; allowed: up to %d on an %s. "
        "Use fewer microsteps or a lower speed"
    ) % (drive["steps_per_mm"], key, decimal(speed_um_s, 3), rate_hz, most_hz, chip)


def edge_rate_problem(drive: "Entry", probe: "Entry", chip: str) -> "str | None":
    if probe["kind"] != "quadrature" or drive["approach_um_s"] is None:
        return None
    key, speed_um_s = _fastest(drive)
    rate_hz, most_hz = speed_um_s * 1000 // probe["step_nm"], _EDGE_RATE_HZ[chip]
    if rate_hz <= most_hz:
        return None
    return (
        "step_um = %s at %s = %s is %d edges a second; allowed: up to %d on an %s. "
        "Use a coarser step or a lower speed"
    ) % (decimal(probe["step_nm"], 3), key, decimal(speed_um_s, 3), rate_hz, most_hz, chip)


def capacity_problem(load_n: int, cell: "Entry") -> "str | None":
    most_n = cell["capacity_n"] * 100 // CELL_REACH_PERCENT
    if load_n <= most_n:
        return None
    return (
        "load_n = %d is beyond the cell, which has capacity_n = %d and must reach %d %% of the "
        "load; allowed: 100 to %d"
    ) % (load_n, cell["capacity_n"], CELL_REACH_PERCENT, most_n)


def _stopping_um(drive: "Entry", cell: "Entry", conversions: int, braking_percent: int) -> int:
    """The head's travel from a change in load until it stands, from the approach speed."""
    speed_um_s: int = drive["approach_um_s"]
    conversions += _CONVERTERS[cell["converter"]][1] - 1
    blind_us: int = conversions * 1000000 // cell["rate_hz"] + REACTION_US
    if drive["kind"] == "stepper":
        braking_um = speed_um_s**2 * 50 // (drive["acceleration_um_s2"] * braking_percent)
    else:
        braking_um = speed_um_s * drive["lag_ms"] // 1000
    return speed_um_s * blind_us // 1000000 + int(braking_um)


def _drive_problems(load_n: int, band_mn: int, drive: "Entry", cell: "Entry") -> "Iterator[str]":
    stiffness = drive["stiffness_max_n_mm"]
    for percent, need_um in (
        (100, _stopping_um(drive, cell, 1, PLANNED_BRAKING_PERCENT)),
        (
            HARD_LIMIT_BP // 100,
            _stopping_um(drive, cell, SILENT_CONVERSIONS, HARDEST_BRAKING_PERCENT),
        ),
    ):
        room_um = load_n * percent * 10 // stiffness
        if need_um > room_um:
            yield (
                "the press cannot stop in time for load_n = %d: from approach_mm_s = %s with "
                "rate_hz = %d it needs %s mm, but at stiffness_max_n_mm = %d it reaches %d %% of "
                "the load %s mm after contact. Fit softer springs (at most %d N/mm), or use a "
                "faster converter or drive"
            ) % (
                load_n,
                decimal(drive["approach_um_s"], 3),
                cell["rate_hz"],
                decimal(need_um, 3),
                stiffness,
                percent,
                decimal(room_um, 3),
                load_n * percent * 10 // need_um,
            )
            break
    else:
        if cell["converter"] == "hx711":
            yield (
                "the stopping distance for load_n = %d cannot be vouched for: the hx711's data "
                "sheet does not say how late it shows a rising load, and at approach_mm_s = %s "
                "each conversion is %s mm. Give a %s drive an ads1220"
            ) % (
                load_n,
                decimal(drive["approach_um_s"], 3),
                decimal(drive["approach_um_s"] // cell["rate_hz"], 3),
                drive["kind"],
            )
    spring_um = load_n * 1000 // stiffness
    if spring_um * 1000 >= drive["travel_nm"]:
        yield (
            "load_n = %d compresses the springs by at least %s mm, which travel_mm = %s cannot "
            "cover. Raise travel_mm or fit stiffer springs"
        ) % (load_n, decimal(spring_um, 3), decimal(drive["travel_nm"], 6))
    if drive["kind"] == "stepper" and stiffness * 1000 > band_mn * drive["steps_per_mm"]:
        yield (
            "one step adds up to %s N (stiffness_max_n_mm / steps_per_mm), but load_n = %d must "
            "be held within %s N. Use finer steps or softer springs"
        ) % (decimal(stiffness * 1000 // drive["steps_per_mm"], 3), load_n, decimal(band_mn, 3))


def load_problems(load_n: int, drive: "Entry", cell: "Entry") -> "Iterator[str]":
    """Why this machine cannot apply a load that is within the cell's capacity."""
    converter, capacity_n = cell["converter"], cell["capacity_n"]
    sensitivity_uv_v, rate_hz = cell["sensitivity_uv_v"], cell["rate_hz"]
    band_mn = load_n * load_tolerance_bp(load_n) // 10
    range_uv_v = _CONVERTERS[converter][0]
    reach = load_n * CELL_REACH_PERCENT + capacity_n * CELL_OFFSET_PERCENT
    signal_uv_v = sensitivity_uv_v * reach // (capacity_n * 100)
    if signal_uv_v > range_uv_v:
        yield (
            "the %s clips at %s mV/V, but %d %% of load_n = %d and the cell's offset give %s mV/V. "
            "Use a larger cell or a lower sensitivity_mv_v"
        ) % (converter, decimal(range_uv_v, 3), CELL_REACH_PERCENT, load_n, decimal(signal_uv_v, 3))
    noise_nv = ADS1220[rate_hz][1] if converter == "ads1220" else HX711[rate_hz]
    noise_mn = noise_nv * capacity_n * 1000 // (sensitivity_uv_v * cell["excitation_mv"])
    if noise_mn * NOISE_SIGMAS > band_mn:
        yield (
            "the cell is too noisy for load_n = %d: capacity_n = %d at rate_hz = %d gives %s N "
            "rms, and a band of +/- %s N allows %s N. Use a smaller cell or a lower rate"
        ) % (
            load_n,
            capacity_n,
            rate_hz,
            decimal(noise_mn, 3),
            decimal(band_mn, 3),
            decimal(band_mn // NOISE_SIGMAS, 3),
        )
    if drive["approach_um_s"] is not None:
        yield from _drive_problems(load_n, band_mn, drive, cell)
