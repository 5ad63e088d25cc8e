"""The programme of inspection that DB-SE D.7.2 asks for. The code gives no intervals: these are a choice."""

from collections.abc import Iterable
from dataclasses import dataclass

from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.decisions.measures.history import BetaHistory
from assessment.evidence.as_built import corroding
from assessment.phases import Verification

_THIN_MARGIN = 0.3
_HIGH_UTILISATION = 0.9


@dataclass(frozen=True, kw_only=True)
class Inspection:
    what: Text
    """What is to be inspected."""
    members: tuple[str, ...]
    """Empty for the whole building."""
    interval_years: float
    """The time between two inspections, in years."""


_UNPROVEN = tr("Cracks, deflection and crushing in members not shown to be adequate, until they are remedied")
_CORRODING = tr("Cover, rust, bar section and corrosion current; assess again with the readings")
_STRENGTHENED = tr("Bond, anchorage and protection of the strengthening")
_BRITTLE = tr("Inclined cracks and spalling in members near their limit that would fail without warning")
_GENERAL = tr("Visual inspection of the structure, and that its use and loads are still those assessed")
_QUALITATIVE = tr("Behaviour of a structure that was judged without calculation (D.6.1.3)")


def inspection_programme(
    verification: Verification, histories: Iterable[BetaHistory]
) -> tuple[Inspection, ...]:
    building, checks = verification.basis.building, verification.checks
    members = list(dict.fromkeys(check.member for check in checks))
    corroded = set(corroding(building, verification.demand.all_places, building.corrosion))
    strengthened = {
        name
        for name, section in building.sections.items()
        if section.core or section.angles or section.laminates
    }
    falls_short = any(history.year_below_required is not None for history in histories)
    near_limit = [
        check.member
        for check in checks
        if check.verdict == "adequate"
        and not check.ductile
        and (
            check.phase1.utilisation > _HIGH_UTILISATION
            if check.phase3 is None or check.phase3.margin is None
            else check.phase3.margin < _THIN_MARGIN
        )
    ]
    particular = [
        (_UNPROVEN, [check.member for check in checks if check.verdict != "adequate"], 0.5),
        (_CORRODING, [member for member in members if member in corroded], 1.0 if falls_short else 2.0),
        (_STRENGTHENED, [check.member for check in checks if check.section in strengthened], 2.0),
        (_BRITTLE, near_limit, 2.0),
    ]
    entries = [(what, names, years) for what, names, years in particular if names]
    entries.append((_GENERAL, [], 5.0) if checks else (_QUALITATIVE, [], 2.0))
    return tuple(
        Inspection(
            what=what,
            members=tuple(dict.fromkeys(names)),
            interval_years=min(years, verification.basis.years),
        )
        for what, names, years in entries
    )
