"""The screen and the keys, from afar."""

from binascii import b2a_base64

from gaugehead.drivers.keys import NAMES
from gaugehead.link.frames import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.gauge import Gauge
    from gaugehead.interfaces import Table


def _screen(gauge: "Gauge", args: "Table") -> "Table":
    return {"frame": b2a_base64(bytes(gauge.frame)).decode().strip()}


def _key(gauge: "Gauge", args: "Table") -> "Table":
    if args.get("key") not in NAMES:
        raise Refused("argument", "key must be one of " + ", ".join(NAMES))
    gauge.hardware.keys.send(args["key"])
    return {}


COMMANDS = {
    "screen": _screen,
    "key": _key,
}
