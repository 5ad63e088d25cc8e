"""Regular buildings in three dimensions, drawn at random and reinforced until phase 1 gives 0.9."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, product
from typing import Any

import numpy as np
from generator import MOST_STEPS, TARGET, Brief, Section, first_sizes
from generator import draw as draw_frame

from assessment.building import Building, parse_building
from assessment.demand.joists.reactions import with_greater_reactions
from assessment.phases import Check, verify

_LINES = "ABCD"
_SUBCATEGORIES = {"A": "A1", "B": "B", "C": "C1"}


@dataclass(frozen=True)
class Plan:
    """A frame's brief, repeated `bays` times across."""

    frame: Brief
    bays: int
    span: str
    facade_kn_m: float
    has_balcony: bool


def draw(seed: int) -> Plan:
    frame, rng = draw_frame(seed), np.random.default_rng([seed, 3])
    return Plan(
        frame=replace(frame, storeys=min(frame.storeys, 5), spans_m=frame.spans_m[: len(_LINES) - 1]),
        bays=int(rng.integers(1, 4)),
        span=str(rng.choice(["y", "both"], p=[0.7, 0.3])),
        facade_kn_m=float(rng.choice([0, 7])),
        has_balcony=bool(rng.random() < 0.3),
    )


def design(plan: Plan, *, by_half_spans: bool = False) -> Building:
    """Members of one kind and level share a section, whose worst is at 0.9 or has the least bars.

    Beams are designed for the reactions of continuous joists, unless `by_half_spans`.
    """
    side, beams = first_sizes(plan.frame)
    sections = _sections(plan, side, beams)
    for _ in range(MOST_STEPS):
        building = parse_building(_tables(plan, sections))
        worst: dict[tuple[str, str], Check] = {}
        checks = verify(building if by_half_spans else with_greater_reactions(building), last_phase=1).checks
        for check in sorted(checks, key=lambda each: each.phase1.utilisation):
            if check.phase1.utilisation > TARGET:
                worst[check.section, check.mode] = check
        if not worst:
            return building
        of_members = [check for check in worst.values() if check.mode in ("bending", "shear")]
        for check in of_members:
            sections[check.section].reinforce(check)
        full = {section.is_column for section in sections.values() if section.is_full}
        others = {} if of_members else {check.mode: check.phase1.utilisation for check in worst.values()}
        if full or others:
            in_joints = others.pop("joint", 0.0)
            # A joint's strength grows with the square of the column's side. Punching and torsion need depth.
            side += 50 * max(True in full, math.ceil(side * (math.sqrt(in_joints / TARGET) - 1) / 50))
            beams = (beams[0], beams[1] + 50 * bool(False in full or others))
            sections = _sections(plan, side, beams)
    raise RuntimeError(f"building {plan.frame.seed} could not be designed")


def _sections(plan: Plan, side: float, beams: tuple[float, float]) -> dict[str, Section]:
    levels = range(1, plan.frame.storeys + 1)
    sections = {
        f"{where} {level}": Section(True, side, side) for where, level in product(("edge", "inner"), levels)
    }
    for axis, place, level in product("xy", ("span", "support"), levels):
        is_tie = axis == plan.span
        sections[f"{axis} {place} {level}"] = Section(False, 300 if is_tie else beams[0], beams[1])
    return sections


def _tables(plan: Plan, sections: dict[str, Section]) -> dict[str, Any]:
    brief = plan.frame
    actions: dict[str, Any] = {
        "own": {"kind": "self-weight"},
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": _SUBCATEGORIES[brief.category]},
    }
    if brief.weather == "wind":
        actions["wind"] = {"kind": "wind", "zone": "B", "roughness": "IV"}
    elif brief.weather == "snow":
        actions["snow"] = {"kind": "snow", "zone": 1, "altitude_m": 700}
    tables = {
        "name": f"Generated building {brief.seed}",
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": brief.fck_mpa},
            "steel": {"kind": "rebar", "fyk_mpa": brief.fyk_mpa},
        },
        "actions": actions,
        "sections": {name: section.table() for name, section in sections.items()},
        "structure": _structure(plan),
    }
    if brief.ab_g:
        actions["earthquake"] = {"kind": "seismic"}
        site = {"code": "ncse02", "ab_g": brief.ab_g, "C": 1.3}
        tables["earthquake"] = {"q_ductile": 1.5, "q_brittle": 1.5, "site": site}
    return tables


def _structure(plan: Plan) -> dict[str, Any]:
    brief, rows = plan.frame, plan.bays + 1
    lines, levels = _LINES[: len(brief.spans_m) + 1], range(1, brief.storeys + 1)
    whole, loads = f"A1:{lines[-1]}{rows}", {"floor": brief.floor_kn_m2, "use": "code"}
    columns = [{"in": whole, "levels": level, "section": f"edge {level}"} for level in levels]
    if len(lines) > 2 and rows > 2:
        inner = f"B2:{lines[-2]}{rows - 1}"
        columns += [{"in": inner, "levels": level, "section": f"inner {level}"} for level in levels]
    beams: list[dict[str, Any]] = [
        {"in": whole, "along": axis, "levels": level}
        | {"section": f"{axis} span {level}", "support_section": f"{axis} support {level}"}
        for axis, level in product("xy", levels)
    ]
    for side in (
        f"A1:{lines[-1]}1",
        f"A{rows}:{lines[-1]}{rows}",
        f"A1:A{rows}",
        f"{lines[-1]}1:{lines[-1]}{rows}",
    ):
        beams.append({"in": side, "loads_kn_m": {"floor": plan.facade_kn_m}})
    floors = [{"in": whole, "span": plan.span, "loads_kn_m2": loads}]
    if plan.has_balcony:
        floors.append({"in": f"A0:{lines[-1]}1", "span": "y", "cantilever": True, "loads_kn_m2": loads})
    return {
        "x_m": dict(zip(lines, accumulate(brief.spans_m, initial=0.0), strict=True)),
        "y_m": {"0": -1.2} | {str(row + 1): row * brief.width_m for row in range(rows)},
        "levels_m": [level * brief.storey_m for level in levels],
        "columns": columns,
        "beams": beams,
        "floors": floors,
    }
