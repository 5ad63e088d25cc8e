"""One section by itself: its N–M diagram, its moment at a given N, and its shear."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from assessment.building import Building
from assessment.building.quantities import require_known
from assessment.building.sections import Section
from assessment.codes.shear_rules import SHEAR_RULES, ShearModel
from assessment.core.arrays import Array, Mask
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.demand.effects import Place
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.mechanics.section.model import Sections, poles
from assessment.mechanics.section.states import State, first_yield_state, ultimate_state
from assessment.modes.bending import Bending
from assessment.modes.shear import Shear
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

_ONLY_ROW = np.zeros(1, dtype=np.intp)
_ANY_PLACE = Place(member="", name="section", section="", kind="beam", stations=slice(0))


@dataclass(frozen=True)
class SectionState:
    """A plane of strain in equilibrium with N. Every value is NaN where the section cannot carry that N."""

    M_knm: Array
    curvature_per_m: Array
    """Its size, without a sign."""
    neutral_axis_mm: Array
    """From the compressed face, and no deeper than the section."""


class SectionCapacity:
    """The resistances of a section, without a column's minimum eccentricity or slenderness.

    `strengths` are in MPa by material name, and the documented grades by default. No safety factor is applied
    unless `gamma` gives them. Strengths, changes and forces may be arrays, which are broadcast together.
    `sign` is 1 for bending with the bottom face in tension, and −1 for the top face.

    `section` is a section of `building`, or its name, and `changes` says how it differs from its drawing.
    Forces are in kN and moments in kNm; N is positive in tension.
    """

    def __init__(
        self,
        building: Building,
        section: str | Section,
        *,
        strengths: Mapping[str, ArrayLike] | None = None,
        gamma: Mapping[str, float] | None = None,
        changes: Changes | None = None,
    ) -> None:
        if isinstance(section, str):
            require_known(section, building.sections, tr("section"), "sections")
            section = building.sections[section]
        self._stack = Stack([section], building.materials)
        self._code, self._gamma, self._changes = building.evaluation.code, gamma, changes or AS_DRAWN
        self._strengths = {}
        for name in strengths or {}:
            require_known(name, building.materials, tr("material"), "strengths")
        for name in section.material_names:
            if gamma is not None and name not in gamma:
                raise InputError(
                    tr("missing; give a factor for every material of the section"), f"gamma.{name}"
                )
            strength = (strengths or {}).get(name, building.materials[name].grade_mpa)
            if strength is None:
                raise InputError(
                    tr("has no documented strength, so `strengths` must give one"), f"materials.{name}"
                )
            self._strengths[name] = np.asarray(strength, dtype=float)
            if not (np.isfinite(self._strengths[name]) & (self._strengths[name] > 0)).all():
                raise InputError(tr("must be positive and finite"), f"strengths.{name}")

    @classmethod
    def design(cls, building: Building, section: str | Section) -> Self:
        """With the documented strengths and the materials' partial factors."""
        return cls(building, section, gamma={name: each.gamma for name, each in building.materials.items()})

    def utilisation(
        self, N_kn: ArrayLike = 0.0, M_knm: ArrayLike = 0.0, M_lateral_knm: ArrayLike = 0.0
    ) -> Array:
        """Demand over resistance, along the ray on which the three forces grow together."""
        batch, shape, (N, M, lateral) = self._batch(N_kn, M_knm, M_lateral_knm)
        bending = Bending(self._stack, _ONLY_ROW, [_ANY_PLACE], self._code, minimum_eccentricity=False)
        utilisation, _ = bending.solve(batch.sections, np.stack([N, 0 * N, M, 0 * N, lateral]), batch)
        return utilisation.reshape(shape)[()]

    def moment_knm(self, N_kn: ArrayLike = 0.0, sign: ArrayLike = 1) -> Array:
        """The greatest (`sign` 1) or least (−1) moment at N; NaN beyond the axial limits."""
        return self.ultimate(N_kn, sign).M_knm

    def ultimate(self, N_kn: ArrayLike = 0.0, sign: ArrayLike = 1) -> SectionState:
        """The section at failure under the axial force `N_kn`, bent as `sign` says."""
        batch, shape, (N, side) = self._batch(N_kn, _one_way(sign))
        factor = self._stack.monolithic[0]
        weakest = None
        for sections in self._orientations(batch):
            state = ultimate_state(sections.without_sheets(), 1e3 * N / factor, side)
            if sections.sheets is not None:
                bonded = ultimate_state(sections, 1e3 * N / factor, side)
                state = _either(side * bonded.moment > side * state.moment, bonded, state)
            weakest = (
                state
                if weakest is None
                else _either(side * state.moment < side * weakest.moment, state, weakest)
            )
        assert weakest is not None
        return self._state(weakest, shape)

    def first_yield(self, N_kn: ArrayLike = 0.0, sign: ArrayLike = 1) -> SectionState:
        """Where the first bar yields in tension, or the concrete reaches the strain of its peak stress."""
        batch, shape, (N, side) = self._batch(N_kn, _one_way(sign))
        sections = self._stack.build(batch, self._stack.layers)
        return self._state(first_yield_state(sections, 1e3 * N / self._stack.monolithic[0], side), shape)

    def axial_limits_kn(self) -> tuple[Array, Array]:
        """N in pure compression, which is negative, and in pure tension."""
        batch, shape, _ = self._batch()
        pull, _, push, _ = (
            poles(self._stack.build(batch, self._stack.layers)) * self._stack.monolithic[0] / 1e3
        )
        return push.reshape(shape)[()], pull.reshape(shape)[()]

    def diagram(self, points: int = 60) -> tuple[Array, Array]:
        """N and M around the closed interaction diagram of one set of strengths, `points` a branch."""
        push, pull = self.axial_limits_kn()
        N = push + (pull - push) * (1 - np.cos(np.linspace(0, np.pi, points))) / 2
        N = np.concatenate([N, N[::-1]])
        return N, self.moment_knm(N, np.repeat([1, -1], points))

    def shear_kn(
        self,
        N_kn: ArrayLike = 0.0,
        sign: ArrayLike = 0,
        *,
        lateral: bool = False,
        model: ShearModel | None = None,
    ) -> Array:
        """By the building's shear model unless another is named. With `sign` 0, the weaker face counts."""
        batch, shape, (N, side) = self._batch(N_kn, sign)
        if model is not None:
            require_known(model, SHEAR_RULES, tr("shear model"), "model")
        shear = Shear(self._stack, _ONLY_ROW, [_ANY_PLACE], SHEAR_RULES[model] if model else self._code.shear)
        resistance = shear.resistance(batch.sections, batch, 1e3 * N, 0 * N, side, lateral=lateral)
        return (resistance * self._stack.monolithic[0] / 1e3).reshape(shape)[()]

    def _orientations(self, batch: SectionValues) -> list[Sections]:
        stack = self._stack
        tables = (stack.layers, stack.turned_rings) if stack.is_round else (stack.layers,)
        return [stack.build(batch, table) for table in tables]

    def _state(self, state: State, shape: tuple[int, ...]) -> SectionState:
        values = state.moment * self._stack.monolithic[0] / 1e6, 1e3 * state.curvature, state.neutral_axis
        return SectionState(*(value.reshape(shape)[()] for value in values))

    def _batch(self, *forces: ArrayLike) -> tuple[SectionValues, tuple[int, ...], list[Array]]:
        departures = self._changes.departures()
        shape = np.broadcast_shapes(
            *map(np.shape, (*forces, *self._strengths.values(), *departures.values()))
        )

        def flat(values: Any) -> Array:
            return np.broadcast_to(np.asarray(values, dtype=float), shape).ravel()

        if not all(np.isfinite(force).all() for force in map(np.asarray, forces)):
            raise InputError(tr("a force is not a finite number"))
        batch = SectionValues(
            np.zeros(int(np.prod(shape)), dtype=np.intp),
            {name: flat(strength) for name, strength in self._strengths.items()},
            self._gamma,
            {name: flat(departure) for name, departure in departures.items()},
        )
        return batch, shape, [flat(force) for force in forces]


def _one_way(sign: ArrayLike) -> ArrayLike:
    if not (np.abs(sign) == 1).all():
        raise InputError(tr("must be 1 (the bottom face in tension) or -1"), "sign")
    return sign


def _either(condition: Mask, where_true: State, otherwise: State) -> State:
    pairs = zip(vars(where_true).values(), vars(otherwise).values(), strict=True)
    return State(*(np.where(condition, one, other) for one, other in pairs))
