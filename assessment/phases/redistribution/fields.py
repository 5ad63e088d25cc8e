"""The demands on which the three phases check a model once its hinges have turned.

Each action gets its share of the residual forces, the same in all its arrangements. So each is still in
equilibrium with its own load, and their sum is a safe field for any size of the loads (the static theorem).
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand import Demand, Place
from assessment.demand.effects import COMPONENTS
from assessment.demand.element import Element
from assessment.modes.rotation import HINGE
from assessment.phases.redistribution.capacity import HingeState
from assessment.phases.redistribution.envelope import any_direction, directions, extreme_rotations
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.points import M_LATERAL, V_LATERAL, M, N, T, V
from assessment.phases.redistribution.segments import Worst
from assessment.phases.redistribution.shakedown import Shakedown

_NOTICEABLE = 2e-3
"""Of a place's design forces. A case of the envelope that adds less than this is left out."""


@dataclass(frozen=True)
class Stations:
    """The new stations of one place."""

    number: int
    """Its index in the demand's `all_places`."""
    place: Place
    x_m: Array
    elastic: Mapping[str, Array]
    """(arrangements, FORCES, stations), by action."""
    shares: Mapping[str, Array]
    """(FORCES, stations), by action."""
    whole: Array
    """The whole residual forces."""


@dataclass(frozen=True)
class Field:
    """A demand in which some places have new stations. The others have none, so that it stays small."""

    demand: Demand
    stations: tuple[Stations, ...]

    @classmethod
    def of(cls, base: Demand, stations: Sequence[Stations]) -> "Field":
        """`base` is a demand's `without_stations`."""
        places, first = list(base.all_places), 0
        for each in stations:
            own = slice(first, first + len(each.x_m))
            places[each.number] = replace(each.place, stations=own, shifted_count=0, shifted_past_cot=())
            first = own.stop
        effects = {
            name: np.concatenate(
                [stored, *(own.elastic[name] + own.shares.get(name, 0.0) for own in stations)], axis=2
            )
            for name, stored in base.with_torque_row().effects.items()
        }
        demand = replace(
            base,
            places=tuple(places[: len(base.places)]),
            element_places=tuple(places[len(base.places) :]),
            x_m=np.concatenate([base.x_m, *(each.x_m for each in stations)]),
            effects={name: each[:, : len(COMPONENTS)] for name, each in effects.items()},
            torques={name: each[:, T] for name, each in effects.items() if each[:, T].any()},
        )
        return cls(demand, tuple(stations))


class FieldMaker:
    def __init__(
        self, work: Shakedown, hinges: Hinges, worst: Worst, near_limit: Collection[tuple[str, str]]
    ) -> None:
        """`near_limit` has the member and name of each place whose elastic checks have little to spare."""
        self._near_limit = near_limit
        self._work, self._hinges, self._points = work, hinges, work.points
        self._yielded_knm = work.segments.envelope(work.residual(hinges))
        self._is_free = self._free_points(worst)

    def members(self, *, is_bending: bool) -> Iterator[Stations]:
        """The places of the beams and columns, for bending or for every other mode."""
        points, work = self._points, self._work
        for position in np.flatnonzero(self._is_changed).tolist():
            own = points.of_place[position]
            which = own[~points.is_added[own] & (work.counts[own] if is_bending else ~points.is_shifted[own])]
            if is_bending:
                which = np.union1d(which, self._peaks(own[work.counts[own]]))
            influence = points.along(self._hinges.kinks.total, which)
            sums = directions(
                is_bending=is_bending,
                is_column=bool(points.is_column[own[0]]),
                is_spatial=bool(influence[:, [V_LATERAL, M_LATERAL, T]].any()),
            )
            elastic = {name: each[..., which] for name, each in points.effects.items()}
            is_free = self._is_free[which] & is_bending
            place = work.sections.places[position]
            number = int(points.numbers[position])
            yield self._stations(number, place, points.x_m[which], elastic, influence, sums, is_free)

    def elements(self, demand: Demand, influence: Array) -> Iterator[Stations]:
        """The elements that the members load. `influence` is (hinges, FORCES, the elements' stations)."""
        effects, first = demand.with_torque_row().effects, demand.member_station_count
        for number, place in enumerate(demand.element_places, start=len(demand.places)):
            which = np.r_[place.stations]
            if number not in self._points.numbers and (own := influence[..., which - first]).any():
                elastic = {name: each[..., which] for name, each in effects.items()}
                is_free = np.zeros(len(which), dtype=bool)
                yield self._stations(number, place, demand.x_m[which], elastic, own, any_direction(), is_free)

    @cached_property
    def _is_changed(self) -> Mask:
        """A place that the hinges barely load, and that has room to spare, keeps its elastic checks."""
        points, hinges, loads = self._points, self._hinges, self._work.loads
        starts = [own[0] for own in points.of_place]
        added = points.along(np.tensordot(hinges.rotations, np.abs(hinges.kinks.total), 1))
        sizes = [
            loads.greatest_size({n: each[:, row] for n, each in points.effects.items()}) for row in (N, V, M)
        ]
        axial, shear, moment = np.maximum.reduceat(sizes, starts, axis=1)
        scale = np.array([axial + shear, shear, moment, shear, moment, moment])
        is_loaded = (np.maximum.reduceat(added, starts, axis=1) > _NOTICEABLE * scale).any(axis=0)
        is_loaded[points.place[hinges.point]] = True
        return np.asarray(
            is_loaded | [(each.member, each.name) in self._near_limit for each in points.places]
        )

    def _peaks(self, own: Indices) -> Indices:
        """The points of a place where the redistributed moment is greatest, each way."""
        moments = self._yielded_knm[:, own]
        return own[moments.argmax(axis=1)[moments.max(axis=1) > 0]]

    def _stations(
        self,
        number: int,
        place: Place,
        x_m: Array,
        elastic: Mapping[str, Array],
        influence: Array,
        sums: Array,
        is_free: Mask,
    ) -> Stations:
        """Every point with all the hinges turned. One that is not free also takes the envelope."""
        hinges, loads = self._hinges, self._work.loads
        point, rotations = np.arange(len(x_m)), np.tile(hinges.rotations, (len(x_m), 1))
        if not is_free.all():
            extremes = extreme_rotations(hinges.kinks.stiffness, hinges.rotations, influence, sums)
            effect = np.einsum("df,hfp->dph", sums, influence)
            gain = (effect * extremes).sum(axis=-1)
            worst = np.array(
                [np.einsum("df,kfp->kdp", sums, elastic[name]).max(axis=0) for name in loads.actions]
            )
            design = loads.greatest(worst)
            scale = np.abs(design).max(axis=1, keepdims=True)
            adds = gain - np.maximum(effect @ hinges.rotations, 0) > _NOTICEABLE * scale
            direction, extra = np.nonzero(adds & (design + gain > 0) & ~is_free)
            guarded = point[~is_free]
            point = np.concatenate([point, guarded, extra])
            rotations = np.vstack([rotations, 0 * rotations[guarded], extremes[direction, extra]])
        forces = rotations.T[:, None] * influence[..., point]
        return Stations(
            number,
            place,
            x_m[point],
            {name: each[..., point] for name, each in elastic.items()},
            dict(zip(loads.actions, np.tensordot(hinges.shares.T, forces, 1), strict=True)),
            forces.sum(axis=0),
        )

    def _free_points(self, worst: Worst) -> Mask:
        """Where bending needs no envelope, since the section would only yield if it were loaded further.

        That is a ductile section of a beam, and the end of a column that is a hinge.
        """
        work, points, segments = self._work, self._points, self._work.segments
        work.judge(worst, np.flatnonzero(np.isfinite(worst.utilisation)))
        is_permitted = np.array([work.objections.get(key, key) is None for key in range(len(segments.place))])
        in_use = np.isin(segments.site, segments.site[self._hinges.segment])
        N_kn = np.zeros(len(segments.place))
        N_kn[worst.segment] = worst.forces[N]
        resisted = np.maximum(work.sections.yielding(segments.place, N_kn, segments.sense).moment / 1e6, 1e-9)
        used = np.maximum(work.elastic_knm, self._yielded_knm) / resisted[segments.of_point]
        may_yield = is_permitted[segments.of_point] & (~points.is_column | in_use[segments.of_point])
        return np.asarray(
            (may_yield | (used < np.minimum(used[::-1], 1))).all(axis=0) & may_yield.any(axis=0)
        )


def rotation_demand(base: Demand, work: Shakedown, hinges: Hinges, states: Sequence[HingeState]) -> Demand:
    """`base` with a hinge for each place that has one as its only elements. They take the elastic moment."""
    points, hosts = work.points, {}
    for state in sorted(states, key=lambda each: each.utilisation):
        hosts[int(points.member[state.point]), state.place] = state
    places, stations = [], []
    axial = work.residual(hinges).by_action * (np.arange(T + 1) == N)[:, None]
    for number, state in enumerate(hosts.values(), start=len(base.places)):
        position = points.place[state.point]
        own, at = work.sections.places[position], [state.point]
        section = work.sections.built[position].section
        owners = own.element.hosts if own.element else ()
        element = Element(kind=HINGE, section=section, details=state.terms, hosts=owners)
        places.append(replace(own, name=state.place, element=element, kind=HINGE.name))
        elastic = {name: each[..., at] for name, each in points.effects.items()}
        shares = dict(zip(work.loads.actions, axial[..., at], strict=True))
        stations.append(Stations(number, places[-1], points.x_m[at], elastic, shares, np.zeros((T + 1, 1))))
    return Field.of(replace(base, element_places=tuple(places)), stations).demand
