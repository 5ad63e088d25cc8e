"""Small buildings with many actions, made to be hard for a search, and scaled to lie near their limit."""

from dataclasses import replace

import numpy as np

from assessment.building import Building, parse_building
from assessment.core.text import Text
from assessment.demand import Demand, action_effects
from assessment.phases import verify

VARIABLE = {
    "dwelling": {"kind": "imposed", "category": "A"},
    "attic": {"kind": "imposed", "category": "A"},
    "gym": {"kind": "imposed", "category": "C"},
    "roof": {"kind": "imposed", "category": "G"},
    "snow": {"kind": "snow", "altitude_m": 1200},
    "wind": {"kind": "wind"},
}
KINDS = ("frame", "biaxial", "shear", "earthquake", "accident", "permanent")


def generated(kind: str, seed: int, variable: int = 3) -> tuple[Building, Demand]:
    """A `frame` is analysed. The other kinds are members whose forces are drawn for each arrangement."""
    draw = np.random.default_rng([KINDS.index(kind), seed])
    content = _content(draw, kind, variable)
    if kind == "frame":
        building = parse_building(content | {"frames": [_frame(draw, content["actions"])]})
        demand = action_effects(building)
    else:
        members = [_member(draw, kind, number, content["actions"]) for number in range(6)]
        building = parse_building(content | {"members": members})
        demand = _with_drawn_forces(draw, kind, building)
    situation = {"earthquake": "seismic", "accident": "accidental"}.get(kind, "persistent")
    for _ in range(2):
        checks = verify(building, demand=demand, last_phase=1, situations=[situation]).checks
        used = [check.phase1.utilisation for check in checks if (check.mode == "shear") == (kind == "shear")]
        factor = 0.9 / np.median(np.minimum(used, 5))
        demand = replace(demand, effects={name: factor * each for name, each in demand.effects.items()})
    return building, demand


def _sometimes(draw: np.random.Generator, chance: float, **table: object) -> dict:
    return table if draw.random() < chance else {}


def _content(draw: np.random.Generator, kind: str, variable: int) -> dict:
    names = sorted(draw.choice(list(VARIABLE), variable, replace=False).tolist())
    survey = {"bias": draw.uniform(0.85, 1.2), "cov": draw.uniform(0.03, 0.25)}
    actions = {"floor": {"kind": "permanent"} | _sometimes(draw, 0.5, measured=survey)}
    actions |= {f"layer{n}": {"kind": "permanent"} for n in range(6 if kind == "permanent" else 1)}
    actions |= {name: dict(VARIABLE[name]) for name in names}
    actions[names[0]] |= _sometimes(draw, 0.3, excludes=[names[-1]])
    events = {"earthquake": {"quake": {"kind": "seismic"}}, "accident": {"impact": {"kind": "accidental"}}}
    cores = (draw.uniform(20, 34) * draw.lognormal(0, 0.12, draw.integers(3, 9))).tolist()
    terms = _sometimes(draw, 0.4, remaining_life_years=float(draw.choice([10, 30, 100])))
    terms |= _sometimes(draw, 0.3, target_beta=float(draw.choice([3.4, 4.3])))
    terms |= _sometimes(draw, 0.3, shear_model="ehe08")
    content = {
        "name": "Generated",
        "evaluation": terms,
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": 25} | _sometimes(draw, 0.5, tests=cores),
            "steel": {"kind": "rebar", "fyk_mpa": 400},
        },
        "actions": actions | events.get(kind, {}),
        "sections": {"beam": _section(draw, 300, 500), "column": _section(draw, 300, 350)},
    }
    if kind == "earthquake":
        site = {"code": "ncse02", "ab_g": 0.2, "C": 1.4}
        content["earthquake"] = {"q_ductile": 3.0, "q_brittle": 1.5, "period_s": 0.5, "site": site}
    return content


def _section(draw: np.random.Generator, b_mm: float, h_mm: float) -> dict:
    top, bottom = np.exp(draw.uniform(np.log([150, 400]), np.log(2000))).tolist()
    if h_mm < 500 and draw.random() < 0.7:
        top = bottom
    bars = [{"area_mm2": top, "depth_mm": 45}, {"area_mm2": bottom, "depth_mm": h_mm - 45}]
    section = {"b_mm": b_mm, "h_mm": h_mm, "concrete": "concrete", "steel": "steel", "bars": bars}
    return section | _sometimes(draw, 0.6, stirrups={"diameter_mm": 6, "spacing_mm": draw.uniform(120, 260)})


def _frame(draw: np.random.Generator, actions: dict) -> dict:
    lines = np.cumsum([0, *draw.uniform(2.5, 6.5, draw.integers(2, 4))]).round(2).tolist()
    loads = []
    for name, action in actions.items():
        if name == "wind":
            loads += [
                {"action": name, "case": c, "lines": "A", "H_kn": s * 14} for c, s in (("l", 1), ("r", -1))
            ]
        else:
            levels = "1-2" if action["kind"] == "permanent" else int(draw.integers(1, 3))
            loads.append({"action": name, "levels": levels, "q_kn_m": draw.uniform(4, 16)})
    return {
        "name": "F",
        "lines_m": dict(zip("ABCD", lines, strict=False)),
        "levels_m": [round(draw.uniform(3, 4.4), 2), 7.2],
        "self_weight": False,
        "columns": [{"section": "column"}],
        "beams": [{"section": "beam"}],
        "loads": loads,
    }


def _member(draw: np.random.Generator, kind: str, number: int, actions: dict) -> dict:
    member = {"id": f"M{number}", "section": "beam", "forces": {name: {"M_knm": 1} for name in actions}}
    if kind == "biaxial" or number % 2:
        member |= {"section": "column", "kind": "column", "length_m": draw.uniform(2.2, 6.5)}
    return member


def _with_drawn_forces(draw: np.random.Generator, kind: str, building: Building) -> Demand:
    demand, effects, arrangements = action_effects(building), {}, {}
    is_column = np.array([place.kind == "column" for place in demand.places])
    is_spatial = kind in ("biaxial", "earthquake") or (kind == "shear" and draw.random() < 0.3)
    scales = np.outer([160, 20, 18, 8 * is_spatial, 9 * is_spatial], np.ones(len(is_column)))
    scales[0] *= np.where(is_column, draw.uniform(0.3, 1.5, len(is_column)), 0.1)
    scales[1] *= 3 if kind == "shear" else 0.3
    for name, action in building.actions.items():
        count = {"imposed": 3, "wind": 2, "seismic": 16, "accidental": 2}.get(action.kind, 1)
        drawn = draw.normal(0, 1, (count, *scales.shape))
        if action.is_permanent:
            drawn[:, 0] = -np.abs(drawn[:, 0]) - 1
        effects[name] = drawn * scales * (2 if name in ("floor", "quake", "impact") else 1)
        arrangements[name] = tuple(Text.verbatim(f"way {number}") for number in range(count))
    return replace(demand, effects=effects, arrangements=arrangements)
