"""TOML as people type it and editors save it, with the line that each key stood on.

Only what has one possible meaning is mended, and never inside straight quotes.
"""

import re
import tomllib
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from crushgauge.errors import InputError
from crushgauge.tables.text import decode_with_note
from gaugehead.store.settings.values import shown

LARGEST_BYTES = 1_000_000
LONGEST_LINE = 20_000

_ENDS = r"(?=[^\S\n]*(?:[,，;\]］}#=]|$))"
_TOKEN = re.compile(
    r"(?P<comment>[#＃].*)"
    r"""|(?P<string>"{3}(?s:\\.|[^\\])*?"{3,5}|'{3}(?s:.)*?'{3,5}"""
    rf"""|"(?:\\.|[^"\\\n])*"|(?<!\d)'[^'\n]*')"""
    rf"""|["“”„«＂](?P<double>.{{0,200}}?)["“”»＂]{_ENDS}"""
    rf"""|(?<!\d)['‘’‚](?P<single>.{{0,200}}?)['‘’]{_ENDS}""",
    re.MULTILINE,
)
_HELD = "\0"  # stands for a string while the rest of its line is mended
_HEADER = re.compile(r"\s*\[\[?\s*([\w-]+)\s*\]\]?\s*")
_ASSIGNMENT = re.compile(r"\s*([\w.-]+)\s*=(.*)")
_INLINE_KEY = re.compile(r"(?<=[{,])\s*[\w-]+\s*=")
_PLAIN = str.maketrans(dict.fromkeys("−‐‑‒–—﹣", "-") | dict.fromkeys("\u200b\u2060\ufeff"))


class Float(str):
    """A TOML float as it was written, since a binary float would not be exact."""


@dataclass(frozen=True)
class Document:
    name: str
    data: dict[str, Any]
    lines: dict[tuple[str, int, str], int]  # (section, which entry, key or "") -> line number
    note: str | None = None  # says which code page was inferred

    def where(self, section: str, index: int, key: str) -> int | None:
        return self.lines.get((section, index, key)) or self.lines.get((section, index, ""))


def plain(text: str) -> str:
    """Full-width signs, odd spaces and typographic minuses as ASCII."""
    return "".join(
        unicodedata.normalize("NFKC", char) if char.isspace() or "！" <= char <= "～" else char
        for char in text.translate(_PLAIN)
    )


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def load(path: Path, encoding: str | None = None) -> Document:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if len(data) > LARGEST_BYTES:
        raise InputError(f"{path} has more than {LARGEST_BYTES:,} bytes. Is it the right file?")
    decoded = decode_with_note(data, encoding, str(path))
    return replace(parse(decoded.text, str(path)), note=decoded.note)


def parse(text: str, name: str) -> Document:
    typed = re.split(r"\r*\n|\r", text.rstrip("\x1a"))
    for number, line in enumerate(typed, 1):
        if len(line) > LONGEST_LINE or _HELD in line:
            raise InputError(
                f"{name}, line {number}: this is not text, or has more than {LONGEST_LINE:,} "
                "characters. Is it the right file?"
            )
    bare, strings = _hold_strings("\n".join(typed))
    lines = [_mend(line if line.isascii() else plain(line)) for line in bare.split("\n")]
    _refuse_comma_lists(lines, name)
    waiting = iter(strings)
    mended = re.sub(_HELD + "\n*?\1|" + _HELD, lambda _: next(waiting), "\n".join(lines))
    try:
        data = _lower_keys(tomllib.loads(mended, parse_float=Float), name)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), typed, name)) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{name} has a value that is far too long or deeply nested.") from error
    return Document(name, data, _locate(lines))


def _hold_strings(text: str) -> tuple[str, list[str]]:
    """The text without comments and with a mark for each string, and those strings."""
    strings = []

    def hold(match: re.Match[str]) -> str:
        if match["comment"] is not None:
            return ""
        strings.append(match["string"] or quoted(match["double"] or match["single"] or ""))
        spanned = match[0].count("\n")
        return _HELD + ("\n" * spanned + "\1" if spanned else "")

    return _TOKEN.sub(hold, text), strings


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"v = {value}")
    except ValueError:
        return False
    return True


def _mend(line: str) -> str:
    if _HEADER.fullmatch(line):
        return line.lower()
    if not (match := _ASSIGNMENT.fullmatch(line)):
        return line
    key, value = match[1].lower(), match[2].strip()
    if value.lower() in ("true", "false"):
        value = value.lower()
    elif value.startswith("{"):
        value = _INLINE_KEY.sub(lambda inner: inner[0].lower(), value)
    elif re.fullmatch(r"\[[-+\d\s.,]+;[-+\d\s.,;]*\]", value):
        items = [item.strip() for item in value[1:-1].split(";")]
        value = "[" + ", ".join(quoted(item) for item in items if item) + "]"
    elif re.match(r"[-+.,\d]", value) and _HELD not in value and not _is_toml(value):
        # Such as 4,2 or 0123 or 5800 N. The key's own rule reads it, or says why it cannot.
        value = quoted(value.replace("0X", "0x"))
    return f"{key} = {value}"


def _refuse_comma_lists(lines: list[str], name: str) -> None:
    """In a file with decimal commas, [3,5] could be one number or two."""
    if not any(re.search(r'= "[-+]?\d+,\d+"', line) for line in lines):
        return
    for number, line in enumerate(lines, 1):
        if '"' not in line and re.search(r"\d,\d", line):
            raise InputError(
                f"{name}, line {number}: this file has decimal commas, so the commas in this list "
                "are ambiguous. Separate its numbers with semicolons, or a comma and a space."
            )


def _lower_keys(value: Any, name: str) -> Any:
    if isinstance(value, list):
        return [_lower_keys(item, name) for item in value]
    if not isinstance(value, dict):
        return value
    lowered = {key.strip().lower(): _lower_keys(item, name) for key, item in value.items()}
    if len(lowered) < len(value):
        twice = Counter(key.strip().lower() for key in value).most_common(1)[0][0]
        raise InputError(f"{name}: the key {shown(twice)} is given twice. Remove one.")
    return lowered


def _locate(lines: list[str]) -> dict[tuple[str, int, str], int]:
    found = {}
    seen: Counter[str] = Counter()
    section, index = "", 0
    for number, line in enumerate(lines, 1):
        if match := _HEADER.fullmatch(line):
            section, index = match[1], seen[match[1]]
            seen[section] += 1
            found[section, index, ""] = number
        elif match := _ASSIGNMENT.fullmatch(line):
            found[section, index, match[1]] = number
    return found


def _explain(error: str, typed: list[str], name: str) -> str:
    match = re.search(r"\(at line (\d+), column \d+\)", error)
    cause = re.sub(r" \(at [^()]*\)$", "", error)
    if not match:
        last = max((n for n, line in enumerate(typed, 1) if line.strip()), default=1)
        return f"{name}, line {last}: {shown(cause)}. The file ends before a value or list does."
    number = int(match[1])
    if "overwrite" in cause or "twice" in cause or "immutable" in cause:
        remedy = "This key or section is given twice; remove one. Each part needs its own [[parts]]"
    elif "backslash" in cause or "escape" in cause.lower() or "hex" in cause:
        remedy = "Write a backslash twice, or use 'single quotes'"
    else:
        remedy = 'Write key = value with text in quotes, \\" for a quote, and # before a remark'
    return f"{name}, line {number}: cannot read {shown(typed[number - 1].strip())}. {remedy}."
