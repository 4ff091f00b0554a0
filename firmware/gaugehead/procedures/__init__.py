"""Setting, measuring, calibrating and the standards' studies."""
