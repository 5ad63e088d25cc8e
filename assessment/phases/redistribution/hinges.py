"""The hinges of one model."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.redistribution.kinks import Kinks


@dataclass(frozen=True, kw_only=True, eq=False)
class Hinges:
    """Arrays have one value a hinge, along their last axis."""

    segment: Indices
    point: Indices
    kinks: Kinks
    rotations: Array
    """In radians, with the stiffness of the model."""
    shares: Array
    """(hinges, actions)."""
    forces: Array
    """The design forces that it is left with."""
    resisted_knm: Array

    def __len__(self) -> int:
        return len(self.point)

    def take(self, which: Indices) -> "Hinges":
        return Hinges(
            segment=self.segment[which],
            point=self.point[which],
            kinks=self.kinks.take(which),
            rotations=self.rotations[which],
            shares=self.shares[which],
            forces=self.forces[:, which],
            resisted_knm=self.resisted_knm[which],
        )

    def joined(self, other: "Hinges") -> "Hinges":
        names = ("segment", "point", "rotations", "shares", "resisted_knm")
        arrays = {name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in names}
        return Hinges(
            kinks=self.kinks.joined(other.kinks), forces=np.hstack([self.forces, other.forces]), **arrays
        )
