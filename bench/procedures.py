"""The guided procedures over several seeds, by the keys. Simulated."""

import argparse
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from crushgauge.sim.launch import open_bench
from crushgauge.sim.operator import Operator
from support import procedures as do


def chain(rig: str, seed: int) -> dict[str, float]:
    with open_bench(rig, seed, "cpython", gauge=do.tool_room(rig)) as bench:
        operator = Operator(bench)
        operator.prepare()
        figures = do.chain_errors_um(operator)
        do.choose_part(operator, 1)
        return figures | {"shell": operator.measure(number=5).measured_um}


def compression(rig: str, seed: int) -> list[float]:
    """The deviation in percent, of a sound gauge and of one whose cell reads 20 % low."""
    deviations = []
    with open_bench(rig, seed, "cpython") as bench:
        operator = Operator(bench)
        operator.prepare()
        for gain in (1, 0.8) if rig != "hydraulic-b" else (1,):  # its relief valve opens first
            bench.adjust(cell_gain=gain)
            deviations.append(do.compression_check(operator)["deviation_bp"] / 100)
            operator.answer()
    return deviations


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    seeds = range(parser.parse_args().seeds)
    missed, shells_um = False, []
    for rig in ("bench-a", "bench-b"):
        results = [chain(rig, seed) for seed in seeds]
        shells_um.append([result.pop("shell") for result in results])
        print(f"{rig} (simulated): largest error in the chain, target 1 um")
        for name in results[0]:
            worst_um = max(abs(result[name]) for result in results)
            missed = missed or worst_um > 1
            print(f"  {name:14} {worst_um:.2f} um", flush=True)
    deltas_um = [a - b for a, b in zip(*shells_um, strict=True)]
    print(
        f"One shell, A less B: {min(deltas_um):.1f} to {max(deltas_um):.1f} um, "
        f"mean {statistics.fmean(deltas_um):.2f} (clause 7.1: 3.24)"
    )
    print("Compression check, limit 10 %")
    for rig in ("bench-a", "bench-b", "hydraulic-b", "handheld"):
        cases = zip(*[compression(rig, seed) for seed in seeds], strict=True)
        for name, values in zip(("sound", "cell 20 % low"), cases, strict=False):
            missed = missed or any((abs(value) <= 10) != (name == "sound") for value in values)
            print(f"  {rig:12} {name:14} {min(values):+.1f} to {max(values):+.1f} %", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
