"""What the recorded history of one push says of its hinges, members and storeys."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np

from assessment.analyses.nonlinear.model import LoadCase, PushModel
from assessment.analyses.nonlinear.results import (
    LIMIT_STATES,
    Event,
    HingeState,
    Limit,
    MemberAcceptance,
    Mode,
    State,
    Storey,
)
from assessment.building.pushover import LimitState
from assessment.core.arrays import Array, Indices
from assessment.demand.levels import from_above
from assessment.mechanics.pushover import End, Force, HingeLaws, HingeRecord, History

_MODES: dict[int, Mode] = {Force.AXIAL: "axial", Force.SHEAR: "shear", Force.MOMENT: "bending"}
_STATES: tuple[State, ...] = get_args(State)
_SEVERITY = ("column shear", "column axial", "column bending", "beam shear", "beam bending")
_SAME_M = 1e-9


@dataclass(frozen=True, eq=False)
class Reading:
    """`history` and `laws` hold one problem. Arrays here are (points, 2, hinges), or their last axes."""

    model: PushModel
    case: LoadCase
    laws: HingeLaws
    history: History

    def limits(self, end: Limit) -> dict[LimitState, Limit]:
        found = {}
        for level, state in enumerate(LIMIT_STATES):
            passage = self._passage[level]
            sense, hinge = np.unravel_index(passage.argmin(), passage.shape)
            found[state] = end
            if passage[sense, hinge] <= end.displacement_m + _SAME_M:
                member, _, mode = self._names(int(hinge))
                at = min(float(passage[sense, hinge]), end.displacement_m)
                found[state] = Limit(displacement_m=at, cause="member", member=member, mode=mode)
        return found

    def events(self) -> tuple[Event, ...]:
        record = self._record
        yielded = (self._deformation > 0) & ~self._is_shear
        lost = (
            record.degraded[:, 0]
            & (self._deformation >= self.laws.ultimate[0] - 1e-10)
            & (self._deformation > 0)
        )
        # A hinge yields at the point before the first that shows it turned.
        kinds: Any = ("yield", yielded, 1), ("drop", record.degraded[:, 0], 0), ("loss", lost, 0)
        rows = []
        for order, (kind, happened, lag) in enumerate(kinds):
            by_hinge = happened.any(axis=1)
            for hinge in np.flatnonzero(by_hinge[-1]).tolist():
                rows.append(
                    (max(int(by_hinge[:, hinge].argmax()) - lag, 0), order, kind, *self._names(hinge))
                )
        events: dict[object, Event] = {}
        for point, _, kind, member, place, mode in sorted(rows):
            at = {"displacement_m": self._displacement[point], "base_shear_kn": self._shear[point]}
            event = Event(
                kind=kind, member=member, place=place, mode=mode, **{k: float(v) for k, v in at.items()}
            )
            events.setdefault((kind, member, mode, place if mode == "bending" else None), event)
        return tuple(events.values())

    def acceptance(
        self, displacement_m: float, limit_state: LimitState
    ) -> tuple[tuple[MemberAcceptance, ...], tuple[HingeState, ...]]:
        """Every member, the worst first, and the hinges that are no longer elastic."""
        stations, assembly, level = (
            self.model.structure.hinges,
            self.model.assembly,
            LIMIT_STATES.index(limit_state),
        )
        deformation = self._until(self._deformation, displacement_m, after_drops=True)[-1]
        passed = (self._passage <= displacement_m + _SAME_M).sum(axis=0)
        rank = np.where(passed > 0, passed + 1, (deformation > 0) & ~self._is_shear)
        used = deformation / np.maximum(self.laws.limits[0, level], 1e-6) * ((rank > 0) | ~self._is_shear)
        # Among hinges in one state, a failure in shear comes first, and then the most used up.
        order = rank + 0.5 * (self._is_shear & (rank > 0)) + 0.4 * used / (1 + used)
        order = order + 1e-6 * (stations.force == Force.MOMENT) * (1 + self._usage[0])
        senses, worst = order.argmax(axis=0), order.max(axis=0)

        def state_of(hinge: int) -> HingeState:
            sense, (member, place, mode) = senses[hinge], self._names(hinge)
            return HingeState(
                member=member,
                place=place,
                x_m=float(stations.x_m[hinge] + assembly.offsets_m[stations.member[hinge]]),
                mode=mode,
                state=_STATES[rank[sense, hinge]],
                deformation=float(deformation[sense, hinge]),
                limits=dict(zip(LIMIT_STATES, self.laws.limits[0, :, sense, hinge].tolist(), strict=True)),
            )

        shear = self._until(self._usage, displacement_m, after_drops=True).max(axis=(0, 1)) * self._is_shear
        members: dict[str, MemberAcceptance] = {}
        for hinge in np.argsort(-worst, kind="stable").tolist():
            index = stations.member[hinge]
            if (name := assembly.members[index].id) not in members:
                members[name] = MemberAcceptance(
                    member=name,
                    kind=assembly.members[index].kind,
                    storey=int(assembly.storey_of_member[index]) + 1,
                    hinge=state_of(hinge),
                    shear_ratio=float(shear[stations.member == index].max()),
                    acceptable=bool(passed[senses[hinge], hinge] <= level),
                )
        return tuple(members.values()), tuple(map(state_of, np.flatnonzero(rank.max(axis=0)).tolist()))

    def forces_until(self, displacement_m: float) -> Array:
        """(points, hinges), from the frame under gravity up to a displacement."""
        return self._until(self._record.force[:, 0], displacement_m)

    def storeys(self, collapse: Limit) -> Iterator[Storey]:
        assembly, at = self.model.assembly, collapse.displacement_m
        tops = assembly.storey_tops
        lowest = np.append(0, tops[:-1] + 1)
        drifts = np.diff(self._until(self.history.gauges_m[:, 0, 1 + tops], at), axis=1, prepend=0.0)
        shares = from_above(assembly.levels @ self.case.lateral)[lowest] * self.case.sense
        shears = self._until(self._shear, at)[:, None] * shares
        weights = from_above(assembly.levels @ assembly.weights_kn)[lowest]
        heights = np.diff(assembly.elevations_m[tops], prepend=assembly.base_m)
        modes, governing = self._storey_modes(collapse), int((drifts.max(axis=0) / heights).argmax())
        if collapse.member is not None:
            governing = assembly.storey_of_member[
                [member.id for member in assembly.members].index(collapse.member)
            ]
        if collapse.mode == "joint":
            modes[governing] = "joint"
        for index, mode in enumerate(modes):
            drift, shear = drifts[:, index], shears[:, index]
            last = int(drift.argmax())
            ultimate, strength = float(drift[last]), float(shear.max())
            energy = float(np.trapezoid(shear[: last + 1], drift[: last + 1]))
            has_yielded = mode != "elastic" and strength > 0 and ultimate > 0
            yielding = min(2 * (ultimate - energy / strength), ultimate) if has_yielded else ultimate
            yield Storey(
                storey=index + 1,
                top_m=float(assembly.elevations_m[tops[index]]),
                height_m=float(heights[index]),
                weight_above_kn=float(weights[index]),
                shear_kn=strength,
                yield_drift_m=yielding,
                ultimate_drift_m=ultimate,
                ductility=ultimate / yielding if yielding > 0 else 1.0,
                failure_mode=mode,
                governs=bool(index == governing),
                drifts_m=drift,
                shears_kn=shear,
            )

    def _storey_modes(self, collapse: Limit) -> list[Any]:
        """The mode of the member that passes the limit; elsewhere, the gravest that the storey shows."""
        assembly, stations = self.model.assembly, self.model.structure.hinges
        deformation = self._until(self._deformation, collapse.displacement_m)[-1]
        failed = self._passage[0] <= collapse.displacement_m + _SAME_M
        ranks: dict[int, list[tuple[bool, int]]] = {}
        for hinge in np.flatnonzero((failed | ((deformation > 0) & ~self._is_shear)).any(axis=0)).tolist():
            member, mode = assembly.members[stations.member[hinge]], self._names(hinge)[2]
            is_other = (member.id, mode) != (collapse.member, collapse.mode)
            storey = int(assembly.storey_of_member[stations.member[hinge]])
            ranks.setdefault(storey, []).append((is_other, _SEVERITY.index(f"{member.kind} {mode}")))
        return [
            _SEVERITY[min(ranks[storey])[1]] if storey in ranks else "elastic"
            for storey in range(len(assembly.storey_tops))
        ]

    @cached_property
    def _passage(self) -> Array:
        """(limits, 2, hinges): the displacement at which each limit is passed; infinite if it never is."""
        limits, deformation = self.laws.limits[0], self._record.deformation
        failed = self._record.degraded
        beyond = np.where(
            self._is_shear, failed & (deformation >= limits), self._record.engaged & (deformation > limits)
        )
        if self.history.end[0] in (End.HINGE_LOST, End.GRAVITY):
            beyond[-1] |= failed[-1] & (deformation[-1] >= self.laws.ultimate[0] - 1e-10)
        after = beyond.argmax(axis=0)
        before = np.maximum(after - 1, 0)

        def at(values: np.ndarray, point: Indices) -> np.ndarray:
            return np.take_along_axis(values, point[None], axis=0)[0]

        low, high = at(deformation, before), at(deformation, after)
        share = np.clip((limits - low) / np.maximum(high - low, 1e-300), 0.0, 1.0)
        share[self._is_shear & ~at(failed, before)] = 1.0
        passage = self._displacement[before] + share * (
            self._displacement[after] - self._displacement[before]
        )
        return np.where(beyond.any(axis=0), passage, np.inf)

    @cached_property
    def _usage(self) -> Array:
        """Force over strength; 1 for a hinge that has failed."""
        record = self._record
        force = np.maximum(np.stack([record.force[:, 0], -record.force[:, 0]], axis=1), 0.0)
        return np.where(record.degraded[:, 0], 1.0, force / np.maximum(force + record.reserve[:, 0], 1e-9))

    def _until(self, values: Array, displacement_m: float, *, after_drops: bool = False) -> Array:
        """The points of `values` up to a displacement, which is the last."""
        d = self._displacement
        after = int(np.searchsorted(d, displacement_m + (_SAME_M if after_drops else -_SAME_M)))
        if after in (0, len(d)):
            return values[: max(after, 1)]
        share = np.clip((displacement_m - d[after - 1]) / (d[after] - d[after - 1]), 0.0, 1.0)
        return np.concatenate(
            [values[:after], [values[after - 1] + share * (values[after] - values[after - 1])]]
        )

    def _names(self, hinge: int) -> tuple[str, Any, Mode]:
        stations = self.model.structure.hinges
        member = self.model.assembly.members[stations.member[hinge]]
        return member.id, self.model.members.placement.parts[hinge], _MODES[stations.force[hinge]]

    @property
    def _record(self) -> HingeRecord:
        assert self.history.hinges is not None
        return self.history.hinges

    @cached_property
    def _deformation(self) -> Array:
        return (self._record.deformation * self._record.engaged)[:, 0]

    @property
    def _displacement(self) -> Array:
        return self.history.displacement_m[:, 0]

    @property
    def _shear(self) -> Array:
        return self.history.base_shear_kn[:, 0]

    @cached_property
    def _is_shear(self) -> np.ndarray:
        return self.model.structure.hinges.force == Force.SHEAR
