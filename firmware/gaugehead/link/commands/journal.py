"""Hands the journal's bytes to the PC as they are, and hears what the PC has stored."""

from binascii import b2a_base64

from gaugehead.link.frames import Refused, whole_number
from gaugehead.store import files, journal_upkeep
from gaugehead.store.journal_format import FORMAT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CHUNK_BYTES = 3072
_SEGMENTS_LISTED = 64
_LARGEST = 0xFFFFFFFF


def _text(data: bytes) -> str:
    return b2a_base64(data).decode()[:-1]


def _journal(gauge: "Any", args: "dict[str, Any]") -> "Any":
    if args.get("identity") != gauge.journal.identity:
        raise Refused("identity", "this is another journal than the pull began with; pull again")
    return gauge.journal


def list_segments(gauge: "Any", args: "dict[str, Any]") -> "dict[str, Any]":
    """The sizes and the ring come from one moment, so a stroke between requests does no harm."""
    journal = gauge.journal
    start = whole_number(args, "segment", 0, _LARGEST)
    current = journal.state["segment"]
    firsts = [first for first in journal_upkeep.own_segments(journal) if start <= first < current]
    firsts.append(current)
    return {
        "format": FORMAT,
        "identity": journal.identity,
        "next": journal.next_sequence,
        "confirmed": journal.state["confirmed"],
        "segments": [
            (first, max(0, files.size(journal.segment_name(first))))
            for first in firsts[:_SEGMENTS_LISTED]
        ],
        "more": len(firsts) > _SEGMENTS_LISTED,
        "ring": _text(bytes(journal.pending)),
    }


def read(gauge: "Any", args: "dict[str, Any]") -> "dict[str, Any]":
    name = _journal(gauge, args).segment_name(whole_number(args, "segment", 1, _LARGEST))
    offset = whole_number(args, "offset", 0, 0x3FFFFFFF)
    size = whole_number(args, "size", 1, CHUNK_BYTES)
    try:
        with open(files.path(name), "rb") as file:
            file.seek(offset)
            return {"data": _text(file.read(size))}
    except OSError:
        if files.size(name) < 0:
            raise Refused("gone", "that part of the journal has been reclaimed")
        # The PC reports unreadable records as damaged, and goes on to the rest.
        return {"data": ""}


def confirm(gauge: "Any", args: "dict[str, Any]") -> "dict[str, Any]":
    journal = _journal(gauge, args)
    sequence = whole_number(args, "sequence", 0, journal.next_sequence - 1)
    gauge.feed()
    journal_upkeep.confirm(journal, sequence)
    return {"used_bp": journal.used_bp()}


COMMANDS = {"list": list_segments, "read": read, "confirm": confirm}
