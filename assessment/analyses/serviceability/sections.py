"""The flexibility of beams in service, as they are today and will be at the end of the remaining life."""

from enum import IntEnum

import numpy as np

from assessment.analyses.serviceability.service import Service
from assessment.building.materials import Steel
from assessment.building.sections import Section
from assessment.codes.en1992.deflection import shrinkage_curvature
from assessment.core.arrays import Array
from assessment.demand import Demand, Place
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.modes import cracked_stiffness

# A face with no bars has no stiffness once it cracks. This keeps its deflection finite, and far too large.
_LEAST_CRACKED_STIFFNESS = 0.01


class Property(IntEnum):
    """Flexibilities are 1/EI, and shrinkage is a curvature, positive like M."""

    CRACKING_MOMENT = 0
    SHORT_UNCRACKED = 1
    SHORT_CRACKED = 2
    LONG_UNCRACKED = 3
    LONG_CRACKED = 4
    SHRINKAGE_UNCRACKED = 5
    SHRINKAGE_CRACKED = 6


class Sections:
    """Numbers each different section in its zone and state of corrosion, and tabulates its properties."""

    def __init__(self, service: Service, demand: Demand) -> None:
        self._service = service
        self._as_built = AsBuiltSections(service.basis, demand.places)
        self._numbers: dict[AsBuilt | float, int] = {}
        self._table = np.zeros((len(Property), 0))

    def number(self, member: str, section: str) -> int:
        return self._numbers.setdefault(self._as_built.of(member, section), len(self._numbers))

    def number_at(self, place: Place) -> int:
        """That of the section of an element."""
        return self._numbers.setdefault(self._as_built.at(place), len(self._numbers))

    def number_of_stiffness(self, EI_knm2: float) -> int:
        """That of a joist of which only the cracked stiffness is known."""
        return self._numbers.setdefault(EI_knm2, len(self._numbers))

    def table(self) -> Array:
        """(properties, 2 × sections): column 2n is section n sagging, and 2n + 1 is the same hogging."""
        if new := list(self._numbers)[self._table.shape[1] // 2 :]:
            columns = [self._properties(built, sign) for built in new for sign in (1, -1)]
            self._table = np.column_stack([self._table, *columns])
        return self._table

    def _properties(self, built: AsBuilt | float, sign: int) -> list[float]:
        if not isinstance(built, AsBuilt):
            # Creep is taken to soften all of it, steel included, which leaves room for shrinkage.
            long_term = (1 + self._service.terms.creep) / built
            return [0.0, 1 / built, 1 / built, long_term, long_term, 0.0, 0.0]
        section, terms, materials = built.section, self._service.terms, built.basis.building.materials
        fck = built.strength_mpa(section.concrete)
        short, long = (
            cracked_stiffness(section, materials, sign=sign, creep=creep, fck_mpa=fck, changes=built.changes)
            for creep in (0.0, terms.creep)
        )
        stiffnesses = [
            max(EI, _LEAST_CRACKED_STIFFNESS * state.EI_uncracked_knm2)
            for state in (short, long)
            for EI in (state.EI_uncracked_knm2, state.EI_cracked_knm2)
        ]
        axes = (
            section.centroid_mm,
            long.neutral_axis_mm if sign > 0 else section.h_mm - long.neutral_axis_mm,
        )
        shrinkage = [
            shrinkage_curvature(eps_cs=terms.shrinkage, EsS=self._steel_moment_knm(section, axis), EI=EI)
            for axis, EI in zip(axes, stiffnesses[2:], strict=True)
        ]
        return [short.M_cracking_knm, *(1 / EI for EI in stiffnesses), *shrinkage]

    def _steel_moment_knm(self, section: Section, axis_mm: float) -> float:
        """ΣE_s·A_s·(depth − axis)."""
        total = 0.0
        for area, depth, _, name in section.layers_mm:
            steel = self._service.basis.building.materials[name]
            assert isinstance(steel, Steel)
            total += steel.Es_mpa * area * (depth - axis_mm)
        return total / 1e6
