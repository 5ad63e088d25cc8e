"""Each frame as a series system (DB-SE C.3.1.5): it fails when any of its checks does.

Actions and θ_E are common to the frame. Resistances are independent from one member to the next, which is on
the safe side for a series system. The checks of a redistributed frame are on a field in equilibrium, so their
series is a lower bound on its mechanisms.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from assessment.phases.results import (
    BETA_BOUND,
    Check,
    ReliabilityCheck,
    SituationKind,
    SystemReliability,
    VariableInfo,
)
from reliability.systems import series_system

_COV = 0.03
_THREADS = 2


def frame_systems(
    checks: Iterable[Check], variables: Mapping[str, VariableInfo], seed: int
) -> tuple[SystemReliability, ...]:
    """Members in no frame form one system. There is none where a check has no β and is not adequate."""
    shared = [
        name
        for name, info in variables.items()
        if info.role not in ("material", "geometry") and name != "theta_R"
    ]
    by_frame: dict[tuple[str | None, SituationKind, str | None], list[Check]] = defaultdict(list)
    for check in checks:
        by_frame[check.frame, check.situation, check.event].append(check)
    components = {}
    for key, own in by_frame.items():
        results = [check.phase3 for check in own if check.phase3 is not None]
        is_complete = all(result.beta is not None or result.verdict == "adequate" for result in results)
        if is_complete and (numbered := [result for result in results if result.beta is not None]):
            components[key] = numbered
    # Each system draws its own random numbers, and NumPy lets go of the interpreter meanwhile.
    with ThreadPoolExecutor(_THREADS) as threads:
        found = list(threads.map(partial(_series, shared=shared, seed=seed), components.values()))
    return tuple(
        SystemReliability(
            frame=frame,
            situation=situation,
            event=event,
            beta=beta,
            beta_lower=lower,
            beta_upper=upper,
            years=own[0].years or 0.0,
            components=len(own),
        )
        for ((frame, situation, event), own), (beta, (lower, upper)) in zip(
            components.items(), found, strict=True
        )
    )


def _series(
    components: list[ReliabilityCheck], shared: list[str], seed: int
) -> tuple[float, tuple[float, float]]:
    betas = np.array([result.least_beta for result in components], dtype=float)
    by_check = (result.alpha_of_least or result.alpha for result in components)
    alphas = np.array([[alpha.get(name, 0.0) for name in shared] for alpha in by_check], dtype=float)
    system = series_system(betas, alphas.T.copy(), seed=seed, cov=_COV)
    beta, lower, upper = np.clip([system.beta, *sorted(system.beta_bounds)], -BETA_BOUND, BETA_BOUND).tolist()
    return beta, (lower, upper)
