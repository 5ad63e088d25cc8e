"""Where along each member the checks are made: few stations, and one at every peak of the envelopes."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from assessment.building.actions import Action, concurrence
from assessment.codes.dbse.combinations import Envelope, event_envelope, persistent_envelope
from assessment.core.arrays import Array, Indices, Mask
from assessment.demand.effects import EffectsAt, Outline, Place

PLACES = ("start", "span", "end")
_STEPS_IN_A_MEMBER = 80
_STEPS_BETWEEN_KNOTS = 4
_MEMBERS_AT_ONCE = 250
# A peak gets a station where the others miss it by more than this: under the code's combinations, and under
# the other mixes of actions that phase 3 and the search for the largest imposed load can reach.
_CODE_TOLERANCE, _OTHER_TOLERANCE = 5e-4, 1e-2
_NEGLIGIBLE_KN = 1e-3


class Stations(NamedTuple):
    places: tuple[Place, ...]
    members: Indices
    x_m: Array


class _Mix(NamedTuple):
    tolerance: float
    factors: Envelope


def choose_stations(
    members: Sequence[Outline], effects_at: EffectsAt, actions: Mapping[str, Action]
) -> Stations:
    mixes = list(_mixes(actions))
    found = []
    for first in range(0, len(members), _MEMBERS_AT_ONCE):
        place, x_m, chosen, covered = _candidates(members[first : first + _MEMBERS_AT_ONCE])
        place += 3 * first
        chosen |= _peaks(place, covered, effects_at(place // 3, x_m), mixes)
        found.append((place[chosen], x_m[chosen]))
    place, x_m = (np.concatenate(arrays) for arrays in zip(*found, strict=True))
    numbers, starts, counts = (
        array.tolist() for array in np.unique(place, return_index=True, return_counts=True)
    )
    places = tuple(
        _place(members[number // 3], number % 3, slice(start, start + count))
        for number, start, count in zip(numbers, starts, counts, strict=True)
    )
    return Stations(places, place // 3, x_m)


def _place(member: Outline, position: int, stations: slice) -> Place:
    return Place(
        member=member.id,
        name=PLACES[position] if member.to_m > member.from_m else "section",
        section=member.sections[position],
        kind=member.kind,
        frame=member.frame,
        length_m=member.length_m or None,
        buckling_length_m=member.buckling_length_m,
        buckling_length_lateral_m=member.buckling_length_lateral_m,
        stations=stations,
    )


def _knots(member: Outline) -> Iterator[tuple[int, float, bool, bool]]:
    """Place, distance, whether it is a station in any case, and whether it is checked in any case."""
    if member.from_m == member.to_m:
        yield 1, member.from_m, True, True
        return
    if member.needs_only_its_ends:
        yield from ((0, member.from_m, True, True), (2, member.to_m, True, True))
        return
    zone = member.support_zone * member.length_m
    inner = [min(max(x, member.from_m), member.to_m) for x in (zone, member.length_m - zone)]
    bounds = [member.from_m, *inner, member.to_m]
    # In a column a point load changes N and M together, so neither one's peak tells the worst side.
    is_column = member.kind == "column" and member.is_loaded
    for position, section in enumerate(member.sections):
        low, high = bounds[position : position + 2]
        differs = section != member.sections[1]
        if high == low:
            yield position, low, True, True
            continue
        yield position, low, position < 2 or differs, True
        yield from ((position, x, is_column, is_column) for x in member.knots_m if low < x < high)
        yield position, high, position > 0 or differs, True


def _candidates(members: Sequence[Outline]) -> tuple[Indices, Array, Mask, Mask]:
    """The knots of every place with a fine grid between them, in order. Place 3m + p is on member m."""
    rows = [
        (3 * m + position, *rest) for m, member in enumerate(members) for position, *rest in _knots(member)
    ]
    place, x_m, chosen, covered = (np.array(column) for column in zip(*rows, strict=True))
    step = np.array(
        [member.length_m / _STEPS_IN_A_MEMBER if member.is_loaded else np.inf for member in members]
    )
    gap = np.where(np.diff(place, append=-1) == 0, np.diff(x_m, append=0.0), 0.0)
    steps = np.ceil(gap / step[place // 3] - 1e-9)
    steps = np.where((steps > 0) & (gap > 1e-3), np.maximum(steps, _STEPS_BETWEEN_KNOTS), 1).astype(np.intp)
    knot = np.repeat(np.arange(len(place)), steps)
    along = np.arange(len(knot)) - (np.cumsum(steps) - steps)[knot]
    at_knot = along == 0
    return (
        place[knot],
        x_m[knot] + (gap / steps)[knot] * along,
        chosen[knot] & at_knot,
        covered[knot] & at_knot,
    )


def _mixes(actions: Mapping[str, Action]) -> Iterator[_Mix]:
    """DB-SE eqs. 4.3 to 4.5, and then the same with the action that leads weaker or stronger."""
    psi = {name: action.psi for name, action in actions.items() if action.is_variable}
    gamma = {name: action.gamma for name, action in actions.items() if action.is_permanent}
    turns = concurrence(actions).turns(psi)
    lasting = {name: (values.quasi_permanent, 0.0) for name, values in psi.items()}
    for tolerance, scale in ((_CODE_TOLERANCE, 1.0), (_OTHER_TOLERANCE, 0.5), (_OTHER_TOLERANCE, 2.0)):
        for turn in turns if psi else ():
            factors = persistent_envelope({name: actions[name].gamma for name in psi}, psi, turn)
            factors |= {name: (factors[name][0] * scale, 0.0) for name in turn.leading}
            yield _Mix(tolerance, {**gamma, **factors})
        for name, action in actions.items():
            event = {name: (scale, scale)}
            if action.kind == "seismic":
                yield _Mix(tolerance, dict.fromkeys(gamma, (1.0, 1.0)) | lasting | event)
            elif action.kind == "accidental":
                for turn in turns:
                    yield _Mix(
                        tolerance, dict.fromkeys(gamma, (1.0, 0.0)) | event_envelope(psi, turn) | event
                    )
    yield _Mix(_OTHER_TOLERANCE if psi else _CODE_TOLERANCE, {**gamma})


def _peaks(place: Indices, covered: Mask, effects: Mapping[str, Array], mixes: Sequence[_Mix]) -> Mask:
    """The points to add so that every place has the extremes of each force under each mix."""
    is_first = np.diff(place, prepend=-1) != 0
    starts, owner = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    largest = {name: np.concatenate([f.max(axis=0), -f.min(axis=0)]) for name, f in effects.items()}
    checked = covered.copy()

    @cache
    def part(name: str, first: float, second: float) -> Array:
        return np.maximum(first * largest[name], second * largest[name])

    def is_missed(envelope: Array, peak: Array, tolerance: float) -> Mask:
        # The ends of a place are always checked, so none is left without a point.
        points = np.flatnonzero(checked)
        reached = np.maximum.reduceat(envelope.take(points, axis=-1), points.searchsorted(starts), axis=-1)
        return (peak > 0) & (peak - np.maximum(reached, 0.0) > tolerance * peak + _NEGLIGIBLE_KN)

    for mix in mixes:
        if not (parts := [part(name, *pair) for name, pair in mix.factors.items() if name in largest]):
            continue
        envelopes = parts[0].copy()
        for each in parts[1:]:
            envelopes += each
        peaks = np.maximum.reduceat(envelopes, starts, axis=1)
        for force in np.flatnonzero(is_missed(envelopes, peaks, mix.tolerance).any(axis=1)):
            # Asked again, since the points added for one force may serve the next.
            missed = is_missed(envelopes[force], peaks[force], mix.tolerance)
            points = np.flatnonzero(missed[owner] & (envelopes[force] == peaks[force, owner]))
            checked[points[np.unique(owner[points], return_index=True)[1]]] = True
    return checked & ~covered
