"""Gauge studies and the tables that feed them."""
