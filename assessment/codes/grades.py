"""The designations of concrete and steel on Spanish drawings, and what each implies."""

import re
from dataclasses import dataclass
from typing import Literal

MPA_PER_KP_CM2 = 0.0980665

Kind = Literal["concrete", "rebar", "steel"]
DuctilityClass = Literal["A", "B", "C"]

EXAMPLES = {
    "concrete": ("HA-25", "H-175", "C25/30"),
    "rebar": ("B 500 S", "B 400 SD", "AEH-400 N", "AE-215 L"),
    "steel": ("S 275",),
}


@dataclass(frozen=True)
class Grade:
    name: str
    """The designation, as the codes write it."""
    kind: Kind
    """The material."""
    strength_mpa: float
    """The characteristic strength in MPa: f_ck of a cylinder, or f_yk."""
    kp_cm2: float | None = None
    """The strength in kp/cm² of a grade from before EHE (1998), as its own code gave it. Unverified."""
    ductility_class: DuctilityClass | None = None
    """The class of a reinforcing steel (EN 1992-1-1:2004 Annex C), where the designation tells it."""
    plain: bool = False
    """Whether the bars have no ribs."""


def _old(
    name: str, kind: Kind, kp_cm2: float, ductility: DuctilityClass | None = None, *, plain: bool = False
) -> Grade:
    return Grade(name, kind, round(kp_cm2 * MPA_PER_KP_CM2, 2), kp_cm2, ductility, plain)


_EN_1992_CLASSES = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75}
_EN_1992_CLASSES |= {70: 85, 80: 95, 90: 105}
# The old codes had no classes. Cold-worked bars (F) take the lowest, and the others stay unknown.
_PROCESSES: dict[str, DuctilityClass | None] = {"": None, "N": None, "S": None, "F": "A"}
# Código Estructural, Anejo 19 5.5: T is class A, S is B, and SD is C. EN 10080 writes the class itself.
_WELDABLE: dict[str, DuctilityClass | None] = {
    "": None,
    "T": "A",
    "S": "B",
    "SD": "C",
    "A": "A",
    "B": "B",
    "C": "C",
}

_GRADES = (
    *(_old(f"H-{f}", "concrete", f) for f in (*range(100, 301, 25), 350, 400, 450, 500)),
    *(
        Grade(f"{use}-{f}", "concrete", f)
        for use in ("HA", "HP", "HM")
        for f in (*range(20, 61, 5), 70, 80, 90, 100)
    ),
    *(Grade(f"C{f}/{cube}", "concrete", f) for f, cube in _EN_1992_CLASSES.items()),
    *(
        Grade(f"B {f} {suffix}".strip(), "rebar", f, ductility_class=ductility)
        for f in (400, 500)
        for suffix, ductility in _WELDABLE.items()
    ),
    *(
        _old(f"{name} {suffix}".strip(), "rebar", kp_cm2, ductility)
        for name, kp_cm2 in {"AEH-400": 4100, "AEH-500": 5100, "AEH-600": 6100}.items()
        for suffix, ductility in _PROCESSES.items()
    ),
    *(
        _old(f"AE-{kp_mm2} {suffix}".strip(), "rebar", 100 * kp_mm2, _PROCESSES[suffix])
        for kp_mm2 in (42, 46, 50, 60)
        for suffix in ("", "N", "F")
    ),
    *(_old(name, "rebar", 2200, plain=True) for name in ("AE-215 L", "AE-22 L")),
    *(Grade(f"S {f}", "steel", f) for f in (235, 275, 355)),
)


def _folded(designation: str) -> str:
    return re.sub(r"[\s._\u2010-\u2015−-]", "", designation).upper()


_BY_NAME = {_folded(grade.name): grade for grade in _GRADES}
# What follows the strength: consistency, aggregate and exposure (HA-25/B/20/IIa), or toughness (S 275 JR).
_WITH_DETAILS = re.compile(r"(H[APM]?[0-9]+)/[SPBFL](?:/.*)?|(S[0-9]{3})(?:JR|J0|J2|K2)")


def find_grade(designation: str) -> Grade | None:
    """The grade with this designation, whatever its case, spaces and hyphens."""
    name = _folded(designation)
    if details := _WITH_DETAILS.fullmatch(name):
        name = details[1] or details[2]
    return _BY_NAME.get(name)
