"""Screens, keys and texts."""
