"""What holds each column of a frame, and so its free length in the frame's plane and across it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assessment.building.layout import FrameMember, Layout
from assessment.codes.frame_stability import braced_length_factor
from assessment.core.arrays import Array, Indices, Mask
from assessment.mechanics.frame import PlaneFrame

CANTILEVER = 2.0
BEAM_RESTRAINT = 2 * 0.5
"""In EI/L: a beam in single curvature, cracked to half its stiffness (Anejo 19, 5.8.3.2(5))."""


@dataclass(frozen=True)
class Stretch:
    """Columns in a line, from one joint that is held to the next, or to a free end."""

    members: tuple[int, ...]
    foot: int
    top: int
    length_m: float


@dataclass(frozen=True)
class Restraints:
    """Arrays have one value a joint."""

    layout: Layout
    model: PlaneFrame

    @cached_property
    def floors(self) -> Indices:
        """Joints that beams tie together share a number."""
        start, end = self.model.ends[~self._is_column].T
        ties = sparse.coo_array((np.ones(len(start)), (start, end)), shape=(len(self.layout.joints),) * 2)
        return connected_components(ties, directed=False)[1].astype(np.intp)

    @cached_property
    def is_braced(self) -> Mask:
        return self._on_its_floor(self.model.restraints[:, 0]) > 0

    @cached_property
    def is_held(self) -> Mask:
        """By a support, or by beams that reach another column. A balcony holds nothing."""
        return self.is_braced | (self._on_its_floor(self._has_column) > 1)

    @cached_property
    def stretches(self) -> list[Stretch]:
        return list(self._stretches(self.is_held))

    def is_fixed_at_both_ends(self, stretch: Stretch) -> bool:
        return all(map(math.isfinite, self._flexibilities(stretch)))

    def braced_lengths_m(self) -> dict[int, float]:
        """The buckling length of each column in the plane, if its floors stay where they are.

        A factor below 1 counts only as far as the beams bear it out, by eq. 5.15.
        """
        lengths = {}
        for stretch in self.stretches:
            least = braced_length_factor(*self._flexibilities(stretch))
            for index in stretch.members:
                member = self.layout.members[index]
                lengths[index] = _at_least(member, member.buckling_length_m, stretch, least)
        return lengths

    def lateral_lengths_m(self) -> dict[int, float]:
        """Across the plane, a floor is taken to hold the joints that its beams hold in the plane."""
        is_held = self.is_held | (self._on_its_floor(self.model.restraints[:, 1]) > 0)
        is_held[[member.end for member in self.layout.members if member.held_laterally]] = True
        lengths = {}
        for stretch in self._stretches(is_held):
            least = braced_length_factor(0.0, 0.0) if is_held[stretch.top] else CANTILEVER
            for index in stretch.members:
                member = self.layout.members[index]
                lengths[index] = _at_least(member, member.buckling_length_lateral_m, stretch, least)
        return lengths

    @cached_property
    def _is_column(self) -> Mask:
        return np.array([member.kind == "column" for member in self.layout.members])

    @cached_property
    def _has_column(self) -> Mask:
        return self._at_joints(self._is_column[:, None]) > 0

    @cached_property
    def _beam_stiffness(self) -> Array:
        """Moment over rotation, in kNm, of the beams that reach another column or a support."""
        model = self.model
        is_anchor = self._has_column | model.restraints[:, 1]
        stiffness = np.zeros(len(is_anchor))
        for run in self._beam_runs(is_anchor):
            (first, _), (_, last) = model.ends[run[0]], model.ends[run[-1]]
            if is_anchor[first] and is_anchor[last]:
                own = BEAM_RESTRAINT / (model.lengths_m[run] / model.EI_knm2[run]).sum()
                stiffness[first] += own * (not model.hinges[run[0], 0])
                stiffness[last] += own * (not model.hinges[run[-1], 1])
        return stiffness

    @cached_property
    def _column_stiffness(self) -> Array:
        """ΣEI/l, in kNm, of the columns that turn with a joint (5.8.3.2(4))."""
        model = self.model
        return self._at_joints((self._is_column * model.EI_knm2 / model.lengths_m)[:, None] * ~model.hinges)

    def _flexibilities(self, stretch: Stretch) -> Iterator[float]:
        """k of 5.8.3.2(3), at the foot and at the top."""
        hinges = self.model.hinges[stretch.members[0], 0], self.model.hinges[stretch.members[-1], 1]
        for joint, is_hinged in zip((stretch.foot, stretch.top), hinges, strict=True):
            if not is_hinged and self.model.restraints[joint, 2]:
                yield 0.0
            elif is_hinged or not self._beam_stiffness[joint]:
                yield math.inf
            else:
                yield float(self._column_stiffness[joint] / self._beam_stiffness[joint])

    def _stretches(self, is_held: Mask) -> Iterator[Stretch]:
        members = self.layout.members
        for run in _runs(members, np.flatnonzero(self._is_column).tolist(), is_held):
            length_m = sum(members[index].length_m for index in run)
            yield Stretch(tuple(run), members[run[0]].start, members[run[-1]].end, length_m)

    def _beam_runs(self, is_anchor: Mask) -> list[list[int]]:
        return _runs(self.layout.members, np.flatnonzero(~self._is_column).tolist(), is_anchor)

    def _at_joints(self, at_ends: Array | Mask) -> Array:
        values = np.broadcast_to(at_ends, self.model.ends.shape).ravel()
        return np.bincount(self.model.ends.ravel(), values, len(self.layout.joints)).astype(float)

    def _on_its_floor(self, at_joints: Mask) -> Array:
        return np.bincount(self.floors, at_joints)[self.floors].astype(float)


def _runs(members: Sequence[FrameMember], chosen: Sequence[int], ends_a_run: Mask) -> list[list[int]]:
    runs: list[list[int]] = []
    for index in chosen:
        start = members[index].start
        if runs and members[runs[-1][-1]].end == start and not ends_a_run[start]:
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _at_least(member: FrameMember, stated_m: float | None, stretch: Stretch, least_factor: float) -> float:
    """The file's factor is on the member's own length, which may be only a part of the free one."""
    assert stated_m is not None
    return max(stated_m, max(min(stated_m / member.length_m, 1.0), least_factor) * stretch.length_m)
