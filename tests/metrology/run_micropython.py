"""Run the metrology tests on the MicroPython interpreter, with micropython-unittest.

python tests/metrology/run_micropython.py --install    once for each virtual environment
python tests/metrology/run_micropython.py [FILE ...]
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIRMWARE = HERE.parents[1] / "firmware"
# Outside site-packages, where its unittest.py would stand beside CPython's own.
LIBRARY = Path(sys.prefix) / "micropython-lib"
REQUIREMENT = "micropython-unittest==0.2"  # later archives have no setup.py


def interpreter():
    beside_python = shutil.which("micropython", path=sysconfig.get_path("scripts"))
    return beside_python or shutil.which("micropython")


def is_installed():
    return (LIBRARY / "unittest.py").is_file()


def install():
    if is_installed():
        return 0
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    return subprocess.run([*pip, "--target", str(LIBRARY), REQUIREMENT]).returncode


def passes(test_file):
    # The library comes first, ahead of any unittest that is frozen into the interpreter.
    search_path = os.pathsep.join(map(str, (LIBRARY, FIRMWARE, test_file.parent)))
    script = f"import unittest; unittest.main({test_file.stem!r})"
    run = subprocess.run(
        [interpreter(), "-c", script],
        env=os.environ | {"MICROPYPATH": search_path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=60,
    )
    # This unittest is content with a file in which it finds nothing, so count as well.
    written = len(re.findall(r"^ +def test", test_file.read_text(encoding="utf-8"), re.M))
    if run.returncode or not written or f"Ran {written} tests" not in run.stdout.splitlines():
        print(f"{run.stdout}{test_file.name}: FAILED on MicroPython")
        return False
    print(f"{test_file.name}: {written} passed on MicroPython")
    return True


def main(args=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--install", action="store_true", help="fetch micropython-unittest")
    parser.add_argument("files", nargs="*", type=Path, default=sorted(HERE.glob("test_*.py")))
    options = parser.parse_args(args)
    if options.install:
        return install()
    if interpreter() is None:
        print("SKIPPED: this platform has no micropython command. Put one on PATH to run these.")
        return 0
    if not is_installed():
        print("micropython-unittest is missing. Run this script with --install first.")
        return 2
    return 1 if [path for path in options.files if not passes(path.resolve())] else 0


if __name__ == "__main__":
    sys.exit(main())
