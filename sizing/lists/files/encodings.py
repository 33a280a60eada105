"""The encoding of a text file: from its byte order mark, or else a guess that is shown to the user."""

import codecs
import re
from contextlib import suppress

from sizing.lists.headings import fields_named

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ("gb18030", "windows-1251", "cp949", "cp932", "big5")
_NO_RUSSIAN = re.compile(rb"[\x81-\x83\x8a\x8c-\x90].[\x81-\x9f]")  # two leading bytes of Shift JIS
_WORD = re.compile(rb"[A-Za-z]*(?:[\x81-\x9f]\||[\x80-\xff])(?:[\x81-\x9f]\||[\x40-\x7b\x7d-\xff])*")


def encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) // 8:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    lenient = content.decode(errors="replace")
    # One stray byte must not turn the rest of a UTF-8 file into another alphabet. It is refused, with its line.
    if "\ufffd" not in lenient or 4 * lenient.count("\ufffd") <= len(lenient) - len(lenient.encode("ascii", "ignore")):
        return "utf-8"
    return _code_page(content)


def _code_page(content: bytes) -> str:
    chinese = _as_chinese(content)
    if fields_named(re.findall(r"[\u4e00-\u9fff]+", chinese[:20_000])) > 1:
        return "gb18030"
    # A list is mostly digits and English, which would outweigh the few words that show the encoding.
    words = list(dict.fromkeys(found[0][:200] for found in _WORD.finditer(content[:2_000_000])))[:2000]
    possible = [each for each in _OTHER_SCRIPTS if _decodes(content, each)]
    if "cp932" in possible[1:] and _NO_RUSSIAN.search(b" ".join(words)):
        possible = [each for each in possible if each != "windows-1251"]
    if possible and any(map(_is_of_another_script, words)):
        import chardet  # slow to import

        ranked = chardet.detect_all(b" ".join(words), include_encodings=possible, ignore_threshold=True)
        names = {codecs.lookup(each).name: each for each in possible} | {"big5hkscs": "big5"}
        found = (names.get(codecs.lookup(each["encoding"] or "ascii").name) for each in ranked)
        return next((each for each in found if each in possible), possible[0])
    return "gb18030" if chinese and not re.search(r"[A-Za-z][\u3400-\uf8ff][a-z]", chinese) else "windows-1252"


def _as_chinese(content: bytes) -> str:
    with suppress(UnicodeDecodeError):
        # Western text often decodes too ("°C" is one character), but into ideographs that nobody uses.
        foreign = set(re.findall(r"[^\x00-\x7f]", text := content.decode("gb18030")))
        rare = [each for each in foreign if "\u3400" <= each <= "\uf8ff" and not each.encode("gb2312", "ignore")]
        if 2 * len(rare) < len(foreign):
            return text
    return ""


def _is_of_another_script(word: bytes) -> bool:
    """Western words have only occasional accents. Japanese words have bytes that are not Western letters."""
    high = [byte for byte in word if byte > 0x7F]
    is_mostly_high = len(set(high)) > 2 and 3 * len(high) >= 2 * len(word)
    return (
        is_mostly_high
        or (len(word) > 3 and sum(byte < 0x90 for byte in high) > 1)
        or sum(byte < 0xA0 for byte in high) > 2
    )


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
