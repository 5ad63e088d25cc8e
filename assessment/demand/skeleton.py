"""What redistribution needs of a structural model: its elastic effects, and those of a kink in a member.

A kink is a rotation concentrated at one section, as in a plastic hinge. It is positive where it sags. It
loads nothing, so its forces are in equilibrium by themselves, and vary linearly along every member.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from scipy import sparse

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text

EffectsAt = Callable[[Indices, Array], Mapping[str, Array]]
"""From members and distances along them to (arrangements, forces, points), by action."""


class Bar(Protocol):
    """What is read of a member's `Outline`."""

    @property
    def id(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def length_m(self) -> float: ...
    @property
    def is_loaded(self) -> bool: ...
    @property
    def knots_m(self) -> Sequence[float]: ...


class Kinked(NamedTuple):
    """Under a kink of one radian at each end of some members.

    Each array is (those members, 2 ends, FORCES, all members, 2 ends), in kN and kN·m.
    """

    forces: Array
    sway: Array | None = None
    """What the design loads add to them by leaning on the frame that the kink has moved."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Skeleton(ABC):
    """A frame, a structure or a continuous joist."""

    name: str
    """The `frame` of its places."""
    members: tuple[Bar, ...]
    """Their ids are the `member` of those places."""
    joints: Indices
    """(members, 2): the joint at the start and at the end."""
    released: Mask
    """(members, 2): the ends that carry no moment."""
    EI_knm2: Array
    """The stiffness of each member in the model, in its plane of bending."""
    arrangements: Mapping[str, tuple[Text, ...]]
    """The name of each row that `effects_at` gives."""
    effects_at: EffectsAt
    """The effects that are checked. Their forces are the first rows of `FORCES`."""
    first_order_at: EffectsAt
    """The effects that are in equilibrium with the loads, with no sway and no imperfection."""

    @abstractmethod
    def kinked(self, members: Indices) -> Kinked:
        """The forces of a kink at each end of these members."""

    @abstractmethod
    def sway_with(self, pins: Mask) -> float:
        """The design load over that of sway buckling, cracked and with these (members, 2) ends pinned.

        It is zero where nothing sways, and infinite for a mechanism.
        """

    @abstractmethod
    def equilibrium(self) -> sparse.csr_array:
        """Its product with a set of forces is zero if they are in equilibrium with no load.

        Each member has six columns: N, M at the start and at the end, the two lateral moments, and T. Any
        further columns are forces that no section limits.
        """

    @property
    def is_plane(self) -> bool:
        """Whether its columns bend about one axis alone."""
        return True

    def spans_at(self, member: int) -> tuple[float, list[float]]:
        """The length, in m, of the span that a beam is part of, and of those that continue it."""
        own = self.joints[member]
        others = [
            bar.length_m
            for index, bar in enumerate(self.members)
            if index != member and bar.kind != "column" and set(self.joints[index]) & set(own)
        ]
        return self.members[member].length_m, others
