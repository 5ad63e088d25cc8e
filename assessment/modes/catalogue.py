"""The modes of a precast or prestressed joist whose resistances are those of its maker's catalogue.

A catalogue gives design values. Phase 3 needs a resistance with no safety factor, so it multiplies them by
the usual factor of the material that governs. All the scatter is then in θ_R, which is assumed.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, step
from assessment.demand.effects import Place
from assessment.demand.joists.kinds import CATALOGUE_JOIST
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance, by_name
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_NEGLIGIBLE_NMM = 1.0
"""A hogging moment below this is the rounding error of one that is zero, as on a simple support."""


def _as_it_is(_symbol: str, value: Array) -> Array:
    return value


class _Rated(Resistance):
    """Corrosion takes the same part of the resistance as of the steel."""

    clause = "Catalogue"
    usual_gamma: float

    def __init__(self, stack: Stack, section_of_row: Indices, places: Sequence[Place], _: Evaluation) -> None:
        super().__init__(stack, section_of_row)
        self._rated = np.array([place.element.details for place in places if place.element]).T

    @abstractmethod
    def _terms(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Array, Array]:
        """The effect, the catalogue's resistance, and the part of the steel that is left."""

    def _ratio(
        self, rows: Indices, forces: Array, batch: SectionValues, named: Callable[[str, Array], Any]
    ) -> Any:
        effect, rated, left = self._terms(rows, forces, batch)
        symbol, unit = ("M", "N·mm") if isinstance(self, RatedBending) else ("V", "N")
        resistance = named("A~s~/A~s,0~", np.maximum(left, 0)) * named(f"{symbol}~u~", rated)
        resistance = step(
            f"{symbol}~Rd~", resistance * (self.usual_gamma if batch.gamma is None else 1), unit
        )
        with np.errstate(divide="ignore"):
            return step("u", named(f"|{symbol}~Ed~|", effect) / np.where(effect > 0, resistance, 1.0))

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        return self._ratio(rows, forces, batch, _as_it_is), np.zeros(len(rows), dtype=bool)

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        return self._ratio(rows, forces, batch, given)


def _steel_left(batch: SectionValues, face: str) -> Array:
    departures = batch.departures
    left = 1 + departures.get("bar_area_factor", 0.0) - departures.get(f"{face}_loss", 0.0)
    return np.broadcast_to(left, len(batch))


class RatedBending(_Rated):
    usual_gamma = 1.15

    def _terms(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Array, Array]:
        M = by_name(forces)["M_knm"]
        hogs = M < -_NEGLIGIBLE_NMM
        return (
            np.where(hogs, -M, np.maximum(M, 0)),
            1e6 * np.where(hogs, self._rated[1, rows], self._rated[0, rows]),
            np.where(hogs, _steel_left(batch, "top"), _steel_left(batch, "bottom")),
        )


class RatedShear(_Rated):
    usual_gamma = 1.5

    def _terms(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Array, Array]:
        web = 1 + batch.departures.get("stirrup_area_factor", 0.0)
        left = np.minimum(_steel_left(batch, "bottom"), web)
        return np.abs(by_name(forces)["V_kn"]), 1e3 * self._rated[2, rows], left


# A catalogue does not say how the joist fails, and corroded wires snap.
CATALOGUE_BENDING = FailureMode(
    name="catalogue_bending",
    title=tr("bending by catalogue"),
    resistance=RatedBending,
    forces={"M_knm": 1.0},
    resistance_model="theta_R_catalogue_bending",
    is_brittle=True,
    element=CATALOGUE_JOIST,
    situations=("persistent", "accidental"),
)
CATALOGUE_SHEAR = FailureMode(
    name="catalogue_shear",
    title=tr("shear by catalogue"),
    resistance=RatedShear,
    forces={"V_kn": 1.0},
    resistance_model="theta_R_catalogue_shear",
    is_brittle=True,
    element=CATALOGUE_JOIST,
    situations=("persistent", "accidental"),
)
