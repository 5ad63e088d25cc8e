"""Buckling that the checks do not cover: of members with no buckling length, and past the method's range."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from assessment.building.materials import Concrete
from assessment.building.sections import elastic_modulus_mpa
from assessment.codes.en1992.slenderness import NEGLIGIBLE_SECOND_ORDER, buckling_stress, magnification
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand, Place
from assessment.demand.survey import design_factors
from assessment.evidence.basis import Basis
from assessment.modes.columns import is_column, slenderness_of
from assessment.phases.batch import COMPRESSION_THRESHOLD
from assessment.phases.results import SituationKind
from assessment.phases.screening.trials import by_place, utilisations
from assessment.phases.situations import design_situations

USUAL_STOREY_M = 3.0
"""The length at which a member that gives none is tried."""
_BOTH_ENDS_FIXED = 0.5
# A rise of the utilisation below this is within the accuracy of the effects.
_NOTICEABLE = 1.02
# Over A_c·f_ck. Under less, a member with a slenderness of 100 is below a tenth of its buckling load.
_SLIGHT_COMPRESSION = 0.01
# Choices. Within both, the two approximate methods would together have to err twofold.
_SMALL_SHARE, _WIDE_MARGIN = 1 / 3, 0.5
_NEVER_CLEARED = 200.0
"""A choice: past this slenderness, no margin by the approximate methods clears a column."""


def past_the_method(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """Members too slender for the nominal curvature, and compressed enough for that to matter (5.8.2(6))."""
    building = basis.building
    most = building.evaluation.code.greatest_slenderness
    stresses = _compressions_mpa(basis, demand)
    figures: dict[str, float] = {}
    shares: dict[str, float] = {}
    for place, stress in zip(demand.places, stresses.tolist(), strict=True):
        section = building.sections[place.section]
        if not is_column(place) or (ratio := max(slenderness_of(place, section))) <= most:
            continue
        concrete = building.materials[section.concrete]
        assert isinstance(concrete, Concrete)
        critical = buckling_stress(
            Ecm=elastic_modulus_mpa(concrete), slenderness=ratio, phi_ef=section.creep_ratio
        )
        if stress > NEGLIGIBLE_SECOND_ORDER * critical:
            figures[place.member] = max(ratio, figures.get(place.member, 0.0))
            shares[place.member] = max(stress / critical, shares.get(place.member, 0.0))
    within_reach = {member: share for member, share in shares.items() if figures[member] <= _NEVER_CLEARED}
    for member in _far_from_buckling(basis, demand, within_reach):
        del figures[member]
    if figures:
        yield Doubt(
            kind="slenderness",
            situation="persistent",
            finding=phrase(
                "The slenderness reaches {worst:.0f} in {members}, past the {most:g} at which the "
                "approximate method for buckling ends.",
                worst=max(figures.values()),
                members=names(figures),
                most=most,
            ),
            remedy=phrase(
                "Check the buckling lengths, brace those members, or verify them by a nonlinear analysis "
                "({clause}).",
                clause=building.evaluation.code.cite("5.8.6"),
            ),
            figures=figures,
        )


def _far_from_buckling(basis: Basis, demand: Demand, shares: dict[str, float]) -> set[str]:
    """The members that keep a wide margin when the nominal stiffness magnifies their checks once more.

    `shares` is each one's compression over its buckling load.
    """
    tried = frozenset(member for member, share in shares.items() if share <= _SMALL_SHARE)
    if not tried:
        return set()
    return set(tried) - {
        member
        for (_, member), value in utilisations(basis, demand, tried).items()
        if not value * magnification(shares[member]) <= _WIDE_MARGIN
    }


def without_a_length(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """Compressed members that lack a credible buckling length, and fail when they are tried as columns."""
    stresses = _compressions_mpa(basis, demand).tolist()
    suspects = frozenset(
        place.member
        for place, stress in zip(demand.places, stresses, strict=True)
        if not all(_credible_lengths_m(place)) and _is_compressed(basis, demand, place, stress)
    )
    if not suspects:
        return
    places = tuple(_as_column(place) if place.member in suspects else place for place in demand.places)
    tried = replace(demand, places=places)
    found: dict[SituationKind, dict[str, float]] = {
        each.kind: {} for each in design_situations(basis.building)
    }
    as_given, as_columns = (by_place(basis, each, suspects) for each in (demand, tried))
    for place in places:
        for situation in design_situations(basis.building) if place.member in suspects else ():
            key, figures = (situation, place.member, place.name), found[situation.kind]
            if as_columns[key] > max(_NOTICEABLE * as_given[key], 1):
                figures[place.member] = max(as_columns[key], figures.get(place.member, 0.0))
    for kind, figures in found.items():
        if figures:
            yield Doubt(
                kind="buckling",
                situation=kind,
                finding=phrase(
                    "Compressed, with a buckling length that is missing or under half their length: "
                    "{members}. As columns of their own length, or of {usual:g} m where none is given, their "
                    "utilisation reaches {worst:.2f}.",
                    members=names(figures),
                    usual=USUAL_STOREY_M,
                    worst=max(figures.values()),
                ),
                remedy=_GIVE_LENGTHS,
                figures=figures,
            )


_GIVE_LENGTHS = tr('Give them `kind = "column"` and a `length_m`, or both buckling lengths.')


def _compressions_mpa(basis: Basis, demand: Demand) -> Array:
    """A bound on the mean design compression at each place. Prestress is left out: it buckles nothing."""
    if not demand.places:
        return np.zeros(0)
    building, push = basis.building, np.zeros(len(demand.x_m))
    factors = design_factors(building) | {name: each.brittle_scale for name, each in demand.seismic.items()}
    for name, effects in demand.effects.items():
        if building.actions[name].kind != "prestress":
            push += factors.get(name, 1.0) * np.maximum(-effects[:, 0].min(axis=0), 0)
    areas = {name: section.area_mm2 for name, section in building.sections.items()}
    of_members = push[: demand.member_station_count]
    greatest = np.maximum.reduceat(of_members, [place.stations.start for place in demand.places])
    return 1e3 * greatest / np.array([areas[place.section] for place in demand.places])


def _is_compressed(basis: Basis, demand: Demand, place: Place, stress_mpa: float) -> bool:
    """A column under any real load; a beam that is pressed like a column, or has little moment."""
    section = basis.building.sections[place.section]
    ratio = stress_mpa / basis.strengths[section.concrete, None].representative
    if ratio <= _SLIGHT_COMPRESSION:
        return False
    if is_column(place) or ratio > COMPRESSION_THRESHOLD:
        return True
    # Near the end of a beam the moment may vanish, and a frame's beams are held by their floor.
    if place.frame is not None or place.name in ("start", "end"):
        return False
    N, M = (
        sum(float(np.abs(effects[:, row, place.stations]).max()) for effects in demand.effects.values())
        for row in (0, 2)
    )
    return N * section.h_mm / 1e3 > M


def _as_column(place: Place) -> Place:
    in_plane, lateral = _credible_lengths_m(place)
    length = place.length_m or in_plane or lateral or USUAL_STOREY_M
    return replace(
        place,
        kind="column",
        buckling_length_m=in_plane or length,
        buckling_length_lateral_m=lateral or length,
    )


def _credible_lengths_m(place: Place) -> list[float | None]:
    """The two buckling lengths, less any that only a support which the file does not show could give."""
    least_m = _BOTH_ENDS_FIXED * (place.length_m or 0.0)
    stated = place.buckling_length_m, place.buckling_length_lateral_m
    return [length if length and length >= least_m else None for length in stated]
