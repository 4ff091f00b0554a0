"""Gauge files and board files on the PC. The rules that judge them are the firmware's."""

from crushgauge.gaugefile.boards import read_board
from crushgauge.gaugefile.reader import GaugeFile, from_data, read
from crushgauge.gaugefile.transfer import pull, push

__all__ = ["GaugeFile", "from_data", "pull", "push", "read", "read_board"]
