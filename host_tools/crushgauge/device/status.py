"""How a gauge stands, in words."""

from datetime import UTC, datetime
from typing import Any

from crushgauge.device.client import Client
from gaugehead.ui import numbers
from gaugehead.ui.texts.faults import FAULTS

_NEXT_STEPS = {
    "no-settings": "Write a gauge file with `crushgauge init`, then run `crushgauge config push`.",
    "not-home": "Press OK on the gauge to raise the head.",
    "not-calibrated": "Calibrate the load cell on the gauge's keys.",
    "not-set": "Set the gauge on its tool.",
    "ready": "Put a shell in and press OK.",
}


def next_step(state: str) -> str:
    if state in _NEXT_STEPS:
        return _NEXT_STEPS[state]
    return FAULTS[state][1] if state in FAULTS else "See the gauge's screen."


def read_status(client: Client) -> dict[str, Any]:
    status = client.call("session.status")
    return status | {"next_step": next_step(status["state"])}


def describe(status: dict[str, Any]) -> str:
    time = status["time"]
    facts = {
        "Gauge": f"{status['name'] or '(no name yet)'}, id {status['gauge']}",
        "Firmware": f"{status['firmware']} on {status['board']}",
        "Clock": f"{datetime.fromtimestamp(time, UTC):%Y-%m-%d %H:%M} UTC" if time else "not set",
        "Journal": f"{status['records']} records made, "
        f"{status['journal_used_bp'] / 100:.1f} % of its room waits for a pull",
        "Settings": status["settings_version"] or "none",
    }
    if "part" in status:
        facts |= {
            "Calibration": status["calibration_version"] or "none",
            "Method": f"{status['method']}, {status['standard']}",
            "Part": f"{status['part']}, with tool {status['tool']}",
            "Lot": status["lot"] or "none",
            "Operator": status["operator"] or "none",
        }
    if last := status.get("last"):
        height = numbers.with_unit(last["crush_height_nm"], status["units"])
        notes = [", parallelism fails"] * (last["parallelism_verdict"] == "fail")
        notes += [", mishandled"] * last["mishandled"]
        facts["Last result"] = f"{height}, {last['verdict']}{''.join(notes)}"
    facts |= {"State": status["state"].replace("-", " "), "Next": status["next_step"]}
    return "\n".join(f"{label:13}{value}" for label, value in facts.items())
