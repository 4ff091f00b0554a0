"""Running sums over a lot's valid results."""

from gaugehead.store import kept

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table


class Tally:
    def __init__(self, key: list[object], stored: "Table", next_sequence: int) -> None:
        """Goes on from `stored` only if nothing was journalled after it was saved."""
        self._key = key
        self._saved_at = next_sequence
        same = stored.get("key") == key
        current = same and stored["next_sequence"] == next_sequence
        self.sums: list[int] = stored["sums"] if current else [0, 0, 0, 0]
        self.partial: bool = stored["partial"] if current else bool(next_sequence > 3 and stored)

    def add(self, record: "Table", sign: int = 1) -> None:
        """Count, rejects, sum and sum of squares. A sign of -1 takes the record out again."""
        height_nm = record["crush_height_nm"]
        terms = (1, not is_accepted(record), height_nm, height_nm * height_nm)
        self.sums = [total + sign * term for total, term in zip(self.sums, terms)]

    def save(self, next_sequence: int) -> None:
        """For a pause in the work: saving after each part would double the flash's wear."""
        if next_sequence != self._saved_at:
            self._saved_at = next_sequence
            state = {"key": self._key, "sums": self.sums, "partial": self.partial}
            state["next_sequence"] = next_sequence
            kept.save("tally", state)


def is_accepted(record: "Table") -> bool:
    return bool(record["verdict"] == "pass" and record["parallelism_verdict"] != "fail")
