"""The qualitative evaluation (DB-SE D.6), from the engineer's own findings."""

from dataclasses import dataclass
from typing import Any

from assessment.building import Building
from assessment.core.outcome import Outcome, PlainlyNoted
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import names, phrase, tr

_CONDITIONS = {
    "built_to_the_rules_of_its_time": (
        "D.6.1.1, D.6.2.1",
        tr("Designed and built to the rules of its time"),
    ),
    "long_use_without_damage": (
        "D.6.1.1 a, D.6.2.1 a",
        tr("Long use without damage or anomaly"),
    ),
    "inspection_shows_no_damage": (
        "D.6.1.1 b, D.6.2.1 b",
        tr("A detailed inspection shows no damage or decay"),
    ),
    "load_path_verified": (
        "D.6.1.1 c",
        tr("Forces are carried through the critical details"),
    ),
    "durability_adequate": (
        "D.6.1.1 d, D.6.2.1 d",
        tr("Adequate durability can be foreseen"),
    ),
    "no_past_increase_of_actions": (
        "D.6.1.1 e",
        tr("No change has increased the actions"),
    ),
    "no_past_harm_to_durability": (
        "D.6.1.1 e",
        tr("No change has affected durability"),
    ),
    "no_future_increase_of_actions": (
        "D.6.1.1 f, D.6.2.1 c",
        tr("No change is foreseen that would increase or alter the actions"),
    ),
    "no_future_harm_to_durability": (
        "D.6.1.1 f, D.6.2.1 c",
        tr("No change is foreseen that would affect durability"),
    ),
    "no_excessive_deformation_or_vibration": (
        "D.6.2.1 a, b",
        tr("No excessive deformation or vibration"),
    ),
}
_NOT_FOR_ACCIDENTS = tr(
    "A qualitative evaluation cannot clear an accidental or seismic situation (D.6.1.2): that needs a "
    "calculation."
)
_CALCULATION_DECIDES = tr("The members were calculated, and the calculation gives the verdict.")


@dataclass(frozen=True, kw_only=True)
class QualitativeEvaluation(PlainlyNoted, Outcome):
    """It decides only where there is nothing to calculate, and never says "inadequate"."""

    conditions: tuple[tuple[str, Text, bool], ...]
    """Clause, condition, and whether the engineer found it met."""
    capacity: Verdict
    """What the conditions show about the capacity to carry load."""
    serviceability: Verdict
    """What they show about fitness for service."""

    @property
    def verdict(self) -> Verdict:
        return self.capacity

    def to_dict(self) -> dict[str, Any]:
        own = {key: getattr(self, key) for key in ("conditions", "capacity", "serviceability", "verdict")}
        return own | self.notes_to_dict()


def evaluate_qualitatively(building: Building, *, is_calculated: bool) -> QualitativeEvaluation | None:
    if building.qualitative is None:
        return None
    conditions = tuple(
        (clause, words, getattr(building.qualitative, key)) for key, (clause, words) in _CONDITIONS.items()
    )

    def meets(article: str) -> bool:
        return all(is_met for clause, _, is_met in conditions if article in clause)

    has_event = any((building.earthquake, building.pushover, building.index)) or any(
        action.kind in ("accidental", "seismic") for action in building.actions.values()
    )
    unmet = [key for key in _CONDITIONS if not getattr(building.qualitative, key)]
    not_met = phrase(
        "These conditions of D.6 are not stated as met in [qualitative]: {keys}.", keys=names(unmet)
    )
    return QualitativeEvaluation(
        warnings=(not_met,) if unmet and not is_calculated else (),
        conditions=conditions,
        capacity="adequate" if meets("D.6.1") and not has_event else "undetermined",
        serviceability="adequate" if meets("D.6.2") else "undetermined",
        assumptions=(*[_NOT_FOR_ACCIDENTS] * has_event, *[_CALCULATION_DECIDES] * is_calculated),
    )
