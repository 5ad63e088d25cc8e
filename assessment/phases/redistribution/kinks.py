"""The forces that a unit rotation of each hinge causes, and how much more it turns once members crack."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.redistribution.points import M, Points
from assessment.phases.redistribution.sections import DesignSections

_DETERMINATE = 1e-4
"""Of EI/L. A hinge that is held less stiffly than this can shed no moment worth counting."""
MOST_CRACKED = 0.03
"""The least part of its stiffness that a member is left with, even one with no bars."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Kinks:
    """A rotation of one radian at each of some hinges, in the sense of its moment."""

    member: Indices
    ratio: Array
    sense: Array
    forces: Array
    """(hinges, FORCES, members, 2 ends), of the first order."""
    total: Array
    """The same with the effect of the sway that the real rotation causes."""
    cracking: Array
    """The rotation in the cracked structure over that in the model, for the same forces."""
    is_redundant: Mask

    def take(self, which: Indices) -> "Kinks":
        return Kinks(**{name: getattr(self, name)[which] for name in self.__dataclass_fields__})

    def joined(self, other: "Kinks") -> "Kinks":
        names = self.__dataclass_fields__
        return Kinks(**{name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in names})

    @cached_property
    def stiffness(self) -> Array:
        """The moment that each hinge, a row, loses when each, a column, turns."""
        ends = self.forces[:, M][:, self.member]
        return np.asarray(-(self.sense * (ends[..., 0] * (1 - self.ratio) + ends[..., 1] * self.ratio)).T)

    def moments(self, rotations: Array, points: Points, which: Indices) -> Array:
        """The first-order moment of these rotations at some points."""
        return points.along(np.tensordot(rotations, self.forces[:, M], 1), which)


class KinkSolver:
    """Solves each member's two end kinks once. A kink between them is their weighted sum."""

    def __init__(self, points: Points, sections: DesignSections) -> None:
        self._points, self._sections = points, sections
        self._solved: dict[int, tuple[Array, Array | None]] = {}
        self._lengths_m = np.array([bar.length_m for bar in points.skeleton.members])

    def at(self, point: Indices, sense: Array) -> Kinks:
        skeleton, member, ratio = self._points.skeleton, self._points.member[point], self._points.ratio[point]
        if new := sorted(set(member.tolist()) - set(self._solved)):
            forces, sway = skeleton.kinked(np.array(new))
            self._solved |= {m: (forces[i], None if sway is None else sway[i]) for i, m in enumerate(new)}
        weights = sense[:, None] * np.column_stack([1 - ratio, ratio])
        own = [self._solved[index] for index in member.tolist()]
        forces = np.array([np.tensordot(w, each[0], 1) for w, each in zip(weights, own, strict=True)])
        start, end = np.moveaxis(forces[:, M], -1, 0)
        energy = (start**2 + start * end + end**2) * self._lengths_m / skeleton.EI_knm2
        cracking = np.maximum(energy @ self._softening / np.maximum(energy.sum(axis=1), 1e-300), 1.0)
        total = forces
        if own[0][1] is not None:
            pairs = zip(self._points.growth * weights * cracking[:, None], own, strict=True)
            total = forces + np.array([np.tensordot(w, np.asarray(each[1]), 1) for w, each in pairs])
        held = -(weights * forces[np.arange(len(member)), M, member]).sum(axis=1)
        is_redundant = held > _DETERMINATE * (skeleton.EI_knm2 / self._lengths_m)[member]
        return Kinks(
            member=member,
            ratio=ratio,
            sense=sense,
            forces=forces,
            total=total,
            cracking=cracking,
            is_redundant=is_redundant,
        )

    @cached_property
    def _softening(self) -> Array:
        """Each member's stiffness in the model over that of its middle section, fully cracked."""
        points, model = self._points, self._points.skeleton.EI_knm2
        off_middle = np.abs(points.ratio - 0.5) + points.is_shifted
        cracked, known = model.copy(), {}
        for point in np.argsort(-off_middle, kind="stable").tolist():
            place = int(points.place[point])
            if (built := self._sections.built[place]) not in known:
                sagging, hogging = (self._sections.cracked_EI_knm2(place, sense) for sense in (1, -1))
                known[built] = min(sagging, hogging) if points.is_column[point] else sagging
            cracked[points.member[point]] = known[built]
        return np.asarray(model / np.maximum(cracked, MOST_CRACKED * model))
