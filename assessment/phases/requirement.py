"""The β that a side must reach, from that of its strict design and the target (DB-SE D.5.2.3.4)."""

import numpy as np

from assessment.core.arrays import Array, Mask
from assessment.evidence.basis import CODE_BETA
from assessment.phases.batch import Batch

OVERLOAD = 1.5
"""Past this utilisation in phase 1, β must also reach the target."""
_SEISMIC_BETA = 2.1
"""With the default models, a strict seismic design has about 1.6 in bending and this in shear."""
_TIE = 1e-3
"""Two β this close are equal as far as FORM can tell."""


def unloaded_cap(batch: Batch) -> float:
    """The greatest β_admissible of a side that no design combination loads: a usual strict design's."""
    return _SEISMIC_BETA if batch.situation.kind == "seismic" else CODE_BETA


def required_beta(batch: Batch, admissible: Array, utilisation: Array | float = np.inf) -> Array:
    """A low target spends only what the strict design has above it. `utilisation` is that of phase 1."""
    target = batch.basis.target_beta
    if batch.situation.event is None:
        return np.maximum(admissible + (target - CODE_BETA), np.minimum(admissible, target))
    required = unrelieved_beta(batch, admissible)
    if batch.situation.kind != "accidental":
        return required
    # Eq. 4.4 leaves out a favourable weight altogether, so its strict design may have a β of 7 or more.
    return np.where(utilisation <= 1, np.minimum(required, max(target, CODE_BETA)), required)


def unrelieved_beta(batch: Batch, admissible: Array) -> Array:
    """What is required where a low target earns nothing, as against an earthquake or an accident."""
    return admissible + max(batch.basis.target_beta - CODE_BETA, 0.0)


def is_tied(beta: Array, required: Array) -> Mask:
    return np.abs(beta - required) < _TIE


def reaches(beta: Array, required: Array, utilisation: Array) -> Mask:
    """A tie goes to phase 1's utilisation, so it passes on a side that no design combination loads."""
    return np.where(is_tied(beta, required), utilisation <= 1, beta >= required)
