"""The Pico's littlefs, made and read on the PC."""

from collections.abc import Mapping
from pathlib import PurePosixPath

from littlefs import LittleFS, UserContext

from crushgauge.errors import InputError
from crushgauge.sim.rp2040.chip import FILESYSTEM_BYTES

_BLOCK_BYTES = 4096


def mount(content: bytes | None = None) -> LittleFS:
    """A copy of the filesystem, or a new one, with MicroPython's own geometry."""
    context = UserContext(FILESYSTEM_BYTES)
    if content is not None:
        if len(content) != FILESYSTEM_BYTES:
            raise InputError("The saved flash is not a Pico's. Restore it, or use a new folder.")
        context.buffer[:] = content
    return LittleFS(
        context,
        block_size=_BLOCK_BYTES,
        block_count=FILESYSTEM_BYTES // _BLOCK_BYTES,
        read_size=32,
        prog_size=256,
        cache_size=1024,
        lookahead_size=32,
    )


def with_files(files: Mapping[str, bytes], content: bytes | None = None) -> bytes:
    filesystem = mount(content)
    for path, data in files.items():
        if "/" in path:
            filesystem.makedirs(str(PurePosixPath(path).parent), exist_ok=True)
        with filesystem.open(path, "wb") as file:
            file.write(data)
    return bytes(filesystem.context.buffer)


def files_in(content: bytes) -> dict[str, bytes]:
    filesystem = mount(content)
    files = {}
    for folder, _, names in filesystem.walk("/"):
        for name in names:
            path = f"{folder}/{name}".lstrip("/")
            with filesystem.open(path, "rb") as file:
                files[path] = file.read()
    return files
