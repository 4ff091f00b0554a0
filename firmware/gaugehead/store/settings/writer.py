"""Turns checked tables into the settings file, and swaps it in whole or not at all."""

import json
from binascii import crc32

from gaugehead.store import files, settings
from gaugehead.store.settings.validator import NAME_KEYS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

DRAFT = "settings.new"


def _json(value: "Any") -> str:
    # The two interpreters escape text differently, and the version must not depend on which.
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return json.dumps(value)


def block(section: str, entry: "dict[str, Any]") -> bytes:
    name = entry[NAME_KEYS[section]].encode() if section in NAME_KEYS else b""
    body = ("{" + ",".join('"%s":%s' % (k, _json(entry[k])) for k in sorted(entry)) + "}").encode()
    header = "%c%03d%05d" % (97 + settings.SECTIONS.index(section), len(name), len(body))
    return header.encode() + name + body + b"\n"


class Draft:
    """New settings, growing beside the old ones. No file stays open between calls.

    A dry draft only finds the version.
    """

    def __init__(self, dry: bool = False) -> None:
        self._dry = dry
        self._crc = crc32(settings.MAGIC)
        self._waiting = [settings.MAGIC]
        self._mode = "wb"

    @property
    def version(self) -> str:
        return "%08x" % self._crc

    def add(self, section: str, entry: "dict[str, Any]") -> None:
        data = block(section, entry)
        self._crc = crc32(data, self._crc)
        if not self._dry:
            self._waiting.append(data)

    def spill(self, least_bytes: int = 3000) -> None:
        """Move what is waiting to flash. Each append costs an erase, so small ones wait."""
        if sum(len(data) for data in self._waiting) < least_bytes:
            return
        files.make_folder()
        with open(files.path(DRAFT), self._mode) as file:
            for data in self._waiting:
                file.write(data)
        self._waiting = []
        self._mode = "ab"

    def commit(self) -> None:
        self._waiting.append(self.version.encode())
        self.spill(0)
        with open(files.path(DRAFT), "rb") as file:
            settings.checked_version(file)
        files.rename(DRAFT, settings.NAME)
