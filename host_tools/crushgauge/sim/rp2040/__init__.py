"""The rp2040 runtime: the installed firmware on the official Pico image, in an emulated chip."""
