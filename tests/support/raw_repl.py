"""A board at MicroPython's raw REPL, as a serial stream. CPython runs the code, on a folder."""

import builtins
import io
import os
from pathlib import Path
from types import SimpleNamespace

BANNER = b"raw REPL; CTRL-B to exit\r\n>"


class FakeBoard:
    def __init__(self, root: Path, machine="Raspberry Pi Pico with RP2040", version=(1, 25, 0)):
        self.root = root
        self.timeout = None
        self.commands = 0
        self.cut_at = None  # the cable comes out before this command
        self.spoil = None  # a function of the bytes written to a file
        self.silent = False
        self.restarts = 0
        self.implementation = SimpleNamespace(_machine=machine, version=version, _mpy=0x1306)
        self._output = bytearray()
        self._code = bytearray()
        self._scope = {}

    def files(self):
        paths = [path for path in self.root.rglob("*") if path.is_file()]
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    def put(self, files):
        for name, content in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(content)

    def inWaiting(self):
        return len(self._output)

    def read(self, size):
        data = bytes(self._output[:size])
        del self._output[:size]
        return data

    def write(self, data):
        if self.silent or data == b"\r\x03":
            return
        if data == b"\r\x01":
            self._code.clear()
            self._output += BANNER
        elif data == b"\x05A\x01":
            self._output += b"R\x01\xff\xff"  # raw paste, with a window that never fills
        elif data != b"\x04":
            self._code += data
        elif self._code:
            self._execute()
        else:
            self._output += b"OK\r\nMPY: soft reboot\r\n" + BANNER
            self._scope = {}

    def close(self):
        if "file" in self._scope:
            self._scope["file"].close()

    def _execute(self):
        self.commands += 1
        if self.commands == self.cut_at:
            raise OSError("device disconnected")
        printed, complaint = io.StringIO(), ""
        names = self._scope.setdefault("__builtins__", dict(vars(builtins)))
        names.update(__import__=self._import, open=self._open)
        names["print"] = lambda *values: print(*values, file=printed)
        try:
            exec(self._code.decode(), self._scope)
        except OSError as error:
            complaint = f"Traceback (most recent call last):\r\nOSError: {error.errno}\r\n"
        self._code.clear()
        self._output += f"\x04{printed.getvalue()}\x04{complaint}\x04>".encode()

    def _open(self, name, mode):
        board = self

        class File(io.FileIO):
            def write(self, data):
                return super().write(board.spoil(data) if board.spoil else data)

        return File(self.root / name, mode)

    def _import(self, name, *rest):
        root = self.root
        own = {
            "sys": {"implementation": self.implementation, "platform": "rp2"},
            "time": {"sleep_ms": lambda ms: None},
            "machine": {
                "WDT": lambda timeout: SimpleNamespace(feed=lambda: None),
                "unique_id": lambda: bytes.fromhex("e661abcd"),
                "reset": lambda: setattr(self, "restarts", self.restarts + 1),
            },
            "os": {
                "listdir": lambda: os.listdir(root),  # noqa: PTH208
                "ilistdir": lambda folder: [
                    (path.name, 0x4000 if path.is_dir() else 0x8000)
                    for path in (root / folder).iterdir()
                ],
                "mkdir": lambda name: (root / name).mkdir(),
                "rmdir": lambda name: (root / name).rmdir(),
                "remove": lambda name: (root / name).unlink(),
                "rename": lambda old, new: (root / old).replace(root / new),
            },
        }
        return SimpleNamespace(**own[name]) if name in own else __import__(name, *rest)
