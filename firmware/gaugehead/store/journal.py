"""The journal: every record in flash before `append` returns, at a fraction of an erase each.

Appending to a littlefs file erases a block every time, but rewriting a very small file does not,
because it lives in its directory's log. So each record goes into one of a ring of small files,
and the ring is appended to a segment file in one piece before it comes round again.
"""

from gaugehead import lazy
from gaugehead.store import files, journal_format
from gaugehead.store.journal_format import frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SLOT = "journal/ring/%x"
SLOTS = 16
SEGMENT_BYTES = 31_500  # the batch that passes this still ends within eight blocks

_BATCH_BYTES = 1100
_USUAL_BATCH_BYTES = 1408  # with the record that passes the limit
_MARGIN_BYTES = 8192  # for the records that still have to be made once measuring has stopped
_REPEAT_SHARED_EVERY = 64
_ENOSPC = 28


class JournalFull(Exception):
    """There is no room until a PC has pulled the journal."""


class Journal:
    def __init__(self, overwrite: bool = False) -> None:
        self.overwrite = overwrite
        self.state: dict[str, Any] = {}
        self.identity = ""
        self.seed = 0
        self.segment_bytes = 0
        self.ring_from = 0  # the first sequence that is not yet in a segment
        # The frames from there on. An emptied bytearray keeps its room, so the heap stays level.
        self.pending = bytearray(_USUAL_BATCH_BYTES)
        self.pending[:] = b""
        self.next_sequence = 0
        self.shared: list[Any] = []  # of the last measurement
        self._shared_since = self._shared_count = 0
        self._upkeep("resume")

    def append(self, record: "dict[str, Any]") -> int:
        """Store a record and return its sequence."""
        try:
            try:
                return self._append(record)
            except OSError as error:
                if error.args[0] != _ENOSPC:
                    raise
            # Other files have grown since the room was last counted.
            self._upkeep("make_room")
            return self._append(record)
        except OSError as error:
            if error.args[0] == _ENOSPC:
                raise JournalFull
            raise

    def used_bp(self) -> int:
        """How much of the room is taken by records that no PC has confirmed."""
        room = int(self.state["room"])
        return min(10_000, (room - self._free_bytes()) * 10_000 // room)

    def is_full(self) -> bool:
        return not self.overwrite and self._free_bytes() < _MARGIN_BYTES

    def segment_name(self, first_sequence: int) -> str:
        return "journal/%08x.%s" % (first_sequence, self.identity)

    def flush(self) -> None:
        """Copy the ring to the segment. An empty frame ends the batch and says what is next."""
        name = self.segment_name(self.state["segment"])
        with open(files.path(name), "ab") as file:
            file.write(self.pending + frame(self.seed, self.next_sequence, b""))
        self.pending[:] = b""
        self.ring_from = self.next_sequence
        self.segment_bytes = files.size(name)

    def start_segment(self) -> None:
        """Only straight after `flush`."""
        self.shared = []  # a segment must be readable after those before it have gone
        self._upkeep("start_segment")

    def _free_bytes(self) -> int:
        return int(self.state["room"] - self.state["held"]) - self.segment_bytes - len(self.pending)

    def _append(self, record: "dict[str, Any]") -> int:
        sequence = self.next_sequence
        if sequence - self.ring_from >= SLOTS or len(self.pending) > _BATCH_BYTES:
            self.flush()
        if self.segment_bytes > SEGMENT_BYTES and not self.pending:
            self.start_segment()
        shared, since, count = self.shared, self._shared_since, self._shared_count
        if record["kind"] == "measurement":
            shared = [record.get(key) for key in journal_format.SHARED_FIELDS]
            if shared != self.shared:
                since, count = sequence, 0
            # More than one record carries the shared fields, so that none depends on one other.
            carries = count == 1 or count % _REPEAT_SHARED_EVERY == 0
            payload = journal_format.measurement(
                record, sequence - since, shared if carries else None
            )
            count += 1
        else:
            payload = files.to_json(record)
        data = frame(self.seed, sequence, payload)
        if len(data) > self._free_bytes() and self.overwrite:
            self._upkeep("make_room")
        if len(data) > self._free_bytes():
            raise JournalFull
        with open(files.path(SLOT % (sequence % SLOTS)), "wb") as file:
            file.write(data)
        self.next_sequence = sequence + 1
        self.pending += data
        self.shared, self._shared_since, self._shared_count = shared, since, count
        return sequence

    def _upkeep(self, job: str) -> None:
        kept = lazy.loaded()
        try:
            getattr(lazy.load("gaugehead.store.journal_upkeep"), job)(self)
        finally:
            if lazy.loaded() != kept:
                lazy.release(kept)
