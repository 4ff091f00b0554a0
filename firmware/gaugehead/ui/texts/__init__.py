"""Every text on the screen. Each module is in the heap only while its screens are."""
