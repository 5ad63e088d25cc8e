"""Stirrups as drawings write them: `Ø6/200`, `eØ6 a 15`, `cØ8 c/0,20`, `2cØ8/15 (4 ramas)`."""

import re

from assessment.core.wording import phrase

_LONGEST = 100
_UNITS_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
# A spacing with no unit is read in the only one that gives a real stirrup. From 35 to 99 there are two.
_BARE_SPACINGS = ((0.035, 1, "m"), (4, 35, "cm"), (100, 10_000, "mm"))

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_LEGS = r"(?:r|ramas?|legs?)"
_HOOPS = r"(?:c|e|est|cercos?|estribos?|hoops?|stirrups?)"
_NOTATION = re.compile(
    rf"(?:(?P<legs>[0-9]{{1,2}}) ?{_LEGS}\.? ?|(?P<hoops>[0-9]{{1,2}})? ?[x×]? ?(?:{_HOOPS}\.? ?)?)(?:de )?"
    rf"(?:[øφϕ⌀∅ф]|phi|fi|dia\.?|d) ?(?P<diameter>{_NUMBER})(?: ?mm)?"
    rf" ?(?:c ?/|/ ?c|/|@|a|c\.?|cada|at) ?(?P<spacing>{_NUMBER}|[.,][0-9]+)(?: ?(?P<unit>mm|cm|m)\.?)?"
    rf"(?:(?:[,;]? \(?|\()(?P<legs_after>[0-9]{{1,2}}) ?{_LEGS}\)?)?"
)


def parse_stirrups(notation: str, legs: int | None = None) -> dict[str, float | int]:
    """The keys of a table of stirrups. `legs` is their number, where it is given beside the notation."""
    words = " ".join(notation[: _LONGEST + 1].split())
    match = _NOTATION.fullmatch(words.lower()) if len(notation) <= _LONGEST else None
    if match is None:
        raise ValueError(
            phrase(
                "cannot read {words} as stirrups: write one diameter in mm and one spacing, as in Ø6/200, "
                "eØ6 a 20 cm or Ø8/150 (4 legs)",
                words=repr(words),
            )
        )
    keys: dict[str, float | int] = {
        "diameter_mm": _number(match["diameter"]),
        "spacing_mm": _spacing_mm(match["spacing"], match["unit"], words),
    }
    counts = {int(count) for count in (match["legs"], match["legs_after"], legs) if count is not None}
    if len(counts) > 1:
        raise ValueError(
            phrase(
                "{words} is given {counts} legs and also {other_counts}",
                words=repr(words),
                counts=min(counts),
                other_counts=max(counts),
            )
        )
    hoops = int(match["hoops"] or 1)
    if hoops == 0:
        raise ValueError(phrase("{words} has no stirrups", words=repr(words)))
    if hoops > 1 and not counts:
        raise ValueError(
            phrase(
                "{words} does not say how many legs run along the depth: side by side, as in a beam, it is "
                '"{other_words} ({hoops} legs)"; a hoop that crosses another, as in a column, adds fewer',
                words=repr(words),
                other_words=words,
                hoops=2 * hoops,
            )
        )
    return keys | ({"legs": counts.pop()} if counts else {})


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _spacing_mm(text: str, unit: str | None, words: str) -> float:
    value = _number(text)
    unit = unit or next((name for low, high, name in _BARE_SPACINGS if low <= value < high), None)
    if unit is None:
        raise ValueError(
            phrase(
                "the spacing in {words} needs its unit: {text} cm or {text} mm", words=repr(words), text=text
            )
        )
    return round(value * _UNITS_MM[unit], 6)
