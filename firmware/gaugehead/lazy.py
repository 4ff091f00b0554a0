"""Modules that stay in the heap only while they are used."""

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    __import__(name)
    return sys.modules[name]


def call(module: str, function: str, *args: "Any") -> "Any":
    """Run a function of a firmware module, and then forget all that it needed."""
    kept = loaded()
    try:
        return getattr(load("gaugehead." + module), function)(*args)
    finally:
        release(kept)


def loaded() -> list[str]:
    """The modules in the heap now, to hand to `release` later."""
    return list(sys.modules)


def release(kept: list[str]) -> None:
    """Forget every firmware module imported since `kept` was taken."""
    for name in [n for n in sys.modules if n.startswith("gaugehead.") and n not in kept]:
        del sys.modules[name]
        package, child = name.rsplit(".", 1)
        if package in sys.modules and hasattr(sys.modules[package], child):
            delattr(sys.modules[package], child)
    gc.collect()
