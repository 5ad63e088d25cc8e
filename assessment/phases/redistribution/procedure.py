"""Redistribution for every model that fails its elastic checks in the persistent situation."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from assessment.building import Building
from assessment.core.progress import CHECKING, Progress, reported, unreported
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
from assessment.demand.single_spans import has_full_envelope
from assessment.demand.skeleton import Skeleton
from assessment.evidence.basis import Basis
from assessment.modes import failure_mode
from assessment.modes.bending import BENDING
from assessment.modes.rotation import ROTATION
from assessment.phases.redistribution.attempt import Attempt, Key, RunPhases, key_of
from assessment.phases.redistribution.guards import too_much_sway
from assessment.phases.redistribution.points import Points
from assessment.phases.redistribution.sections import UNKNOWN_STEEL
from assessment.phases.redistribution.shakedown import Shakedown
from assessment.phases.results import Check

LEVELS = (0.995, 0.92, 0.85)
"""The part of its design resistance at which a hinge is taken to yield.

The first is the least rotation. The others are tried where a hinge at that level fails phase 2 or 3, as it
does under a high target or a long life. They are fixed, so that no β shapes a field.
"""
_WORTH_APPLYING = 0.9
"""Where no check is saved, the worst utilisation must fall to this part of the elastic one."""

NO_HINGE = tr("no section that may be a hinge yields")
_FULL_ENVELOPE = tr("its imposed load takes the full envelope of the spans")


@dataclass(frozen=True, kw_only=True, eq=False)
class Redistributed:
    """What became of one model that fails elastically."""

    name: str
    obstacle: Text | None = None
    """Why it keeps its elastic checks, if it does."""
    attempt: Attempt | None = field(default=None, repr=False)
    checks: Mapping[Key, Check] = field(default_factory=dict, repr=False)
    """Those that take the place of the elastic ones, and the hinges' own."""
    demands: Mapping[str | None, Demand] = field(default_factory=dict, repr=False)

    def __getstate__(self) -> dict[str, object]:
        """An attempt holds a factorised matrix, which cannot be sent to another process."""
        return vars(self) | {"attempt": None}

    def demand_of(self, mode: str) -> Demand:
        return self.demands.get(mode) or self.demands[None]


def may_redistribute(building: Building) -> bool:
    """Whether any steel has a stated class."""
    return any(getattr(each, "ductility_class", None) for each in building.materials.values())


def redistribute(
    basis: Basis,
    demand: Demand,
    checks: Sequence[Check],
    run: RunPhases,
    members: Collection[str] | None,
    progress: Progress = unreported,
) -> tuple[Redistributed, ...]:
    """`checks` are the elastic ones, of `members` alone if that is given."""
    of_model: dict[str | None, dict[Key, Check]] = defaultdict(dict)
    for check in checks if demand.skeletons else ():
        if check.situation == "persistent":
            of_model[check.frame][key_of(check)] = check
    has_class = may_redistribute(basis.building)
    found, barred = [], _FULL_ENVELOPE if has_full_envelope(demand.arrangements) else None
    for skeleton in reported(demand.skeletons, len(demand.skeletons), CHECKING, progress):
        elastic = of_model.get(skeleton.name, {})
        fails = bool(_failing(elastic))
        # The hinges of members that were left out of this run still load those that are in it.
        is_partial = members is not None and any(bar.id not in members for bar in skeleton.members)
        if fails and (barred or not has_class):
            found.append(Redistributed(name=skeleton.name, obstacle=barred or UNKNOWN_STEEL))
        elif fails or (elastic and is_partial and has_class and not barred):
            outcome = _of_one(basis, demand, skeleton, elastic, run, members)
            found += [outcome] if fails or outcome.obstacle is None else []
    return tuple(found)


def with_redistribution(checks: Sequence[Check], models: Sequence[Redistributed]) -> tuple[Check, ...]:
    """The checks that decide, each with its elastic one. A hinge's rotation follows its bending."""
    new = {key: check for model in models for key, check in model.checks.items()}
    merged = []
    for check in checks:
        if check.situation != "persistent":
            merged.append(check)
            continue
        merged.append(replace(new[key_of(check)], elastic=check) if key_of(check) in new else check)
        if check.mode == BENDING.name and (hinge := new.get((check.member, check.place, ROTATION.name))):
            merged.append(hinge)
    # The hinges may also call for a check that the elastic forces did not.
    seen = {key_of(check) for check in merged if check.situation == "persistent"}
    return (*merged, *(check for key, check in new.items() if key not in seen))


def _of_one(
    basis: Basis,
    demand: Demand,
    skeleton: Skeleton,
    elastic: Mapping[Key, Check],
    run: RunPhases,
    members: Collection[str] | None,
) -> Redistributed:
    points, failing = Points.of(basis.building, demand, skeleton), _failing(elastic)
    best: Redistributed | None = None
    obstacle = None
    for level in LEVELS:
        work, left = Shakedown(basis, demand, points), failing
        if (solved := work.solve(level)) is None:
            obstacle = obstacle or why_no_hinge(work, failing)
        else:
            attempt = Attempt(basis, demand, work, *solved, list(elastic.values()), members)
            checks = {} if (objection := too_much_sway(work, attempt.hinges)) else attempt.checks(run)
            after = {**elastic, **checks}
            is_best = best is None or len(_failing(after)) < len(_failing({**elastic, **best.checks}))
            if objection is None and is_best and (not failing or _is_a_gain(elastic, after)):
                objection = _not_shaken_down(attempt, checks)
                found = Redistributed(
                    name=skeleton.name, attempt=attempt, checks=checks, demands=attempt.demands
                )
                best = best if objection else found
            obstacle = obstacle or objection or _why_no_gain(work, failing, after)
            left = _failing(after) if objection is None else []
        # A lower level only helps a section that the design values pass, and a later phase does not.
        if not any(each.mode == BENDING.name and each.phase1.passes for each in left):
            break
    return best or Redistributed(name=skeleton.name, obstacle=obstacle)


def why_no_hinge(work: Shakedown, failing: Sequence[Check]) -> Text:
    """The objection to a hinge at the worst section that fails in bending."""
    places = {(each.member, each.place) for each in failing if each.mode == BENDING.name}
    elastic = work.elastic
    for segment in elastic.segment[(-elastic.utilisation).argsort()].tolist():
        place = work.points.places[work.segments.place[segment]]
        if (place.member, place.name) in places and (objection := work.objections.get(segment)):
            if objection == UNKNOWN_STEEL:
                return objection
            return phrase("{member} cannot be a hinge, as {reason}", member=place.member, reason=objection)
    return NO_HINGE


def _why_no_gain(work: Shakedown, failing: Sequence[Check], after: Mapping[Key, Check]) -> Text:
    """A section that fails and may not be a hinge, or else the worst check that the hinges would leave."""
    if (objection := why_no_hinge(work, failing)) != NO_HINGE:
        return objection
    worst = max(_failing(after) or after.values(), key=lambda check: check.phase1.utilisation)
    return phrase(
        "with hinges, {member} would still have a utilisation of {utilisation:.2f} ({mode})",
        member=worst.member,
        utilisation=worst.phase1.utilisation,
        mode=failure_mode(worst.mode).title,
    )


def _not_shaken_down(attempt: Attempt, checks: Mapping[Key, Check]) -> Text | None:
    if not (members := attempt.unsettled(checks)):
        return None
    return phrase(
        "the forces that its hinges leave behind would fail {members} under another combination",
        members=names(members),
    )


def _failing(checks: Mapping[Key, Check]) -> list[Check]:
    return [check for check in checks.values() if check.verdict == "inadequate"]


def _is_a_gain(elastic: Mapping[Key, Check], after: Mapping[Key, Check]) -> bool:
    """Fewer members fail, and none by more than before; or else the worst of them is much relieved."""
    before, left = _failing(elastic), _failing(after)
    if not left:
        return True
    worst, was = (max(check.phase1.utilisation for check in each) for each in (left, before))
    is_fewer = len({check.member for check in left}) < len({check.member for check in before})
    return worst <= _WORTH_APPLYING * was or (is_fewer and worst <= 1.02 * was)
