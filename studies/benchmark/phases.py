"""Phase 3 on the thesis frame, beside the same limit states solved one by one in OpenTURNS."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import openturns as ot

from assessment import example_path, load_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases.batch import Batch
from assessment.phases.design_points import search_checks
from assessment.phases.face_shear import with_shear_at_d
from assessment.phases.groups import check_groups
from assessment.phases.limit_state import LimitState, Rows
from assessment.phases.probabilistic import phase3_together
from assessment.phases.results import BETA_BOUND
from assessment.phases.running import jobs_of
from assessment.phases.search import Solutions
from assessment.phases.situations import design_situations
from assessment.phases.struts import with_steepest_struts
from assessment.phases.usual import usual_point

_TIMED_EVERY = 5
_OF_MEMBERS = ("bending", "shear")
NO_DEMAND = 15.0
"""A row with g above this has next to no force in it, and the peer is spared it."""


def _jobs() -> list[list[Batch]]:
    """Those of an assessment."""
    basis = establish_basis(building := load_building(example_path("thesis")))
    demand = with_steepest_struts(basis, action_effects(building))
    groups = list(check_groups(basis, demand))
    return jobs_of(basis, with_shear_at_d(basis, demand), groups, design_situations(building))


def _prepared(batch: Batch) -> Batch:
    """Phase 1 sizes the strict design for both sides, so it is on neither's clock."""
    _ = batch.real, batch.documented, batch.phase1
    return batch


def _strict(batch: Batch) -> LimitState:
    """One strict design a check, which spares the peer the separate one of each station, case and side."""
    documented, utilisation = batch.documented[0], batch.phase1.value
    scale = np.where((utilisation > 0) & np.isfinite(utilisation), utilisation, 1.0)
    return replace(documented, log_offset=documented.log_offset + np.log(scale))


def _with_own_differences(state: LimitState, row: Rows) -> ot.Function:
    """The limit state, vectorised, so that OpenTURNS gets a forward-difference gradient in one call."""
    size = len(state.names)

    def margins(points: Any) -> np.ndarray:
        u = np.array(points).T
        return state.margin(u, row.take(np.zeros(u.shape[1], dtype=np.intp)))[:, None]

    g = ot.MemoizeFunction(ot.PythonFunction(size, 1, func_sample=margins))
    g.setGradient(ot.NonCenteredFiniteDifferenceGradient(1e-5, g.getEvaluation()))
    return g


def _with_our_gradient(state: LimitState, row: Rows) -> ot.Function:
    """The limit state with a part of fiable's solver: g and its gradient in a single call."""

    @lru_cache(maxsize=4)
    def linearised(point: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        return state.gradient(np.array(point)[:, None], row)

    return ot.PythonFunction(
        len(state.names), 1, lambda u: linearised(tuple(u))[0], gradient=lambda u: linearised(tuple(u))[1]
    )


def _openturns_beta(g: ot.Function, start: np.ndarray) -> tuple[float, np.ndarray]:
    """As an expert would: the bare solver in standard space, from a warm start."""
    solver = ot.AbdoRackwitz(ot.NearestPointProblem(g, 0.0))
    for limit in ("Absolute", "Relative", "Residual", "Constraint"):
        getattr(solver, f"setMaximum{limit}Error")(1e-3)
    solver.setMaximumIterationNumber(30)
    solver.setCheckStatus(False)
    solver.setStartingPoint(start)
    try:
        solver.run()
        point = np.array(solver.getResult().getOptimalPoint())
    except (RuntimeError, TypeError):
        return np.nan, start
    if not abs(g(point)[0]) < 2e-3:
        return np.nan, start
    # θ_R, the first variable, lies below its median exactly when the origin is safe.
    return float(np.copysign(np.linalg.norm(point), -point[0])), point


def _one_by_one(
    function: Callable[[LimitState, Rows], ot.Function], state: LimitState, check: int
) -> tuple[float, int, float]:
    """The least β of a check, how many limit states that took, and the time of the governing one alone."""
    group, usual = state.group, usual_point(state)
    solved, starts = [], {}
    for station in range(group.first_station[check], group.first_station[check] + group.station_count[check]):
        for case, options in enumerate(state.cases.listed):
            row = Rows(np.array([check]), np.array([station]), options[None])
            began = time.process_time()
            if state.margin(usual[:, None], row)[0] < NO_DEMAND:
                beta, point = _openturns_beta(function(state, row), starts.get(case, usual))
                starts[case] = point if abs(beta) < BETA_BOUND else usual
                solved.append((np.inf if np.isnan(beta) else beta, time.process_time() - began))
    beta, seconds = min(solved, default=(np.inf, 0.0))
    return beta, len(solved), seconds


def _our_seconds(job: list[Batch], *, confirm: bool) -> float:
    fresh = [_prepared(replace(batch)) for batch in job]
    began = time.process_time()
    phase3_together(fresh, seed=0, confirm=confirm)
    return time.process_time() - began


@dataclass
class _Peer:
    name: str
    function: Callable[[LimitState, Rows], ot.Function]
    target: float | None = None
    seconds: Counter[str] = field(default_factory=Counter)
    """By failure mode."""
    governing_seconds: float = 0.0
    count: int = 0
    outcomes: Counter[str] = field(default_factory=Counter)

    def solve(self, state: LimitState, ours: Solutions) -> None:
        """The one check of `ours`."""
        began = time.process_time()
        beta, count, governing = _one_by_one(self.function, state, ours.rows.check[0])
        self.seconds[state.group.mode] += time.process_time() - began
        self.count, self.governing_seconds = self.count + count, self.governing_seconds + governing
        if _agree(ours.beta[0], beta):
            outcome = "equal"
        elif ours.beta[0] > beta:
            outcome = "higher"
        else:
            restarted, _ = _openturns_beta(self.function(state, ours.rows), ours.u[:, 0])
            outcome = "missed" if _agree(ours.beta[0], restarted) else "lower"
        self.outcomes[outcome] += 1

    def row(self, ours: Counter[str], confirmed_s: float) -> dict[str, Any]:
        found = self.outcomes
        peer_s, ours_s = (sum(each[mode] for mode in _OF_MEMBERS) for each in (self.seconds, ours))
        return {
            "job": f"Phase 3 on the thesis frame: {self.count:,} limit states",
            "ours_s": ours.total(),
            "peer": self.name,
            "peer_s": self.seconds.total(),
            "target": self.target,
            "agreement": (
                f"Of {found.total()} least β, {found['equal']} are within 0.01. "
                f"In {found['missed']} the peer missed our nearer design point, and agrees once there. "
                f"Of the rest, ours is lower in {found['lower']} and higher in {found['higher']}"
            ),
            "note": (
                f"Without the joints and the slab's supports, the ratio is {peer_s / ours_s:.0f}. "
                f"With the confirming simulation ours takes {confirmed_s:.2f} s. "
                f"Told which station and case govern, the peer takes {self.governing_seconds:.1f} s."
            ),
        }


def measure() -> list[dict[str, Any]]:
    ot.Log.Show(ot.Log.NONE)
    peers = [
        _Peer("OpenTURNS's bare solver, on fiable's section model", _with_own_differences),
        _Peer("The same, handed fiable's gradient too", _with_our_gradient, target=200),
    ]
    ours, confirmed_s = Counter(), 0.0
    for job in _jobs():
        # Ours is timed between the peers' checks, so that a machine whose speed drifts treats all alike.
        timings = []
        for batch, state in ((each, own) for each in job for own in (each.real, _strict(each))):
            best = search_checks(state, batch.loaded).least()
            for item in range(len(batch.loaded)):
                if item % _TIMED_EVERY == 0:
                    timings.append([_our_seconds(job, confirm=confirm) for confirm in (False, True)])
                for peer in peers:
                    peer.solve(state, best.take(np.array([item])))
        plain, confirmed = np.mean(timings, axis=0)
        ours[job[0].group.mode] += plain
        confirmed_s += confirmed
    return [peer.row(ours, confirmed_s) for peer in peers]


def _agree(one: float, other: float) -> bool:
    return bool(np.ptp(np.clip([one, other], -BETA_BOUND, BETA_BOUND)) <= 0.01)


if __name__ == "__main__":
    print(*measure(), sep="\n")
