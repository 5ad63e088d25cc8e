"""A capacity curve against the design earthquake: its targets, and whether they pass its limits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.analyses.nonlinear.results import LIMIT_STATES, Ending, Limit, all_of
from assessment.analyses.nonlinear.targets import (
    USABLE_STRENGTH,
    Oscillator,
    Target,
    TargetSearch,
    intensities,
)
from assessment.building import Building
from assessment.building.pushover import LimitState, Method, Pushover
from assessment.building.seismic_codes.code import SiteAction
from assessment.codes.spectrum import Spectrum
from assessment.mechanics.pushover import Curves

NO_CAPACITY_M = 1e-9
_DAMPING_PERCENT = 5.0
_OPEN_ENDINGS: tuple[Ending, ...] = ("reach", "event limit", "imported")


def site_of(building: Building) -> SiteAction | None:
    """With at most 5% of damping: the methods add the damping of yielding themselves."""
    earthquake = building.earthquake
    if earthquake is None or earthquake.site is None:
        return None
    damping = min(earthquake.damping_percent, _DAMPING_PERCENT)
    return earthquake.site_action(damping)


def end_of_curve(curve: Curves, ending: Ending) -> Limit:
    """The limit that holds for every limit state, unless a member passes its own first."""
    ultimate = float(curve.last_holding(USABLE_STRENGTH)[0])
    is_open = ending in _OPEN_ENDINGS and curve.force[-1, 0] >= USABLE_STRENGTH * curve.peak[0]
    return Limit(displacement_m=ultimate, cause="end of the curve" if is_open else "loss of strength")


def judge(
    curve: Curves,
    oscillator: Oscillator,
    limits: Mapping[LimitState, Limit],
    end: Limit,
    spectrum: Spectrum | None,
    terms: Pushover,
) -> dict[str, Any]:
    """The fields of a `Push` that follow from its curve. `limits` may lack limit states."""
    found = {
        "displacement_m": curve.displacement[:, 0],
        "base_shear_kn": curve.force[:, 0],
        "ultimate_m": end.displacement_m,
        "oscillator": oscillator,
    }
    if spectrum is None or end.displacement_m <= NO_CAPACITY_M:
        acceptable = False if end.displacement_m <= NO_CAPACITY_M else None
        return found | {"targets": {}, "target_m": None, "limits": limits, "acceptable": acceptable}
    targets = TargetSearch(
        curve=curve,
        oscillator=oscillator,
        spectrum=spectrum,
        behaviour=terms.behaviour_type or ("B" if terms.conforming else "C"),
        site_class=terms.site_class,
    ).targets()
    deciding = [target for method, target in targets.items() if terms.method in (method, "envelope")]
    reached = [target.displacement_m for target in deciding if target.displacement_m is not None]
    at_limits = np.array([[limit.displacement_m for limit in limits.values()]])
    multiples = intensities(curve, at_limits, oscillator, spectrum)[0].tolist()
    return found | {
        "targets": targets,
        "target_m": max(reached) if len(reached) == len(deciding) else None,
        "limits": {
            state: replace(limit, intensity=multiple)
            for (state, limit), multiple in zip(limits.items(), multiples, strict=True)
        },
        "acceptable": all_of(_meets(target, limits, terms.limit_state, end) for target in deciding),
    }


def may_be_unstable(targets: Mapping[Method, Target]) -> bool:
    """ASCE 41-17 7.3.2.1: beyond μ_max a static analysis is not enough."""
    terms = targets["coefficient"].terms if "coefficient" in targets else None
    return terms is not None and terms["mu_strength"] > max(terms["mu_max"], 1.0)


def _meets(target: Target, limits: Mapping[LimitState, Limit], state: LimitState, end: Limit) -> bool | None:
    # What passes a graver limit state has passed this one too.
    known = [limits[each] for each in LIMIT_STATES[LIMIT_STATES.index(state) :] if each in limits]
    limit = known[0] if known else end
    if not target.on_curve:
        return None if limit.cause == "end of the curve" else False
    assert target.displacement_m is not None
    if target.displacement_m >= limit.displacement_m:
        return False
    return None if state not in limits or may_be_unstable({target.method: target}) else True
