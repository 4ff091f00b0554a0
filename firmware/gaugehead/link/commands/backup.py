"""Copies the stored files off the gauge, and takes them back all together or not at all."""

from binascii import a2b_base64, b2a_base64, crc32

from gaugehead.link.frames import Refused, whole_number
from gaugehead.store import files, kept, settings
from gaugehead.store.files import STAGED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Args = dict[str, Any]

NAMES = ("settings", "calibration", "tools", "taught")
MAX_FILE_BYTES = 256 * 1024
READ_BYTES = 3072


def _name(args: "Args") -> str:
    if args.get("name") not in NAMES:
        raise Refused("argument", "name must be one of " + ", ".join(NAMES))
    return str(args["name"])


def _crc(name: str) -> int:
    crc = 0
    with open(files.path(name), "rb") as file:
        while data := file.read(1024):
            crc = crc32(data, crc)
    return crc


def _is_intact(name: str) -> bool:
    try:
        return (settings.load() if name == "settings" else files.load(name)) is not None
    except (files.Damaged, OSError):
        return False


def _list(gauge: "Any", args: "Args") -> "Args":
    intact, damaged = {}, []
    for name in NAMES:
        gauge.feed()
        if _is_intact(name):
            intact[name] = {"size": files.size(name), "crc": _crc(name)}
        elif files.size(name) >= 0:
            damaged.append(name)
    return {"files": intact, "damaged": damaged}


def _read(gauge: "Any", args: "Args") -> "Args":
    with open(files.path(_name(args)), "rb") as file:
        file.seek(whole_number(args, "offset", 0, MAX_FILE_BYTES))
        return {"data": b2a_base64(file.read(READ_BYTES)).decode()[:-1]}


def _begin(gauge: "Any", args: "Args") -> "Args":
    """Forget what an interrupted restore has left."""
    if files.finish_restore():
        gauge.reload()
    files.make_folder()
    for name in NAMES:
        files.remove(name + STAGED)
    return {}


def _write(gauge: "Any", args: "Args") -> "Args":
    name = _name(args) + STAGED
    try:
        data = a2b_base64(args["data"])
    except (KeyError, TypeError, ValueError):
        raise Refused("argument", "data must be base64")
    if whole_number(args, "offset", 0, MAX_FILE_BYTES - len(data)) != max(0, files.size(name)):
        raise Refused("order", "the restore was interrupted; restore again")
    try:
        with open(files.path(name), "ab") as file:
            file.write(data)
    except OSError:
        _begin(gauge, args)
        raise Refused("storage", "the flash is full or faulty; pull the log and restore again")
    return {}


def _check(gauge: "Any", name: str, crc: int) -> None:
    staged = name + STAGED
    if files.size(staged) < 0 or _crc(staged) != crc:
        raise ValueError("it did not arrive whole; restore again")
    if name == "settings":
        from gaugehead.store.settings.stored import check_file

        check_file(staged, gauge.board, gauge.feed)
    else:
        try:
            kept.load(staged)
        except (AttributeError, KeyError, TypeError):
            raise ValueError("it is malformed")


def _commit(gauge: "Any", args: "Args") -> "Args":
    """Files that the backup lacks are removed, except the settings."""
    crcs = args.get("files")
    if not isinstance(crcs, dict) or not crcs or any(name not in NAMES for name in crcs):
        raise Refused("argument", "files must give the CRC of each file sent")
    for name in crcs:
        gauge.feed()
        try:
            _check(gauge, name, crcs[name])
        except (ValueError, files.Damaged) as error:
            _begin(gauge, args)
            raise Refused("backup", "the backup's %s: %s" % (name, error))
    # Saving the plan is the moment of decision: start-up finishes it after a power cut.
    absent = [name for name in NAMES[1:] if name not in crcs]
    files.save(files.RESTORING, {"replace": list(crcs), "remove": absent})
    files.finish_restore()
    gauge.feed()
    try:
        gauge.record("restore", source=str(args.get("source"))[:40], files=",".join(sorted(crcs)))
    finally:
        gauge.reload()
    return {}


COMMANDS = {"list": _list, "read": _read, "begin": _begin, "write": _write, "commit": _commit}
