"""Deflection from curvature, with cracking, creep and shrinkage (DB-SE 4.3.3.1, EN 1992-1-1 7.4.3).

The moments are those of the linear analysis. A section that the characteristic combination has cracked
stays cracked under the lighter ones.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from assessment.analyses.serviceability.results import ServiceCheck
from assessment.analyses.serviceability.sections import Property
from assessment.analyses.serviceability.service import Factors, Service, State, found, superposed
from assessment.analyses.serviceability.spans import CELLS, Spans
from assessment.codes.en1992.deflection import SINGLE_LOADING, SUSTAINED_LOADING, between_states, zeta
from assessment.core.arrays import Array, Indices

CRITERIA = ("integrity", "comfort", "appearance")
# Below this, a span's deflection the other way is not worth a search.
_NEGLIGIBLE_UTILISATION = 0.05


@cache
def _influence(is_cantilever: bool) -> Array:
    """(cells, points): the drop of each point of a span of unit length for a unit curvature in each cell."""
    cell = (np.arange(CELLS)[:, None] + 0.5) / CELLS
    if is_cantilever:
        return -(1 - cell) / CELLS
    point = np.arange(1, CELLS) / CELLS
    return np.minimum(cell, point) * (1 - np.maximum(cell, point)) / CELLS


class _Loaded(NamedTuple):
    """Some rows under one combination. The arrays are (rows, cells)."""

    factors: Factors
    M: Array
    column: Indices
    """Of the table of the sections."""
    cracked: Array
    """ζ of eq. 7.19."""


class Deflections:
    """Row n is span n moving down, and row n + spans is the same span moving up.

    In each row a variable action has the arrangement that moves the span most, or is absent if none does.
    """

    def __init__(self, spans: Spans, table: Array, service: Service) -> None:
        self.spans, self.table, self.influence = spans, table, _influence(spans.is_cantilever)
        count = len(spans.names)
        self.span, self.sense = np.tile(np.arange(count), 2), np.repeat([1.0, -1.0], count)
        self.lengths_m = spans.lengths_m[self.span]
        # DB-SE 4.3.3.1.4: the span of a cantilever is twice its length.
        reference_m = self.lengths_m * (2 if spans.is_cantilever else 1)
        self.limits_m = {criterion: reference_m / service.limits[criterion] for criterion in CRITERIA}
        self.actions = (*service.permanent, *service.psi)
        self.moments = np.zeros((2 * count, len(self.actions), CELLS))
        self.sagging_columns = 2 * spans.sections[self.span]
        self.root_drops: dict[str, Array] = {}
        self.is_present: dict[str, Array] = {}
        flexibility = table[Property.SHORT_UNCRACKED, 2 * spans.sections]
        middle = self.influence[:, self.influence.shape[1] // 2]
        for number, name in enumerate(self.actions):
            moments = spans.moments.get(name, np.zeros((1, count, CELLS)))
            roots = spans.root_drops.get(name, np.zeros(moments.shape[:2]))
            drops = ((moments * flexibility) @ middle * spans.lengths_m**2 + roots)[:, self.span] * self.sense
            worst = drops.argmax(axis=0)
            present = self.is_present[name] = (drops.max(axis=0) > 1e-12) | (name in service.permanent)
            self.moments[:, number] = moments[worst, self.span] * present[:, None]
            self.root_drops[name] = (roots[worst, self.span] * present)[:, None]

    def utilisation(self, criterion: str, state: State, rows: Indices) -> Array:
        moments, sagging = self.moments.take(rows, axis=0), self.sagging_columns.take(rows, axis=0)

        def moment(factors: Factors) -> Array:
            weights = np.zeros((len(rows), 1, len(self.actions)))
            for number, name in enumerate(self.actions):
                weights[:, 0, number] = factors.get(name, 0.0)
            return (weights @ moments)[:, 0]

        greatest = moment(state.peak)

        def under(factors: Factors, *, is_first: bool = False) -> _Loaded:
            M = greatest if factors is state.peak else moment(factors)
            column = sagging + (M < 0)
            cracked = zeta(
                M=M if is_first or M is greatest else np.where(greatest * M > M * M, greatest, M),
                M_cr=self.table[Property.CRACKING_MOMENT].take(column) * np.reshape(state.cracking, (-1, 1)),
                beta=SINGLE_LOADING if is_first else SUSTAINED_LOADING,
            )
            return _Loaded(factors, M, column, cracked)

        if criterion == "comfort":
            bent = self._bent(rows, under(state.peak)) - self._bent(rows, under(state.permanent))
        else:
            lasting = under(state.lasting)
            bent = self._bent(rows, lasting, is_long=True)
            if criterion == "integrity":
                bent += self._bent(rows, under(state.peak))
                bent -= self._bent(rows, lasting)
                bent -= self._bent(rows, under(state.early, is_first=True))
        scale = self.sense[rows] * self.lengths_m[rows] ** 2 / self.limits_m[criterion][rows]
        return np.asarray(((self.influence.T @ bent.mT) * scale).max(axis=(0, 1)))

    def _bent(self, rows: Indices, loaded: _Loaded, *, is_long: bool = False) -> Array:
        """The curvatures, (ways of finding them, rows, cells), in 1/m. The worse way counts."""
        factors, M, column, cracked = loaded

        def mean(uncracked: Property) -> Array:
            whole, broken = self.table[uncracked : uncracked + 2].take(column, axis=1)
            return between_states(whole, broken, cracked)

        flexibility = mean(Property.LONG_UNCRACKED if is_long else Property.SHORT_UNCRACKED)
        curvature = M * flexibility
        if is_long:
            curvature += mean(Property.SHRINKAGE_UNCRACKED)
        if self.spans.elastic_EI_knm2 is None:
            # Cracks over the supports would seem to lift the span, when in truth they shed moment into it.
            # So it is also bent with the one flexibility that does the same work.
            uniform = np.vecdot(M, curvature) / np.maximum(np.vecdot(M, M), 1e-12)
            return np.array([curvature, M * uniform[:, None]])
        # What holds the root is taken to soften as much as the cantilever does, where that is worse.
        softening = flexibility[:, 0] * self.spans.elastic_EI_knm2[self.span[rows], 0]
        root = superposed(self.root_drops, factors, rows)[:, 0]
        root *= np.where(root * self.sense[rows] > 0, np.maximum(softening, 1), 1)
        # The first cell takes the curvature that lowers the tip as much as the root's rotation does.
        curvature[:, 0] += root / (self.influence[0, 0] * self.lengths_m[rows] ** 2)
        return curvature[None]


def deflection_checks(spans: Spans, table: Array, service: Service) -> Iterator[ServiceCheck]:
    deflections, count = Deflections(spans, table, service), len(spans.names)
    states, rows = [service.state(leader) for leader in service.leaders], np.arange(2 * count)
    for criterion in CRITERIA:
        values = np.array([deflections.utilisation(criterion, state, rows) for state in states])
        by_span = values.reshape(-1, count)
        leaders, senses = np.divmod(by_span.argmax(axis=0), 2)
        worst = senses * count + np.arange(count)
        betas = _betas(deflections, service, values.max(axis=0), worst) if criterion == "integrity" else None
        for span, (leader, row) in enumerate(zip(leaders.tolist(), worst.tolist(), strict=True)):
            factors = states[leader].lasting if criterion == "appearance" else states[leader].peak
            limit_mm = 1e3 * float(deflections.limits_m[criterion][row])
            yield ServiceCheck(
                criterion=criterion,
                member=spans.names[span],
                value=max(float(values[leader, row]), 0.0) * limit_mm,
                limit=limit_mm,
                combination={
                    name: float(factors[name])
                    for name in service.psi
                    if factors[name] and deflections.is_present[name][row]
                },
                beta=None if betas is None else found(betas[span]),
                beta_required=None if betas is None else service.beta_required,
            )


def _betas(deflections: Deflections, service: Service, utilisations: Array, worst: Indices) -> Array:
    """Damage to partitions cannot be undone, so it is also judged by β: the lesser of a span's two ways."""
    rows = np.union1d(worst, np.flatnonzero(utilisations > _NEGLIGIBLE_UTILISATION))
    betas = np.full(len(utilisations), np.inf)
    betas[rows] = service.betas(
        lambda state, chosen: deflections.utilisation("integrity", state, rows[chosen]), len(rows)
    )
    return betas.reshape(2, -1).min(axis=0)
