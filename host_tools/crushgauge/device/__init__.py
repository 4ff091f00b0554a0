"""Reaching a gauge: ports, protocol client, settings and installation."""
