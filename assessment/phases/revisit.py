"""A finished check, taken up again for its trace or its diagram. The other checks cost nothing."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.core.errors import ProgrammingError
from assessment.core.working import Step
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.ranking import situation_of
from assessment.phases.results import Check, FactorCheck


@dataclass(frozen=True)
class Revisited:
    """One check as a batch of its own."""

    batch: Batch

    def forces(self, phase: FactorCheck) -> Array:
        """The design effects of that phase, as the mode reads them."""
        return np.array([phase.forces.get(name, 0.0) for name in self.batch.group.failure_mode.components])

    def utilisation(self, phase: FactorCheck, forces: Array) -> Array:
        """Under any (forces, points), with the design strengths of that phase."""
        group = self.batch.group
        rows = np.repeat(group.rows, forces.shape[1])
        strengths, changes = representative_strengths(group.updated), group.updated.representative_changes
        return group.resistance.utilisation(rows, forces, strengths, gamma=phase.factors, changes=changes)

    def trace(self, phase: FactorCheck) -> tuple[Step, ...]:
        group = self.batch.group
        strengths, changes = representative_strengths(group.updated), group.updated.representative_changes
        return group.resistance.trace(
            group.rows.item(), self.forces(phase), strengths, gamma=phase.factors, changes=changes
        )


def revisit(basis: Basis, demand: Demand, check: Check) -> Revisited:
    """`basis` and `demand` are those of the verification that made the check."""
    for group in check_groups(basis, demand, frozenset([check.member])):
        if group.mode == check.mode:
            names = [place.name for place in Batch(basis, demand, group, situation_of(check)).places]
            if check.place in names:
                own = group.take(np.array([names.index(check.place)]))
                return Revisited(Batch(basis, demand, own, situation_of(check)))
    raise ProgrammingError(
        f"this verification has no check of {check.mode} at '{check.member}', {check.place}"
    )
