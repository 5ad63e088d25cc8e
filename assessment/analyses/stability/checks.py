"""Overturning of each frame, uplift at its supports, and the balances that the file declares."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from assessment.analyses.stability.combinations import Situation, situations
from assessment.analyses.stability.results import Balance, StabilityResult, Uplift
from assessment.building import Building
from assessment.building.frames import Frame
from assessment.building.stability import Equilibrium
from assessment.codes.dbse.combinations import Envelope
from assessment.codes.dbse.factors import gamma_stability
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import listed, phrase, tr
from assessment.demand import Demand
from assessment.demand.effects import SolvedFrame

Parts = Mapping[str, Array]
"""By action, (arrangements, 2): the destabilising and the stabilising effect."""

_NEGLIGIBLE = 1e-6
_LEAST_UPLIFT_KN = 0.5
_NOT_CHECKED = tr("Sliding, and the bearing capacity of the ground (DB-SE-C).")
_ASSUMPTION = tr(
    "For stability, permanent loads count in full in seismic and accidental situations, variable loads never "
    "stabilise, and the earthquake has the behaviour factor of brittle modes."
)


def check_stability(building: Building, demand: Demand) -> StabilityResult | None:
    """None where there is nothing to check: no `[[equilibrium]]`, and no frame that stands on its own."""
    return _check(building, demand, list(situations(building, demand)))


def is_stable_under(building: Building, demand: Demand, imposed_factor: float) -> bool:
    """Whether the persistent situation is shown to be stable with that factor on every imposed action."""
    imposed = {name for name, action in building.actions.items() if action.kind == "imposed"}
    persistent = next(situations(building, demand))
    scaled = [
        factors | {name: (imposed_factor * factors[name][0], 0.0) for name in imposed}
        for factors in persistent.combinations
    ]
    result = _check(building, demand, [persistent._replace(combinations=scaled)])
    return result is None or result.verdict == "adequate"


def _check(building: Building, demand: Demand, cases: Sequence[Situation]) -> StabilityResult | None:
    checks = [check for entry in building.equilibrium for check in _declared(entry, cases)]
    uplifts: list[Uplift] = []
    held = []
    frames = {frame.name: frame for frame in building.frames}
    for solved in demand.frames:
        footings = _footings_kn(frames[solved.name], solved)
        uplifts += _uplifts(solved, footings, cases)
        if _stands_alone(solved):
            checks += _overturning(building, solved, footings, cases)
        else:
            held.append(solved.name)
    if not checks:
        return None
    not_checked = [] if building.footings else [_NOT_CHECKED]
    if names := listed(held):
        not_checked.append(
            phrase("Overturning of {names}, which is braced or stands on one support.", names=names)
        )
    uplifts.sort(key=lambda uplift: -uplift.force_kn)
    return StabilityResult(
        checks=tuple(sorted(checks, key=lambda check: -check.utilisation)),
        uplifts=tuple(uplifts),
        assumptions=(_ASSUMPTION,),
        warnings=tuple(_warnings(checks, uplifts)),
        not_checked=tuple(not_checked),
    )


def _declared(entry: Equilibrium, cases: Sequence[Situation]) -> Iterator[Balance]:
    pushing, holding = (
        entry.destabilising_knm | entry.destabilising_kn,
        entry.stabilising_knm | entry.stabilising_kn,
    )
    parts = {name: np.array([[pushing.get(name, 0.0), holding.get(name, 0.0)]]) for name in pushing | holding}
    return _balances(Text.verbatim(entry.name), "kNm" if entry.destabilising_knm else "kN", parts, cases)


def _balances(
    name: Text, unit: Literal["kN", "kNm"], parts: Parts, cases: Sequence[Situation]
) -> Iterator[Balance]:
    def balance(case: Situation, factors: Envelope) -> Balance:
        acting = {action: factors[action] for action in parts if action in factors}
        total = np.zeros(2)
        for action, pair in acting.items():
            design = parts[action] * pair
            total += design[np.argmax(design[:, 0] - design[:, 1])]
        pushing, holding = np.where(total > _NEGLIGIBLE, total, 0.0).tolist()
        return Balance(
            name=name,
            situation=case.kind,
            event=case.event,
            unit=unit,
            destabilising=pushing,
            stabilising=holding,
            factors=acting,
        )

    for case in cases:
        if case.event is None or case.event in parts:
            yield max((balance(case, factors) for factors in case.combinations), key=lambda b: b.utilisation)


def _footings_kn(frame: Frame, solved: SolvedFrame) -> Array:
    """At the lowest support of each line."""
    weights, remaining = np.zeros(len(solved.layout.joints)), dict(frame.footings_kn)
    for index, joint in enumerate(solved.layout.joints):
        if joint.restraints[1]:
            weights[index] = remaining.pop(joint.line, 0.0)
    return weights


def _stands_alone(solved: SolvedFrame) -> bool:
    joints = solved.layout.joints
    is_braced = any(joint.restraints[0] and not joint.restraints[1] for joint in joints)
    return not is_braced and len({joint.x_m for joint in joints if joint.restraints[1]}) > 1


def _overturning(
    building: Building, solved: SolvedFrame, footings_kn: Array, cases: Sequence[Situation]
) -> Iterator[Balance]:
    """As a rigid body, about its first and its last support. Each load's moment counts on its own side."""
    loads = solved.loads.lumped(solved.model)
    supports = sorted((joint for joint in solved.layout.joints if joint.restraints[1]), key=lambda j: j.z_m)
    weight = next((name for name, action in building.actions.items() if action.kind == "self-weight"), None)
    lacks_footings = not footings_kn.any() and any(joint.level == 0 for joint in supports)
    for sense in (1, -1):
        pivot = min(supports, key=lambda joint: sense * joint.x_m)
        x, z = (solved.model.coordinates_m - (pivot.x_m, pivot.z_m)).T
        moments = sense * np.concatenate([-z * loads[..., 0], x * loads[..., 1], loads[..., 2]], axis=1)
        split = np.column_stack([np.maximum(moments, 0).sum(axis=1), np.maximum(-moments, 0).sum(axis=1)])
        parts = {action: split[list(own.values())] for action, own in solved.cases.items()}
        if weight is not None:
            parts[weight] = parts.get(weight, np.zeros((1, 2))) + np.array([0.0, footings_kn @ np.abs(x)])
        name = phrase("Overturning of {name} about {id}", name=solved.name, id=pivot.id)
        yield from (replace(b, lacks_footings=lacks_footings) for b in _balances(name, "kNm", parts, cases))


def _uplifts(solved: SolvedFrame, footings_kn: Array, cases: Sequence[Situation]) -> Iterator[Uplift]:
    pulls = -solved.solution.reactions[..., 1]
    largest = {action: pulls[list(own.values())].max(axis=0) for action, own in solved.cases.items()}
    combinations = [(case, factors) for case in cases for factors in case.combinations]
    net = np.array(
        [
            sum(
                np.where(pull > 0, *factors.get(action, (0.0, 0.0))) * pull
                for action, pull in largest.items()
            )
            - footings_kn * (gamma_stability("self-weight").favourable if case.event is None else 1.0)
            for case, factors in combinations
        ]
    )
    for joint in np.flatnonzero(net.max(axis=0) > _LEAST_UPLIFT_KN):
        yield Uplift(
            frame=solved.name,
            joint=solved.layout.joints[joint].id,
            situation=combinations[net[:, joint].argmax()][0].kind,
            force_kn=float(net[:, joint].max()),
        )


def _warnings(checks: Sequence[Balance], uplifts: Sequence[Uplift]) -> Iterator[Text]:
    if any(check.verdict == "undetermined" for check in checks):
        yield tr(
            "Without the weight of its foundations a frame would overturn. Give that weight in `footings_kn`."
        )
    if uplifts:
        names, force = listed(uplift.joint for uplift in uplifts), f"{uplifts[0].force_kn:.0f} kN"
        yield phrase(
            "The analysis relies on {names} being held down, with up to {force}. Confirm that the "
            "foundations can do so: if a support lifts, the forces in the frame change.",
            names=names,
            force=force,
        )
