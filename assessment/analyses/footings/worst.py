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


class Corners:
    """Of the forces on the footings under one envelope. Every criterion starts from the same ones."""

    def __init__(self, forces: Mapping[str, Array], envelope: Envelope) -> None:
        self._options, self._factors = {}, {}
        for name, pair in envelope.items():
            self._options[name] = np.concatenate([factor * forces[name] for factor in dict.fromkeys(pair)])
            self._factors[name] = np.repeat(list(dict.fromkeys(pair)), len(forces[name]))
        self._pads = np.arange(next(iter(forces.values())).shape[-1])
        self._picked = {
            name: np.einsum("dc,ocp->odp", _DIRECTIONS, each).argmax(axis=0)
            for name, each in self._options.items()
        }
        parts = [self._options[name][picked, :, self._pads] for name, picked in self._picked.items()]
        self._totals = np.sum(parts, axis=0).mT

    def worst(self, utilisation: Callable[[Array], Array]) -> tuple[Array, dict[str, Array]]:
        """The (COMPONENTS, footings) with the greatest `utilisation`, and each action's factor in them."""
        options, pads, best = self._options, self._pads, utilisation(self._totals).argmax(axis=0)
        total = self._totals[best, :, pads].T
        chosen = {name: picked[best, pads] for name, picked in self._picked.items()}
        for name in list(options) * _PASSES:
            trials = total - options[name][chosen[name], :, pads].T + options[name]
            chosen[name] = utilisation(trials).argmax(axis=0)
            total = trials[chosen[name], :, pads].T
        return total, {name: self._factors[name][picked] for name, picked in chosen.items()}
