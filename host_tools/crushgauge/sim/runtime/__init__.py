"""Runs the firmware in a process of its own, against stand-ins for the chip."""
