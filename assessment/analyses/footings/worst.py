"""The combination that is worst for each footing, among many more than can be listed.

Each criterion is convex, or a ratio of a convex effect to a linear limit, in the forces. So it is worst at a
corner of their envelope. The corners in a fan of directions are tried, and the worst is then improved one
action at a time.
"""

from collections.abc import Callable, Mapping
from itertools import product

import numpy as np

from assessment.codes.dbse.combinations import Envelope
from assessment.core.arrays import Array

_SIGNS = (-1.0, 0.0, 1.0)
_DIRECTIONS = np.array(
    [
        (lever * n, 0, first, 0, second)
        for lever in (0.1, 0.4, 1.5)
        for n, first, second in product(_SIGNS, repeat=3)
    ]
    + [(0.3 * n, first, 0, second, 0) for n, first, second in product(_SIGNS, repeat=3)]
)
"""Over COMPONENTS. N is weighed against a moment by a lever in m, and against a shear by a friction."""
_PASSES = 2


def worst_combination(
    forces: Mapping[str, Array], envelope: Envelope, utilisation: Callable[[Array], Array]
) -> tuple[Array, dict[str, Array]]:
    """The (COMPONENTS, footings) with the greatest `utilisation`, and each action's factor in them."""
    options, factors = {}, {}
    for name, pair in envelope.items():
        options[name] = np.concatenate([factor * forces[name] for factor in dict.fromkeys(pair)])
        factors[name] = np.repeat(list(dict.fromkeys(pair)), len(forces[name]))
    pads = np.arange(next(iter(forces.values())).shape[-1])
    corners = {
        name: np.einsum("dc,ocp->odp", _DIRECTIONS, each).argmax(axis=0) for name, each in options.items()
    }
    totals = np.sum([options[name][picked, :, pads] for name, picked in corners.items()], axis=0).mT
    best = utilisation(totals).argmax(axis=0)
    total, chosen = totals[best, :, pads].T, {name: picked[best, pads] for name, picked in corners.items()}
    for name in list(options) * _PASSES:
        trials = total - options[name][chosen[name], :, pads].T + options[name]
        chosen[name] = utilisation(trials).argmax(axis=0)
        total = trials[chosen[name], :, pads].T
    return total, {name: factors[name][picked] for name, picked in chosen.items()}
