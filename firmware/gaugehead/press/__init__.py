"""The stroke, its limits and the drives."""
