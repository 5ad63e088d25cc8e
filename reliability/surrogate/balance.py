"""A system's components on one scale, since one process cannot follow both a steep and a gentle one."""

from collections.abc import Mapping, Sequence

import numpy as np

from reliability.arrays import Values
from reliability.limit_states import CutSets, Margin
from reliability.space import StandardSpace

_MOST_TERMS = 50


class _Balanced(CutSets):
    """Each component is divided by its scatter over the first points evaluated, which keeps its sign."""

    _scales: dict[str, float] | None = None

    def _margins(self, values: Mapping[str, Values]) -> dict[str, Values]:
        margins = super()._margins(values)
        if self._scales is None:
            self._scales = {name: _scatter(np.atleast_1d(g)) for name, g in margins.items()}
        return {name: g / self._scales[name] for name, g in margins.items()}


def balanced(space: StandardSpace) -> StandardSpace:
    """The same failure event. The terms of an expression's outermost `min` count as components."""
    g = space.limit_state
    if isinstance(g, CutSets):
        return space.with_limit_state(_Balanced(g._components, g._cut_sets))
    branches: Sequence[Margin] = g.branches()
    terms = {str(number): term for number, term in enumerate(branches)}
    if not 1 < len(terms) <= _MOST_TERMS:
        return space
    return space.with_limit_state(_Balanced(terms, [[name] for name in terms]))


def _scatter(g: Values) -> float:
    g = g[np.isfinite(g)]
    return float(np.abs(g - np.median(g)).mean() or np.abs(g).max() or 1.0) if g.size else 1.0
