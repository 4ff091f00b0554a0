"""Firmware of the crushgauge gauge head."""

VERSION = "0.1.0"
