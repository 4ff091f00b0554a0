"""Host tools of the crushgauge gauge head."""
