"""A thousand sampled pushovers of frame AA, beside OpenSeesPy."""

import multiprocessing
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from opensees_pushover import Twin, disagreement

from assessment.analyses.nonlinear import seismic_risk
from assessment.analyses.nonlinear.draws import Draws
from assessment.analyses.nonlinear.model import PushModel, push_models
from assessment.analyses.nonlinear.sampling import sample_members
from assessment.building import load_building
from assessment.building.pushover import MIN_SAMPLES, Pushover
from assessment.core.resources import data_folder
from assessment.mechanics.pushover import Problems, Structure, push

PUSHOVERS, PEER_PUSHOVERS = 1000, 120
PEER_STEP_M = 0.002
PEER_PATIENCE_S = 10


def measure() -> list[dict[str, Any]]:
    building = load_building(data_folder() / "examples" / "thesis" / "building.toml")
    _, (model,) = push_models(building, building.pushover or Pushover())
    seismic_risk(building, samples=MIN_SAMPLES)  # Imports and compilation are not part of the job.

    def ours() -> float:
        start = time.process_time()
        seismic_risk(building, samples=PUSHOVERS // len(model.cases))
        return time.process_time() - start

    # A shared machine's speed drifts, so ours is timed before, amid and after the peer's runs.
    own_times, compared = [ours()], []
    for comparison in _beside_the_peer(model):
        compared.append(comparison)
        if len(compared) == PEER_PUSHOVERS // 2:
            own_times.append(ours())
    ours_s = float(np.median([*own_times, ours()]))
    times, peaks, gaps = np.transpose(compared)
    agreement = (
        f"peaks within {np.median(peaks):.1%} (median) and {np.quantile(peaks, 0.95):.1%} (95%); "
        f"curves up to the peak within {np.median(gaps):.1%} (median)"
    )
    note = (
        "Ours is the whole annual risk, from the building to the rates, as a median of three runs. "
        "The peer's is its solver's time alone, "
        f"in steps of {1e3 * PEER_STEP_M:g} mm, with only the hinges that come near their strength, scaled "
        f"from the {len(times)} of {PEER_PUSHOVERS} pushovers in which it converged to the end."
    )
    return [
        {
            "job": f"{PUSHOVERS:,} sampled pushovers of frame AA",
            "ours_s": ours_s,
            "peer": "OpenSeesPy",
            "peer_s": float(PUSHOVERS * times.mean()),
            "target": 5,
            "agreement": agreement,
            "note": note,
        }
    ]


def _beside_the_peer(model: PushModel) -> Iterator[tuple[float, float, float]]:
    """The peer's time, and how far its peak and its curve are from ours."""
    draws = Draws(PEER_PUSHOVERS // len(model.cases), 0, 0)
    # A force-based element that diverges may never return, so the peer has a process of its own.
    pool = multiprocessing.Pool(1)
    try:
        for _, _, problems in model.batches(*sample_members(model, draws)):
            history = push(model.structure, problems, record_hinges=True)
            for index in range(len(problems.lateral)):
                ours = history.of(index)
                assert ours.hinges is not None
                displacement, shear = ours.displacement_m[:, 0], ours.base_shear_kn[:, 0]
                is_near = ours.hinges.reserve[:, 0].min(axis=1) <= 0.1 * np.abs(ours.hinges.force[:, 0])
                job = model.structure, problems, index, is_near.any(axis=0), displacement[-1]
                try:
                    seconds, theirs = pool.apply_async(_peer, job).get(PEER_PATIENCE_S)
                except multiprocessing.TimeoutError:
                    pool.terminate()
                    pool = multiprocessing.Pool(1)
                    continue
                if theirs[0, -1] > 0.999 * displacement[-1]:
                    gap = disagreement(displacement, shear, theirs, PEER_STEP_M)
                    yield seconds, abs(theirs[1].max() / shear.max() - 1), gap
    finally:
        pool.terminate()


def _peer(
    structure: Structure, problems: Problems, index: int, kept: Any, reach_m: float
) -> tuple[float, Any]:
    twin = Twin(structure, problems, index, kept)
    curve = twin.push(reach_m, PEER_STEP_M)
    return twin.solving_s, curve
