"""The firmware's `os` and `open`: real littlefs on the modelled flash chip."""

import io
import sys

from crushgauge.sim.model.flash import BLOCK_BYTES, Flash, PowerLost

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

ON_MICROPYTHON = sys.implementation.name == "micropython"
_IO_ERROR = -5


class BlockDevice:
    """The chip as littlefs sees it, until the power goes."""

    def __init__(self, flash: Flash) -> None:
        self.flash = flash
        self._life = flash.life
        self._image = memoryview(flash.image)

    def alive(self) -> bool:
        return self.flash.powered and self.flash.life == self._life

    def readblocks(self, block: int, buffer: bytearray, offset: int) -> int:
        if not self.alive():
            return _IO_ERROR
        start = block * BLOCK_BYTES + offset
        buffer[:] = self._image[start : start + len(buffer)]
        return 0

    def writeblocks(self, block: int, data: bytes, offset: int) -> int:
        if self.alive():
            self.flash.program(block * BLOCK_BYTES + offset, bytes(data))
        return 0 if self.alive() else _IO_ERROR

    def ioctl(self, operation: int, argument: int) -> int:
        if operation == 4:
            return self.flash.blocks
        if operation == 5:
            return BLOCK_BYTES
        if operation == 6 and self.alive():
            self.flash.erase(argument)
        return 0 if self.alive() else _IO_ERROR


def _mount(device: BlockDevice) -> "Any":
    if ON_MICROPYTHON:
        volume = __import__("vfs").VfsLfs2
    else:
        from crushgauge.sim.runtime.volume import Volume

        volume = Volume
    size = device.flash.program_bytes
    try:
        return volume(device, progsize=size, mtime=False)
    except OSError:
        volume.mkfs(device, progsize=size)
        return volume(device, progsize=size, mtime=False)


class Filesystem:
    """Mounts the chip, or formats it if that fails, as a Pico does."""

    def __init__(self, flash: Flash) -> None:
        self._device = BlockDevice(flash)
        self._volume = self.while_powered(_mount, self._device)

    def while_powered(self, operation: "Callable[..., Any]", *args: "Any") -> "Any":
        if not self._device.alive():
            raise PowerLost
        try:
            return operation(*args)
        finally:
            if not self._device.alive():
                raise PowerLost

    def open(self, path: str, mode: str = "r", encoding: str = "utf-8") -> "File":
        return File(self, self.while_powered(self._volume.open, path, mode))

    def ilistdir(self, path: str = "") -> "Any":
        return iter(self.while_powered(lambda: list(self._volume.ilistdir(path))))

    def listdir(self, path: str = "") -> list[str]:
        return [entry[0] for entry in self.ilistdir(path)]

    def stat(self, path: str) -> "Any":
        return self.while_powered(self._volume.stat, path)

    def statvfs(self, path: str) -> "Any":
        return self.while_powered(self._volume.statvfs, path)

    def mkdir(self, path: str) -> None:
        self.while_powered(self._volume.mkdir, path)

    def remove(self, path: str) -> None:
        self.while_powered(self._volume.remove, path)

    rmdir = remove

    def rename(self, old: str, new: str) -> None:
        self.while_powered(self._volume.rename, old, new)

    def sync(self) -> None:
        """littlefs commits when a file is flushed or closed, and at no other time."""

    def urandom(self, count: int) -> bytes:
        entropy = self._device.flash.entropy
        return bytes(int(entropy.fraction() * 256) for _ in range(count))


# MicroPython's json reads only from streams. CPython's would commit a file when it is dropped.
_Stream: "Any" = io.IOBase if ON_MICROPYTHON else object


class File(_Stream):  # type: ignore[misc]
    def __init__(self, filesystem: Filesystem, file: "Any") -> None:
        self._do = filesystem.while_powered
        self._file = file

    def read(self, size: int = -1) -> "Any":
        return self._do(self._file.read, size)

    def readline(self, size: int = -1) -> "Any":
        return self._do(self._file.readline, size)

    def readinto(self, buffer: "Any") -> "Any":
        return self._do(self._file.readinto, buffer)

    def write(self, data: "Any") -> "Any":
        return self._do(self._file.write, data)

    def seek(self, offset: int, whence: int = 0) -> "Any":
        return self._do(self._file.seek, offset, whence)

    def tell(self) -> "Any":
        return self._do(self._file.tell)

    def flush(self) -> None:
        self._do(self._file.flush)

    def close(self) -> None:
        self._do(self._file.close)

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> "File":
        return self

    def __next__(self) -> "Any":
        line = self.readline()
        if not line:
            raise StopIteration
        return line
