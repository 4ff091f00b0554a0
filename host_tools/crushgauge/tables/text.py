"""From a user's bytes to text, whatever saved them."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from crushgauge.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_SIGNS = set("\xa0°±·×§²³«»–—‘’‚“”„…•€№™®©½¼")
_WORD = re.compile(r"[^\W\d_µ²³½¼]+")


@dataclass(frozen=True)
class Decoded:
    text: str
    note: str | None = None  # set where the code page was inferred: show it to the user


def decode(data: bytes, encoding: str | None, name: str) -> str:
    """The text of the file called `name`. Raises InputError rather than guess."""
    return decode_with_note(data, encoding, name).text


def decode_with_note(data: bytes, encoding: str | None, name: str) -> Decoded:
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    if known:
        decoded = Decoded(_strictly(data, known, name).lstrip("\ufeff"))
    elif b"\0" in data:
        decoded = Decoded("\0")
    else:
        try:
            decoded = Decoded(data.decode("utf-8"))
        except UnicodeDecodeError as error:
            decoded = _from_code_page(data, name, error.start)
    if "\0" in decoded.text:
        raise InputError(
            f"{name} is not a text file, or is damaged: it holds zero bytes. "
            "Save it again as UTF-8 text."
        )
    return decoded


def _strictly(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(
            f"{encoding!r} is not a known encoding. Use a name such as utf-8, cp1251 or gbk."
        ) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = data[:start].count(b"\n") + 1
        raise InputError(
            f"{name}, line {line}: this is not valid {encoding}. "
            "Give the right --encoding, or save the file again as UTF-8."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and punctuation leave every other byte of UTF-16 zero."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 8 > len(data) and max(even, odd) > 8 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _foreign_words(text: str) -> list[str] | None:
    """The words with letters beyond ASCII; None if there are signs that nobody types."""
    if any(not (char.isascii() or char.isalpha() or char in _SIGNS) for char in set(text)):
        return None
    return [word for word in set(_WORD.findall(text)) if not word.isascii()]


def _reads_as_western(text: str) -> bool:
    words = _foreign_words(text)
    return words is not None and all(
        word in "àáåèéíóøØ"
        if len(word) == 1
        else re.search("[A-Za-z]", word) and not re.search(r"[^A-Za-z]{3}", word)
        for word in words
    )


def _reads_as_cyrillic(text: str) -> bool:
    words = _foreign_words(text)
    return words is not None and all(
        re.fullmatch("[А-ЯЁІЇЄҐЎ]*|[А-ЯЁІЇЄҐЎ]?[а-яёіїєґў]*|[кМ](Н|Па|Гц)", word) for word in words
    )


def _reads_as_chinese(text: str) -> bool:
    try:
        leads = [char.encode("gb2312")[0] for char in text if not char.isascii() and char != "—"]
    except UnicodeEncodeError:
        return False
    # Rows B0 to D7 hold the everyday characters. Cyrillic read as Chinese falls mostly after them.
    return 2 * sum(lead <= 0xD7 for lead in leads) > len(leads)


# A statistical detector has too little to go on in a table of numbers with one name in it.
_CODE_PAGES: dict[str, tuple[str, Callable[[str], bool]]] = {
    "cp1252": ("Western", _reads_as_western),
    "cp1251": ("Cyrillic", _reads_as_cyrillic),
    "gbk": ("Chinese", _reads_as_chinese),
}


def _from_code_page(data: bytes, name: str, first_foreign: int) -> Decoded:
    readings = {}
    for codec in _CODE_PAGES:
        try:
            readings[codec] = data.decode(codec)
        except UnicodeDecodeError:
            continue
    sound = {codec: text for codec, text in readings.items() if _CODE_PAGES[codec][1](text)}
    if len(set(sound.values())) == 1:
        codec, text = next(iter(sound.items()))
        return Decoded(
            text,
            f"{name} is not UTF-8 and was read as {_CODE_PAGES[codec][0]} ({codec}), giving "
            f"{_sample(text)!r}. If that is wrong, give --encoding.",
        )
    line = len((data[:first_foreign] + b".").splitlines())
    as_utf8 = re.findall(r"[^\x00-\x7f]", data.decode("utf-8", "replace"))
    if 4 * as_utf8.count("\ufffd") < len(as_utf8):
        raise InputError(
            f"{name}, line {line}: the file is UTF-8, but this line is not. Type it again."
        )
    choices = sound or readings | _detected(data)
    offers = "".join(f"\n  --encoding {c} reads {_sample(t)!r}" for c, t in choices.items())
    raise InputError(
        f"{name}, line {line}: the file is not UTF-8, and its code page cannot be told for sure. "
        f"Save it as UTF-8, or name the code page with --encoding.{offers}"
    )


def _detected(data: bytes) -> dict[str, str]:
    from charset_normalizer import from_bytes

    best = from_bytes(data[:100_000]).best()
    return {best.encoding: str(best)} if best else {}


def _sample(text: str) -> str:
    found = re.search(r"\w{0,12}[^\x00-\x7f][^\r\n,;\t\"]{0,20}", text)
    return unicodedata.normalize("NFC", found.group()) if found else ""
