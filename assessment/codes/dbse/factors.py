"""DB-SE Tables 4.1 and 4.2: partial and combination factors of actions."""

from typing import NamedTuple

from assessment.core.errors import ProgrammingError

PERMANENT_KINDS = ("self-weight", "permanent", "earth-pressure", "water", "prestress")
VARIABLE_KINDS = ("imposed", "snow", "wind", "temperature", "variable-ground")
HIGH_ALTITUDE_M = 1000


class Gamma(NamedTuple):
    unfavourable: float
    """The partial factor γ on an action that adds to the effect."""
    favourable: float
    """The partial factor γ on an action that relieves it."""


class Psi(NamedTuple):
    combination: float
    """ψ₀, the combination value of a variable action over its characteristic value."""
    frequent: float
    """ψ₁, the same for its frequent value."""
    quasi_permanent: float
    """ψ₂, the same for its quasi-permanent value."""


_VARIABLE = dict.fromkeys(VARIABLE_KINDS, Gamma(1.50, 0.0))
PRESTRESS = Gamma(1.0, 1.0)
"""Eq. 4.3 names γ_P and Table 4.1 gives it no value. This is from EN 1992-1-1:2004 2.4.2.2, unverified."""
_RESISTANCE = {
    "self-weight": Gamma(1.35, 0.80),
    "permanent": Gamma(1.35, 0.80),
    "earth-pressure": Gamma(1.35, 0.70),
    "water": Gamma(1.20, 0.90),
    "prestress": PRESTRESS,
    **_VARIABLE,
}
_STABILITY = {
    "self-weight": Gamma(1.10, 0.90),
    "permanent": Gamma(1.10, 0.90),
    "earth-pressure": Gamma(1.35, 0.80),
    "water": Gamma(1.05, 0.95),
    "prestress": PRESTRESS,
    **_VARIABLE,
}
_IMPOSED = {
    "A": Psi(0.7, 0.5, 0.3),
    "B": Psi(0.7, 0.5, 0.3),
    "C": Psi(0.7, 0.7, 0.6),
    "D": Psi(0.7, 0.7, 0.6),
    "E": Psi(0.7, 0.7, 0.6),
    "G": Psi(0.0, 0.0, 0.0),
}


def gamma_resistance(kind: str) -> Gamma:
    """DB-SE Table 4.1: γ of a `kind` of action, for resistance in a persistent or transient situation."""
    return _RESISTANCE[kind]


def gamma_stability(kind: str) -> Gamma:
    """DB-SE Table 4.1: γ for stability. `unfavourable` destabilises, and `favourable` stabilises."""
    return _STABILITY[kind]


def psi(kind: str, *, category: str | None = None, altitude_m: float | None = None) -> Psi:
    """DB-SE Table 4.2: ψ of a `kind` of action, by its `category` of use or, for snow, the altitude in m.

    A roof of category F takes the category of the use that leads to it (note 1).
    """
    if kind == "imposed" and category is not None:
        return _IMPOSED[category]
    if kind == "snow" and altitude_m is not None:
        return Psi(0.7, 0.5, 0.2) if altitude_m > HIGH_ALTITUDE_M else Psi(0.5, 0.2, 0.0)
    if kind in ("wind", "temperature"):
        return Psi(0.6, 0.5, 0.0)
    if kind == "variable-ground":
        return Psi(0.7, 0.7, 0.7)
    raise ProgrammingError(f"Table 4.2 has no row for {kind} with category {category} at {altitude_m} m")
