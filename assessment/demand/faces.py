"""Beams checked at the faces of their monolithic supports (CE Anejo 19, 2021, 5.3.2.2(3) and 6.2.1(8))."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from assessment.building import Building
from assessment.building.layout import Layout
from assessment.building.sections import Section
from assessment.codes.en1992.redistribution import LEAST_FACE_MOMENT
from assessment.core.arrays import Array, Indices
from assessment.core.text import Text, Words
from assessment.core.wording import phrase
from assessment.demand.effects import COMPONENTS, Demand, Outline, Place
from assessment.demand.shift import shifted_stations
from assessment.demand.single_spans import with_extremes
from assessment.demand.skeleton import EffectsAt
from assessment.demand.stations import Stations
from assessment.demand.survey import design_factors

_M = COMPONENTS.index("M_knm")
_POINTS = 61
_SIMPSON = np.array([1, *[4, 2] * (_POINTS // 2 - 1), 4, 1]) / (3 * (_POINTS - 1))
_SPANS_AT_ONCE = 250
_MOST_OF_A_MEMBER = 0.25
"""Neither a face nor the stretch of d beyond it may take more than this part of a member's length."""


@dataclass(frozen=True, kw_only=True)
class ClearSpan:
    """A run of beams from one support to the next, or to a free end."""

    members: tuple[int, ...]
    faces_m: tuple[float, float]
    """From the axis of the support to its face, at the start and at the end. Zero unless it is monolithic."""
    is_cantilever: bool = False


def clear_spans(layout: Layout, sections: Mapping[str, Section]) -> list[ClearSpan]:
    """Of a plane frame. A support is monolithic where a column is below, and neither member is hinged."""
    heads = {m.end: m for m in layout.members if m.kind == "column" and not m.hinges[1]}
    carried = layout.carried_joints()

    def face_m(joint: int, is_hinged: bool) -> float:
        if is_hinged or joint not in heads:
            return 0.0
        section = sections[heads[joint].sections[2]]
        # A round column counts as the square of its area.
        return (math.sqrt(section.area_mm2) if section.shape == "circle" else section.h_mm) / 2e3

    spans = []
    for run in layout.spans():
        first, last = layout.members[run[0]], layout.members[run[-1]]
        faces_m = face_m(first.start, first.hinges[0]), face_m(last.end, last.hinges[1])
        is_cantilever = not {first.start, last.end} <= carried
        spans.append(ClearSpan(members=tuple(run), faces_m=faces_m, is_cantilever=is_cantilever))
    return spans


def on_faces(models: Words) -> Text:
    """The assumption to state for the models that are checked at the faces."""
    return phrase(
        "In {models}, beams are checked at the faces of their columns, with at least 0.65 of the fixed-end "
        "moment of the clear span (CE Anejo 19 5.3.2.2), or the moment on the column's axis if that is less. "
        "Under distributed load, their shear is that at d from the face (6.2.1). Columns are checked on "
        "centre lines.",
        models=models,
    )


def checked_effects(
    building: Building,
    outlines: Sequence[Outline],
    effects_at: EffectsAt,
    arrangements: Mapping[str, tuple[Text, ...]],
    spans: Sequence[ClearSpan] = (),
) -> Demand:
    """The places and effects of these members, with `spans` checked between their faces.

    `effects_at` gives the first rows of `FORCES`: three in a plane frame, or all six.
    """
    outlines = _between_faces(outlines, spans)

    def enveloped(members: Indices, x_m: Array) -> dict[str, Array]:
        return {
            name: with_extremes(each, arrangements[name]) for name, each in effects_at(members, x_m).items()
        }

    stations = shifted_stations(outlines, enveloped, building)
    spans = [span for span in spans if any(span.faces_m)]
    least: list[tuple[int, int, int]] = []
    if spans:
        stations, least = _with_face_stations(building, stations, outlines, spans)
    effects, torques, count = {}, {}, len(COMPONENTS)
    for name, each in effects_at(stations.members, stations.x_m).items():
        effects[name] = np.pad(each[:, :count], ((0, 0), (0, max(count - each.shape[1], 0)), (0, 0)))
        if each[:, count:].any():
            torques[name] = each[:, count].copy()
    if least:
        station, span, end = np.transpose(least)
        for name, moments in _least_moments(building, outlines, effects_at, arrangements, spans).items():
            effects[name][:, _M, station] = moments[:, span, end]
    return Demand(
        places=stations.places, x_m=stations.x_m, effects=effects, torques=torques, arrangements=arrangements
    )


def _between_faces(outlines: Sequence[Outline], spans: Sequence[ClearSpan]) -> list[Outline]:
    trimmed = list(outlines)
    for span in spans:
        first, last = span.members[0], span.members[-1]
        start, end = (
            min(face_m, _MOST_OF_A_MEMBER * outlines[index].length_m)
            for face_m, index in zip(span.faces_m, (first, last), strict=True)
        )
        trimmed[first] = replace(trimmed[first], from_m=start)
        trimmed[last] = replace(trimmed[last], to_m=outlines[last].length_m - end)
    return trimmed


def _least_moments(
    building: Building,
    outlines: Sequence[Outline],
    effects_at: EffectsAt,
    arrangements: Mapping[str, tuple[Text, ...]],
    spans: Sequence[ClearSpan],
) -> dict[str, Array]:
    """(arrangements, spans, 2), by action: 0.65 of the fixed-end moments, or those on the support's axis.

    The least moment limits what is gained by moving to the face. A slender column fixes the beam less than
    that, and the moments on centre lines are in equilibrium with the loads, so they are enough.
    """
    blocks = [
        _fixed_end_moments(building, outlines, effects_at, spans[first : first + _SPANS_AT_ONCE])
        for first in range(0, len(spans), _SPANS_AT_ONCE)
    ]
    least = {name: LEAST_FACE_MOMENT * np.hstack([block[name] for block in blocks]) for name in blocks[0]}
    members = np.array([(span.members[0], span.members[-1]) for span in spans], np.intp)
    x_m = np.array([(0.0, outlines[last].length_m) for _, last in members.tolist()])
    at_ends = effects_at(members.ravel(), x_m.ravel())
    factors = design_factors(building)
    on_axis = {
        name: each[:, _M].reshape(least[name].shape)
        for name, each in at_ends.items()
        if name in factors and building.actions[name].kind != "wind"
    }

    def hogging(moments: Mapping[str, Array]) -> Array:
        worst = (factors[n] * with_extremes(moments[n], arrangements[n]).min(axis=0) for n in on_axis)
        return -sum(worst, np.zeros(members.shape))

    is_less = hogging(on_axis) < hogging(least)
    return least | {name: np.where(is_less, each, least[name]) for name, each in on_axis.items()}


def _fixed_end_moments(
    building: Building, outlines: Sequence[Outline], effects_at: EffectsAt, spans: Sequence[ClearSpan]
) -> dict[str, Array]:
    """(arrangements, spans, 2), by action, on the clear spans.

    Whatever the moments at its ends, the diagram M(ξ) of a span gives them: M(0) − ∫M·(4 − 6ξ)dξ at the
    start.
    """
    along = np.linspace(0, 1, _POINTS)
    members, x_m = np.hstack([_points_of(outlines, span, along) for span in spans])
    moments = {}
    for name, each in effects_at(members.astype(np.intp), x_m).items():
        M = each[:, _M].reshape(len(each), len(spans), _POINTS)
        ends = [side[..., 0] - side @ (_SIMPSON * (4 - 6 * along)) for side in (M, M[..., ::-1])]
        # The combined modes of an earthquake are no diagram of loads on the span.
        moments[name] = np.stack(ends, axis=-1) * (building.actions[name].kind != "seismic")
    return moments


def _points_of(outlines: Sequence[Outline], span: ClearSpan, along: Array) -> Array:
    """The member, and the distance in it, at these parts of the clear span."""
    members = [outlines[index] for index in span.members]
    starts = np.cumsum([0.0, *(member.length_m for member in members[:-1])])
    x_m = np.interp(along, (0, 1), (members[0].from_m, starts[-1] + members[-1].to_m))
    which = np.searchsorted(starts, x_m, side="right") - 1
    return np.array([np.array(span.members)[which], x_m - starts[which]])


def _faces(outlines: Sequence[Outline], spans: Sequence[ClearSpan]) -> Iterator[tuple[int, int, int, float]]:
    """The span, the end, the member and the distance in it of each monolithic face."""
    for number, span in enumerate(spans):
        first, last = span.members[0], span.members[-1]
        for end, (index, x_m) in enumerate(((first, outlines[first].from_m), (last, outlines[last].to_m))):
            if span.faces_m[end]:
                yield number, end, index, x_m


def _shear_station_m(building: Building, member: Outline, end: int) -> float | None:
    """At d from the face. None where a load starts, stops or is concentrated within that distance."""
    section = building.sections[member.sections[2 * end]]
    depths = [depth for _, depth, _, _ in section.layers_mm] or [0.0]
    d_m = min(max(depths), section.h_mm - min(depths)) / 1e3
    low, high = (member.to_m - d_m, member.to_m) if end else (member.from_m, member.from_m + d_m)
    if d_m > _MOST_OF_A_MEMBER * member.length_m or any(low <= x_m <= high for x_m in member.knots_m):
        return None
    return low if end else high


def _with_face_stations(
    building: Building, stations: Stations, outlines: Sequence[Outline], spans: Sequence[ClearSpan]
) -> tuple[Stations, list[tuple[int, int, int]]]:
    """With a second station at each face, for the least moment, and one at d from it.

    Also gives the station, the span and the end of each least moment.
    """
    places_of: dict[int, list[int]] = defaultdict(list)
    for number, place in enumerate(stations.places):
        places_of[int(stations.members[place.stations.start])].append(number)
    own = [stations.x_m[place.stations].tolist() for place in stations.places]
    reaches: dict[int, list[float]] = defaultdict(lambda: [-math.inf, math.inf])
    doubled = []
    for span, end, index, x_m in _faces(outlines, spans):
        if not spans[span].is_cantilever:
            number = places_of[index][-end]
            own[number].append(x_m)
            doubled.append((number, span, end))
        if (at_d := _shear_station_m(building, outlines[index], end)) is not None:
            reaches[index][end] = at_d
            member, zone = outlines[index], outlines[index].support_zone * outlines[index].length_m
            is_in_zone = at_d > member.length_m - zone if end else at_d < zone
            own[places_of[index][-end if is_in_zone else 1]].append(at_d)
    places: list[Place] = []
    along: list[float] = []
    counts = []
    for place, x_m in zip(stations.places, own, strict=True):
        low, high = reaches.get(int(stations.members[place.stations.start]), (-math.inf, math.inf))
        between = None if math.isinf(low) and math.isinf(high) else (low, high)
        places.append(
            replace(place, stations=slice(len(along), len(along) + len(x_m)), shear_between_m=between)
        )
        along += [*sorted(x_m), *stations.x_m[place.stations.stop : place.stations_with_shift.stop].tolist()]
        counts.append(len(x_m) + place.shifted_count)
    members: Indices = np.repeat(
        stations.members[[place.stations.start for place in stations.places]], counts
    )
    # The real forces stay at a member's first and last stations, where elements read them.
    least = [
        (places[number].stations.stop - 2 if end else places[number].stations.start + 1, span, end)
        for number, span, end in doubled
    ]
    return Stations(tuple(places), members, np.array(along)), least
