"""How far each hinge turns once the structure has cracked, and the rule of the code that best allows it."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

import numpy as np

from assessment.codes.en1992.redistribution import (
    HINGE_LENGTH,
    RATIO_RANGE,
    greatest_unchecked_depth,
    shear_slenderness_factor,
)
from assessment.demand.stations import PLACES
from assessment.mechanics.section.yielding import Yielding
from assessment.modes.rotation import HingeTerms, Rule, resisted_moment, rotation_capacity
from assessment.phases.redistribution.compatibility import cracked_rotations
from assessment.phases.redistribution.hinges import Hinges
from assessment.phases.redistribution.points import M, N, V
from assessment.phases.redistribution.segments import SPAN, Worst
from assessment.phases.redistribution.shakedown import Shakedown

_MOST_HELPED = 2.0
"""Other hinges may turn with one and relieve it. It is credited with twice its own stiffness at most."""
_IN_BENDING = 0.1
"""Of A_c·f_cd. Past this axial force a beam is not mainly in bending, as 5.5(4) a asks."""


@dataclass(frozen=True, kw_only=True)
class HingeState:
    """One hinge under the design loads. Forces are sizes, in kN·m."""

    point: int
    place: str
    """Where it lies in its member, whichever section yields there."""
    terms: HingeTerms
    elastic_knm: float
    moment_knm: float
    rotation: float
    capacity: float
    """Both in radians."""
    depth_ratio: float
    """x_u/d."""
    utilisation: float
    """In the mode `rotation`."""


def hinge_states(work: Shakedown, hinges: Hinges, worst: Worst) -> list[HingeState]:
    points, sections, kinks = work.points, work.sections, hinges.kinks
    place = points.place[hinges.point]
    states = sections.yielding(place, hinges.forces[N], kinks.sense)
    elastic = work.elastic_knm[(kinks.sense < 0).astype(np.intp), hinges.point]
    own, moments = kinks.stiffness.diagonal(), np.abs(hinges.forces[M])
    # A hinge on standby turns by what its worst envelope asks, and so has no part in the field.
    on_standby = hinges.rotations == 0
    rotations = np.where(on_standby, np.maximum(moments - hinges.resisted_knm, 1e-9) / own, hinges.rotations)
    moments = np.where(on_standby, np.minimum(moments, hinges.resisted_knm), moments)
    stiffness = np.clip((elastic - moments) / rotations, own, np.where(on_standby, 1, _MOST_HELPED) * own)
    # The greater of two estimates: every member cracked alike, and each section as its own forces crack it.
    real = np.maximum(rotations * kinks.cracking, cracked_rotations(work, hinges))
    stiffness /= kinks.cracking
    found = []
    for h, point in enumerate(hinges.point.tolist()):
        state = Yielding(**{each.name: getattr(states, each.name)[h] for each in fields(Yielding)})
        built, is_in_span = sections.built[place[h]], work.segments.region[hinges.segment[h]] == SPAN
        stack = sections.stack(built)
        shear_kn = 0.0 if is_in_span else float(hinges.forces[V, h])
        checked = HingeTerms(
            rule="5.6.3",
            ductility_class=str(sections.classes[place[h]]),
            sense=int(kinks.sense[h]),
            length=_length_in_span(work, point) if is_in_span else 0.5,
            shear_factor=shear_slenderness_factor(M=moments[h], V=shear_kn, d=float(state.d) / 1e3),
            stiffness_knm=float(stiffness[h]),
            demand_ratio=float((moments[h] + stiffness[h] * real[h]) / elastic[h]),
            strength_ratio=min(1e6 * hinges.resisted_knm[h] / float(state.moment * stack.monolithic[0]), 1.0),
        )
        options = [checked, *(replace(checked, rule=rule) for rule in _exemptions(work, hinges, worst, h))]
        resisted = [float(resisted_moment(state, each.numbers(), stack.curve.ultimate)) for each in options]
        terms = options[int(np.argmax(resisted))]
        found.append(
            HingeState(
                point=point,
                place=PLACES[work.segments.region[hinges.segment[h]]],
                terms=terms,
                elastic_knm=float(elastic[h]),
                moment_knm=float(moments[h]),
                rotation=float(real[h]),
                capacity=float(rotation_capacity(state, terms.numbers(), stack.curve.ultimate)),
                depth_ratio=float(state.xu / state.d),
                utilisation=1e6 * float(elastic[h] / (max(resisted) * stack.monolithic[0])),
            )
        )
    return found


def _length_in_span(work: Shakedown, point: int) -> float:
    """The part of a whole hinge that fits in its section. Where bars stop, only the weaker side yields."""
    points, position = work.points, int(work.points.place[point])
    own = points.places[position]
    alike = [
        n for n, each in enumerate(points.places) if (each.member, each.section) == (own.member, own.section)
    ]
    half_m = HINGE_LENGTH * work.sections.depths_m[position] / 2
    low = high = position
    while low - 1 in alike:
        low -= 1
    while high + 1 in alike:
        high += 1
    x_m = points.x_m[(points.place >= low) & (points.place <= high) & ~points.is_shifted] - points.x_m[point]
    return float(max((min(-x_m.min(), half_m) + min(x_m.max(), half_m)) / (2 * half_m), 0.5))


def _exemptions(work: Shakedown, hinges: Hinges, worst: Worst, h: int) -> Iterator[Rule]:
    """The clauses that spare this hinge the check of its rotation."""
    points, segments, sections = work.points, work.segments, work.sections
    point, (least, most) = hinges.point[h], RATIO_RANGE
    member, built = int(points.member[point]), sections.built[points.place[point]]
    fck = built.concrete["fck"]
    squash_kn = built.section.area_mm2 * fck / built.concrete["gamma_c"] / 1e3
    if points.is_column[point] or abs(hinges.forces[N, h]) > _IN_BENDING * squash_kn:
        return
    span_m, neighbours_m = points.skeleton.spans_at(member)
    if all(least <= other / span_m <= most for other in neighbours_m):
        yield "5.5"
    rows = np.flatnonzero(segments.member[worst.segment] == member)
    segment, moments = worst.segment[rows], np.abs(worst.forces[M, rows])
    in_span = segments.region[segment] == SPAN
    if sections.classes[points.place[point]] == "A" or not in_span.any() or in_span.all():
        return
    is_span_hinge = segments.region[hinges.segment[h]] == SPAN
    at_support = moments[~in_span].max() if is_span_hinge else abs(hinges.forces[M, h])
    # The critical sections are the span and the ends that hog.
    critical = in_span | (segments.sense[segment] < 0)
    state = sections.yielding(segments.place[segment], worst.forces[N, rows], segments.sense[segment])
    is_shallow = (state.xu <= greatest_unchecked_depth(fck) * state.d)[critical].all()
    if is_shallow and least <= at_support / moments[in_span].max() <= most:
        yield "5.6.2"
