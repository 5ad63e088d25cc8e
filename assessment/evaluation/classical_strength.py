"""Whether a pass rests on the prior, where that gives a material more than DB-SE Table 5.1 does."""

from concurrent.futures import Executor
from dataclasses import replace

from assessment.core.text import Text
from assessment.core.wording import join, names, phrase
from assessment.evidence.estimate import Estimate
from assessment.evidence.insitu import MaterialUpdate
from assessment.phases import Verification, verify

_SAME = 1.001
_CANNOT_FAIL = 0.5
"""A check whose phase 1 utilisation stays below this, with the strength lowered in full, is not repeated."""


def passes_resting_on_the_prior(verification: Verification, executor: Executor | None = None) -> list[Text]:
    """A warning that names the members which pass on the adopted strengths and not on those of Table 5.1."""
    basis = verification.basis
    excess = {name: ratio for name, update in basis.materials.items() if (ratio := _excess(update)) > _SAME}
    if not excess:
        return []
    failing = {check.member for check in verification.checks if check.verdict != "adequate"}
    near = {
        check.member
        for check in verification.checks
        if check.phase1.utilisation * max(excess.values()) > _CANNOT_FAIL
    } - failing
    if not near:
        return []
    strengths = dict(basis.strengths)
    for name, zone in strengths:
        if name in excess:
            lowered = basis.materials[name].estimate(zone).divided_by(excess[name])
            strengths[name, zone] = Estimate(lowered.characteristic_mpa, lowered.distribution)
    repeated = verify(
        basis.building,
        last_phase=verification.last_phase,
        seed=verification.seed,
        members=near,
        basis=replace(basis, strengths=strengths),
        demand=verification.demand,
        executor=executor,
    )
    ranked = sorted(repeated.checks, key=lambda check: check.severity)
    members = [check.member for check in ranked if check.verdict != "adequate"]
    if not members:
        return []
    values = (
        phrase(
            "{name}, {table:.1f} MPa against the {adopted:.1f} adopted",
            name=name,
            table=basis.materials[name].table_mpa,
            adopted=basis.materials[name].whole.characteristic_mpa,
        )
        for name in excess
    )
    return [
        phrase(
            "The pass of {members} would not hold on the value that DB-SE Table 5.1 gives from the tests "
            "alone ({values}). More tests would settle it.",
            members=names(members),
            values=join(values, "; "),
        )
    ]


def _excess(update: MaterialUpdate) -> float:
    return update.whole.characteristic_mpa / update.table_mpa if update.table_mpa else 1.0
