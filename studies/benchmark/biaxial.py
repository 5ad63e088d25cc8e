"""A column under N and two moments that grow together, beside structuralcodes.

The peer has no such function, so it is given the quickest way that its parts allow. For sampled sections,
that is a root finder on its integral of one plane of strain. For one section under many loads, it is its
surface of failure, found once, and then the plane of that surface which each load meets.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, spatial
from shapely import box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from assessment.building import parse_building
from assessment.core.arrays import Array
from assessment.demand.effects import Place
from assessment.modes import resistances

SECTIONS, PEER_SECTIONS, LOADS, REPEATS = 100_000, 60, 10_000, 5
B_MM, H_MM, COVER_MM, BAR_MM, FC_MPA, FY_MPA = 350, 450, 40, 20, 28, 430
PEAK, ULTIMATE = 0.002, 0.0035
_UNITS = FC_MPA * B_MM * H_MM * np.array([1, H_MM, B_MM])


def measure() -> list[dict[str, Any]]:
    rng = np.random.default_rng(0)
    fc, fy = rng.lognormal(np.log([[FC_MPA], [FY_MPA]]), [[0.15], [0.05]], (2, SECTIONS))
    N = -rng.uniform(0.1, 0.5, SECTIONS) * _UNITS[0]
    loads = np.array([N, *(-N * size * rng.uniform(0.1, 0.6, SECTIONS) for size in (H_MM, B_MM))]).T

    ours_s, ours = _ours(loads, fc, fy)
    runs = {}
    for integrator in ("marin", "fiber"):
        _by_a_root(loads[0], _calculator(fc[0], fy[0], integrator))
        runs[integrator] = _timed(
            lambda by=integrator: [
                _by_a_root(loads[n], _calculator(fc[n], fy[n], by)) for n in range(PEER_SECTIONS)
            ]
        )
    fastest = min(runs, key=lambda name: runs[name][0])
    sampled = {
        "job": f"Resistance to N and two moments of {SECTIONS:,} sampled columns",
        "ours_s": ours_s,
        "peer_s": runs[fastest][0] * SECTIONS / PEER_SECTIONS,
        "agreement": f"utilisation within {_gap(runs[fastest][1], ours):.2%} "
        f"({_gap(runs['marin'][1], ours):.0e} with its exact integrator)",
        "note": f"The peer's is scaled from {PEER_SECTIONS} sections, with its faster integrator ({fastest}) "
        "inside SciPy's root finder.",
    }
    ours_s, ours = _ours(loads[:LOADS], FC_MPA, FY_MPA)
    peer_s, theirs = _timed(lambda: _by_the_surface(loads[:LOADS], _calculator(FC_MPA, FY_MPA, "fiber")))
    one = {
        "job": f"The same of one column, under {LOADS:,} loads",
        "ours_s": ours_s,
        "peer_s": peer_s,
        "agreement": f"utilisation within {_gap(theirs, ours):.1%}",
        "note": "The peer finds its surface of failure once, and each load is then met with its convex hull.",
    }
    return [row | {"peer": "structuralcodes", "target": None} for row in (sampled, one)]


def _timed(job: Callable[[], Any]) -> tuple[float, Array]:
    start = time.process_time()
    found = np.asarray(job())
    return time.process_time() - start, found


def _gap(theirs: Array, ours: Array) -> float:
    return float(np.abs(theirs / ours[: len(theirs)] - 1).max())


def _ours(loads: Array, fc: Any, fy: Any) -> tuple[float, Array]:
    """The median time, and the utilisations. They include the check at the least eccentricity."""
    layers = {COVER_MM: 3, H_MM / 2: 2, H_MM - COVER_MM: 3}
    bars = [{"bars": f"{count}d{BAR_MM}", "depth_mm": depth} for depth, count in layers.items()]
    building = parse_building(
        {
            "name": "Benchmark",
            "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 400}},
            "sections": {"x": {"b_mm": B_MM, "h_mm": H_MM, "concrete": "c", "steel": "s", "bars": bars}},
        }
    )
    place = Place(member="C", name="section", section="x", kind="column", stations=slice(0, 1))
    ((column, _),) = resistances(building, [place], "bending")
    forces, rows = np.zeros((5, len(loads))), np.zeros(len(loads), dtype=np.intp)
    forces[[0, 2, 4]] = (loads / [1e3, 1e6, 1e6]).T
    runs = [_timed(lambda: column.utilisation(rows, forces, {"c": fc, "s": fy})) for _ in range(REPEATS)]
    return float(np.median([seconds for seconds, _ in runs])), runs[0][1]


def _calculator(fc: float, fy: float, integrator: str) -> Any:
    concrete = GenericMaterial(2400, ParabolaRectangle(fc))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, fy, eps_su=0.05))
    geometry = SurfaceGeometry(box(-B_MM / 2, -H_MM / 2, B_MM / 2, H_MM / 2), concrete, concrete=True)
    for y, z in np.ndindex(3, 3):
        if (y, z) != (1, 1):
            at = (y - 1) * (B_MM / 2 - COVER_MM), (z - 1) * (H_MM / 2 - COVER_MM)
            geometry = add_reinforcement(geometry, at, BAR_MM, steel)
    return BeamSection(geometry, integrator=integrator).section_calculator


def _by_a_root(load: Array, calculator: Any) -> float:
    """The unknowns are the angle of the neutral axis, and its depth over the section's."""
    ray, last = load / _UNITS, [0.0]

    def off_the_ray(unknowns: Array) -> Array:
        angle, depth = unknowns
        chi = np.array([np.cos(angle) / H_MM, np.sin(angle) / B_MM])
        half = np.abs(chi) @ [H_MM / 2, B_MM / 2]
        # A hair inside the ultimate strain, past which the peer's concrete carries nothing.
        top = (1 - 1e-9) * (ULTIMATE if depth <= 1 else PEAK * depth / (depth - 1 + PEAK / ULTIMATE))
        found = calculator.integrate_strain_profile(
            [top / (2 * depth) - top, *chi * top / (2 * half * depth)]
        )
        last[0] = found.n
        return np.abs([found.m_y, found.m_z]) / _UNITS[1:] - ray[1:] * found.n / load[0]

    start = np.arctan2(ray[2], ray[1]), 0.35 + 0.04 * -ray[0] / np.hypot(*ray[1:]) * 2
    if not optimize.root(off_the_ray, start, tol=1e-4).success:
        raise RuntimeError("the peer's search did not converge")
    return float(load[0] / last[0])


def _by_the_surface(loads: Array, calculator: Any) -> Array:
    surface = calculator.calculate_nmm_interaction_domain().forces / _UNITS
    planes = spatial.ConvexHull(surface).equations
    # The section is symmetric, so only the planes that face these loads can be met.
    planes = planes[(planes[:, 1:3] > -1e-9).all(axis=1)]
    return (loads / _UNITS @ (planes[:, :3] / -planes[:, 3:]).T).max(axis=1)
