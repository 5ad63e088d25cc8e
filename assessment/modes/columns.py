"""Which places are columns, and what their length asks of them (EN 1992-1-1:2004 5.8 and 6.1(4))."""

from collections.abc import Sequence
from dataclasses import replace
from math import sqrt
from typing import Any

import numpy as np

from assessment.building.sections import Section
from assessment.codes.concrete_code import ConcreteCode
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import Place
from assessment.mechanics.section.model import Sections
from assessment.modes.bows import ColumnBow, column_bow
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues


def is_column(place: Place) -> bool:
    """A buckling length makes a column of any member."""
    return place.kind == "column" or bool(place.buckling_length_m or place.buckling_length_lateral_m)


def slenderness_of(place: Place, section: Section) -> tuple[float, float]:
    """λ of eq. 5.14, in the plane and across it; zero where no length is known. A circle takes its longer."""
    in_plane, lateral = 1e3 * (place.buckling_length_m or 0), 1e3 * (place.buckling_length_lateral_m or 0)
    if section.shape == "circle":
        in_plane = lateral = max(in_plane, lateral)
    area = section.area_mm2
    return in_plane * sqrt(area / section.inertia_mm4), lateral * sqrt(area / section.lateral_inertia_mm4)


class Columns:
    """The lengths and slenderness of the places of a resistance. A beam among them has no bow.

    In every method, `rows` numbers those places, `batch` holds their strengths, and `sections` are built from
    it. Forces are in N and N·mm, with N positive in tension, and lengths are in mm.
    """

    def __init__(
        self,
        stack: Stack,
        section_of_row: Indices,
        places: Sequence[Place],
        code: ConcreteCode,
        *,
        minimum_eccentricity: bool,
    ) -> None:
        self._stack, self._code, self.minimum_eccentricity = stack, code, minimum_eccentricity
        self.is_column = np.array([is_column(place) for place in places])
        lengths = [(place.buckling_length_m or 0, place.buckling_length_lateral_m or 0) for place in places]
        # The buckling lengths and λ are (2, places): in the plane of M, and then across it.
        self._l0 = 1e3 * np.array(lengths, dtype=float).T
        if stack.is_round:
            self._l0[:] = self._l0.max(axis=0)
        self.slenderness = np.array(
            [
                slenderness_of(place, stack.sections[number]) if is_column(place) else (0.0, 0.0)
                for place, number in zip(places, section_of_row.tolist(), strict=True)
            ]
        ).T
        self._creep = np.array([section.creep_ratio for section in stack.sections])
        self.buckles_in_plane: Mask = self._l0[0] > 0
        self.buckles_laterally: Mask = self._l0[1] > 0
        self.buckles = self.buckles_in_plane | self.buckles_laterally

    def least_eccentricity(self, depth: Array) -> Array:
        """e_0 of 6.1(4) for a section of that depth, or zero if the file turns it off."""
        return self._code.minimum_eccentricity(depth) * self.minimum_eccentricity

    def bow(
        self, rows: Indices, batch: SectionValues, sections: Sections, *, lateral: bool, **options: Any
    ) -> ColumnBow:
        """The positive bow in the plane of M or, if `lateral`, across it. `options` are `column_bow`'s."""
        return column_bow(
            sections,
            options.pop("concrete", None) or self._stack.concrete_of(batch),
            l0=self._l0[int(lateral), rows],
            slenderness_ratio=self.slenderness[int(lateral), rows],
            phi_ef=self._creep[batch.sections],
            lateral=lateral,
            **options,
        )

    def bow_with(self, M: Array, rows: Indices, batch: SectionValues, sections: Sections) -> ColumnBow:
        """The bow in the plane of M, to the side where it adds to M."""
        return replace(self.bow(rows, batch, sections, lateral=False), sign=np.copysign(1.0, M))

    def bows(self, rows: Indices, batch: SectionValues, sections: Sections) -> tuple[ColumnBow, ColumnBow]:
        """The positive bows in the plane of M, and across it."""
        concrete = self._stack.concrete_of(batch)
        in_plane, lateral = (
            self.bow(rows, batch, sections, lateral=way, concrete=concrete) for way in (False, True)
        )
        return in_plane, lateral
