"""Overturning of each model, uplift at its supports, and the balances that the file declares."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from assessment.analyses.stability.bodies import Body, Parts
from assessment.analyses.stability.combinations import Situation, situations
from assessment.analyses.stability.frames import frame_body
from assessment.analyses.stability.results import Balance, StabilityResult, Uplift
from assessment.analyses.stability.structure import structure_body
from assessment.building import Building
from assessment.building.stability import Equilibrium
from assessment.codes.dbse.combinations import Envelope
from assessment.codes.dbse.factors import gamma_stability
from assessment.core.text import Text
from assessment.core.wording import listed, phrase, tr
from assessment.demand import Demand

_NEGLIGIBLE = 1e-6
_LEAST_UPLIFT_KN = 0.5
_NOT_CHECKED = tr("Sliding, and the bearing capacity of the ground (DB-SE-C).")
_ASSUMPTION = tr(
    "For stability, permanent loads count in full in seismic and accidental situations, variable loads never "
    "stabilise, and the earthquake has the behaviour factor of brittle modes."
)


def check_stability(building: Building, demand: Demand) -> StabilityResult | None:
    """None where there is nothing to check: no `[[equilibrium]]`, and no model that stands on its own."""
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
    bodies = _bodies(building, demand)
    uplifts = [uplift for body in bodies for uplift in _uplifts(body, cases)]
    checks += [
        replace(balance, lacks_footings=body.lacks_footings)
        for body in bodies
        for name, parts in body.overturnings.items()
        for balance in _balances(name, "kNm", parts, cases)
    ]
    held = [body.name for body in bodies if not body.overturnings]
    if not checks:
        return None
    not_checked = [] if building.footings else [_NOT_CHECKED]
    if demand.structure is not None and not bodies[-1].overturnings:
        held.pop()
        not_checked.append(tr("Overturning of the structure, which is braced or stands on one line."))
    if names := listed(held):
        not_checked.append(
            phrase("Overturning of {names}, which is braced or stands on one support.", names=names)
        )
    uplifts.sort(key=lambda uplift: -uplift.force_kn)
    return StabilityResult(
        checks=tuple(sorted(checks, key=lambda check: -check.utilisation)),
        uplifts=tuple(uplifts),
        assumptions=(_ASSUMPTION,),
        warnings=tuple(_warnings(checks, uplifts, is_whole=demand.structure is not None)),
        not_checked=tuple(not_checked),
    )


def _bodies(building: Building, demand: Demand) -> list[Body]:
    """The frames, and then the structure."""
    weight = next((name for name, action in building.actions.items() if action.kind == "self-weight"), None)
    frames = {frame.name: frame for frame in building.frames}
    bodies = [frame_body(frames[solved.name], solved, weight) for solved in demand.frames]
    if demand.structure is not None:
        bodies.append(structure_body(building, demand, demand.structure, weight))
    return bodies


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


def _uplifts(body: Body, cases: Sequence[Situation]) -> Iterator[Uplift]:
    combinations = [(case, factors) for case in cases for factors in case.combinations]
    net = np.array(
        [
            sum(
                np.where(pull > 0, *factors.get(action, (0.0, 0.0))) * pull
                for action, pull in body.pulls_kn.items()
            )
            - body.footings_kn * (gamma_stability("self-weight").favourable if case.event is None else 1.0)
            for case, factors in combinations
        ]
    )
    for joint in np.flatnonzero(net.max(axis=0) > _LEAST_UPLIFT_KN).tolist():
        yield Uplift(
            frame=body.name,
            joint=body.joints[joint],
            situation=combinations[net[:, joint].argmax()][0].kind,
            force_kn=float(net[:, joint].max()),
        )


def _warnings(checks: Sequence[Balance], uplifts: Sequence[Uplift], *, is_whole: bool) -> Iterator[Text]:
    is_undetermined = any(check.verdict == "undetermined" for check in checks)
    if is_undetermined and is_whole:
        yield tr(
            "Without the weight of its foundations the structure would overturn. Give them in `[[footings]]`."
        )
    elif is_undetermined:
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
