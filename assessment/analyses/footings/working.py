"""One check of a footing, formula by formula. Forces are in kN, lengths in m and pressures in kPa."""

import math
from typing import Any

import numpy as np

from assessment.analyses.footings.results import CRITERIA, FootingCheck
from assessment.building.footings import Footing
from assessment.codes.dbse import foundations as code
from assessment.codes.dbse.factors import gamma_stability
from assessment.core.wording import tr
from assessment.core.working import Step, given, solved, step, steps_of

_FROM_THE_COLUMN = tr("from the column, in that combination")


def working(check: FootingCheck) -> tuple[Step, ...]:
    """The lines down to its utilisation. There are none where the load lies outside the base."""
    pad = check.pad
    if pad is None or not 0 < check.utilisation < math.inf:
        return ()
    area = given("B", pad.size_m[0]) * given("L", pad.size_m[1])
    density = (pad.weight_kn / area.value - pad.overburden_kn_m2) / pad.thickness_m
    above = given("q~0~", pad.overburden_kn_m2) if pad.overburden_kn_m2 else 0
    weight = step("W", area * (density * given("h", pad.thickness_m) + above), "kN")
    effect, limit = _FORMULAS[check.criterion](check, pad, weight)
    return steps_of(weight, step("u", effect / limit, "", CRITERIA[check.criterion][2]))


def _force(symbol: str, value: float, unit: str = "kN") -> Any:
    return solved(symbol, value, unit, "", _FROM_THE_COLUMN)


def _factors(check: FootingCheck) -> code.GroundFactors:
    return code.PERSISTENT if check.event is None else code.EXTRAORDINARY


def _moment(check: FootingCheck, pad: Footing, axis: int) -> Any:
    """At the base, along B or along L. A strap beam takes it all."""
    shear, moment, side = abs(check.forces[1 + 2 * axis]), abs(check.forces[2 + 2 * axis]), "BL"[axis]
    if pad.strapped or shear + moment < 1e-6:
        return 0
    return _force(f"M~{side}~", moment, "kN·m") + _force(f"H~{side}~", shear) * given("h", pad.thickness_m)


def _pressure(check: FootingCheck, pad: Footing, weight: Any) -> tuple[Any, Any]:
    push = _force("P", -check.forces[0])
    load, sides = step("V", weight + push, "kN"), []
    for axis, side in enumerate("BL"):
        moment, size = _moment(check, pad, axis), given(side, pad.size_m[axis])
        if pad.offset_m[axis] and not pad.strapped:
            moment = moment + np.abs(push) * given(f"a~{side}~", pad.offset_m[axis])
        if not isinstance(moment, int):
            size = step(f"{side}*", size - 2 * step(f"e~{side}~", moment / load, "m"), "m", "DB-SE-C 4.3.1.3")
        sides.append(size)
    limit = given("q~adm~", pad.admissible_kpa) * (1 if check.event is None else pad.extraordinary_factor)
    return step("q~b~", load / (sides[0] * sides[1]), "kPa", "DB-SE-C 4.3.1.3"), limit


def _sliding(check: FootingCheck, pad: Footing, weight: Any) -> tuple[Any, Any]:
    N, along, _, across, _ = check.forces
    effect = step("H", np.hypot(_force("H~B~", abs(along)), _force("H~L~", abs(across))), "kN")
    friction = math.tan(math.radians(code.CONTACT_FRICTION * (pad.friction_deg or 0.0)))
    resistance = (weight + _force("P", -N)) * given("tan(3φ′/4)", friction)
    return effect, step("H~Rd~", resistance / given("γ~R~", _factors(check).sliding), "kN")


def _overturning(check: FootingCheck, pad: Footing, weight: Any) -> tuple[Any, Any]:
    N, factors, edges = check.forces[0], _factors(check), []
    axial = _force("P" if N < 0 else "T", abs(N))
    for axis, side in enumerate("BL"):
        half, offset = given(side, pad.size_m[axis]) / 2, pad.offset_m[axis]
        lever = half if not offset else half - given(f"a~{side}~", offset if N < 0 else -offset)
        upsetting = _moment(check, pad, axis) + (axial * lever if N > 0 and not pad.strapped else 0)
        holding = weight * half + (axial * lever if N < 0 else 0)
        edges.append(
            (
                step("E~d,dst~", given("γ~dst~", factors.overturning) * upsetting, "kN·m"),
                step("E~d,stb~", given("γ~stb~", factors.stabilising) * holding, "kN·m"),
            )
        )
    return max(edges, key=lambda pair: getattr(pair[0], "value", 0.0) / pair[1].value)


def _uplift(check: FootingCheck, pad: Footing, weight: Any) -> tuple[Any, Any]:
    own = weight * (gamma_stability("self-weight").favourable if check.event is None else 1)
    pull = solved("E~d,dst~", check.effect, "kN", "", tr("the sum of the actions that lift it"))
    push = solved("P", check.limit - own.value, "kN", "", tr("the sum of the actions that hold it down"))
    return pull, step("E~d,stb~", own + push, "kN")


_FORMULAS = {"pressure": _pressure, "sliding": _sliding, "overturning": _overturning, "uplift": _uplift}
