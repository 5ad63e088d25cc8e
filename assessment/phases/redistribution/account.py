"""The account of a redistribution: its hinges, the collapse factor, what was not gained, and its notes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
from assessment.demand.skeleton import Skeleton
from assessment.evidence.basis import Basis
from assessment.phases.redistribution.attempt import Attempt
from assessment.phases.redistribution.capacity import hinge_states
from assessment.phases.redistribution.collapse import MechanismHinge, is_searched_whole, plastic_collapse
from assessment.phases.redistribution.cracking import cracking_at
from assessment.phases.redistribution.guards import too_much_sway
from assessment.phases.redistribution.points import Points
from assessment.phases.redistribution.procedure import LEVELS, Redistributed
from assessment.phases.redistribution.results import Hinge, ModelRedistribution, Redistribution
from assessment.phases.redistribution.sections import UNKNOWN_STEEL
from assessment.phases.redistribution.shakedown import Shakedown
from assessment.phases.results import Check

_NOTICEABLE = 0.98
_SMALL_BUILDING, _WORST_MODELS = 200, 3
"""With more members than the first, only so many models have the searches that decide nothing."""
_NEAR_YIELDING, _MOST_PAIRS = 0.9, 500_000
"""Each member that may yield has forces in every other. So many pairs take some 500 MB."""


def account_of(
    basis: Basis, demand: Demand, checks: Sequence[Check], models: Sequence[Redistributed]
) -> Redistribution:
    """`checks` are those that decide."""
    persistent = [check for check in checks if check.situation == "persistent"]
    of_model: dict[str | None, list[Check]] = defaultdict(list)
    for check in persistent:
        of_model[check.frame].append(check)
    ranked = sorted((model.name for model in models), key=lambda name: -_elastic_utilisation(of_model[name]))
    is_small = sum(len(skeleton.members) for skeleton in demand.skeletons) <= _SMALL_BUILDING
    spared = [] if is_small else ranked[_WORST_MODELS:]
    unclassed = {model.name for model in models if model.obstacle == UNKNOWN_STEEL} - set(spared)
    too_large = [
        each.name
        for each in demand.skeletons
        if each.name in unclassed and _pairs(each, of_model[each.name]) > _MOST_PAIRS
    ]
    frames = tuple(
        _of_model(
            basis,
            demand,
            of_model[model.name],
            model,
            is_searched=model.name not in spared,
            tries_class_b=model.name in unclassed and model.name not in too_large,
        )
        for model in models
    )
    analysed = {skeleton.name for skeleton in demand.skeletons}
    alone = {place.member for place in demand.element_places}
    given = [
        check.member
        for check in persistent
        if check.frame not in analysed
        and check.member not in alone
        and check.mode == "bending"
        and check.verdict == "inadequate"
    ]
    return Redistribution(
        frames=frames,
        assumptions=tuple(_assumptions(frames)),
        warnings=tuple(_warnings(frames)),
        not_checked=tuple(_not_checked(frames, given, spared, too_large)),
    )


def _elastic_utilisation(checks: Sequence[Check]) -> float:
    return max((each.elastic or each).phase1.utilisation for each in checks if each.mode != "rotation")


def _pairs(skeleton: Skeleton, checks: Sequence[Check]) -> int:
    """Of a member that may yield and any member."""
    near = {
        each.member for each in checks if each.mode == "bending" and each.phase1.utilisation > _NEAR_YIELDING
    }
    may_yield = (bar.id in near and (skeleton.is_plane or bar.kind != "column") for bar in skeleton.members)
    return sum(may_yield) * len(skeleton.members)


def _with_class_b(work: Shakedown, checks: Sequence[Check]) -> float | None:
    """The greatest utilisation that hinges of a steel of class B could leave."""
    if not (solved := work.solve(LEVELS[0])) or too_much_sway(work, solved[0]):
        return None
    # The envelope of the sections with no hinge is left out, as it would cost as much as the phases.
    others = [check.phase1.utilisation for check in checks if check.mode != "bending"]
    turned = [state.utilisation for state in hinge_states(work, *solved)]
    return max(float(solved[1].utilisation.max()), *turned, *others)


def _of_model(
    basis: Basis,
    demand: Demand,
    checks: Sequence[Check],
    model: Redistributed,
    *,
    is_searched: bool,
    tries_class_b: bool,
) -> ModelRedistribution:
    skeleton = next(each for each in demand.skeletons if each.name == model.name)
    attempt, obstacle = model.attempt, model.obstacle
    utilisation = max(check.phase1.utilisation for check in checks)
    factor, possible = math.inf, None
    mechanism: tuple[MechanismHinge, ...] = ()
    if is_searched:
        work = (
            attempt.work
            if attempt
            else Shakedown(basis, demand, Points.of(basis.building, demand, skeleton), "B")
        )
        factor, mechanism = plastic_collapse(demand, work)
        possible = _with_class_b(work, checks) if tries_class_b else None
    return ModelRedistribution(
        frame=model.name,
        applied=obstacle is None,
        obstacle=obstacle,
        elastic_utilisation=_elastic_utilisation(checks),
        utilisation=utilisation,
        plastic_factor=factor if math.isfinite(factor) else None,
        mechanism=mechanism if math.isfinite(factor) else (),
        is_mechanism_local=is_searched and not is_searched_whole(skeleton),
        hinges=tuple(_hinges(attempt)) if attempt else (),
        utilisation_with_class_b=possible if possible and possible < _NOTICEABLE * utilisation else None,
    )


def _hinges(attempt: Attempt) -> Iterator[Hinge]:
    points, code = attempt.work.points, attempt.basis.building.evaluation.code
    for state in sorted(attempt.states, key=lambda each: each.point):
        place = points.places[points.place[state.point]]
        yield Hinge(
            frame=points.skeleton.name,
            member=place.member,
            place=state.place,
            x_m=float(points.x_m[state.point]),
            sense="sagging" if state.terms.sense > 0 else "hogging",
            elastic_knm=state.elastic_knm,
            moment_knm=state.moment_knm,
            delta=state.moment_knm / state.elastic_knm,
            depth_ratio=state.depth_ratio,
            rotation_rad=state.rotation,
            capacity_rad=state.capacity,
            clause=code.cite(state.terms.rule),
            utilisation=state.utilisation,
            cracking=cracking_at(attempt.work, state),
        )


def _assumptions(frames: Sequence[ModelRedistribution]) -> Iterator[Text]:
    hinges = [hinge for each in frames for hinge in each.hinges]
    if hinges:
        yield phrase(
            "In the persistent situation, moments are redistributed from plastic hinges in {members} "
            "(D.5.1.2). Their bars are taken to be anchored well enough to yield and turn.",
            members=names(hinge.member for hinge in hinges),
        )
    if any(hinge.clause.endswith("5.6.3") for hinge in hinges):
        yield tr(
            "The rotation that a hinge admits is worked out from its length and limit strains. It is "
            "unverified against the figure of Anejo 19 5.6.3, which could not be read."
        )


def _warnings(frames: Sequence[ModelRedistribution]) -> Iterator[Text]:
    for each in frames:
        if each.utilisation_with_class_b is not None:
            yield phrase(
                "Moments were not redistributed in {frame}, as the ductility class of its steel is not "
                "stated. With class B, its greatest utilisation in phase 1 could fall from {elastic:.2f} to "
                "{possible:.2f}. Identify the steel, and give its `ductility_class`.",
                frame=each.frame,
                elastic=each.utilisation,
                possible=each.utilisation_with_class_b,
            )
    if open_ := [hinge.member for each in frames for hinge in each.hinges if hinge.cracking.is_overstressed]:
        yield phrase(
            "At the hinges of {members}, the bars pass 0.8 of their yield stress in service, so wide cracks "
            "may open there and stay open. Look for them, and protect the bars.",
            members=names(open_),
        )


def _not_checked(
    frames: Sequence[ModelRedistribution],
    given: Sequence[str],
    spared: Sequence[str],
    too_large: Sequence[str],
) -> Iterator[Text]:
    if spared:
        yield phrase(
            "In {frames}, the collapse factor and what a stated ductility class could gain. Neither decides "
            "anything, and in a large building they are sought only in the most overloaded frames.",
            frames=names(spared),
        )
    if too_large:
        yield phrase(
            "In {frames}, what a stated ductility class could gain. It decides nothing, and so large a model "
            "with so many sections near yielding would take too long.",
            frames=names(too_large),
        )
    if given:
        yield phrase(
            "Redistribution (D.5.1.2) for {members}: their forces are given or imported, so there is no "
            "model to redistribute them in.",
            members=names(given),
        )
    if large := [each.frame for each in frames if each.is_mechanism_local]:
        yield phrase(
            "In {frames}, mechanisms of plastic collapse other than those around the most loaded members. "
            "The collapse factor may be lower than the one given.",
            frames=names(large),
        )
    if any(each.applied for each in frames):
        yield tr("The deflection that the rotation of the plastic hinges adds in service.")
