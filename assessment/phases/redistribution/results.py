"""What redistribution finds, as a result gives it."""

from dataclasses import dataclass
from typing import Any

from assessment.core.outcome import Noted
from assessment.core.text import Text
from assessment.phases.redistribution.collapse import MechanismHinge
from assessment.phases.redistribution.cracking import Cracking


@dataclass(frozen=True, kw_only=True)
class Hinge:
    """A section that yields under the design loads, and turns."""

    frame: str
    """The name of its frame."""
    member: str
    """The member's id."""
    place: str
    """The place whose section yields: `start`, `span` or `end`."""
    x_m: float
    """The distance from the member's start, in m."""
    sense: str
    """`sagging` or `hogging`."""
    elastic_knm: float
    """The size of its elastic design moment, in kN·m."""
    moment_knm: float
    """The size of the design moment that it is left with, in kN·m."""
    delta: float
    """δ, the second over the first."""
    depth_ratio: float
    """x_u/d."""
    rotation_rad: float
    """Its plastic rotation under the design loads, with cracked members, in radians."""
    capacity_rad: float
    """The rotation that it may have, in radians."""
    clause: str
    """The rule that allows it."""
    utilisation: float
    """Its check of rotation at the design values of phase 1."""
    cracking: Cracking
    """Its bars and cracks in service."""


@dataclass(frozen=True, kw_only=True)
class ModelRedistribution:
    """A frame, a structure or a joist floor that fails its elastic checks in the persistent situation."""

    frame: str
    """Its name."""
    applied: bool
    """Whether its checks are the redistributed ones."""
    obstacle: Text | None
    """Why they are not, if they are not."""
    elastic_utilisation: float
    """The greatest of its elastic checks, in phase 1."""
    utilisation: float
    """The greatest of the checks that decide."""
    plastic_factor: float | None
    """The factor on the design loads at which it collapses in bending. None if no mechanism was found.

    With `is_mechanism_local` it is only an upper bound.
    """
    mechanism: tuple[MechanismHinge, ...]
    """The hinges of that collapse."""
    is_mechanism_local: bool = False
    """The model is large, and mechanisms were sought only around its most loaded members."""
    hinges: tuple[Hinge, ...] = ()
    """Those that turn under the design loads."""
    utilisation_with_class_b: float | None = None
    """Where the steel's class is not stated: the greatest utilisation with class B, at best."""


@dataclass(frozen=True, kw_only=True)
class Redistribution(Noted):
    """DB-SE D.5.1.2."""

    frames: tuple[ModelRedistribution, ...] = ()
    """Each model that fails elastically."""

    @property
    def applied(self) -> bool:
        return any(each.applied for each in self.frames)

    @property
    def plastic_factor(self) -> float | None:
        """The least of the models that fail elastically. See `is_plastic_factor_partial`."""
        return min(
            (each.plastic_factor for each in self.frames if each.plastic_factor is not None), default=None
        )

    @property
    def is_plastic_factor_partial(self) -> bool:
        """Whether part of those models was not searched, so that they may collapse under a lower factor."""
        return any(each.is_mechanism_local or each.plastic_factor is None for each in self.frames)

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        return tuple(hinge for each in self.frames for hinge in each.hinges)

    def to_dict(self) -> dict[str, Any]:
        frames = [
            {key: value for key, value in vars(each).items() if key != "hinges"} for each in self.frames
        ]
        own = {
            "applied": self.applied,
            "plastic_factor": self.plastic_factor,
            "is_plastic_factor_partial": self.is_plastic_factor_partial,
            "hinges": self.hinges,
        }
        return own | {"frames": frames} | self.notes_to_dict()
