"""The least β in shear beside FORM from many random starts on every row: `shear.py FIRST LAST`."""

import sys

import numpy as np

from assessment.building import Building, parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.probabilistic import phase3
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import solve_towards
from assessment.phases.situations import Situation

STARTS = 16
ACTIONS = {
    "floor": {"kind": "permanent"},
    "use": {"kind": "imposed", "category": "A"},
    "wind": {"kind": "wind"},
}


def generated(seed: int, count: int) -> Building:
    """Beams and columns with unequal faces, few stirrups, and a moment that may change its sign."""
    draw, sections, members = np.random.default_rng(seed), {}, []
    for number in range(count):
        top, bottom = np.exp(draw.uniform(np.log([60, 600]), np.log([900, 2800]))).tolist()
        bars = [{"area_mm2": top, "depth_mm": 50}, {"area_mm2": bottom, "depth_mm": 450}]
        section = {"b_mm": 300, "h_mm": 500, "concrete": "concrete", "steel": "steel", "bars": bars}
        if draw.random() < 0.4:
            section["stirrups"] = {"diameter_mm": 6, "spacing_mm": draw.uniform(150, 300)}
        sections[f"S{number}"], is_column = section, number % 2
        forces = {
            name: {
                "V_kn": draw.normal(22 * (name == "floor"), 11),
                "M_knm": draw.normal(30 * (name == "floor"), 22),
                "N_kn": is_column * -draw.normal(600 * (name == "floor"), 200),
            }
            for name in ACTIONS
        }
        kind = "column" if is_column else "beam"
        members.append({"id": f"M{number}", "section": f"S{number}", "kind": kind, "forces": forces})
    cores = {"tests": (27 * draw.lognormal(0, 0.12, draw.integers(3, 9))).tolist()} if seed % 2 else {}
    content = {
        "name": "Shear",
        "evaluation": {"shear_model": "ehe08" if seed % 4 > 1 else "ce2021"},
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": 25} | cores,
            "steel": {"kind": "rebar", "fyk_mpa": 400},
        },
    }
    return parse_building(content | {"actions": ACTIONS, "sections": sections, "members": members})


def compared(seed: int, count: int = 50) -> list[tuple[str, float, float, dict]]:
    """Each member, fiable's least β, that of the random starts, and their design point."""
    building, draw, found = generated(seed, count), np.random.default_rng(seed), []
    basis, demand = establish_basis(building), action_effects(building)
    for group in (each for each in check_groups(basis, demand) if each.mode == "shear"):
        batch = Batch(basis, demand, group, Situation("persistent"))
        state, results = batch.real, phase3(batch, seed=0, confirm=False)[0]
        rows = state.every_row(batch.loaded)
        rows = rows.take(np.repeat(np.arange(len(rows.check)), STARTS))
        rays = draw.normal(size=(len(state.names), len(rows.check)))
        rays *= draw.random(rays.shape) < 0.5
        rays[0] = -0.2
        rays *= 9 / np.linalg.norm(rays, axis=0)
        fails = state.margin(rays, rows) < 0
        best = solve_towards(state, rows.take(fails), rays[:, fails]).least()
        for check, beta, u in zip(best.rows.check.tolist(), best.beta.tolist(), best.u.T, strict=True):
            if (ours := results[check].least_beta) is not None and beta < BETA_BOUND:
                point = {name: round(each, 1) for name, each in zip(state.names, u.tolist(), strict=True)}
                found.append((f"{seed} {batch.places[check].member}", ours, beta, point))
    return found


def main(first: int, last: int) -> None:
    found = [each for seed in range(first, last) for each in compared(seed)]
    missed = [each for each in found if each[1] > each[2] + 0.01]
    for name, ours, theirs, point in missed:
        print(
            f"{name}: {ours:.2f} against {theirs:.2f} at",
            {key: u for key, u in point.items() if abs(u) > 0.4},
        )
    print(f"{len(found)} checks with a β within reach. A lower β was missed in {len(missed)}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
