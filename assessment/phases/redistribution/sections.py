"""The sections of one model at their design strengths: what they resist, and whether they may be hinges."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from functools import cached_property

import numpy as np

from assessment.codes.en1992.redistribution import greatest_hinge_depth
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand import Demand, Place
from assessment.demand.effects import COMPONENTS
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.yielding import Yielding, yielding
from assessment.modes import Resistance, resistances
from assessment.modes.stack import Stack
from assessment.modes.stiffness import cracked_stiffness
from assessment.modes.table import SectionValues
from assessment.phases.redistribution.points import M_LATERAL, M

MARKED_LOSS = 0.05
"""Bars that have lost more of their area than this are taken to have lost their ductility. It is a choice."""
LIGHT_COMPRESSION = 0.3
"""Of A_c·f_cd: the most in a hinge. It is a choice, a little short of where x_u/d would forbid one anyway."""
_DEEP_BEAM = 3
"""A member shorter than this many depths is no beam (CE Anejo 19 5.3.1(3))."""
_CREEP = 1.0
"""Halving E_cm gives about the secant modulus of concrete near its design strength, or long loaded."""
_SECANT_STEPS = 3
_LATERAL = 0.05
"""A hinge is in one plane. Its lateral moment may be this part of the other at most."""

UNKNOWN_STEEL = tr("the ductility class of the steel is not stated")
_FIBRES = tr("it has CFRP or steel angles")
_CORRODED = tr("its bars are markedly corroded")
_SHORT = tr("the member is shorter than three depths")
_CLASS_A = tr("steel of class A admits a hinge only in a beam")
_DEEP_AXIS = tr("its neutral axis is too deep")
_FEW_BARS = tr("it resists less than its cracking moment")
_COMPRESSED = tr("it is too heavily compressed")
_BIAXIAL = tr("it bends about both axes")


class DesignSections:
    """In every method, `place` numbers `places` and may repeat them, and forces are in kN and kN·m."""

    def __init__(
        self, basis: Basis, demand: Demand, places: Sequence[Place], assumed_class: str | None = None
    ) -> None:
        """Steel of no stated class is taken to be of `assumed_class`."""
        self.basis, self.places, self._assumed_class = basis, places, assumed_class
        sections = AsBuiltSections(basis, demand.places)
        self.built = [sections.at(place) for place in places]
        self._gamma = {name: material.gamma for name, material in basis.building.materials.items()}
        self._stacks: dict[AsBuilt, Stack] = {}
        self._cracked: dict[tuple[AsBuilt, int], float] = {}
        self._kinds = list(dict.fromkeys(self.built))
        number = {built: index for index, built in enumerate(self._kinds)}
        self._kind = np.array([number[built] for built in self.built], np.intp)

    @cached_property
    def depths_m(self) -> Array:
        return np.array([built.h_mm / 1e3 for built in self.built])

    @cached_property
    def classes(self) -> list[str | None]:
        """The least ductility class of each place's bars."""
        of_kinds = [self._class_of(built) for built in self._kinds]
        return [of_kinds[kind] for kind in self._kind.tolist()]

    def _class_of(self, built: AsBuilt) -> str | None:
        materials, section = self.basis.building.materials, built.section
        steels = {part.steel_of(layer) for part in (section, section.original) for layer in part.bars}
        stated = [getattr(materials[name], "ductility_class", None) or self._assumed_class for name in steels]
        return min(map(str, stated)) if stated and all(stated) else None

    def strengths(self, built: AsBuilt) -> dict[str, float]:
        return {name: built.strength_mpa(name) for name in built.section.material_names}

    def stack(self, built: AsBuilt) -> Stack:
        if built not in self._stacks:
            self._stacks[built] = Stack([built.section], self.basis.building.materials)
        return self._stacks[built]

    def copies(self, built: AsBuilt, count: int, *, by_bar: bool = False) -> Sections:
        """`count` copies of a section, for the mechanics."""
        stack = self.stack(built)
        values = SectionValues(
            np.zeros(count, np.intp), self.strengths(built), self._gamma, built.changes.departures()
        )
        return stack.build(values, stack.points if by_bar else stack.layers)

    def by_section(self, place: Indices) -> Iterator[tuple[AsBuilt, Indices]]:
        """Each section among those places, with its positions in `place`."""
        kinds = self._kind[place]
        for kind in np.unique(kinds).tolist():
            yield self._kinds[kind], np.flatnonzero(kinds == kind)

    def yielding(self, place: Indices, N_kn: Array, sense: Array) -> Yielding:
        """In N and mm."""
        columns = {each.name: np.zeros(len(place)) for each in fields(Yielding)}
        for built, rows in self.by_section(place):
            found = yielding(self.copies(built, len(rows)), 1e3 * N_kn[rows], sense[rows])
            for name, column in columns.items():
                column[rows] = getattr(found, name)
        return Yielding(**columns)

    def cracked_EI_knm2(self, place: int, sense: int) -> float:
        built = self.built[place]
        if (built, sense) not in self._cracked:
            materials, fck = self.basis.building.materials, built.concrete["fck"]
            found = cracked_stiffness(
                built.section, materials, sign=sense, creep=_CREEP, fck_mpa=fck, changes=built.changes
            )
            self._cracked[built, sense] = found.EI_cracked_knm2
        return self._cracked[built, sense]

    @cached_property
    def _bending(self) -> list[tuple[Resistance, AsBuilt, Indices]]:
        """Each resistance, a section that stands for its strengths, and the row of each place or −1."""
        found = []
        for resistance, stacked in resistances(self.basis.building, self.places, "bending"):
            alike = defaultdict(list)
            for row, place in enumerate(stacked.tolist()):
                built = self.built[place]
                alike[built.zone if built.is_as_drawn else built].append(row)
            for rows in alike.values():
                row_of = np.full(len(self.places), -1)
                row_of[stacked[rows]] = rows
                found.append((resistance, self.built[stacked[rows[0]]], row_of))
        return found

    def _ask(self, question: str, place: Indices, forces: Array) -> Array:
        answers = np.zeros(len(place))
        for resistance, built, row_of in self._bending:
            if (own := np.flatnonzero(row_of[place] >= 0)).size:
                rows, acting = row_of[place[own]], forces[: len(COMPONENTS), own]
                ask = getattr(resistance, question)
                answers[own] = ask(
                    rows, acting, self.strengths(built), gamma=self._gamma, changes=built.changes
                )
        return answers

    def utilisation(self, place: Indices, forces: Array) -> Array:
        """As phase 1 has it in bending, with a column's bow."""
        return self._ask("utilisation", place, forces)

    def resisted_knm(self, place: Indices, forces: Array, utilisation: Array) -> Array:
        """The size of M at which the utilisation is 1, with the other forces as they are."""
        before, used = np.abs(forces[M]), utilisation
        moment, trial = before / utilisation, forces.copy()
        for _ in range(_SECANT_STEPS):
            trial[M] = np.copysign(moment, forces[M])
            found = self.utilisation(place, trial)
            if np.abs(found - 1).max() < 1e-5:
                break
            with np.errstate(divide="ignore", invalid="ignore"):
                better = moment + (1 - found) * (moment - before) / (found - used)
            before, used = moment, found
            moment = np.clip(np.where(np.isfinite(better), better, moment), moment / 2, 2 * moment)
        return moment

    def objections(self, place: Indices, forces: Array, least_N_kn: Array) -> list[Text | None]:
        """Why each may not be a hinge under these forces, or None if it may.

        It must be ductile under the most compression that it meets too, which is `least_N_kn`.
        """
        state = self.yielding(place, least_N_kn, np.sign(forces[M]))
        is_ductile: Mask = self._ask("ductile", place, forces) > 0
        found: list[Text | None] = []
        for row, index in enumerate(place.tolist()):
            built, own = self.built[index], self.places[index]
            section, fck = built.section, built.concrete["fck"]
            squash_kn = section.area_mm2 * fck / built.concrete["gamma_c"] / 1e3
            tests = (
                (bool(section.laminates or (section.angles and section.angles.anchored)), _FIBRES),
                (built.changes.least_bar_factor < 1 - MARKED_LOSS, _CORRODED),
                (1e3 * (own.length_m or np.inf) < _DEEP_BEAM * section.h_mm, _SHORT),
                (-least_N_kn[row] > LIGHT_COMPRESSION * squash_kn, _COMPRESSED),
                (state.d[row] > 0 and state.xu[row] > greatest_hinge_depth(fck) * state.d[row], _DEEP_AXIS),
                (state.d[row] == 0 or not is_ductile[row], _FEW_BARS),
                (abs(forces[M_LATERAL, row]) > _LATERAL * abs(forces[M, row]), _BIAXIAL),
                (self.classes[index] == "A" and own.kind == "column", _CLASS_A),
                (self.classes[index] is None, UNKNOWN_STEEL),
            )
            found.append(next((words for applies, words in tests if applies), None))
        return found


def with_a_pinned_end(column: Place) -> Place:
    """A hinge restrains nothing, so the column buckles over its whole length at least."""
    return replace(column, buckling_length_m=max(column.buckling_length_m or 0.0, column.length_m or 0.0))
