"""How long `crushgauge --help` takes on this PC. The budget is 0.3 s."""

import statistics
import subprocess
import sys
import time

RUNS = 15
BUDGET_S = 0.3


def median_s(*args: str) -> float:
    times_s = []
    for _ in range(RUNS):
        began = time.perf_counter()
        subprocess.run([sys.executable, *args], check=True, stdout=subprocess.DEVNULL)
        times_s.append(time.perf_counter() - began)
    return statistics.median(times_s)


def main() -> int:
    help_s = median_s("-m", "crushgauge", "--help")
    print(f"crushgauge --help: {help_s:.3f} s (budget {BUDGET_S} s), median of {RUNS}")
    print(f"Python alone:      {median_s('-c', 'pass'):.3f} s")
    return int(help_s > BUDGET_S)


if __name__ == "__main__":
    sys.exit(main())
