"""The effects of every action along a line of joists, in each pattern and under the local loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.arrangements import AS_GIVEN, FULL, bay_patterns
from assessment.demand.joists.beam import Beam, Field
from assessment.demand.joists.local_loads import LocalLoads, local_loads
from assessment.mechanics.frame import Loads

LOCAL = (tr("local load, for sagging"), tr("local load, for hogging"))
"""Two more arrangements of an imposed load: the envelopes of its concentrated and edge loads."""
_POSITIONS = np.linspace(0, 1, 41)
"""Where a concentrated load is tried along a span. The envelope is exact at these points."""
_INSIDE = 1e-9


class _Cases(NamedTuple):
    names: tuple[Text, ...]
    fields: tuple[Field, Field]
    """Elastic and released. Those that `names` lacks have the local loads that act with the uniform one."""
    local: tuple[LocalLoads, ...] = ()


@dataclass(frozen=True)
class JoistEffects:
    beam: Beam

    @cached_property
    def arrangements(self) -> dict[str, tuple[Text, ...]]:
        return {name: own.names + LOCAL * bool(own.local) for name, own in self._cases.items()}

    def at(self, spans: Indices, x_m: Array, *, is_released: bool = True) -> dict[str, Array]:
        """(arrangements, 3, points) by action: N, V and M on one joist."""
        found = {}
        for name, own in self._cases.items():
            forces = own.fields[is_released].at(spans, x_m)
            found[name] = forces[: len(own.names)]
            if own.local:
                envelopes = self._local(own, forces, spans, x_m, is_released=is_released)
                found[name] = np.concatenate([found[name], envelopes])
        return found

    def in_service(self) -> dict[str, tuple[Field, int]]:
        """By action, the released field and how many of its first cases are free of local loads."""
        return {name: (own.fields[True], len(own.names)) for name, own in self._cases.items()}

    @cached_property
    def _cases(self) -> dict[str, _Cases]:
        spans, actions = self.beam.line.spans, self.beam.building.actions
        acting = {
            name for span in spans for name in (*span.loads_kn_m2, *(each[0] for each in span.line_loads))
        }
        everywhere = np.ones(len(spans), dtype=bool)
        return {
            name: self._imposed(name)
            if action.kind == "imposed"
            else _Cases((AS_GIVEN,), self.beam.fields([self._loads(name, everywhere)]))
            for name, action in actions.items()
            if name in acting
        }

    def _imposed(self, name: str) -> _Cases:
        beam, numbers = self.beam, np.arange(len(self.beam.lengths_m))
        patterns = {FULL: np.ones(len(numbers), dtype=bool)}
        for words, is_loaded in bay_patterns(numbers, 0 * numbers):
            if is_loaded.any() and not any((is_loaded == other).all() for other in patterns.values()):
                # A structure's beams have patterns of these names, so sharing them adds no load case.
                axis = beam.line.axis
                patterns[phrase("{pattern} along {axis}", pattern=words, axis=axis) if axis else words] = (
                    is_loaded
                )
        is_free = beam.hogs & ~beam.is_root
        local = tuple(
            local_loads(beam.building, span, name, is_continuous=bool(is_free[number : number + 2].any()))
            for number, span in enumerate(beam.line.spans)
        )
        local = tuple(
            each._replace(edge_kn_m=each.edge_kn_m * beam.is_cantilever[n]) for n, each in enumerate(local)
        )
        loads = [self._loads(name, is_loaded) for is_loaded in patterns.values()]
        if not any(map(any, local)):
            return _Cases(tuple(patterns), beam.fields(loads))
        loads += [self._loads(name, is_loaded, local) for is_loaded in patterns.values()]
        return _Cases(tuple(patterns), beam.fields(loads), local)

    def _loads(self, name: str, is_loaded: Array, local: tuple[LocalLoads, ...] = ()) -> Loads:
        frame, line = self.beam.solver.frame, self.beam.line
        uniform, points = np.zeros((len(line.spans), 2)), []
        for number in np.flatnonzero(is_loaded).tolist():
            span, own = line.spans[number], local[number] if local else LocalLoads()
            uniform[number, 1] = -span.joists.spacing_m * (span.loads_kn_m2.get(name, 0.0) + own.added_kn_m2)
            walls = [(kn_m, x_m) for action, kn_m, x_m in span.line_loads if action == name]
            tip_m = 0.0 if number == 0 and line.overhangs[0] else span.length_m
            points += [
                Loads.concentrated(frame, [number], x_m, (0.0, -span.joists.spacing_m * kn_m))
                for kn_m, x_m in (*walls, (own.edge_kn_m, tip_m))
                if kn_m
            ]
        return Loads.total([Loads.distributed(frame, np.arange(len(uniform)), uniform), *points])

    def _local(self, own: _Cases, forces: Array, spans: Indices, x_m: Array, *, is_released: bool) -> Array:
        """The greatest and the least moment, each with the greatest shear of a uniform load's sign."""
        with_uniform = forces[len(own.names) :, 1:]
        extremes = np.stack([with_uniform.max(axis=0), with_uniform.min(axis=0)])
        together, apart = (
            self._envelope(np.array(kn), spans, x_m, is_released=is_released)
            for kn in ([each.together_kn for each in own.local], [each.apart_kn for each in own.local])
        )
        greatest, least = np.maximum(extremes + together, apart)[0], np.minimum(extremes + together, apart)[1]
        shear = np.where(self._weight.at(spans, x_m)[0, 1] >= 0, greatest[0], least[0])
        return np.array([[0 * shear, shear, moment] for moment in (greatest[1], least[1])])

    def _envelope(self, forces_kn: Array, spans: Indices, x_m: Array, *, is_released: bool) -> Array:
        """(2, 2, points): the greatest and least V and M of one load, which has its own size in each span."""
        if not forces_kn.any():
            return np.zeros((2, 2, len(x_m)))
        greatest, least = (each * forces_kn[:, None, None, None] for each in self._influence[is_released])
        table = np.stack([np.maximum(greatest.max(axis=0), 0), np.minimum(least.min(axis=0), 0)])
        along = np.clip(x_m / self.beam.lengths_m[spans], 0, 1)
        below = np.clip((self._positions[spans] <= along[:, None]).sum(axis=1) - 1, 0, len(_POSITIONS) - 2)
        low, high = table[:, :, spans, below], table[:, :, spans, below + 1]
        start, end = self._positions[spans, below], self._positions[spans, below + 1]
        return np.asarray(low + (high - low) * (along - start) / (end - start))

    @cached_property
    def _positions(self) -> Array:
        """(spans, positions). One is moved to each end of the top bars, so that no hogging leaks past it."""
        positions = np.tile(_POSITIONS, (len(self.beam.lengths_m), 1))
        for span in np.flatnonzero(self.beam.is_bare).tolist():
            for end in self.beam.bare_stretches[span]:
                positions[span, 1 + np.abs(_POSITIONS[1:-1] - end).argmin()] = end
        return positions

    @cached_property
    def _weight(self) -> Field:
        frame = self.beam.solver.frame
        return self.beam.fields([Loads.distributed(frame, np.arange(len(frame.ends)), (0.0, -1.0))])[0]

    @cached_property
    def _influence(self) -> list[tuple[Array, Array]]:
        """For each field, the greatest and least of (loaded span, V and M, span, position) under 1 kN."""
        beam, count = self.beam, len(self.beam.lengths_m)
        spans = np.repeat(np.arange(count), len(_POSITIONS))
        x_m = (beam.lengths_m[:, None] * np.clip(self._positions, _INSIDE, 1 - _INSIDE)).ravel()
        each = Loads.concentrated(beam.solver.frame, spans, x_m, (0.0, -1.0))
        cases = Loads(
            on_joints=np.zeros((len(x_m), count + 1, 3)),
            members=each.members,
            start_m=each.start_m,
            orders=each.orders,
            intensities=np.eye(len(x_m))[..., None] * each.intensities,
        )
        tables = []
        for field in beam.fields([cases]):
            before = field.at(spans, x_m)[:, 1:]
            # A load counts only beyond its own position, where the shear is less by that load.
            beyond = before - np.eye(len(x_m))[:, None] * [[1.0], [0.0]]
            shape = count, len(_POSITIONS), 2, count, len(_POSITIONS)
            tables.append((before.reshape(shape).max(axis=1), beyond.reshape(shape).min(axis=1)))
        return tables
