"""Members that call for measures at once (DB-SE D.8.1)."""

from dataclasses import dataclass

from assessment.phases import Verification


@dataclass(frozen=True, kw_only=True)
class UrgentMember:
    """An inadequate member whose annual risk is past C.6."""

    member: str
    """The member's id."""
    mode: str
    """The failure mode of its worst check."""
    situation: str
    """The kind of design situation of that check."""
    annual_pf: float
    """The probability that the check fails in one year."""
    ductile: bool
    """Whether large deformations would warn of the failure (D.5.1.2)."""


def urgent_members(verification: Verification) -> tuple[UrgentMember, ...]:
    """The worst check of each member in each kind of situation, the greatest risk first."""
    limit = verification.basis.life_safety.individual_pf
    worst: dict[tuple[str, str], UrgentMember] = {}
    for check in verification.checks:
        if check.verdict != "inadequate" or check.phase3 is None or check.situation == "accidental":
            continue
        # Without a Pf, the check has no resistance even at the median, or none that could be shown.
        annual_pf = 1.0 if check.phase3.annual_pf is None else check.phase3.annual_pf
        earlier = worst.get((check.member, check.situation))
        if annual_pf > (limit if earlier is None else earlier.annual_pf):
            worst[check.member, check.situation] = UrgentMember(
                member=check.member,
                mode=check.mode,
                situation=check.situation,
                annual_pf=annual_pf,
                ductile=check.ductile,
            )
    return tuple(sorted(worst.values(), key=lambda member: -member.annual_pf))
