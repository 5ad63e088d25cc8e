"""The mode `bending`: N with one or two moments (EN 1992-1-1:2004 6.1, which CE Anejo 19 repeats).

A section fails along the ray of its forces. In a column, a bow adds to the moments as N grows (`bows`), and N
alone is also tried off centre (`off_centre`). Here forces are in N and N·mm. N is positive in tension, and M
with the bottom face in tension. Each way of solving returns the utilisation, and whether steel yields first.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.codes.concrete_code import ConcreteCode
from assessment.codes.en1992.concrete import fctm
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, step
from assessment.demand.effects import Place
from assessment.mechanics.section.elastic import greatest_tension
from assessment.mechanics.section.model import Sections, take
from assessment.mechanics.section.ultimate import Failure, Members, biaxial_failure, uniaxial_failure
from assessment.modes import bending_working, notes
from assessment.modes.bows import ColumnBow, ways_to_bow
from assessment.modes.columns import Columns
from assessment.modes.mode import FailureMode
from assessment.modes.off_centre import off_centre_utilisation
from assessment.modes.resistance import Resistance
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_ROUNDING = 1e-9
"""A lateral moment below this part of the other forces is the rounding error of one that is zero."""
_FEW = 500
"""Fewer rows than this are solved sooner all together than the plane ones apart."""


class Bending(Resistance):
    """The resistance to N and M of beams and columns."""

    def __init__(
        self,
        stack: Stack,
        section_of_row: Indices,
        places: Sequence[Place],
        code: ConcreteCode,
        *,
        minimum_eccentricity: bool,
    ) -> None:
        super().__init__(stack, section_of_row)
        self._code = code
        self._columns = Columns(
            stack, section_of_row, places, code, minimum_eccentricity=minimum_eccentricity
        )
        self._is_shifted = np.array([place.shifted_count > 0 for place in places])
        self.clause = code.bending_clause()
        self.not_checked = notes.of_bending(
            stack.sections, places, self._columns.slenderness, code, minimum_eccentricity
        )

    def clauses(self, rows: Indices) -> list[str]:
        """Each row cites only the rules that bear on it."""
        columns, cfrp = self._columns, ", ACI 440.2R 10.1.1" * bool(self._stack.fibres)
        return [
            self._code.bending_clause(eccentric=is_eccentric, slender=can_buckle, shifted=is_shifted) + cfrp
            for is_eccentric, can_buckle, is_shifted in zip(
                (columns.is_column[rows] & columns.minimum_eccentricity).tolist(),
                columns.buckles[rows].tolist(),
                self._is_shifted[rows].tolist(),
                strict=True,
            )
        ]

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """The worse of N with its moments and, in a compressed column, of N alone off centre."""
        N, _, M, _, M_lateral = forces
        if self._stack.is_round:
            return self._circle(rows, N, np.hypot(M, M_lateral), batch)
        is_plane = ~self._is_biaxial(rows, forces, batch) & ~(self._columns.is_column[rows] & (N < 0))
        if len(N) < _FEW and not is_plane.all():
            return self._about_both_axes(rows, forces, batch)
        utilisation, yields = np.empty(len(N)), np.empty(len(N), dtype=bool)
        for chosen, solve in ((is_plane, self._uniaxial), (~is_plane, self._about_both_axes)):
            if chosen.all():
                return solve(rows, forces, batch)
            if (some := np.flatnonzero(chosen)).size:
                utilisation[some], yields[some] = solve(rows[some], forces[:, some], batch.take(some))
        return utilisation, yields

    def _is_biaxial(self, rows: Indices, forces: Array, batch: SectionValues) -> Mask:
        """Whether a row has a lateral moment, or is compressed and may buckle across its plane (5.8.9)."""
        N, _, M, _, M_lateral = forces
        height = self._stack.sizes.as_drawn[2, 0, batch.sections]
        has_lateral_moment = np.abs(M_lateral) > _ROUNDING * (np.abs(M) + np.abs(N) * height)
        return has_lateral_moment | ((N < 0) & self._columns.buckles_laterally[rows])

    def _uniaxial(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """N with M, and the bow that adds to M (5.8.8)."""
        N, M = forces[0], forces[2]
        sections, bow = self._stack.build(batch, self._stack.layers), None
        if self._columns.buckles_in_plane[rows].any():
            bow = self._columns.bow_with(M, rows, batch, sections)
        return _with_or_without_cfrp(sections, lambda some: uniaxial_failure(some, N, M, bow))

    def _about_both_axes(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """N with both moments and, in a compressed column, N alone off centre."""
        N, _, M, _, M_lateral = forces
        columns, sections = self._columns, self._stack.build(batch, self._stack.points)
        if not (is_pressed := columns.is_column[rows] & (N < 0)).any():
            return _with_or_without_cfrp(sections, lambda some: biaxial_failure(some, N, M, M_lateral))
        bows = columns.bows(rows, batch, sections)
        bare = Members(sections.without_sheets(), bows)
        utilisation, yields, _ = _bowed(forces, sections, bows, bare)
        off_centre = off_centre_utilisation(
            self._stack, columns, forces * is_pressed, batch, sections, bare, bows, to_beat=utilisation
        )
        # A column that fails under N alone is taken to crush.
        return np.maximum(utilisation, off_centre), yields & ~(off_centre > utilisation * (1 + _ROUNDING))

    def _circle(self, rows: Indices, N: Array, M: Array, batch: SectionValues) -> tuple[Array, Mask]:
        """The worst of a round section's failures."""
        utilisation, yields = np.zeros(len(N)), np.ones(len(N), dtype=bool)
        for failure in self._circle_failures(rows, N, M, batch):
            yields = np.where(failure.utilisation > utilisation, failure.steel_yields, yields)
            utilisation = np.maximum(utilisation, failure.utilisation)
        return utilisation, yields

    def _circle_failures(self, rows: Indices, N: Array, M: Array, batch: SectionValues) -> list[Failure]:
        """N with the resultant moment M and then, in a column, N alone at the least eccentricity (6.1(4)).

        The rotation of the bars in a round section is not known. A bar is tried at the tension face, and then
        a gap between bars.
        """
        columns, failures = self._columns, []
        for rings in (self._stack.layers, self._stack.turned_rings):
            sections = self._stack.build(batch, rings)
            if columns.is_column[rows].any():
                bow = columns.bow(rows, batch, sections, lateral=False)
                least = columns.least_eccentricity(sections.height) * columns.is_column[rows]
                failures.append(uniaxial_failure(sections, N, M, bow))
                failures.append(uniaxial_failure(sections, N, 0 * M, replace(bow, least=least)))
            else:
                failures.append(uniaxial_failure(sections, N, M))
        return failures

    def _cite(self, article: str) -> str:
        """Every code takes its rules for slenderness from chapter 5 of EN 1992-1-1."""
        return self._code.cite(article) if article.startswith("5.") else f"{self._code.title} {article}"

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        """The design strengths, and then the failure."""
        strengths = [
            bending_working.design_strength(self._stack.materials[name].kind, name, batch)
            for name in self.materials
            if name not in self._stack.steels or name in self._steels_of_bars(batch)
        ]
        return bending_working.after(strengths, self._traced_failure(rows, forces, batch))

    def _steels_of_bars(self, batch: SectionValues) -> set[str]:
        """Bending has no use for the stirrups' steel."""
        section = self._stack.sections[batch.sections.item()]
        if section.core is not None or section.angles is not None:
            return set(self._stack.steels)
        return {section.steel_of(layer) for layer in section.bars}

    def _traced_failure(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        """Of the failure that governs: N with its moments, or else N alone off centre."""
        stack, columns, (N, _, M, _, M_lateral) = self._stack, self._columns, forces
        utilisation, most = self._failure(rows, forces, batch)[0].item(), [np.array([np.inf])] * 2
        is_biaxial = not stack.is_round and self._is_biaxial(rows, forces, batch).item()
        forms = [stack.layers, stack.turned_rings if stack.is_round else stack.points]
        built = [stack.build(batch, form) for form in forms]
        sections = built[is_biaxial]
        candidates = [*built, *(each.without_sheets() for each in built if each.sheets is not None)]
        if stack.is_round:
            forces = np.array([N, 0 * N, np.hypot(M, M_lateral), 0 * N, 0 * N])
            failures = self._circle_failures(rows, N, forces[2], batch)
            with_moments = np.max([each.utilisation for each in failures[:: len(failures) // 2]])
        else:
            points = stack.build(batch, stack.points)
            both = columns.bows(rows, batch, points)
            with_moments, _, most = _bowed(forces, points, both, Members(points.without_sheets(), both))
        bows = [self._traced_bow(rows, batch, lateral=lateral) for lateral in (False, True)]
        article = self._code.bending_article
        if utilisation > with_moments * (1 + _ROUNDING):
            clause = self._code.eccentricity_article
            least = [
                step(f"e~0{mark}~", columns.least_eccentricity(given(symbol, size)), "mm", clause)
                for mark, symbol, size in (("", "h", sections.height), (",lat", "b", sections.width))
            ]
            return bending_working.off_centre(
                N.item(), utilisation, candidates, list(zip(least, bows, strict=True)), clause
            )
        bows = [
            bow and (bow if limit == np.inf or not is_biaxial else replace(bow, most=given("|M/N|", limit)))
            for bow, limit in zip(bows, most, strict=True)
        ]
        return bending_working.with_moments(forces, utilisation, candidates, bows, article)

    def _traced_bow(self, rows: Indices, batch: SectionValues, *, lateral: bool) -> ColumnBow | None:
        """That of one row, with its working; None if it does not buckle that way."""
        stack, columns = self._stack, self._columns
        buckles = columns.buckles_laterally if lateral else columns.buckles_in_plane
        if not buckles[rows].item() or (lateral and stack.is_round):
            return None
        sections = stack.build(batch, stack.layers if stack.is_round else stack.points)
        return columns.bow(rows, batch, sections, lateral=lateral, named=given)

    def _cracking(self, rows: Indices, forces: Array, batch: SectionValues) -> Array:
        """The greatest tension in the uncracked section over f_ctm, with the moments of the bows."""
        stack, (N, _, M, _, M_lateral) = self._stack, forces
        sections = stack.build(batch, stack.layers if stack.is_round else stack.points)
        if stack.is_round:
            ways = np.arange(len(rows))
            bow = self._columns.bow(rows, batch, sections, lateral=False)
            bows, M, M_lateral = [bow, replace(bow, sign=0 * N)], np.hypot(M, M_lateral), 0 * N
        else:
            positive = self._columns.bows(rows, batch, sections)
            ways, signs, most = ways_to_bow(forces, *positive)
            bows = [replace(take(positive[way], ways), sign=signs[way], most=most[way]) for way in (0, 1)]
        compression = np.maximum(-N[ways], 0)
        moments = [
            first_order[ways] + compression * bow.eccentricity(compression)
            for first_order, bow in zip((M, np.abs(M_lateral)), bows, strict=True)
        ]
        # A jacket's core lies inside the outline, and it is the jacket's concrete that cracks.
        outline = len(sections.blocks.top) - bool(stack.core_concrete)
        tension = greatest_tension(take(sections, ways), outline, N[ways], *moments)
        return tension[_greatest_of_each(tension, ways)] / fctm(batch.strengths[stack.concrete])


def _bowed(
    forces: Array, sections: Sections, bows: tuple[ColumnBow, ColumnBow], bare: Members
) -> tuple[Array, Mask, list[Array]]:
    """The worse way in which a column may bow (5.8.9), and also the most that each of its bows may count.

    `bare` are the `sections` with those `bows`, and with no CFRP.
    """
    ways, sign, most = ways_to_bow(forces, *bows)
    N, _, M, _, M_lateral = forces[:, ways]

    def solve(some: Sections) -> Failure:
        members = bare if some.sheets is None else Members(some, bows)
        return members.failure(N, M, M_lateral, ways, sign=sign, most=most)

    utilisation, yields = _with_or_without_cfrp(sections, solve)
    worst = _greatest_of_each(utilisation, ways)
    return utilisation[worst], yields[worst], list(most[:, worst])


def _with_or_without_cfrp(sections: Sections, solve: Callable[[Sections], Failure]) -> tuple[Array, Mask]:
    """A section whose CFRP comes off still has its bars. One that needs it fails without warning."""
    bare = solve(sections.without_sheets())
    if sections.sheets is None:
        return bare.utilisation, bare.steel_yields
    bonded = solve(sections).utilisation
    needs_cfrp = bonded < bare.utilisation * (1 - _ROUNDING)
    return np.minimum(bonded, bare.utilisation), bare.steel_yields & ~needs_cfrp


def _greatest_of_each(values: Array, rows: Indices) -> Indices:
    """The position of the greater of each row's one or two values, by row. A NaN is the greatest."""
    each, (first, last) = np.arange(len(rows)), np.empty((2, rows.max(initial=-1) + 1), dtype=np.intp)
    first[rows[::-1]], last[rows] = each[::-1], each
    return np.where((values[first] > values[last]) | np.isnan(values[first]), first, last)


def _of_building(
    stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation
) -> Bending:
    return Bending(stack, section_of_row, places, terms.code, minimum_eccentricity=terms.minimum_eccentricity)


BENDING = FailureMode(
    name="bending",
    title=tr("bending"),
    resistance=_of_building,
    # N counts as a moment at a usual lever arm, in metres.
    forces={"M_knm": 1.0, "M_lateral_knm": 1.0, "N_kn": 0.15},
    is_proportional=True,
    resistance_model="theta_R_bending",
    compressed_model="theta_R_compression",
    is_brittle=False,
    remedies={
        "beam": tr("bonded CFRP, or a deeper section"),
        "column": tr("a concrete jacket, or anchored angles"),
    },
    takes_shifted_moments=True,
    is_in_pushover=True,
)
