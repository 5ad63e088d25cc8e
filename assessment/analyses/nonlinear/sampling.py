"""Sampled pushovers: the earthquake that takes each sampled building to each limit state."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from assessment.analyses.nonlinear.draws import Draws
from assessment.analyses.nonlinear.model import PushModel
from assessment.analyses.nonlinear.results import LIMIT_STATES
from assessment.analyses.nonlinear.targets import USABLE_STRENGTH, intensities
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.mechanics.pushover import Curves, End, HingeLaws, push

BLOCK = 50
"""Samples in one task. It is fixed, so that results do not depend on the number of workers."""


@dataclass(frozen=True)
class Capacities:
    intensities: Array
    """(samples, directions, limit states): multiples of the design spectrum, the least of all the pushes."""
    unfinished: int
    """Pushes that stopped for want of equilibrium, or at a limit of the analysis, before collapse."""


def sample_capacities(
    models: Sequence[PushModel],
    spectrum: Spectrum,
    samples: int,
    seed: int,
    executor: Executor | None,
    progress: Callable[[float], None],
) -> Capacities:
    blocks = [Draws(min(BLOCK, samples - start), seed, start // BLOCK) for start in range(0, samples, BLOCK)]
    task = partial(_block, tuple(models), spectrum)
    parts = []
    for part in map(task, blocks) if executor is None else executor.map(task, blocks):
        parts.append(part)
        progress(len(parts) / len(blocks))
    return Capacities(
        np.concatenate([part.intensities for part in parts]), sum(part.unfinished for part in parts)
    )


def sample_members(model: PushModel, draws: Draws) -> tuple[HingeLaws, Array]:
    """The hinges and the stiffness factor of each sample."""
    dispersion = model.members.terms.dispersions.stiffness
    return model.members.laws(draws), np.exp(dispersion * draws.standard("stiffness")[:, 0])


def _block(models: Sequence[PushModel], spectrum: Spectrum, draws: Draws) -> Capacities:
    least, unfinished = np.full((draws.size, len(models), len(LIMIT_STATES)), np.inf), 0
    for direction, model in enumerate(models):
        for samples, cases, problems in model.batches(*sample_members(model, draws)):
            history = push(model.structure, problems)
            for case in np.unique(cases):
                own = cases == case
                curves = Curves(history.displacement_m[:, own], history.base_shear_kn[:, own])
                ultimate = curves.last_holding(USABLE_STRENGTH)
                limits = np.minimum(history.limit_reached_m[own], ultimate[:, None])
                found = intensities(curves, limits, model.cases[case].oscillator, spectrum)
                least[samples[own], direction] = np.minimum(least[samples[own], direction], found)
                is_open = np.isin(history.end[own], (End.REACH, End.UNSTABLE, End.EVENT_LIMIT))
                unfinished += int((is_open & (limits[:, -1] >= curves.end)).sum())
    return Capacities(least, unfinished)
