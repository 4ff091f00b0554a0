"""The gauge's end of the link: collects lines. What answers them is loaded only while needed."""

from gaugehead import lazy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_REQUEST_BYTES = 2048

_BYTES_PER_POLL = 512  # so that a flood cannot lock out the keys
_QUIET_POLLS = 20
_RELEASE_POLLS = 400
_KEPT_REPLY_BYTES = 128


class LeaveToRepl(Exception):
    """The host wants the REPL."""


class Link:
    def __init__(self, console: "Any", gauge: "Any") -> None:
        self.console = console
        self.gauge = gauge
        self._line = bytearray()
        self._idle_polls = _QUIET_POLLS
        self._knocked = False
        self.answered = b""
        self.reply = b""
        self._modules: list[str] = []

    def poll(self) -> bool:
        """Take in what has arrived and answer at most one request. False if nothing came."""
        read = self.console.read_byte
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
                if len(line) > MAX_REQUEST_BYTES:
                    self._line = bytearray()
                    self._answer(bytes(line))
                    break
            budget -= 1
            byte = read() if budget else -1
        return True

    def release(self) -> None:
        """Give back the heap that commands took."""
        if len(self.reply) > _KEPT_REPLY_BYTES:
            # Only commands that change nothing have long replies, so they can run again.
            self.answered = self.reply = b""
        if self._modules:
            lazy.release([name for name in lazy.loaded() if name not in self._modules])
            self._modules = []

    def _answer(self, text: bytes) -> None:
        if text[:3] != b"#CG":
            return
        before = lazy.loaded()
        try:
            lazy.load("gaugehead.link.dispatch").answer(self, text)
        finally:
            after = lazy.loaded()
            if after != before:
                self._modules += [name for name in after if name not in before]
