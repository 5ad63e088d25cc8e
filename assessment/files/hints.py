"""What to say of an unknown name. A hint corrects a spelling, and never changes what a value means."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from assessment.core.text import Text, Words
from assessment.core.wording import phrase, tr
from assessment.files.units import is_unit, unit_factor

_NAMES_SHOWN = 25
_LONGEST_NAME = 200
_LONGEST_SYMBOL = 3
# The ends of keys that are units, but not of a force or a length.
_OTHER_UNITS = {
    *("s", "hz", "days", "months", "years", "g", "m/s2", "cm/s2", "deg", "rad", "percent", "permille"),
    *("diameters", "ua/cm2", "ma/m2", "mm/year"),
}
_SAME_UNIT = {"pct": "percent", "degrees": "deg", "year": "years", "day": "days", "sec": "s"}
_SYMBOLS: dict[str, Words] = {
    **{"mpa": "MPa", "kpa": "kPa", "gpa": "GPa", "hz": "Hz", "percent": tr("percent"), "permille": "‰"},
    **{"days": tr("days"), "months": tr("months"), "years": tr("years"), "deg": tr("degrees")},
    **{"diameters": tr("diameters"), "mm/year": tr("mm/year")},
}


class _Name(NamedTuple):
    written: str
    words: list[str]
    unit: str | None

    @classmethod
    def of(cls, written: str) -> "_Name":
        parts = written[:_LONGEST_NAME].lower().split("_")
        for start in range(1, len(parts)):
            tail = parts[start:]
            for unit in ("/".join(tail), "".join(tail)):
                unit = _SAME_UNIT.get(unit, unit)
                if unit in _OTHER_UNITS or _factor(unit, unit):
                    return cls(written, _words(" ".join(parts[:start])), unit)
        return cls(written, _words(" ".join(parts)), None)


def suggestion(word: str, known: Iterable[str]) -> Text:
    """The end of an error message: the known name that `word` misspells, or else the known ones."""
    names = list(dict.fromkeys(known))
    if not names:
        return tr("none is defined")
    lowered = {name.lower(): name for name in names}
    near = difflib.get_close_matches(word[:_LONGEST_NAME].lower(), lowered, n=_NAMES_SHOWN, cutoff=0.3)
    given, candidates = _Name.of(word), [_Name.of(lowered[name]) for name in near]
    same = [name for name in candidates if "".join(name.words) == "".join(given.words)]
    misspelt = [name for name in candidates if _misspells(given.words, name.words)]
    longer = [name for name in candidates if given.words and set(given.words) < set(name.words)]
    # `spacing` can only stand for `stirrup_spacing`, but `bars` for `top_bars` or `bottom_bars`.
    if meant := same or misspelt or (longer if len(longer) == 1 else []):
        return _about(given, min(meant, key=lambda name: name.unit != given.unit))
    for name in candidates:
        if name.unit and not given.unit and _is_slip(given.words, name):
            return _about(given, name)
    if len(names) > _NAMES_SHOWN:
        names = list(dict.fromkeys([*(name.written for name in candidates), *names]))
    shown = ", ".join(names[:_NAMES_SHOWN]) + (", ..." if len(names) > _NAMES_SHOWN else "")
    return phrase("known: {names}", names=shown)


def _is_slip(words: list[str], name: _Name) -> bool:
    """Whether `words` are the name's, followed by a misspelling of its unit."""
    rest, unit = "".join(words[len(name.words) :]), (name.unit or "").replace("/", "")
    return words[: len(name.words)] == name.words and _likeness(rest, unit) >= 0.75


def _misspells(words: list[str], others: list[str]) -> bool:
    return len(words) == len(others) > 0 and all(map(_is_typo, words, others))


def _is_typo(word: str, other: str) -> bool:
    """One letter tells two symbols apart (fck and fcd, x and y), and one digit two members or grades."""
    if re.findall(r"\d+", word) != re.findall(r"\d+", other):
        return False
    if word[:-1] == other[:-1] and word != other and {word[-1], other[-1]} <= set("xyz"):
        return False
    if max(len(word), len(other)) > _LONGEST_SYMBOL:
        return _likeness(word, other) >= 0.75
    is_shortened = len(word) > 1 and (word[0], word[-1]) == (other[0], other[-1]) and set(word) < set(other)
    return set(word) == set(other) or is_shortened


def _likeness(word: str, other: str) -> float:
    return difflib.SequenceMatcher(None, word, other).ratio()


def _about(given: _Name, meant: _Name) -> Text:
    question = phrase("did you mean '{name}'?", name=meant.written)
    if given.unit == meant.unit:
        return question
    if given.unit is None:
        return phrase("{question} It is in {unit}", question=question, unit=_shown(meant.unit))
    if meant.unit is None:
        return phrase(
            "'{name}' has no unit, so a value in {unit} cannot go there as it is",
            name=meant.written,
            unit=_shown(given.unit),
        )
    factor = _factor(given.unit, meant.unit)
    # Meganewtons for millimetres, as in `b_mn`, are a slip of the finger.
    if factor == 1 or (given.unit, meant.unit) == ("mn", "mm"):
        return question
    there = phrase(
        "'{name}' is in {unit}, not {given}",
        name=meant.written,
        unit=_shown(meant.unit),
        given=_shown(given.unit),
    )
    if factor is not None:
        return phrase(
            "{there}: multiply the value by {factor:g} to give it there", there=there, factor=factor
        )
    if (factor := _factor(given.unit, "kN/m2")) and _factor(meant.unit, "kN/m") == 1:
        if factor == 1:
            return phrase(
                "{there}: multiply the value by the tributary width in m to give it there", there=there
            )
        return phrase(
            "{there}: multiply the value by {factor:g} and by the tributary width in m to give it there",
            there=there,
            factor=factor,
        )
    return phrase("{there}: do not just rename the key, since its value would be wrong there", there=there)


def _factor(unit: str, target: str) -> float | None:
    return unit_factor(unit, target) if is_unit(target) else None


def _words(name: str) -> list[str]:
    unaccented = "".join(
        part for part in unicodedata.normalize("NFKD", name) if not unicodedata.combining(part)
    )
    return re.findall(r"[^\W_]+", unaccented)


def _shown(unit: str | None) -> Words:
    return _SYMBOLS.get(unit or "", (unit or "").replace("kn", "kN"))
