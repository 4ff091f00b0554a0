"""Running sums over a lot's valid results."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugehead.interfaces import Table

KEY_FIELDS = ("part", "lot", "lower_nm", "upper_nm")


class Tally:
    def __init__(self, key: list[object]) -> None:
        """`key` holds the values of KEY_FIELDS that make the lot."""
        self.key = key
        self.saved_at = 0  # the journal's next sequence when tally_file saved it
        self.clear(False)

    def clear(self, partial: bool) -> None:
        self.sums = [0, 0, 0, 0]
        self.partial = partial  # earlier parts of the lot are missing

    def add(self, record: "Table", sign: int = 1) -> None:
        """Count, rejects, sum and sum of squares. A sign of -1 takes the record out again."""
        height_nm = record["crush_height_nm"]
        terms = (1, not is_accepted(record), height_nm, height_nm * height_nm)
        self.sums = [total + sign * term for total, term in zip(self.sums, terms)]


def is_accepted(record: "Table") -> bool:
    return bool(record["verdict"] == "pass" and record["parallelism_verdict"] != "fail")
