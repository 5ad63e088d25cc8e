"""The ways to fail that are probed, each as a direction in standard space.

A share is a coordinate for a β of 1, as −α is. A probe's shares make a vector longer than 1, mostly by a
quarter or more, so that it still fails when the real design point splits β in another way.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.demand.effects import FORCES
from assessment.evidence.corroding import LOSS, MODEL, RATE
from assessment.phases.cases.extremes import axes_of
from assessment.phases.limit_state import LimitState
from reliability.distributions import Lognormal

_N, _V, _M = map(FORCES.index, ("N_kn", "V_kn", "M_knm"))

LEADING_SHARE = 0.95
"""Of what a probe aims at: the actions together, or one property. Nearly all of β, as if nothing helped."""
MODEL_SHARE = 0.8
"""Of θ_R and θ_E together, in every probe. They have 0.77 in the worked example."""
_STRENGTH_SHARE = 0.25
"""Of each strength that is not aimed at. The steel has 0.27 in the worked example."""
_CRUSHING_SHARE = 0.7
"""Of a concrete under compression, which then dominates the resistance: Table C.3 gives such a one 0.8."""
_EVERYDAY_PERMANENT_SHARE, _EVERYDAY_VARIABLE_SHARE = 0.5, 0.25
"""Of the loads while a property is aimed at: a weak section fails under loads that are only somewhat high."""


class Probe(NamedTuple):
    """One way to fail. `trials` adds the shares of θ_R, θ_E and the pushing actions, which vary by row."""

    direction: Array
    """The way in which the actions push the forces; nil if they do not."""
    shares: Array
    """Of the other variables, in the order of u."""


def load_probes(state: LimitState) -> Iterator[Probe]:
    """The actions, together, push one force of a weak section one way: two probes for each force present."""
    for axis in axes_of(state.cases, state.group.failure_mode):
        yield Probe(axis, strength_shares(state, is_crushing=bool(axis[_N] < 0)))


def weak_face_probes(state: LimitState) -> Iterator[Probe]:
    """In shear, the actions raise V and turn the moment towards one face, whose bars may be few.

    The case that only turns the moment may have no shear, and the one with most shear may not turn it.
    """
    mode, is_acting = state.group.failure_mode, state.cases.columns.is_acting
    unit, weights = np.eye(len(is_acting)), mode.side_weights[:, 0]
    if _M in mode.pushed and not weights[_M] and weights[_V] and is_acting[[_V, _M]].all():
        for shear, moment in product((1, -1), repeat=2):
            yield Probe(shear * unit[_V] + moment * unit[_M], strength_shares(state, is_crushing=False))


def strength_shares(state: LimitState, *, is_crushing: bool) -> Array:
    """Those of a probe of the loads."""
    weak = dict.fromkeys(state.knowledge.strengths, -_STRENGTH_SHARE)
    return _vector(state, weak | dict.fromkeys(state.concretes if is_crushing else (), -_CRUSHING_SHARE))


def section_probes(state: LimitState) -> Iterator[Probe]:
    """Under everyday loads, one property of the section goes far into a tail."""
    everyday = (
        dict.fromkeys(state.cases.actions, _EVERYDAY_VARIABLE_SHARE)
        | dict.fromkeys(state.knowledge.loads, _EVERYDAY_PERMANENT_SHARE)
        | dict.fromkeys(state.knowledge.strengths, -_STRENGTH_SHARE)
    )
    for name in state.names:
        for tail in _harmful_tails(state, name):
            yield Probe(
                np.zeros(len(state.cases.columns.table)),
                _vector(state, everyday | {name: tail * LEADING_SHARE}),
            )


def _harmful_tails(state: LimitState, name: str) -> tuple[int, ...]:
    """The tails in which a variable can undo the section by itself: 1 is the upper, and −1 the lower."""
    if name.startswith((LOSS, RATE)):
        return (1,)
    if name.startswith(MODEL):
        return (-1,)
    if name in state.knowledge.geometry.variables:
        # A bar that lies deeper helps one face and harms the other.
        return (1, -1)
    if name in state.knowledge.strengths:
        # An untested steel is a narrow lognormal. Few tests give a Student's tail, which reaches far lower.
        is_wide = name in state.concretes or not isinstance(state.variables[name], Lognormal)
        return (-1,) if is_wide else ()
    return ()


def _vector(state: LimitState, shares: dict[str, float]) -> Array:
    return np.array([shares.get(name, 0.0) for name in state.names])
