"""Where the official MicroPython image for the Pico is kept, and how to fetch it.

Run `python -m crushgauge.sim.rp2040.image` to fetch it if it is missing and print its path.
"""

import hashlib
import http.client
import os
import sys
import urllib.request
from pathlib import Path

from crushgauge.errors import InputError
from crushgauge.output import replacing

NAME = "RPI_PICO-20250415-v1.25.0.uf2"
URL = f"https://micropython.org/resources/firmware/{NAME}"
SHA256 = "e0c40eacf1afc550a6add74888c48bb981b28788a6d75a62a0e2444e997b9864"
VARIABLE = "CRUSHGAUGE_UF2"
_LARGEST_BYTES = 4 << 20


def cached_path() -> Path:
    """The place where rp2040py keeps its own downloads."""
    return Path.home() / ".cache" / "rp2040py" / NAME


def find() -> Path:
    """The image that the user named, or else the cached one. Never downloads."""
    if named := os.environ.get(VARIABLE):
        if not Path(named).is_file():
            raise InputError(f"{VARIABLE} names {named}, which is not a file. Correct or unset it.")
        return Path(named)
    if not cached_path().is_file():
        raise InputError(
            f"The emulator needs the Pico image {NAME}. Fetch it with "
            f"`python -m crushgauge.sim.rp2040.image`, or set {VARIABLE} to a copy."
        )
    return cached_path()


def fetch() -> Path:
    """Like `find`, but downloads the image if there is none."""
    if os.environ.get(VARIABLE) or cached_path().is_file():
        return find()
    remedy = f"Download it yourself and set {VARIABLE} to its path."
    try:
        with urllib.request.urlopen(URL, timeout=60) as response:
            content = response.read(_LARGEST_BYTES)
    except (OSError, http.client.HTTPException) as error:
        raise InputError(f"Cannot fetch {URL}: {error}. {remedy}") from error
    if hashlib.sha256(content).hexdigest() != SHA256:
        raise InputError(f"What came from {URL} does not have the image's SHA-256. {remedy}")
    cached_path().parent.mkdir(parents=True, exist_ok=True)
    with replacing(cached_path()) as draft:
        draft.write_bytes(content)
    return cached_path()


if __name__ == "__main__":
    try:
        print(fetch())
    except InputError as refusal:
        sys.exit(f"Error: {refusal}")
