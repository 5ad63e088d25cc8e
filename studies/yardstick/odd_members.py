"""The least β of members whose actions pull every way: `odd_members.py SEED COUNT`, of each kind."""

import sys
from typing import Any
from unittest.mock import patch

import numpy as np

from assessment import parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import choice
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.probabilistic import phase3
from assessment.phases.running import jobs_of
from assessment.phases.situations import design_situations

_SIZES = {
    "shear": {"V_kn": [60], "M_knm": [0, 10, 80], "N_kn": [0, 100, 500], "V_lateral_kn": [0, 0, 30]},
    "bending": {"M_knm": [80], "N_kn": [0, 100, 800], "M_lateral_knm": [0, 0, 30]},
    "torsion": {"T_knm": [5, 20], "V_kn": [0, 60], "M_knm": [0, 20, 80], "N_kn": [0, 0, 300]},
    "punching": {"V_kn": [100], "M_knm": [5, 30, 80], "M_lateral_knm": [0, 30, 80]},
}
_VARIANTS = {
    "shear": ("plain", "cores", "corroded", "column"),
    "bending": ("plain", "cores", "corroded", "column"),
    "torsion": ("plain",),
    "punching": ("plain", "cores"),
}
_POPULATION, _GENERATIONS = 30, 100
_GAPS = (0.01, 0.1, 0.5)


def _pick(draw: np.random.Generator, options: list[Any]) -> Any:
    return options[draw.integers(len(options))]


def _forces(draw: np.random.Generator, mode: str, is_column: bool) -> dict[str, dict[str, float]]:
    sizes = {force: _pick(draw, options) for force, options in _SIZES[mode].items()}
    floor = {force: size * draw.normal() for force, size in sizes.items()}
    if mode == "punching":
        floor["V_kn"] = abs(floor["V_kn"]) + 10
    if is_column:
        floor["N_kn"] = -abs(floor["N_kn"]) - 200

    def other(share: float) -> dict[str, float]:
        return {
            force: share
            * _pick(draw, [-floor[force] * draw.uniform(0.3, 1.2), *size * draw.normal(size=2), 0])
            for force, size in sizes.items()
        }

    return {"floor": floor, "other": other(1.0), "use": other(_pick(draw, [0, 0.4]))}


def generated(draw: np.random.Generator, mode: str, variant: str, action: str, count: int) -> dict[str, Any]:
    concrete = {"kind": "concrete", "fck_mpa": 25} | ({"tests": [22, 30, 35]} if variant == "cores" else {})
    content: dict[str, Any] = {
        "name": "Odd members",
        "materials": {"c": concrete, "s": {"kind": "rebar", "fyk_mpa": 500}},
        "actions": {
            "floor": {"kind": "permanent"},
            "use": {"kind": "imposed", "category": "A"},
            "other": {"kind": action},
        },
    }
    if action == "seismic":
        content["earthquake"] = {"site": {"code": "ncse02", "ab_g": 0.16, "C": 1.3}, "period_s": 0.4}
    if variant == "corroded":
        content["corrosion"] = [{"members": ["*"], "section_loss": 0.1, "rate_ua_cm2": 0.5}]
    members = [{"id": f"M{n}", "forces": _forces(draw, mode, variant == "column")} for n in range(count)]
    if mode == "punching":
        for member in members:
            member |= {"position": _pick(draw, ["interior", "edge", "corner"]), "d_mm": 200, "concrete": "c"}
            member |= {"rho_percent": draw.uniform(0.4, 1.8), "column_mm": [_pick(draw, [250, 600]), 300]}
        return content | {"slab_supports": members}
    sections = {}
    for member in members:
        top, bottom = _pick(draw, ["2Ø8", "2Ø12", "4Ø20"]), _pick(draw, ["2Ø12", "3Ø16", "5Ø25"])
        section = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s"}
        section["bars"] = [{"bars": top, "depth_mm": 45}, {"bars": bottom, "depth_mm": 455}]
        stirrups = _pick(draw, [{}, {"stirrups": "Ø6/300"}, {"stirrups": "Ø8/150"}])
        sections[member["id"]], member["section"] = section | stirrups, member["id"]
        member |= {"kind": "column", "length_m": _pick(draw, [3, 5, 7])} if variant == "column" else {}
    return content | {"sections": sections, "members": members}


def batches(content: dict[str, Any], mode: str) -> list[Batch]:
    """In the last design situation: the seismic one, if there is one."""
    basis = establish_basis(building := parse_building(content))
    demand = action_effects(building)
    groups = [each for each in check_groups(basis, demand) if each.mode == mode]
    return [batch for (batch,) in jobs_of(basis, demand, groups, design_situations(building)[-1:])]


def rescale(draw: np.random.Generator, content: dict[str, Any], mode: str) -> None:
    """Towards utilisations from 0.16 to 1.4."""
    forces = {each["id"]: each["forces"] for each in content.get("members") or content["slab_supports"]}
    wanted = {member: draw.uniform(0.8, 1.4) * _pick(draw, [1, 1, 0.5, 0.2]) for member in forces}
    for batch in batches(content, mode):
        for place, utilisation in zip(batch.places, batch.phase1.value, strict=True):
            scale = float(np.clip(wanted[place.member] / max(utilisation, 1e-9), 0.1, 9))
            for own in forces[place.member].values():
                own |= {force: scale * value for force, value in own.items()}


def nearest_failures(state: LimitState, rows: Rows) -> np.ndarray:
    """Of all the rows at once, by differential evolution. θ_R and θ_E make up what each point lacks."""
    draw, shape = np.random.default_rng(0), (len(state.names) - 2, len(rows.check), _POPULATION)
    each = np.arange(shape[1])[:, None]
    repeated = rows.take(each.repeat(_POPULATION))

    def squared_distance(x: np.ndarray) -> np.ndarray:
        x = x.reshape(len(x), -1)
        with np.errstate(all="ignore"):
            lacking = np.clip(state.margin(np.vstack([np.zeros((2, x.shape[1])), x]), repeated), 0, 50)
        squares = (x**2).sum(axis=0) + (lacking / state.model_std(repeated.check)) ** 2
        return np.nan_to_num(squares, nan=np.inf).reshape(shape[1:])

    x = np.clip(draw.normal(size=shape) * np.where(draw.random(shape) < 0.3, 3.5, 0.7), -8, 8)
    found = squared_distance(x)
    for generation in range(_GENERATIONS):
        base, one, other = (x[:, each, draw.integers(_POPULATION, size=shape[1:])] for _ in range(3))
        if generation > 0.4 * _GENERATIONS:
            base = x + 0.7 * (x[:, each, found.argmin(axis=1)[:, None]] - x)
        mutant = base + draw.uniform(0.3, 0.8, shape[1:]) * (one - other)
        trial = np.clip(np.where(draw.random(shape) < 0.85, mutant, x), -8, 8)
        is_better = (tried := squared_distance(trial)) < found
        x, found = np.where(is_better, trial, x), np.where(is_better, tried, found)
    return np.sqrt(found.min(axis=1))


def compared(batch: Batch) -> np.ndarray:
    """Of each check: the brute force's least β, and fiable's from chosen sides and from every side."""
    rows, least = batch.real.every_row(batch.loaded), np.full(len(batch.group), np.inf)
    np.minimum.at(least, rows.check, nearest_failures(batch.real, rows))
    columns = [least]
    for few_rows in (0, sys.maxsize):
        with patch.object(choice, "_FEW_ROWS", few_rows):
            results = phase3(batch, seed=0, confirm=False)[0]
        columns.append(np.array([each.least_beta for each in results], dtype=float))
    return np.column_stack(columns)[batch.loaded]


def main(seed: int, count: int) -> None:
    draw = np.random.default_rng(seed)
    print(f"Mode, checks, and for each search how many least β are too high by {_GAPS}, or missing.")
    for mode, variants in _VARIANTS.items():
        found = []
        for variant, action in ((one, other) for one in variants for other in ("wind", "seismic")):
            rescale(draw, content := generated(draw, mode, variant, action, count), mode)
            found += [compared(batch) for batch in batches(content, mode) if batch.loaded.size]
        brute, *ours = np.vstack(found).T
        counts = [
            [*(int((each - brute > gap).sum()) for gap in _GAPS), int(np.isnan(each).sum())] for each in ours
        ]
        missed = brute[(np.array(ours) - brute > _GAPS[1]).any(axis=0)]
        print(
            mode,
            len(brute),
            *counts,
            f"The lowest β missed by {_GAPS[1]} is {missed.min(initial=np.inf):.2f}.",
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
