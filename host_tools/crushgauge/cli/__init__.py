"""The `crushgauge` command."""
