"""Which random numbers a distribution's `sample` takes: its own, and the same each time."""

import hashlib
import itertools
import threading
import weakref
from typing import Any

import numpy as np

_HOLDERS: weakref.WeakValueDictionary[tuple[int, int], Any] = weakref.WeakValueDictionary()
"""The living variables that were sampled without a seed, by their law and their turn among its equals."""
_LOCK = threading.Lock()


def own_generator(variable: Any, seed: int | None) -> np.random.Generator:
    """The stream follows from the seed and from the law, so two variables never share one by accident."""
    quantiles = np.ravel([variable.from_standard(score) for score in (-2.5, -1.0, 0.3, 1.1, 2.7)])
    # Nine digits are the same on every machine.
    text = " ".join(f"{value:.8e}" for value in (*quantiles, *np.ravel(variable.mean)))
    law = int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])
    if seed is not None:
        return np.random.default_rng([seed, 0, law])
    with _LOCK:
        turns = [turn for (other, turn), holder in _HOLDERS.items() if other == law and holder is variable]
        turn = turns[0] if turns else next(n for n in itertools.count() if (law, n) not in _HOLDERS)
        _HOLDERS[law, turn] = variable
    return np.random.default_rng([0, turn, law])
