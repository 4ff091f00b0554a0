"""Whole simulated gauges for tests."""

import shutil
from contextlib import contextmanager

from crushgauge import gaugefile
from crushgauge.sim.launch import open_bench
from crushgauge.sim.operator import Operator


class Workshop:
    """Hands out calibrated gauges. Each rig is calibrated once, and its flash is copied."""

    def __init__(self, folder):
        self._folder = folder
        self._copies = 0

    @contextmanager
    def operator(self, rig="bench-a", seed=0, gauge=None, machine_seed=0, **options):
        """`gauge` is another gauge file for the same cells; `seed` draws shells and faults."""
        master = self._folder / f"{rig}-{machine_seed}"
        if not master.exists():
            with open_bench(rig, machine_seed, "cpython", master) as bench:
                Operator(bench).prepare()
        self._copies += 1
        copy = shutil.copytree(master, self._folder / f"copy-{self._copies}")
        with open_bench(rig, seed, directory=copy, gauge=gauge, options=options) as bench:
            operator = Operator(bench)
            operator.directory = copy
            if gauge:
                push(operator, gauge)
            yield operator
            assert not bench.crashes()


def push(operator, gauge):
    gaugefile.push(operator.client, gaugefile.from_data(gauge))
    operator.bench.run(0.5)
    operator.look()
