"""How long `crushgauge --help` takes on this PC. The budget is 0.3 s."""

import os
import statistics
import subprocess
import sys
import time

RUNS = 15
BUDGET_S = 0.3


def measure(title: str, *args: str) -> float:
    """Print the times of one command, and return the median on the wall clock."""
    before, times_s = os.times(), []
    for _ in range(RUNS):
        began = time.perf_counter()
        subprocess.run([sys.executable, *args], check=True, stdout=subprocess.DEVNULL)
        times_s.append(time.perf_counter() - began)
    processor_s = (sum(os.times()[2:4]) - sum(before[2:4])) / RUNS  # Windows gives none
    median_s = statistics.median(times_s)
    print(f"{title}: median {median_s:.2f} s, best {min(times_s):.2f} s, CPU {processor_s:.2f} s")
    return median_s


if __name__ == "__main__":
    measure("Python alone", "-c", "pass")
    sys.exit(measure("crushgauge --help", "-m", "crushgauge", "--help") > BUDGET_S)
