"""Works a rig's model directly, with no firmware."""

from crushgauge.sim.describe import describe, example_gauge
from crushgauge.sim.model.controls import Controls
from crushgauge.sim.model.world import World


class Rig:
    def __init__(self, name, seed=0, change=None, **options):
        gauge = example_gauge(name)
        if change:
            change(gauge)
        self.world = World(describe(name, seed, gauge, options))
        self.press = self.world.press
        self.do = Controls(self.world)

    def wait(self, seconds):
        self.world.now += round(seconds * 1e6)
        self.world.sync()

    def line(self, connector, name, level):
        self.world.set_pin(self.world.board[connector][name]["pin"], level)

    def level(self, connector, name):
        return self.world.get_pin(self.world.board[connector][name]["pin"])

    def load_to(self, load_n):
        """Put the head where it makes this load, as a perfect drive would."""
        drive, head_mm = self.world.drive, self.press.head_at(load_n)
        drive.advance = lambda start_us, end_us: head_mm
        drive.stride_us = 1
        self.wait(1e-6)
        drive.stride_us = 0

    def pads_um(self):
        return [1000 * self.press.pad_mm(face) for face in range(self.world.room.faces)]

    def step_at(self, speeds_mm_s, batch_s=0.002):
        """One batch of steps for each speed."""
        owed = 0.0
        for speed in speeds_mm_s:
            owed += speed * batch_s * 640
            count, owed = int(owed), owed % 1
            if count:
                self.world.steps(count, int(batch_s * 0.8e6 / count))
            self.wait(batch_s)
