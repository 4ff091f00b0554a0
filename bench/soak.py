"""10,000 parts in a row on bench-a: the heap must not grow, nor the journal skip. Simulated."""

import argparse
import sys
import tempfile
from pathlib import Path

from crushgauge.records.database import Filter, open_database
from crushgauge.records.pull import pull
from crushgauge.sim.launch import open_bench
from crushgauge.sim.operator import Operator

_MARKS = 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, default=10_000)
    parts = parser.parse_args().parts
    heaps, shown_nm, worst_um = [], [], 0.0
    with open_bench("bench-a") as bench, tempfile.TemporaryDirectory() as folder:
        operator = Operator(bench)
        for number in range(1, parts + 1):
            outcome = operator.measure()
            shown_nm.append(round(float(outcome.rows[2]) * 1000))
            worst_um = max(worst_um, abs(outcome.error_um or 0))
            if number % (parts // _MARKS) == 0:
                bench.run(3)  # until the link has given its modules back
                heaps.append(bench.heap_used())
                print(f"{number:6} parts: live heap {heaps[-1] - heaps[0]:+} B", flush=True)
        with open_database(Path(folder, "soak.db"), create=True) as database:
            pulled = pull(operator.client, database)
            stored_nm = [row["crush_height_nm"] for row in database.measurements(Filter())]
            gaps = list(database.gaps(Filter()))
    print(f"{parts} parts (simulated): largest error {worst_um:.2f} um")
    print(f"{pulled.records} records pulled, {len(gaps)} gaps")
    print(f"every shown result is in the journal, in order: {stored_nm == shown_nm}")
    return int(bool(gaps) or stored_nm != shown_nm)


if __name__ == "__main__":
    sys.exit(main())
