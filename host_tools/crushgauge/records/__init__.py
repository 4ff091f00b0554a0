"""Pulled records: database, exports and report."""
