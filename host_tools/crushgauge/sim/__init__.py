"""Simulated gauges."""
