"""From the bytes of a text table to its text."""

import re

from wildrange.errors import InputError
from wildrange.text import unicode_encoding

_USUAL_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "gb18030",
    "big5",
    "cp932",
    "cp949",
]


def decoded(content: bytes, name: str, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(encoding or unicode_encoding(content))
    except (LookupError, ValueError):
        if encoding:
            raise InputError(
                f'{name} cannot be read with the encoding "{encoding}". '
                "Usual ones are utf-8, utf-16, cp1252, cp1251 and gb18030."
            ) from None
        text, guess = _guessed(content, name)
        notes = (f"It is not UTF-8, and was read as {guess}. The option encoding overrides that.",)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\0")
    start = text[:4000]
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", start)) > 2 + len(start) / 100:
        raise not_a_table(name)
    return text.replace("\0", ""), notes


def not_a_table(name: str) -> InputError:
    """The refusal of a file of another kind."""
    return InputError(
        f"{name} is not a table, or is damaged. Save it as CSV, TSV, XLSX, XLS or ODS."
    )


def _guessed(content: bytes, name: str) -> tuple[str, str]:
    if unicode_encoding(content) != "utf-8-sig":
        raise not_a_table(name)
    # Detectors are unreliable on a few accented letters, so they get only whole foreign words.
    text = content.decode("utf-8-sig", errors="surrogateescape")
    if re.search(r"[\udc80-\udcff]", text) and re.search(rb"[\x80-\xff]{4}", content):
        strays = len(re.findall(r"[\udc80-\udcff]", text[:100_000]))
        if strays > 2 and (page := _detected(content)):
            return content.decode(page, errors="replace"), page
    western = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return text.translate(western), "cp1252"


def _detected(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    words = re.findall(rb"[\x80-\xff][^,;\t\r\n]*", content[:200_000])
    best = from_bytes(b" ".join(words), cp_isolation=_USUAL_PAGES).best()
    return best.encoding if best else None
