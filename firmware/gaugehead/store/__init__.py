"""What the gauge keeps in flash: settings, calibration and journal."""
