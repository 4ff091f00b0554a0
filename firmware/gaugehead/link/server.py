"""The gauge's end of the link: collects lines, runs commands and answers."""

from gaugehead import lazy
from gaugehead.link import frames
from gaugehead.link.frames import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

GROUPS = ("session", "panel", "diagnose", "config", "journal", "backup")

_BYTES_PER_POLL = 512  # so that a flood cannot lock out the keys
_QUIET_POLLS = 20
_RELEASE_POLLS = 400
_KEPT_REPLY_BYTES = 512


class LeaveToRepl(Exception):
    """The host wants the REPL."""


class Link:
    def __init__(self, console: "Any", gauge: "Any") -> None:
        self._console = console
        self._gauge = gauge
        self._line = bytearray()
        self._idle_polls = _QUIET_POLLS
        self._knocked = False
        self._answered = b""
        self._reply = b""
        self._modules: list[str] = []

    def poll(self) -> bool:
        """Take in what has arrived and answer at most one request. False if nothing came."""
        read = self._console.read_byte
        byte = read()
        if byte < 0:
            if self._idle_polls < _RELEASE_POLLS:
                self._idle_polls += 1
                if self._idle_polls == _RELEASE_POLLS:
                    self.release()
            return False
        if self._idle_polls >= _QUIET_POLLS and not (self._knocked and byte == 3):
            self._knocked = byte in (3, 13)
        elif self._knocked:
            self._knocked = False
            if byte == 3:
                raise LeaveToRepl
        self._idle_polls = 0
        if self._knocked:
            return True
        line = self._line
        budget = _BYTES_PER_POLL
        while byte >= 0:
            if byte == 10:
                if line:
                    self._line = bytearray()
                    self._answer(bytes(line).rstrip(b"\r"))
                    break
            elif line or byte == 35:  # anything before a "#" is noise
                line.append(byte)
                if len(line) > frames.MAX_REQUEST_BYTES:
                    self._line = bytearray()
                    self._answer(bytes(line))
                    break
            budget -= 1
            byte = read() if budget else -1
        return True

    def release(self) -> None:
        """Give back the heap that commands took."""
        if len(self._reply) > _KEPT_REPLY_BYTES:
            # Only commands that change nothing have long replies, so they can run again.
            self._answered = self._reply = b""
        if self._modules:
            lazy.release([name for name in lazy.loaded() if name not in self._modules])
            self._modules = []

    def _answer(self, text: bytes) -> None:
        ident = text[6:14]
        if text[:3] != b"#CG" or text[4:6] != b"> " or text[14:15] != b" ":
            return
        if ident.strip(b"0123456789abcdef"):
            return
        command = ""
        try:
            if len(text) > frames.MAX_REQUEST_BYTES:
                raise Refused("too-long", "a line may have %d bytes" % frames.MAX_REQUEST_BYTES)
            if not text.startswith(frames.REQUEST):
                raise Refused("version", "the gauge speaks protocol 1; update its firmware")
            command, args = frames.decode(text)
        except Refused as refusal:
            self._console.write(_error(ident, refusal.code, refusal.message))
            return
        request = ident + text[-8:]
        if request != self._answered:
            self._answered = self._reply = b""
            self._reply = self._run(ident, command, args)
            self._answered = request
        self._console.write(self._reply)
        if command == "session.repl" and self._reply[16:19] == b"ok ":
            raise LeaveToRepl

    def _run(self, ident: bytes, command: str, args: "dict[str, Any]") -> bytes:
        before = lazy.loaded()
        try:
            group, name = (command + ".").split(".", 1)
            table = (
                lazy.load("gaugehead.link.commands." + group).COMMANDS if group in GROUPS else {}
            )
            if name[:-1] not in table:
                raise Refused("unknown", "the gauge has no such command; update its firmware")
            reply = frames.encode(frames.REPLY, ident, "ok", table[name[:-1]](self._gauge, args))
            if len(reply) > frames.MAX_REPLY_BYTES:
                raise Refused("too-long", "the reply would not fit on a line")
            return reply
        except Refused as refusal:
            return _error(ident, refusal.code, refusal.message)
        except LeaveToRepl:
            raise
        except Exception as error:
            return _error(ident, "internal", "%s: %s" % (type(error).__name__, error))
        finally:
            self._modules += [name for name in lazy.loaded() if name not in before]


def _error(ident: bytes, code: str, message: str) -> bytes:
    return frames.encode(frames.REPLY, ident, "error", {"code": code, "message": message[:1000]})
