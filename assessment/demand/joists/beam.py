"""A line of joists as a continuous beam on knife edges.

Top bars usually stop in the span. Where an elastic moment would hog past their end, the concrete cracks there
and the supports keep only the moment that leaves that stretch sagging. That is the released field. It is in
equilibrium with each load, so any combination of loads is safe by the static theorem.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.building import Building
from assessment.building.joists import Joists
from assessment.building.sections import Section
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.joists.lines import JoistLine
from assessment.demand.shift import shift_m
from assessment.mechanics.frame import Loads, PlaneFrame, Solution, Solver

_NEAREST = 0.005
"""Of a span. The moment is zero on a simple support, so its sign is read this far from it."""
_CLEAR_OF_ZERO = 1 - 1e-6
_NOMINAL_EI_KNM2 = 1e4


def has_top_bars(section: Section) -> bool:
    return any(depth < section.h_mm / 2 for _, depth, _, _ in section.layers_mm)


def resists_hogging(building: Building, joists: Joists) -> bool:
    """Whether there are top bars over the supports."""
    if joists.catalogue is not None:
        return joists.catalogue.hogging_knm > 0
    return has_top_bars(building.sections[joists.support_section or joists.section or ""])


def per_joist(joists: Joists) -> float:
    """The factor that brings a catalogue's figures to one joist."""
    return joists.spacing_m if joists.catalogue is not None and joists.catalogue.per == "metre" else 1.0


class Field(NamedTuple):
    """The forces of some load cases."""

    solution: Solution
    added_knm: Array | None = None
    """(cases, spans, 2): what the release adds to the moment at each end of each span."""

    def at(self, spans: Indices, x_m: Array) -> Array:
        """(cases, 3, points): N, V and M."""
        forces = self.solution.forces(spans, x_m)
        if self.added_knm is not None:
            start, end = self.added_knm[:, spans, 0], self.added_knm[:, spans, 1]
            shear = (end - start) / self.solution.frame.lengths_m[spans]
            forces[:, 1] += shear
            forces[:, 2] += start + shear * x_m
        return forces


@dataclass(frozen=True)
class Beam:
    building: Building
    line: JoistLine

    @cached_property
    def lengths_m(self) -> Array:
        return np.array([span.length_m for span in self.line.spans])

    @cached_property
    def is_cantilever(self) -> Mask:
        return np.array([self.line.is_cantilever(number) for number in range(len(self.line.spans))])

    @cached_property
    def is_root(self) -> Mask:
        """For each joint, whether a cantilever springs from it, so that statics fixes its moment."""
        roots = np.zeros(len(self.lengths_m) + 1, dtype=bool)
        roots[1] |= self.line.overhangs[0]
        roots[-2] |= self.line.overhangs[1]
        return roots

    @cached_property
    def hogs(self) -> Mask:
        """For each joint, whether a moment passes over it."""
        able = np.array(
            [
                span.joists.continuous and resists_hogging(self.building, span.joists)
                for span in self.line.spans
            ]
        )
        return np.concatenate([[False], able[:-1] & able[1:], [False]]) | self.is_root

    @cached_property
    def solver(self) -> Solver:
        count, (before, after) = len(self.lengths_m), self.line.overhangs
        restraints = np.zeros((count + 1, 3), dtype=bool)
        restraints[int(before) : count + 1 - after, :2] = True
        # A cantilever with no span behind it is fixed in the beam that bears it.
        restraints[:, 2] = self.is_root & (count == 1 or self.is_cantilever.all())
        is_pinned = ~self.hogs & restraints[:, 1]
        frame = PlaneFrame(
            joint_names=tuple(f"{self.line.name}:{number}" for number in range(count + 1)),
            coordinates_m=np.column_stack([np.append(0.0, np.cumsum(self.lengths_m)), np.zeros(count + 1)]),
            restraints=restraints,
            ends=np.column_stack([np.arange(count), np.arange(count) + 1]),
            hinges=np.column_stack([is_pinned[:-1], is_pinned[1:]]),
            EA_kn=np.full(count, 1e6),
            EI_knm2=np.array([self._stiffness_knm2(span.joists) for span in self.line.spans]),
            GAs_kn=np.full(count, np.inf),
        )
        return Solver(frame)

    def fields(self, loads: Sequence[Loads]) -> tuple[Field, Field]:
        """The elastic field of these cases, and the released one."""
        elastic = Field(self.solver.solve(Loads.stack(loads)))
        if not self.is_bare.any():
            return elastic, elastic
        spans = np.repeat(np.arange(len(self.lengths_m)), 2)
        ends, bare = (
            elastic.at(spans, (along * self.lengths_m[:, None]).ravel())[:, 2].reshape(-1, len(along), 2)
            for along in (np.tile([0.0, 1.0], (len(self.lengths_m), 1)), self.bare_stretches)
        )
        is_free = ~np.column_stack([self.is_root[:-1], self.is_root[1:]]) & ~self.is_cantilever[:, None]
        hogging = np.minimum(ends, 0) * is_free
        at_bare = hogging[..., :1] + (hogging[..., 1:] - hogging[..., :1]) * self.bare_stretches
        # The diagram of a downward load is concave, so it sags all along a stretch if it sags at both ends.
        kept = np.where(
            (bare < 0) & (at_bare < 0), _CLEAR_OF_ZERO * (1 - bare / np.minimum(at_bare, -1e-12)), 1.0
        )
        of_span = np.where(self.is_bare, np.clip(kept.min(axis=2), 0, 1), 1.0)
        padded = np.pad(of_span, ((0, 0), (1, 1)), constant_values=1.0)
        of_joint = np.minimum(padded[:, :-1], padded[:, 1:])
        added = hogging * (np.stack([of_joint[:, :-1], of_joint[:, 1:]], axis=-1) - 1)
        return elastic, Field(elastic.solution, added)

    @cached_property
    def is_bare(self) -> Mask:
        """For each span, whether it is continuous and has no top bars between its support zones."""
        lacks = [
            span.joists.section is None or not has_top_bars(self.building.sections[span.joists.section])
            for span in self.line.spans
        ]
        is_free = self.hogs & ~self.is_root
        return np.array(lacks) & (is_free[:-1] | is_free[1:]) & ~self.is_cantilever

    @cached_property
    def bare_stretches(self) -> Array:
        """(spans, 2): where that stretch starts and ends, over the length, with the shift of the tension."""
        reach = np.array(
            [
                span.joists.support_zone - self._shift_m(span.joists) / span.length_m
                for span in self.line.spans
            ]
        )
        start, end = (np.maximum(reach * hogs, _NEAREST) for hogs in (self.hogs[:-1], self.hogs[1:]))
        return np.column_stack([start, 1 - end])

    def _shift_m(self, joists: Joists) -> float:
        return 0.0 if joists.section is None else shift_m(self.building, joists.section)

    def _stiffness_knm2(self, joists: Joists) -> float:
        if joists.catalogue is not None:
            return (joists.catalogue.stiffness_knm2 or _NOMINAL_EI_KNM2) * per_joist(joists)
        return self.building.sections[joists.section or ""].stiffness(self.building.materials).EI_knm2
