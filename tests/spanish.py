"""Finds what does not belong in Spanish text: English words, names from the code, and decimal points."""

import re
from collections.abc import Iterable
from functools import cache

from assessment.core.extraction import read_catalogue

# English, even if a translation should let one slip into the catalogue.
_ENGLISH = """
    adequate and are at be beam bending but by cannot check column each end fail fails file for from given
    inadequate input invalid is it line member members missing must none not of on only or persistent required
    seismic shear should start than that the this to undetermined unknown valid value was which with yes
"""
_TYPED = (
    r'"[^"\n]*" = "\.\.\."',  # the line that answers a doubt
    r"`[^`]*`",  # a key or a value, as it is typed
    r"\[\[?[a-z_.]+\]\]?",  # a table of the building file
    r"(?<!\w)--?[a-z][a-z-]*(?: <[^>]*>| \[\S*\])?",  # a flag, with its choices
    r"\bfiable [a-z]+",
    r"(?<!\S)(?:[A-Z]:)?[/\\]\S+",  # a whole path
    r"\S+\.(?:toml|csv|xlsx?|ods|txt|html|json|docx|md|nc|png|svg|pdf)\b",
    r"\bFIABLE_LANG\b",
)
_CLAUSE = (
    r"(?:\b[A-Z]{1,2}\d*\.|§ ?|\bv)\d+(?:\.\d+)*"
    r"|\d+(?:\.\d+){2,}"
    r"|\d+\.\d+(?:\(\w+\)|[a-zN]\b)"
    r"|\(\d+\.\d+\)"
    r"|(?i:\b(?:tablas?|figuras?|ec\.|ecs\.|ecuaci\w+|expresi\w+|apartados?|art\.|artículos?|anejo \w+,?"
    r"|DB-SE(?:-\w+)?|NCSE-02|EHE-08|(?:EN|ASCE|ACI|FEMA|CIRSOC|ISO) [\d:-]+),?"
    r"\s+(?:la )?\d+\.\d+(?:(?:,| y| a| o) \d+\.\d+)*)"
)
# A symbol with its subscript, such as f_ck or γ_Rd, is no name from the code.
_CODE = r"\b(?:[A-Za-z]{3,}_\w+|\w+_[a-z]{5,}\w*|\w+_(?:mm2?|mpa|knm?|m2))\b"


def foreign(text: str, allowed: Iterable[str] = ()) -> list[str]:
    """Each English word, name from the code and number with a decimal point, once and in order.

    `allowed` holds what may stand in any language, such as the names that the user gave.
    """
    for pattern in _TYPED:
        text = re.sub(pattern, " ", text)
    for words in sorted(allowed, key=len, reverse=True):
        text = re.sub(rf"(?<!\w){re.escape(words)}(?!\w)", " ", text)
    # Capitals are an abbreviation, and Is is the seismic index.
    english = [
        word
        for word in re.findall(r"\b[^\W\d_]{2,}\b", text)
        if not word.isupper() and word != "Is" and word.lower() in _english_words()
    ]
    points = re.findall(r"(?<![\w.])\d+\.\d+", re.sub(_CLAUSE, " ", text))
    return list(dict.fromkeys([*english, *re.findall(_CODE, text), *points]))


@cache
def _english_words() -> frozenset[str]:
    """Those of the catalogue's English that its Spanish never uses."""
    messages = [message for message in read_catalogue("es") if message.id]
    english = _words(message.id for message in messages)
    spanish = _words(message.string for message in messages)
    return frozenset({word for word in english - spanish if len(word) > 2} | set(_ENGLISH.split()))


def _words(sentences: Iterable[str | tuple[str, ...]]) -> set[str]:
    text = "\n".join(each if isinstance(each, str) else " ".join(each) for each in sentences)
    text = re.sub("|".join([r"\{[^}]*\}", r"'\S+'", r'"\S+"', *_TYPED]), " ", text)
    return set(re.findall(r"\b[^\W\d_]+\b", text.lower()))
