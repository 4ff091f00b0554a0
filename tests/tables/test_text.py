import pytest

from crushgauge.errors import InputError
from crushgauge.tables.text import decode, decode_with_note

MIXED = 'lot = "Вкладыш №5 轴瓦 µm"\r\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_option_and_no_note(encoding):
    decoded = decode_with_note(MIXED.encode(encoding), None, "f")
    assert (decoded.text, decoded.note) == (MIXED, None)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[
            (name, "cp1251")
            for name in ("Вкладыш №5", "Иван", "Ян", "Петров А.В.", "\u0410", "мкм")
        ],
        *[(name, "gbk") for name in ("轴瓦", "张三", "李四", "操作员（甲）", "微米")],
        *[(name, "cp1252") for name in ("Prüfer", "µm", "Größe 20 °C", "José")],
    ],
)
def test_windows_code_page_is_recognised_and_named(name, encoding):
    text = f"1;{name};41,3\r\n"
    decoded = decode_with_note(text.encode(encoding), None, "f")
    assert decoded.text == text
    assert encoding in decoded.note


def test_ambiguous_code_page_shows_the_readings_and_the_line():
    data = "part\nОТКА\n".encode("cp1251")
    with pytest.raises(InputError, match=r"(?s)line 2.*cp1251 reads 'ОТКА'.*gbk reads"):
        decode(data, None, "f")
    assert decode(data, "cp1251", "f") == "part\nОТКА\n"


def test_byte_order_mark_outranks_the_option():
    assert decode(MIXED.encode("utf-16"), "cp1251", "f") == MIXED


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (MIXED.encode() + b"M\xfcller\n", None, "line 2: the file is UTF-8, but this line is not"),
        (b"a\n\xff\n", "utf-8", "line 2: this is not valid utf-8"),
        (b"a", "klingon", "not a known encoding"),
        (b"a", "hex", "not a known encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
        (MIXED.encode("utf-16")[:-1], None, "not valid utf-16"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, encoding, "f")
