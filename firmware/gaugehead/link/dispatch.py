"""Checks a request, runs its command once, and writes the reply."""

from gaugehead import lazy
from gaugehead.link import frames
from gaugehead.link.frames import Refused
from gaugehead.link.server import LeaveToRepl, Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

GROUPS = ("session", "panel", "diagnose", "config", "journal", "backup")


def answer(link: Link, text: bytes) -> None:
    ident = text[6:14]
    if text[4:6] != b"> " or text[14:15] != b" " or ident.strip(b"0123456789abcdef"):
        return
    try:
        if len(text) > frames.MAX_REQUEST_BYTES:
            raise Refused("too-long", "a line may have %d bytes" % frames.MAX_REQUEST_BYTES)
        if not text.startswith(frames.REQUEST):
            raise Refused("version", "the gauge speaks protocol 1; update its firmware")
        command, args = frames.decode(text)
    except Refused as refusal:
        link.console.write(_error(ident, refusal.code, refusal.message))
        return
    request = ident + text[-8:]
    if request != link.answered:
        link.answered = link.reply = b""
        link.reply = _run(link.gauge, ident, command, args)
        link.answered = request
    link.console.write(link.reply)
    if command == "session.repl" and link.reply[16:19] == b"ok ":
        raise LeaveToRepl


def _run(gauge: "Any", ident: bytes, command: str, args: "dict[str, Any]") -> bytes:
    try:
        group = command.split(".")[0]
        name = command[len(group) + 1 :]
        table = lazy.load("gaugehead.link.commands." + group).COMMANDS if group in GROUPS else {}
        if name not in table:
            raise Refused("unknown", "the gauge has no such command; update its firmware")
        reply = frames.encode(frames.REPLY, ident, "ok", table[name](gauge, args))
        if len(reply) > frames.MAX_REPLY_BYTES:
            raise Refused("too-long", "the reply would not fit on a line")
        return reply
    except Refused as refusal:
        return _error(ident, refusal.code, refusal.message)
    except LeaveToRepl:
        raise
    except Exception as error:
        return _error(ident, "internal", "%s: %s" % (type(error).__name__, error))


def _error(ident: bytes, code: str, message: str) -> bytes:
    return frames.encode(frames.REPLY, ident, "error", {"code": code, "message": message[:1000]})
