"""Phase 1 on a basis or on effects other than the file's, which a screen suspects to be the real ones."""

from collections.abc import Collection

from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.modes import FailureMode
from assessment.modes.bending import BENDING
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.results import SituationKind
from assessment.phases.situations import Situation, design_situations

Utilisations = dict[tuple[SituationKind, str], float]
"""The greatest of each member, by kind of situation."""

_NOTICEABLE = 1.01


def utilisations(
    basis: Basis,
    demand: Demand,
    members: frozenset[str],
    modes: Collection[FailureMode] = (BENDING,),
    only: SituationKind | None = None,
) -> Utilisations:
    worst: Utilisations = {}
    for (situation, member, _), value in by_place(basis, demand, members, modes, only).items():
        key = situation.kind, member
        worst[key] = max(value, worst.get(key, 0.0))
    return worst


def by_place(
    basis: Basis,
    demand: Demand,
    members: frozenset[str],
    modes: Collection[FailureMode] = (BENDING,),
    only: SituationKind | None = None,
) -> dict[tuple[Situation, str, str], float]:
    """The greatest utilisation over `modes`, by situation, member and place."""
    situations = [each for each in design_situations(basis.building) if only in (None, each.kind)]
    worst: dict[tuple[Situation, str, str], float] = {}
    for group in check_groups(basis, demand, members):
        mode = group.failure_mode
        for situation in (each for each in situations if mode in modes and each.kind in mode.situations):
            batch = Batch(basis, demand, group, situation)
            for place, value in zip(batch.places, batch.phase1.value.tolist(), strict=True):
                key = situation, place.member, place.name
                worst[key] = max(value, worst.get(key, 0.0))
    return worst


def newly_failing(tried: Utilisations, as_given: Utilisations) -> Utilisations:
    """Those that fail in the trial, and are noticeably worse there."""
    return {key: value for key, value in tried.items() if not value <= max(1.0, _NOTICEABLE * as_given[key])}
