"""What holds each column of a structure, and so its free length about each axis (Anejo 19, 5.8.3.2)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assessment.building.space import SpaceLayout
from assessment.codes.frame_stability import braced_length_factor
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.free_lengths import BEAM_RESTRAINT, CANTILEVER
from assessment.mechanics.space import SpaceFrame

_NEARLY_ALONG = 0.25
"""The least cos² of the angle between a beam and a direction in which it holds a column."""


@dataclass(frozen=True, eq=False)
class SpaceRestraints:
    """Columns come first among the members, so arrays over the columns share their numbers.

    A column's two planes are that of M, and then that of the lateral M.
    """

    layout: SpaceLayout
    frame: SpaceFrame

    @cached_property
    def count(self) -> int:
        return sum(member.kind == "column" for member in self.layout.members)

    @cached_property
    def directions(self) -> Array:
        """(columns, planes, 2): the unit vector in plan along which each plane sways."""
        return self.frame.axes[: self.count, [2, 1], :2]

    @cached_property
    def bodies(self) -> Indices:
        """Joints that beams or a floor tie together share a number."""
        frame, joints = self.frame, self.layout.joints
        firsts = {joint.level: index for index, joint in enumerate(joints) if joint.is_on_floor}
        on_floors = [(index, firsts[joint.level]) for index, joint in enumerate(joints) if joint.is_on_floor]
        start, end = np.vstack([frame.ends[self.count :], np.reshape(on_floors, (-1, 2))]).astype(np.intp).T
        ties = sparse.coo_array((np.ones(len(start)), (start, end)), shape=(len(joints),) * 2)
        return connected_components(ties, directed=False)[1].astype(np.intp)

    @cached_property
    def is_braced(self) -> Mask:
        """(joints, 2): a support holds its body along x, and along y."""
        held = np.array([(joint.holds(0), joint.holds(1)) for joint in self.layout.joints])
        return np.column_stack([self._in_its_body(each) > 0 for each in held.T])

    @cached_property
    def is_held(self) -> Mask:
        """In some direction: by a support, or by beams or a floor that reach another column."""
        has_column = np.isin(np.arange(len(self.bodies)), self.frame.ends[: self.count])
        return self.is_braced.any(axis=1) | (self._in_its_body(has_column) > 1)

    @cached_property
    def stretches(self) -> Indices:
        """The number of each column's stretch, which runs from one joint that is held to the next."""
        return self._numbered(self.is_held[self.frame.ends[: self.count, 0]])

    @cached_property
    def flexibilities(self) -> Array:
        """(columns, planes, 2 ends): k of 5.8.3.2(3), infinite at a pin."""
        frame, count = self.frame, self.count
        is_rigid = ~frame.releases[:count, :, 1]
        columns = np.zeros((len(self.bodies), 2, 2))
        stiffness = frame.EI_knm2[:count] / frame.lengths_m[:count, None]
        own = np.einsum("cp,cpi,cpj->cij", stiffness, self.directions, self.directions)
        np.add.at(columns, frame.ends[:count], own[:, None] * is_rigid[:, :, None, None])
        turning, holding = self._in_planes(columns), self._in_planes(self._beam_stiffness)
        # A beam nearly across the plane holds nothing in it.
        is_pinned = ~is_rigid[:, None] | (holding < 1e-3 * turning)
        is_fixed = frame.restraints[frame.ends[:count], 3:5].all(axis=2) & is_rigid
        ratios = np.where(is_pinned, np.inf, turning / np.maximum(holding, 1e-12))
        return np.where(is_fixed[:, None], 0.0, ratios)

    def braced_lengths_m(self) -> Array:
        """(columns, planes): the buckling lengths if the floors stay where they are.

        A factor below 1 counts only as far as the beams bear it out, by eq. 5.15.
        """
        lengths_m = self.frame.lengths_m[: self.count]
        stated = np.array([member.buckling_factors for member in self.layout.members[: self.count]])
        found = np.zeros((self.count, 2))
        for plane in (0, 1):
            is_held, k = self._is_held_in_planes[:, plane], self.flexibilities[:, plane]
            number = self._numbered(is_held[:, 0])
            firsts, lasts = first_and_last(number)
            least = [
                braced_length_factor(k[first, 0], k[last, 1]) if is_held[last, 1] else CANTILEVER
                for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)
            ]
            factors = np.maximum(np.minimum(stated[:, plane], 1.0), np.array(least)[number])
            found[:, plane] = factors * np.bincount(number, lengths_m)[number]
        return np.maximum(found, stated * lengths_m[:, None])

    @cached_property
    def _is_held_in_planes(self) -> Mask:
        """(columns, planes, 2 ends). A floor holds both planes, and a beam with no floor only its own."""
        layout, frame = self.layout, self.frame
        holds = np.array([[joint.touches_floor or joint.holds(i) for i in (0, 1)] for joint in layout.joints])
        holds[frame.ends[len(layout.members) :]] = True
        reach = holds[:, :, None] * np.eye(2)
        beams = [index for span in layout.spans if not span.is_cantilever for index in span.members]
        along = frame.axes[beams, 0, :2]
        np.add.at(reach, frame.ends[beams], (along[:, :, None] * along[:, None])[:, None])
        return (self._in_planes(reach) > _NEARLY_ALONG) & self.is_held[frame.ends[: self.count]][:, None]

    @cached_property
    def _beam_stiffness(self) -> Array:
        """(joints, 2, 2): moment over rotation, in kNm, of springs and of beams but cantilevers."""
        frame, layout = self.frame, self.layout
        stiffness = np.array([np.diag(joint.springs[4:2:-1]) for joint in layout.joints])
        flexibility = (frame.lengths_m / frame.EI_knm2[:, 0]).tolist()
        for span in (span for span in layout.spans if not span.is_cantilever):
            own = BEAM_RESTRAINT / math.fsum(flexibility[index] for index in span.members)
            for end, joint, index in ((0, span.start, span.members[0]), (1, span.end, span.members[-1])):
                along = frame.axes[index, 0, :2]
                stiffness[joint] += own * np.outer(along, along) * (not layout.members[index].hinges[end])
        return stiffness

    def _in_planes(self, at_joints: Array) -> Array:
        """From a tensor in plan at each joint to its value in each plane at each end of the columns."""
        at_ends = at_joints[self.frame.ends[: self.count]]
        return np.asarray(np.einsum("cpi,ceij,cpj->cpe", self.directions, at_ends, self.directions))

    def _numbered(self, is_foot_held: Mask) -> Indices:
        feet, tops = self.frame.ends[: self.count].T
        return np.cumsum(is_foot_held | (feet != np.append(-1, tops[:-1]))) - 1

    def _in_its_body(self, at_joints: Mask) -> Array:
        return np.bincount(self.bodies, at_joints)[self.bodies].astype(float)


def first_and_last(numbers: Indices) -> tuple[Indices, Indices]:
    """The first and the last position of each number, in a sorted array."""
    return np.flatnonzero(np.diff(numbers, prepend=-1)), np.flatnonzero(np.diff(numbers, append=-1))
