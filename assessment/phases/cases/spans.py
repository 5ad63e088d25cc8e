"""The single spans of an action as a few columns, each of which is loaded or not.

Of many spans, those that matter most at a station keep a column each. The others are gathered by the signs of
their forces, which leaves the extremes of N, V and each moment exact.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.core.text import Text, Words
from assessment.core.wording import names, phrase, tr
from assessment.demand.effects import FORCES
from assessment.demand.single_spans import Alone, adds_up, rows_alone

_OWN_COLUMNS = 24
_SIGNED = [FORCES.index(name) for name in ("N_kn", "V_kn", "M_knm", "M_lateral_knm")]
"""The same at any stations, so that a case means the same in every batch."""
_SPANS_NAMED = 6


@dataclass(frozen=True)
class Spans:
    labels: tuple[Words, ...]
    effects: Array
    """(columns, forces, stations)."""
    column_of: Indices
    """(spans, stations)."""
    is_enveloped: Mask
    """At each station. The columns are nil at the others."""

    @classmethod
    def of(cls, effects: Array, arrangements: Sequence[Text], stations: Indices) -> "Spans":
        """`effects` are an action's, at all the stations."""
        rows, own = rows_alone(arrangements), effects[..., stations]
        is_enveloped = np.asarray(adds_up(own, rows).all(axis=0))
        parts = np.where(is_enveloped, own[rows], 0.0)
        labels = tuple(name.span for name in arrangements if isinstance(name, Alone))
        count = _OWN_COLUMNS + 2 ** len(_SIGNED)
        if len(rows) <= count:
            return cls(labels, parts, np.tile(np.arange(len(rows))[:, None], len(stations)), is_enveloped)
        sizes = np.abs(parts[:, _SIGNED])
        weights = (sizes / np.maximum(sizes.sum(axis=0), 1e-9)).max(axis=1)
        rank = np.argsort(np.argsort(-weights, axis=0, kind="stable"), axis=0)
        signs = np.einsum("pfs,f->ps", parts[:, _SIGNED] > 0, 2 ** np.arange(len(_SIGNED)))
        column_of = np.where(rank < _OWN_COLUMNS, rank, _OWN_COLUMNS + signs)
        gathered = [np.einsum("pfs,ps->fs", parts, column_of == column) for column in range(count)]
        return cls(labels, np.array(gathered), column_of, is_enveloped)

    def described(self, station: int, is_loaded: Mask) -> Text:
        """`station` is a position among these stations, and `is_loaded` has a flag for each column."""
        acts = self.effects[:, :, station].any(axis=1) & is_loaded
        loaded = [
            label
            for label, column in zip(self.labels, self.column_of[:, station], strict=True)
            if acts[column]
        ]
        return phrase("on {spans}", spans=names(loaded, _SPANS_NAMED)) if loaded else tr("on no span")
