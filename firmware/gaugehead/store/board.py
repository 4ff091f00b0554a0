"""The pin map that was installed with the firmware."""

import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT = 1


def load() -> "dict[str, Any]":
    """Raises OSError if there is none, and ValueError if it cannot be used."""
    with open("board.json", "rb") as file:
        board = json.loads(file.read())
    if not isinstance(board, dict) or board.get("format") != FORMAT:
        raise ValueError("board.json is not in format 1")
    return board
