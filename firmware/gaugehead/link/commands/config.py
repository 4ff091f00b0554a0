"""Pushing and pulling settings, a few tables to a line.

A push is `begin`, any number of `add`, and `commit`. Until the commit's rename the old settings
stand. If this module is unloaded in between, the push is forgotten and the host starts again.
"""

import json

from gaugehead.link.frames import Refused, whole_number
from gaugehead.store import files, settings
from gaugehead.store.settings import schema, writer
from gaugehead.store.settings.validator import Validator, refuse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Args = dict[str, Any]

_REPLY_BYTES = 2000
_TOOLS_A_REPLY = 10


class _Push:
    def __init__(self, board: "Args", token: int) -> None:
        self.token = token
        self.validator = Validator(board, refuse)
        self.draft = writer.Draft()
        self.count = 0


_pushes: list[_Push] = []  # none or one


def _begin(gauge: "Any", args: "Args") -> "Args":
    if args.get("format") != schema.FORMAT:
        raise Refused("settings", "the gauge takes format %d; update its firmware" % schema.FORMAT)
    _pushes.clear()
    _pushes.append(_Push(gauge.board, whole_number(args, "token", 0, 999999999)))
    return {}


def _step(work: "Callable[[Any, _Push, Args], Args]") -> "Callable[[Any, Args], Args]":
    """A command that continues the push, or ends it on any failure."""

    def run(gauge: "Any", args: "Args") -> "Args":
        push = _pushes.pop() if _pushes else None
        try:
            if not push or (args.get("token"), args.get("at")) != (push.token, push.count):
                raise Refused("no-push", "the push was interrupted; push again")
            return work(gauge, push, args)
        except ValueError as error:
            raise Refused("settings", str(error))
        except (OSError, files.Damaged) as error:
            raise Refused("storage", "the flash is full or faulty (%s); pull the log" % error)
        except MemoryError:
            raise Refused("storage", "it ran out of memory; switch it off and on, and push again")
        finally:
            if not _pushes:
                files.remove(writer.DRAFT)

    return run


def _add(gauge: "Any", push: _Push, args: "Args") -> "Args":
    tables = args.get("tables")
    if not isinstance(tables, list) or not all(type(t) is list and len(t) == 2 for t in tables):
        raise Refused("argument", "tables must be a list of [section, keys]")
    for section, table in tables:
        gauge.feed()
        entry = push.validator.add(section, table)
        if entry:
            push.draft.add(section, entry)
        push.count += 1
    push.draft.spill()
    _pushes.append(push)
    return {}


def _stored_version() -> "str | None":
    try:
        stored = settings.load()
    except files.Damaged:
        return None
    return stored.version if stored else None


def _commit(gauge: "Any", push: _Push, args: "Args") -> "Args":
    push.validator.finish()
    version = push.draft.version
    changed = gauge.settings is None or gauge.settings.version != version
    if changed or _stored_version() != version:
        gauge.feed()
        push.draft.commit()
    return {"version": version, "changed": changed}


def _commit_and_reload(gauge: "Any", args: "Args") -> "Args":
    reply = _step(_commit)(gauge, args)
    if reply["changed"]:
        gauge.reload()
    return reply


def _read(gauge: "Any", args: "Args") -> "Args":
    """The tables from number `at` on, as many as fit; none after the last."""
    from gaugehead.store.settings.stored import table_of

    at = whole_number(args, "at", 0, 9999)
    if gauge.settings is None:
        return {"version": None, "tables": []}
    tables, room = [], _REPLY_BYTES
    with open(settings.PATH, "rb") as file:
        for index, (section, _, size) in enumerate(settings.blocks(file)):
            if index >= at:
                gauge.feed()
                tables.append([section, table_of(section, json.loads(file.read(size)))])
                room -= size + 20
                if room < 0:
                    break
    return {"version": gauge.settings.version, "tables": tables}


def _corrections(gauge: "Any", args: "Args") -> "Args":
    """Corrections found on the gauge, from number `at` on: [id, value, the file's value then]."""
    at = whole_number(args, "at", 0, 9999)
    try:
        found = (files.load("tools") or {}).get("tools", {})
    except files.Damaged as error:
        raise Refused("damaged", str(error))
    ids = sorted(found)[at : at + _TOOLS_A_REPLY]
    return {"tools": [[i, found[i]["correction_nm"], found[i]["based_on_nm"]] for i in ids]}


COMMANDS = {
    "board": lambda gauge, args: {"board": gauge.board},
    "begin": _begin,
    "add": _step(_add),
    "commit": _commit_and_reload,
    "read": _read,
    "corrections": _corrections,
}
