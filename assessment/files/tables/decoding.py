"""From bytes to text."""

import codecs
import re

from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" write in western Europe and the Americas.
_WESTERN = ("cp1252", "cp850", "mac_roman")
_EXPECTED = frozenset("áéíóúñüçàèìòùãõâêôäöïÁÉÍÓÚÑÜÇÀÈÒÏºª°²³Øøµ·´’–—“”€±×¿¡\xa0")
_SAMPLE_BYTES = 2**20
_STRAY_BYTES = "fiable-cp1252"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text with plain line ends, and the encoding that it was read in."""
    name = encoding or _detect(content)
    try:
        text = content.decode(name, "strict" if encoding or name != "utf-8" else _STRAY_BYTES)
    except LookupError:
        raise InputError(
            phrase("{name} is not an encoding; try utf-8, utf-16 or cp1252", name=repr(name)), "encoding"
        ) from None
    except ValueError:
        raise InputError(
            phrase("is not {name} text; name the right one with `encoding`", name=name)
        ) from None
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\x00")
    if text.count("\x00") < len(text) / 20:
        text = text.replace("\x00", " ")  # fixed-width exports pad their texts with it
    if text.startswith("%PDF") or re.search(r"[\x00-\x08]", text[:_SAMPLE_BYTES]):
        raise InputError(tr("is neither a text nor a spreadsheet; save the table as CSV, xlsx or ods"))
    if re.match(r"\s*(<[?!a-zA-Z]|\{\\rtf)", text):
        raise InputError(tr("is a formatted document, not a table; save the table as CSV, xlsx or ods"))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), name


def _detect(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:2000]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return name
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # A word pasted from an older program leaves a stray byte among sound UTF-8.
        sample = content[:_SAMPLE_BYTES].decode("utf-8", "replace")
        if sum(char in _EXPECTED for char in sample) < max(sample.count("\ufffd"), 1):
            return _code_page(content)
    return "utf-8"


def _code_page(content: bytes) -> str:
    """Statistical detection errs on a few accented letters among numbers, so it is the last resort."""
    accented = content.translate(None, bytes(range(128)))[:_SAMPLE_BYTES]
    shares = {
        name: sum(char in _EXPECTED for char in accented.decode(name, "replace")) / len(accented)
        for name in _WESTERN
    }
    best = max(shares, key=shares.__getitem__)
    if shares[best] > 0.7 or len(accented) < 20:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(content[:_SAMPLE_BYTES]).best()
    return best if match is None else match.encoding
