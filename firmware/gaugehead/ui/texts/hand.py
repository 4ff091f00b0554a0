"""Texts that guide the hand."""

TITLE = "TURN THE SCREW"
NOW = "Now:"
CUES = ("TIGHTEN", "HOLD", "RELEASE", "STOP")
TARGET = "Mark: %d N"
CAPTURE_HINT = "OK:capture BACK:stop"
