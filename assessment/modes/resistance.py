"""What the phases ask of a failure mode."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.codes.en1992.concrete import FCTK_OVER_FCTM
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.core.working import Step, given, solved, step, steps_of
from assessment.demand.effects import FORCES
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_TO_N_AND_MM = np.array([[1e6 if name.endswith("_knm") else 1e3] for name in FORCES])
# Arrays of this length stay in the processor's cache.
_BLOCK = 8192


def by_name(forces: Array) -> dict[str, Array]:
    """The rows of an array of forces, by their names in `FORCES`."""
    return dict(zip(FORCES, forces, strict=False))


def _in_n_and_mm(forces: Array) -> Array:
    return forces * _TO_N_AND_MM[: len(forces)]


class Resistance(ABC):
    """One failure mode at some places whose sections share their materials.

    In every method, `rows` numbers those places and may repeat them. `forces` has a column for each, and its
    rows are N, V, M, lateral V and lateral M, in kN and kNm, and then T if the mode reads it. `strengths` are
    in MPa by material name, each a number or one value a row. No safety factor is applied unless `gamma`
    gives one for each material.
    """

    clause: str
    not_checked: tuple[Text, ...] = ()

    def __init__(self, stack: Stack, section_of_row: Indices) -> None:
        self._stack, self._section_of_row = stack, section_of_row

    @property
    def materials(self) -> tuple[str, ...]:
        return self._stack.names

    def models(self, rows: Indices, usual: str) -> list[str]:
        """The row of the model set that gives each one's θ_R: the mode's `usual`, or one of its others."""
        return [usual] * len(rows)

    def clauses(self, rows: Indices) -> list[str]:
        return [self.clause] * len(rows)

    def utilisation(
        self,
        rows: Indices,
        forces: Array,
        strengths: Mapping[str, Any],
        *,
        gamma: Mapping[str, float] | None = None,
        changes: Changes | None = None,
    ) -> Array:
        """Demand over resistance: 0 with no demand, and infinite with no resistance."""
        return self.solve(rows, forces, self._batch(rows, strengths, gamma, changes))[0]

    def ductile(
        self,
        rows: Indices,
        forces: Array,
        strengths: Mapping[str, Any],
        *,
        gamma: Mapping[str, float] | None = None,
        changes: Changes | None = None,
    ) -> Mask:
        """Whether steel that yields in tension would warn of the failure (DB-SE D.5.1.2).

        It gives no warning in a section that resists less than its cracking load (Anejo 19 9.2.1.1).
        """
        return self.failure(rows, forces, self._batch(rows, strengths, gamma, changes))[1]

    def needs_brittle_q(
        self,
        rows: Indices,
        forces: Array,
        strengths: Mapping[str, Any],
        *,
        gamma: Mapping[str, float] | None = None,
        changes: Changes | None = None,
    ) -> Mask:
        """Whether the failure is brittle under `forces`, which hold the earthquake with the brittle q.

        Bars that are too few to outlast cracking are not at risk on a face that those forces leave uncracked.
        """
        batch = self._batch(rows, strengths, gamma, changes)
        utilisation, yields = self.solve(rows, forces, batch)
        cracks = self._cracking(rows, _in_n_and_mm(forces), batch) > FCTK_OVER_FCTM
        return ~yields | (cracks & self._fails_on_cracking(rows, forces, batch, utilisation))

    def trace(
        self,
        row: int,
        forces: Array,
        strengths: Mapping[str, Any],
        *,
        gamma: Mapping[str, float] | None = None,
        changes: Changes | None = None,
    ) -> tuple[Step, ...]:
        """The working of `utilisation` for one row, whose `forces` are one value each. It ends with u."""
        rows = np.array([row])
        batch = self._batch(rows, strengths, gamma, changes)
        utilisation = self._working(rows, _in_n_and_mm(forces[:, None]), batch)
        if (monolithic := self._stack.monolithic[batch.sections].item()) != 1:
            utilisation = step("u~m~", utilisation / given("k~m~", monolithic))
        lines = steps_of(utilisation)
        return tuple(replace(line, clause=self._cite(line.clause) if line.clause else "") for line in lines)

    def _cite(self, article: str) -> str:
        """The clause of a step in full, where its formula gives only the article's number."""
        return article

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        """The utilisation of one row as a `working.Quantity`, under forces in N and mm.

        A mode fills it by calling its own formulas with `working.given` values.
        """
        utilisation = self._failure(rows, forces, batch)[0]
        return solved("u", utilisation, "", "", tr("the demand over the resistance"))

    def compression_ratio(self, rows: Indices, forces: Array, strengths: Mapping[str, Any]) -> Array:
        """−N/(A_c·f_c) on the section as drawn."""
        area, strength, _ = self._stack.concrete_of(self._batch(rows, strengths, None, None))
        return -1e3 * forces[0] / (area * strength)

    @abstractmethod
    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """The utilisation and whether steel yields, under forces in N and mm."""

    def _cracking(self, rows: Indices, forces: Array, batch: SectionValues) -> Array:
        """The greatest tension in the uncracked section over f_ctm, under forces in N and mm."""
        return np.full(len(rows), np.inf)

    def _fails_on_cracking(
        self, rows: Indices, forces: Array, batch: SectionValues, utilisation: Array
    ) -> Mask:
        """Whether the concrete is still whole under the load that fails the bars, with no warning."""
        resisted = _in_n_and_mm(forces) / np.where(utilisation > 0, utilisation, np.inf)
        return (utilisation > 0) & (self._cracking(rows, resisted, batch) < 1)

    def _batch(
        self,
        rows: Indices,
        strengths: Mapping[str, Any],
        gamma: Mapping[str, float] | None,
        changes: Changes | None,
    ) -> SectionValues:
        own = {name: np.asarray(strengths[name], dtype=float) for name in self.materials}
        return SectionValues(self._section_of_row[rows], own, gamma, (changes or AS_DRAWN).departures())

    def failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """The utilisation and whether it is ductile, for rows that are already a batch."""
        utilisation, yields = self.solve(rows, forces, batch)
        return utilisation, yields & ~self._fails_on_cracking(rows, forces, batch, utilisation)

    def solve(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """The utilisation and whether steel yields, for rows that are already a batch."""
        rows, forces = np.asarray(rows), _in_n_and_mm(forces)
        utilisation, ductile = np.empty(len(batch)), np.empty(len(batch), dtype=bool)
        for block in np.array_split(np.arange(len(batch)), -(-len(batch) // _BLOCK)) if len(batch) else ():
            utilisation[block], ductile[block] = self._failure(
                rows[block], forces[:, block], batch.take(block)
            )
        # A negative ratio is a resistance below zero or a force that kept its sign. It is not "no demand".
        utilisation[utilisation < 0] = np.nan
        return utilisation / self._stack.monolithic[batch.sections], ductile
