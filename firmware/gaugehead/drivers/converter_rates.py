"""The load converters' real rates and noise at gain 128, from their data sheets."""

# Rate in Hz -> (register 1 for continuous conversion, noise in nV rms). Turbo modes follow.
ADS1220 = {
    20: (0x04, 90),
    45: (0x24, 120),
    89: (0x44, 180),
    173: (0x64, 260),
    329: (0x84, 340),
    594: (0xA4, 550),
    988: (0xC4, 700),
    40: (0x14, 90),
    90: (0x34, 150),
    178: (0x54, 240),
    346: (0x74, 280),
    657: (0x94, 410),
    1188: (0xB4, 570),
    1977: (0xD4, 820),
}

# Rate in Hz -> noise in nV rms.
HX711 = {80: 90, 10: 50}
