"""Load cases on any frame. Loads along members are sums of Macaulay terms, which integrate exactly."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.special import factorial

from assessment.core.arrays import Array, Indices, Mask

POINT, STEP, RAMP = 0, 1, 2
_FACTORIALS = factorial(np.arange(6))


class Members(Protocol):
    """What loads need to know of a frame."""

    @property
    def restraints(self) -> Mask: ...

    @property
    def ends(self) -> Indices: ...

    @property
    def lengths_m(self) -> Array: ...


FrameT = TypeVar("FrameT", bound=Members)


@dataclass(frozen=True, kw_only=True, eq=False)
class LoadCases(ABC, Generic[FrameT]):
    """Several load cases at once, in global axes.

    A term is a point load (kN), or a load that starts at `start_m` and runs to the member's end, either
    uniform (kN/m) or growing from zero (kN/m²).
    """

    COMPONENTS: ClassVar[int]
    """How many values each term has."""

    on_joints: Array
    """(cases, joints, degrees of freedom): forces in kN, then moments in kN·m."""
    members: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    """(terms,): the index of the member that each term loads."""
    start_m: Array = field(default_factory=lambda: np.zeros(0))
    """(terms,): where each term starts, in m from the start of its member."""
    orders: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    """(terms,): whether each is a `POINT`, a `STEP` or a `RAMP`."""
    intensities: Array
    """(cases, terms, components): in kN, kN/m or kN/m² by the term's order."""

    @classmethod
    def at_joints(cls, frame: FrameT, joints: ArrayLike, forces: ArrayLike) -> Self:
        """One case: `forces` has a value for each degree of freedom, or a row for each of `joints`."""
        on_joints = np.zeros((1, *frame.restraints.shape))
        np.add.at(on_joints[0], np.asarray(joints, np.intp), forces)
        return cls(on_joints=on_joints, intensities=np.zeros((1, 0, cls.COMPONENTS)))

    @classmethod
    def concentrated(cls, frame: FrameT, members: ArrayLike, x_m: ArrayLike, force_kn: ArrayLike) -> Self:
        """One case: `force_kn` is a vector, or one row for each of `members`."""
        return cls._of_terms(frame, members, [(POINT, x_m, force_kn)])

    @classmethod
    def distributed(
        cls,
        frame: FrameT,
        members: ArrayLike,
        first_kn_m: ArrayLike,
        last_kn_m: ArrayLike | None = None,
        *,
        from_m: ArrayLike = 0.0,
        to_m: ArrayLike | None = None,
    ) -> Self:
        """One case: a load per metre of member, which varies linearly from `first_kn_m` to `last_kn_m`."""
        first = np.asarray(first_kn_m, float)
        last = first if last_kn_m is None else np.asarray(last_kn_m, float)
        end = frame.lengths_m[np.asarray(members, np.intp)] if to_m is None else np.asarray(to_m, float)
        slope = (last - first) / (end - np.asarray(from_m))[..., None]
        terms = [(STEP, from_m, first), (RAMP, from_m, slope)]
        if to_m is not None:
            terms += [(STEP, end, -last), (RAMP, end, -slope)]
        return cls._of_terms(frame, members, [term for term in terms if term[0] == STEP or slope.any()])

    @classmethod
    def _of_terms(
        cls, frame: FrameT, members: ArrayLike, terms: Sequence[tuple[int, ArrayLike, ArrayLike]]
    ) -> Self:
        loaded = np.asarray(members, np.intp).ravel()
        count = len(loaded)
        intensities = np.zeros((len(terms), count, cls.COMPONENTS))
        for own, (*_, intensity) in zip(intensities, terms, strict=True):
            own[:, : np.shape(intensity)[-1]] = intensity
        return cls(
            on_joints=np.zeros((1, *frame.restraints.shape)),
            members=np.tile(loaded, len(terms)),
            start_m=np.concatenate([np.broadcast_to(start, count) for _, start, _ in terms], dtype=float),
            orders=np.repeat([order for order, _, _ in terms], count),
            intensities=intensities.reshape(1, -1, cls.COMPONENTS),
        )

    @classmethod
    def total(cls, parts: Sequence[Self]) -> Self:
        """The loads of `parts` together. They have the same number of cases."""
        return cls(
            on_joints=sum((part.on_joints for part in parts[1:]), parts[0].on_joints),
            members=np.concatenate([part.members for part in parts]),
            start_m=np.concatenate([part.start_m for part in parts]),
            orders=np.concatenate([part.orders for part in parts]),
            intensities=np.concatenate([part.intensities for part in parts], axis=1),
        )

    @classmethod
    def stack(cls, parts: Sequence[Self]) -> Self:
        """The cases of `parts`, one after another. Terms that differ only in intensity become one."""
        keys = np.concatenate([np.column_stack([part.members, part.start_m, part.orders]) for part in parts])
        # As `np.unique` along the rows, which is several times slower.
        order = np.lexsort(keys.T[::-1])
        is_new = np.diff(keys[order], axis=0, prepend=-1).any(axis=1)
        terms, positions = keys[order[is_new]], np.empty(len(keys), np.intp)
        positions[order] = np.cumsum(is_new) - 1
        intensities = np.zeros((sum(part.n_cases for part in parts), len(terms), cls.COMPONENTS))
        case = term = 0
        for part in parts:
            own = positions[term : term + len(part.members)]
            np.add.at(
                intensities[case : case + part.n_cases].swapaxes(0, 1), own, part.intensities.swapaxes(0, 1)
            )
            case, term = case + part.n_cases, term + len(own)
        return cls(
            on_joints=np.concatenate([part.on_joints for part in parts]),
            members=terms[:, 0].astype(np.intp),
            start_m=terms[:, 1],
            orders=terms[:, 2].astype(np.intp),
            intensities=intensities,
        )

    @property
    def n_cases(self) -> int:
        return len(self.on_joints)

    def combine(self, factors: ArrayLike) -> Self:
        """New cases, one for each row of `factors` (new cases, cases)."""
        return replace(
            self,
            on_joints=np.tensordot(np.asarray(factors), self.on_joints, 1),
            intensities=np.tensordot(np.asarray(factors), self.intensities, 1),
        )

    def integrals(
        self, frame: FrameT, members: Indices, x_m: Array, wanted: Sequence[tuple[int, int]]
    ) -> list[Array]:
        """Repeated integrals of the load from the start of `members` to `x_m`, each (cases, points).

        `wanted` holds pairs: the local component (0 along, 1 across...) and how many times to integrate.
        A point load counts beyond its position, and at it only if that is the member's start.
        """
        if not self.members.size:
            return [np.zeros((self.n_cases, len(members))) for _ in wanted]
        point, term = self._pairs(frame, members)
        start = self.start_m[term]
        reached = (x_m[point] > start) | (start == 0)
        point, term = point[reached], term[reached]
        distance, orders = x_m[point] - self.start_m[term], self.orders[term]
        row_starts = np.concatenate([[0], np.cumsum(np.bincount(point, minlength=len(members)))])
        local = self._in_local_axes(frame)
        integrals = []
        for axis, times in wanted:
            power = orders + times - 1
            weights = (distance**power / _FACTORIALS[power], term, row_starts)
            matrix = sparse.csr_array(weights, shape=(len(members), len(self.members)))
            integrals.append((matrix @ local[axis]).T)
        return integrals

    @abstractmethod
    def _in_local_axes(self, frame: FrameT) -> Array:
        """The intensities as (components, terms, cases)."""

    def _pairs(self, frame: FrameT, members: Indices) -> tuple[Indices, Indices]:
        """Every point with every term on its member."""
        by_member = np.argsort(self.members, kind="stable")
        counts = np.bincount(self.members, minlength=len(frame.ends))
        first_term, own = (np.cumsum(counts) - counts)[members], counts[members]
        point = np.repeat(np.arange(len(members)), own)
        return point, by_member[np.arange(len(point)) + (first_term - np.cumsum(own) + own)[point]]
