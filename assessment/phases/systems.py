"""Each frame as a series system (DB-SE C.3.1.5): it fails when any of its checks does.

Actions and θ_E are common to the frame. Resistances are independent from one member to the next, which is on
the safe side for a series system. The checks of a redistributed frame are on a field in equilibrium, so their
series is a lower bound on its mechanisms.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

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
    systems = []
    for (frame, situation, event), own in by_frame.items():
        results = [check.phase3 for check in own if check.phase3 is not None]
        if any(result.beta is None and result.verdict != "adequate" for result in results):
            continue
        if not (components := [result for result in results if result.beta is not None]):
            continue
        beta, (lower, upper) = _series(components, shared, seed)
        systems.append(
            SystemReliability(
                frame=frame,
                situation=situation,
                event=event,
                beta=beta,
                beta_lower=lower,
                beta_upper=upper,
                years=components[0].years or 0.0,
                components=len(components),
            )
        )
    return tuple(systems)


def _series(
    components: list[ReliabilityCheck], shared: list[str], seed: int
) -> tuple[float, tuple[float, float]]:
    betas = np.array([result.least_beta for result in components], dtype=float)
    alphas = np.array(
        [
            [(result.alpha_of_least or result.alpha).get(name, 0.0) for result in components]
            for name in shared
        ],
        dtype=float,
    )
    system = series_system(betas, alphas.reshape(len(shared), len(betas)), seed=seed, cov=_COV)
    beta, lower, upper = np.clip([system.beta, *sorted(system.beta_bounds)], -BETA_BOUND, BETA_BOUND).tolist()
    return beta, (lower, upper)
