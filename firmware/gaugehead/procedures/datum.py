"""A setting: what the stroke on a datum found, and how long it holds."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table
    from gaugehead.metrology.crush import Setting
    from gaugehead.procedures.job import Job


class Datum:
    def __init__(self, job: "Job", tool: "Table", setting: "Setting") -> None:
        self.tool = {"id": tool["id"], "kind": tool["kind"]}
        self.setting = setting
        self.tilts_nm: list[int] = []
        self.compression_nm = self.compliance_nm_bp = self.contact_nm = 0
        self.block_mc: int | None = None
        self.made_s = job.gauge.clock.uptime_s()
        self.sequence = self.strokes = self.parts = self.suspect_parts = 0
        self.tally, self.tally_sums = job.tally, job.tally.sums  # the lot before this setting
        self.drift_nm: int | None = None
        self.expired: str | None = None

    def expiry(self, job: "Job") -> "str | None":
        """Why a new setting is due: parts, time or temperature. Once due, it stays due."""
        checks = job.settings.checks
        sensor = job.gauge.hardware.thermometers.get("block")
        block_mc = sensor.read_mc() if sensor else None
        if 0 < checks["set_after_parts"] <= self.parts:
            self.expired = "parts"
        elif 0 < checks["set_after_min"] * 60 <= job.gauge.clock.uptime_s() - self.made_s:
            self.expired = "time"
        elif block_mc is not None and self.block_mc is not None:
            if 0 < checks["set_after_drift_mk"] < abs(block_mc - self.block_mc):
                self.expired = "temperature"
        return self.expired
