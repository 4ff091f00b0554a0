"""CPU time of the simulator, host and child together: start-up, getting ready, and one part."""

import os

from crushgauge.resources import RIG_NAMES
from crushgauge.sim.launch import open_bench
from crushgauge.sim.operator import Operator
from crushgauge.sim.process import micropython_command

PARTS = 10


def cpu_s(rig: str, runtime: str, parts: int | None) -> float:
    """A child's time is known only once it has ended, so each figure is a difference of runs."""
    before = sum(os.times()[:4])
    with open_bench(rig, runtime=runtime) as bench:
        if parts is not None:
            operator = Operator(bench)
            operator.prepare()
            for _ in range(parts):
                operator.measure()
    return sum(os.times()[:4]) - before


def main() -> None:
    print(f"{'CPU seconds':26}{'start':>8}{'ready':>8}{'a part':>8}")
    for runtime in ["micropython", "cpython"] if micropython_command() else ["cpython"]:
        for rig in RIG_NAMES:
            start, ready, batch = (cpu_s(rig, runtime, parts) for parts in (None, 0, PARTS))
            figures = (start, ready - start, (batch - ready) / PARTS)
            print(f"{runtime:13}{rig:13}" + "".join(f"{figure:8.2f}" for figure in figures))


if __name__ == "__main__":
    main()
