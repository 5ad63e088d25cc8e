"""Whole buildings: all their load cases and modes beside OpenSeesPy, and their assessment with its report.

Its rows are `solver`, `large-solver`, `six-storey` and `large`, as in `structure=solver,six-storey`.
"""

import re
import time
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from command import assessed, row

from assessment.building import parse_building
from assessment.demand.space.model import StructureModel
from assessment.demand.space_earthquake.shaking import shake
from assessment.mechanics.space import Loads, Masses, Modes, Solver, SpaceFrame

SIX_STOREY = Path(__file__).parent.parents[1] / "tests" / "cases" / "space" / "six-storey.toml"
_WIND = '[actions]\nwind = { kind = "wind", zone = "B", roughness = "IV" }\n'
_SPARSE = ("Mumps", "UmfPack")
_AGREES = 1e-3
_LINES, _STOREYS = 14, 9


def large() -> str:
    """5,040 members, with the six-storey building's sections, loads and site, on bays of unequal spans."""
    text, draw = SIX_STOREY.read_text(encoding="utf-8"), np.random.default_rng(0)
    x_m, y_m = (np.cumsum([0, *draw.uniform(5, 6.5, _LINES - 1)]) for _ in "xy")
    structure = f"""[structure]
x_m = {{ {", ".join(f"{chr(65 + i)} = {x:.2f}" for i, x in enumerate(x_m))} }}
y_m = {{ {", ".join(f"{i + 1} = {y:.2f}" for i, y in enumerate(y_m))} }}
levels_m = {list(range(3, 3 * _STOREYS + 1, 3))}
columns = [{{ section = "c55" }}, {{ levels = "1-6", section = "c60" }},
  {{ levels = "1-3", section = "c65" }}]
beams = [{{ section = "v50" }}, {{ levels = "1-6", section = "v55" }}]
floors = [{{ span = "y", loads_kn_m2 = {{ floor = 5.83, use = 1.8 }} }}]
"""
    earthquake = re.sub(r"weights_kn = .*\n", "", text[text.index("[earthquake]") :])
    return text[: text.index("[structure]")] + structure + earthquake


def ours(frame: SpaceFrame, loads: Loads, masses: Masses) -> tuple[np.ndarray, np.ndarray]:
    """The end forces of every load case and then of every mode, and the periods."""
    solver = Solver(replace(frame))  # The copy has nothing worked out yet.
    modes = Modes.of(solver, masses)
    each = (solver.solve(own).end_forces for own in (loads, masses.loads(frame, modes.inertia)))
    return np.concatenate(list(each)), modes.periods_s


def _timed(job: Callable[[], Any], runs: int) -> tuple[float, Any]:
    times = []
    for _ in range(runs):
        start = time.process_time()
        found = job()
        times.append(time.process_time() - start)
    return float(np.median(times)), found


def _beside_the_peer(text: str, runs: int, systems: tuple[str, ...]) -> dict[str, Any]:
    from opensees_space import Twin

    tables = tomllib.loads(text.replace("[actions]\n", _WIND))
    del tables["format"]
    model = StructureModel.of(parse_building(tables))
    shaking = shake(model)
    frame, masses = shaking.solver.frame, shaking.bodies.masses
    loads = Loads.stack([each for own in model.loads.values() for each in own.values()])
    twin = Twin(frame, loads, masses)
    ours_s, (forces, periods) = _timed(lambda: ours(frame, loads, masses), 3 * runs)
    # The peer's local axes are ours, but its values come in another order and with other signs.
    static = np.abs(forces[: loads.n_cases, :, [0, 3, 1, 5, 2, 4]])
    trials = []
    for system in systems:
        seconds, (their_forces, their_periods) = _timed(lambda system=system: twin.solve(system), runs)
        gaps = np.abs(static - np.abs(their_forces[: loads.n_cases, :, :6])).max(axis=(1, 2))
        in_forces = float((gaps / static.max(axis=(1, 2))).max())
        in_periods = float(np.abs(their_periods / periods[: len(their_periods)] - 1).max())
        if in_forces < _AGREES and in_periods < _AGREES:
            trials.append((seconds, system, in_forces, in_periods))
    peer_s, best, in_forces, in_periods = min(trials)
    return {
        "job": f"{len(frame.ends):,} members: {loads.n_cases} load cases and {len(periods)} modes",
        "ours_s": ours_s,
        "peer": "OpenSeesPy",
        "peer_s": peer_s,
        "target": 3,
        "agreement": f"forces within {in_forces:.0e} of each case's peak, periods within {in_periods:.0e}",
        "note": (
            f"Building the model included. The peer factorises once, with the fastest of {len(trials)} "
            f"solvers ({best}), and finds only the first {len(their_periods)} modes."
        ),
    }


def measure(*rows: str) -> Iterator[dict[str, Any]]:
    six_storey = SIX_STOREY.read_text(encoding="utf-8")
    if not rows or "solver" in rows:
        yield _beside_the_peer(six_storey, 5, ("BandSPD", "ProfileSPD", *_SPARSE))
    if not rows or "large-solver" in rows:
        yield _beside_the_peer(large(), 1, _SPARSE)
    if not rows or "six-storey" in rows:
        found, note = assessed(six_storey)
        yield row(
            "`fiable assess`, a structure of six storeys, report included", found.seconds, "about 30 s", note
        )
    if not rows or "large" in rows:
        found, note = assessed(large())
        yield row(
            "`fiable assess`, a structure of 5,040 members", found.seconds, "about 3 min and 2 GB", note
        )
