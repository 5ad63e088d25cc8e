"""What eq. 4.1 needs to know of a frame or a structure that may overturn, or lift off a support."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array
from assessment.core.text import Text

Parts = Mapping[str, Array]
"""By action, (arrangements, 2): the destabilising and the stabilising effect."""


@dataclass(frozen=True, kw_only=True)
class Body:
    name: str
    """The `frame` of its checks."""
    joints: Sequence[str]
    footings_kn: Array
    """At each joint."""
    lacks_footings: bool
    """It stands on column bases whose footings are not known."""
    pulls_kn: Mapping[str, Array]
    """By action, the most that each joint's support must hold down."""
    overturnings: Mapping[Text, Parts]
    """About each edge, in kNm. There is none if it is braced, or stands on too few supports."""


def split_moments(
    moments_knm: Array, cases: Mapping[str, Mapping[Text, int]], weight: str | None, footings_knm: float
) -> dict[str, Array]:
    """From (load cases, loads), positive where a load overturns. Each load counts on its own side.

    The footings' moment joins the action `weight`.
    """
    split = np.column_stack([np.maximum(sense * moments_knm, 0).sum(axis=1) for sense in (1, -1)])
    parts = {action: split[list(own.values())] for action, own in cases.items()}
    if weight is not None:
        parts[weight] = parts.get(weight, np.zeros((1, 2))) + np.array([0.0, footings_knm])
    return parts
