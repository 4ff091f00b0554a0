"""The stroke's margins. The press keeps to them, and the settings are checked against them."""

HARD_LIMIT_BP = 10_700  # of the checking load
SILENT_CONVERSIONS = 4
# Parts of a stepper's greatest acceleration. The gap between them is the reserve for a fault.
PLANNED_BRAKING_PERCENT = 65
HARDEST_BRAKING_PERCENT = 85
