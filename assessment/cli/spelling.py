"""ASCII spellings of the symbols that a console's code page lacks."""

import codecs
import io
import sys
import unicodedata

_ERROR_HANDLER = "fiable-spelling"
_SPELLINGS = {
    **dict.fromkeys("−–—‑", "-"),
    **dict.fromkeys("·⋅", "*"),
    **dict.fromkeys("′’‘´", "'"),
    **dict.fromkeys("″“”«»", '"'),
    **dict.fromkeys("Øø⌀∅", "dia."),
    **{"λ": "lambda", "Λ": "Lambda"},  # Unicode's name for them is "lamda".
    **{
        "∝": " prop. to ",
        "ƒ": "f",
        "⁻": "^-",
        "µ": "u",
        "×": "x",
        "≥": ">=",
        "≤": "<=",
        "≈": "~",
        "±": "+/-",
        "→": "->",
        "½": "1/2",
    },
    **{"√": "sqrt", "∛": "cbrt", "∞": "inf", "°": " deg", "‰": " per mille", "§": "sec. ", "€": "EUR"},
    **{"∫": "integral ", "∂": "d", "∩": "and", "↻": "turned "},
    **dict.fromkeys("¿¡", ""),
}


def spell_what_the_console_lacks() -> None:
    """A Windows code page has no β, and that must neither end a finished run nor garble it."""
    codecs.register_error(_ERROR_HANDLER, _spell_unencodable)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)


def as_printed(text: str) -> str:
    """`text` as standard output will show it, so that columns can be aligned."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    codecs.register_error(_ERROR_HANDLER, _spell_unencodable)
    return text.encode(encoding, _ERROR_HANDLER).decode(encoding)


def _spell_unencodable(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    parts = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    if parts != [character]:
        return "".join(map(_spelling, parts))
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.split()[-1]
        return letter.title() if character.isupper() else letter.lower()
    # An escape, unlike a question mark, still tells two of the user's names apart.
    return character.encode("ascii", "backslashreplace").decode()
