"""The rigs and their devices, in Python that MicroPython and CPython both run alike."""
