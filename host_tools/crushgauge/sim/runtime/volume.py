"""MicroPython's VfsLfs2 for CPython: the same library, geometry, caches and errors."""

from collections.abc import Callable, Iterator
from typing import Any

from littlefs import LittleFSError, lfs

from crushgauge.sim.model.flash import BLOCK_BYTES

_READ_BYTES = 32
_IS_FILE, _IS_FOLDER = 0x8000, 0x4000
_READ, _WRITE, _CREATE, _EXCLUSIVE, _TRUNCATE, _APPEND = 1, 2, 0x100, 0x200, 0x400, 0x800
_FLAGS = {
    "r": _READ,
    "w": _WRITE | _CREATE | _TRUNCATE,
    "x": _WRITE | _CREATE | _EXCLUSIVE,
    "a": _WRITE | _CREATE | _APPEND,
    "+": _READ | _WRITE,
}


def _call(function: Callable[..., Any], *args: Any) -> Any:
    try:
        return function(*args)
    except LittleFSError as error:
        raise OSError(-error.code, error.name) from None


class _Context:
    def __init__(self, device: Any) -> None:
        self._device = device

    def read(self, _config: Any, block: int, offset: int, size: int) -> bytearray:
        buffer = bytearray(size)
        self._device.readblocks(block, buffer, offset)
        return buffer

    def prog(self, _config: Any, block: int, offset: int, data: bytes) -> Any:
        return self._device.writeblocks(block, data, offset)

    def erase(self, _config: Any, block: int) -> Any:
        return self._device.ioctl(6, block)

    def sync(self, _config: Any) -> Any:
        return self._device.ioctl(3, 0)


def _configure(device: Any, program_bytes: int) -> Any:
    return lfs.LFSConfig(
        _Context(device),
        block_size=BLOCK_BYTES,
        block_count=device.ioctl(4, 0),
        read_size=_READ_BYTES,
        prog_size=program_bytes,
        block_cycles=100,
        cache_size=4 * program_bytes,
        lookahead_size=32,
    )


class Volume:
    def __init__(self, device: Any, progsize: int, mtime: bool) -> None:
        self._config = _configure(device, progsize)
        self.fs = lfs.LFSFilesystem()
        # littlefs links its open files together, so a dropped one must not be freed.
        self.open_files: set[_File] = set()
        _call(lfs.mount, self.fs, self._config)

    @staticmethod
    def mkfs(device: Any, progsize: int) -> None:
        _call(lfs.format, lfs.LFSFilesystem(), _configure(device, progsize))

    def open(self, path: str, mode: str) -> "_File":
        return _File(self, path, mode)

    def ilistdir(self, path: str) -> Iterator[tuple[str, int, int, int]]:
        folder = _call(lfs.dir_open, self.fs, path or "/")
        try:
            while entry := _call(lfs.dir_read, self.fs, folder):
                if entry.name not in (".", ".."):
                    yield entry.name, _IS_FILE if entry.type == 1 else _IS_FOLDER, 0, entry.size
        finally:
            lfs.dir_close(self.fs, folder)

    def stat(self, path: str) -> tuple[int, ...]:
        entry = _call(lfs.stat, self.fs, path or "/")
        return (_IS_FILE if entry.type == 1 else _IS_FOLDER, 0, 0, 0, 0, 0, entry.size, 0, 0, 0)

    def statvfs(self, _path: str) -> tuple[int, ...]:
        blocks = self._config.block_count
        free = blocks - _call(lfs.fs_size, self.fs)
        return (BLOCK_BYTES, BLOCK_BYTES, blocks, free, free, 0, 0, 0, 0, 255)

    def mkdir(self, path: str) -> None:
        _call(lfs.mkdir, self.fs, path)

    def remove(self, path: str) -> None:
        _call(lfs.remove, self.fs, path)

    def rename(self, old: str, new: str) -> None:
        _call(lfs.rename, self.fs, old, new)


class _File:
    def __init__(self, volume: Volume, path: str, mode: str) -> None:
        self._volume = volume
        self._text = "b" not in mode
        self._flags = 0
        for letter in mode:
            self._flags |= _FLAGS.get(letter, 0)
        self._handle = _call(lfs.file_open, volume.fs, path, self._flags)
        volume.open_files.add(self)

    def _do(self, function: Callable[..., Any], *args: Any, needs: int = 0) -> Any:
        if self not in self._volume.open_files:
            raise ValueError("the file is closed")
        if self._flags & needs != needs:
            raise OSError(9, "EBADF")
        return _call(function, self._volume.fs, self._handle, *args)

    def _read(self, size: int) -> bytes:
        left = max(0, self._do(lfs.file_size) - self.tell())
        return bytes(self._do(lfs.file_read, left if size < 0 else min(size, left), needs=_READ))

    def read(self, size: int) -> bytes | str:
        data = self._read(size)
        return data.decode() if self._text else data

    def readinto(self, buffer: bytearray) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def readline(self, size: int) -> bytes | str:
        line = b""
        while chunk := self._read(256 if size < 0 else min(256, size - len(line))):
            head, end, rest = chunk.partition(b"\n")
            line += head + end
            if end:
                self.seek(-len(rest), 1)
                break
        return line.decode() if self._text else line

    def write(self, data: bytes | str) -> Any:
        raw = data.encode() if isinstance(data, str) else bytes(data)
        return self._do(lfs.file_write, raw, needs=_WRITE)

    def seek(self, offset: int, whence: int) -> Any:
        return self._do(lfs.file_seek, offset, whence)

    def tell(self) -> Any:
        return self._do(lfs.file_tell)

    def flush(self) -> None:
        self._do(lfs.file_sync)

    def close(self) -> None:
        if self in self._volume.open_files:
            try:
                self._do(lfs.file_close)
            finally:
                self._volume.open_files.discard(self)
