"""What the procedures, the screens and the link all work on."""

from gaugehead import VERSION, lazy
from gaugehead.clock import Clock
from gaugehead.faults import Fault
from gaugehead.store import files, settings
from gaugehead.store.journal import JournalFull

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugehead.hardware import Hardware
    from gaugehead.interfaces import Table
    from gaugehead.ports.chip import Watchdog
    from gaugehead.procedures.job import Job
    from gaugehead.store.journal import Journal
    from gaugehead.store.settings import Settings


class Gauge:
    hardware: "Hardware"
    journal: "Journal"

    def __init__(self, gauge_id: str, watchdog: "Watchdog") -> None:
        self.gauge_id = gauge_id
        self.watchdog = watchdog
        self.clock = Clock()
        self.frame = bytearray(1024)  # what the screen shows
        self.settings: Settings | None = None
        self.job: Job | None = None
        self.trouble: Fault | None = None  # why there is no job
        self.outdated = False  # the stored files have changed since the gauge was wired
        self.load_settings()

    @property
    def board(self) -> "Table":
        """The pin map, read afresh: it is large and seldom needed."""
        return lazy.call("store.board", "load")  # type: ignore[no-any-return]

    def load_settings(self) -> None:
        self.settings = self.trouble = None
        try:
            self.settings = settings.load()
        except files.Damaged:
            self.trouble = Fault("settings-damaged")

    def reload(self) -> None:
        """New settings or a restore are in flash. The main loop wires the gauge anew."""
        self.load_settings()
        self.job = None
        self.outdated = True
        if self.settings:
            self.journal.overwrite = self.settings.gauge["journal_full"] == "overwrite"
            self.record("settings", settings_version=self.settings.version, firmware=VERSION)

    def feed(self) -> None:
        self.watchdog.feed()

    def append(self, record: "Table") -> int:
        """Journal a record that must not be lost. Raises Fault."""
        record["time"] = self.clock.now_s()
        record["clock_trusted"] = record["time"] is not None
        self.feed()
        try:
            return self.journal.append(record)
        except JournalFull:
            raise Fault("journal-full")
        except OSError:
            raise Fault("storage")

    def record(self, kind: str, **fields: "Any") -> int:
        """Journal an event if there is room; 0 if not. A full gauge must still start and talk."""
        fields["kind"] = kind
        try:
            return self.append(fields)
        except Fault:
            return 0
