"""El Salvador's NTDS 94: the elastic spectrum from which the HOKYO guide takes Iso.

A and I are from a published summary of the standard. Co, To, Ct and the spectrum's shape are unverified.
"""

ZONE_FACTORS = {1: 0.40, 2: 0.30}
"""A."""

IMPORTANCE_FACTORS = {"normal": 1.0, "special": 1.2, "essential": 1.5}
"""I."""

SOILS = {"S1": (2.5, 0.3), "S2": (2.75, 0.5), "S3": (3.0, 0.6), "S4": (3.0, 0.9)}
"""Co, and To in seconds."""

FRAME_PERIOD_FACTOR = 0.073
"""Ct of concrete frames."""


def period(height_m: float, Ct: float = FRAME_PERIOD_FACTOR) -> float:
    """The period C_t·h^0.75, in s (NTDS 94 (El Salvador, 1994); unverified, and its clause is not known)."""
    return Ct * height_m**0.75


def elastic_coefficient(T: float, *, A: float, I: float, Co: float, To: float) -> float:
    """The static method's C_s with R = 1, which is S_a·I in g.

    NTDS 94 (El Salvador, 1994); unverified, and its clause is not known. The period `T`, in s, is held
    between To and 6·To.
    """
    return A * I * Co * (To / min(max(T, To), 6 * To)) ** (2 / 3)
