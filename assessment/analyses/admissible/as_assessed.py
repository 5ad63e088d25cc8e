"""What the earthquake denies to the persistent checks, kept in a trial that leaves the earthquake out."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assessment.demand import Demand, Place
from assessment.phases import Verification
from assessment.phases.face_shear import with_shear_at_d


@dataclass(frozen=True)
class Struts:
    """A beam's struts, and where its shear is read, follow from its greatest shear in any situation."""

    cots: dict[str, float]
    """By member, a cot θ that its struts pass."""
    at_the_face: frozenset[str]
    """The members whose shear is not that at d."""

    @classmethod
    def of(cls, verification: Verification) -> Self:
        demand, cots = verification.demand, dict[str, float]()
        if not demand.seismic:
            return cls(cots, frozenset())
        at_d = with_shear_at_d(verification.basis, demand)
        is_moved = np.any(
            [(at_d.effects[a] != each).any(axis=(0, 1)) for a, each in demand.effects.items()], 0
        )
        for place in demand.places:
            if passed := place.shifted_past_cot[: place.shifted_count]:
                cots[place.member] = max(cots.get(place.member, 0.0), passed[-1])
        moved = {place.member for place in demand.places if is_moved[place.stations].any()}
        return cls(cots, frozenset(place.member for place in demand.places) - moved)

    def kept_in(self, demand: Demand) -> Demand:
        if not (self.cots or self.at_the_face):
            return demand
        return replace(demand, places=tuple(map(self._kept, demand.places)))

    def _kept(self, place: Place) -> Place:
        reached = self.cots.get(place.member, -math.inf) + 1e-9
        return replace(
            place,
            shifted_past_cot=tuple(-math.inf if cot <= reached else cot for cot in place.shifted_past_cot),
            shear_between_m=None if place.member in self.at_the_face else place.shear_between_m,
        )
