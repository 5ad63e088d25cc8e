"""A building's `[structure]` as a mechanical model, with the loads of each action."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from assessment.building import Building
from assessment.building.space import SpaceLayout, SpaceStructure
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.space.loading import Loading
from assessment.demand.space.stiffness import gross_frame
from assessment.demand.space.wind import Wind
from assessment.mechanics.space import Loads, MechanismError, Solution, Solver, SpaceFrame

FRAME = "3D"
"""The `frame` of a structure's places and checks."""


@dataclass(frozen=True, eq=False)
class StructureModel:
    building: Building
    """The building whose structure it is."""
    layout: SpaceLayout
    """Its joints, members and floors."""
    squat: Mapping[int, float] = field(default_factory=dict)
    """The columns that are made as stiff as their clear length, with its part of their length."""

    @classmethod
    def of(cls, building: Building) -> Self:
        assert building.structure is not None
        return cls(building, building.structure.layout())

    def __getstate__(self) -> dict[str, Any]:
        """A factorised matrix cannot be sent to another process, which works it out again if it needs it."""
        return {"building": self.building, "layout": self.layout, "squat": self.squat}

    @property
    def tables(self) -> SpaceStructure:
        assert self.building.structure is not None
        return self.building.structure

    @property
    def frame(self) -> SpaceFrame:
        """With the file's stiffness factors, and 1 where it gives none."""
        return self.solver.frame

    @property
    def solver(self) -> Solver:
        return self.solver_with(1.0)

    @cached_property
    def loading(self) -> Loading:
        return Loading(self.building, self.layout, self._gross)

    @cached_property
    def loads(self) -> dict[str, dict[Text, Loads]]:
        """By action and arrangement."""
        loads = {action: self.loading.arranged(action) for action in self.loading.actions}
        return loads | {action: wind.loads() for action, wind in self.winds.items()}

    @cached_property
    def winds(self) -> dict[str, Wind]:
        """Those whose loads are derived from the site."""
        winds = {}
        for name, action in self.building.actions.items():
            if action.kind == "wind" and action.is_derived:
                winds[name] = Wind(action, self.layout, np.array(self.tables.levels_m))
                if name in self.loading.actions:
                    cause = tr("is derived from its zone, and also has loads in the structure; leave one out")
                    raise InputError(cause, f"actions.{name}")
                if not any(face.forces_kn.any() for face in winds[name].faces):
                    raise InputError(
                        tr("no face of the structure stands above the ground"), f"actions.{name}"
                    )
        return winds

    def solve(self, loads: Loads, solver: Solver | None = None) -> Solution:
        try:
            return (solver or self.solver).solve(loads)
        except MechanismError as error:
            raise _refusal(error) from None

    def stiffness_factors(self, default: float = 1.0) -> Array:
        """Of each member. An unusual modulus counts as one, so that it gets round no limit on them."""
        return np.array([each.stiffness_factor or default for each in self.layout.members]) * self._moduli

    def solver_with(self, default: float, *, least: float = 0.0, most: float = np.inf) -> Solver:
        """With `default` where the file gives no stiffness factor, and every factor between the limits."""
        factors = np.clip(self.stiffness_factors(default), least, most) / self._moduli
        if (key := factors.round(12).tobytes()) not in self._solvers:
            on_bars, gross = np.append(factors, np.ones(len(self.layout.links)))[:, None], self._gross
            frame = replace(gross, EI_knm2=gross.EI_knm2 * on_bars, GAs_kn=gross.GAs_kn * on_bars)
            try:
                self._solvers[key] = Solver(frame)
            except MechanismError as error:
                raise _refusal(error) from None
        return self._solvers[key]

    def weights_kn(self, factors: Mapping[str, float]) -> Array:
        """The downward load at each joint under these factors, each action in its heaviest arrangement."""
        none = np.zeros(len(self.layout.joints))
        return np.maximum(
            sum((factors.get(name, 0.0) * own for name, own in self._lumped.items()), none), 0.0
        )

    @cached_property
    def _lumped(self) -> dict[str, Array]:
        lumped = {}
        for action, own in self.loads.items():
            is_patterned = self.building.actions[action].kind == "imposed"
            downwards = -Loads.stack([*own.values()][: 1 if is_patterned else None]).lumped(self._gross)[
                ..., 2
            ]
            lumped[action] = downwards[downwards.sum(axis=1).argmax()]
        return lumped

    @cached_property
    def _gross(self) -> SpaceFrame:
        return gross_frame(self.building, self.layout, self.squat)

    @cached_property
    def _solvers(self) -> dict[bytes, Solver]:
        return {}

    @cached_property
    def _moduli(self) -> Array:
        building, names = self.building, [member.sections[1] for member in self.layout.members]
        moduli = {
            name: building.sections[name].stiffness(building.materials).unusual_modulus for name in set(names)
        }
        return np.array([moduli[name] for name in names])


def _refusal(error: MechanismError) -> InputError:
    return InputError(
        phrase(
            "it is a mechanism: joint {joint} is free to {motion}", joint=error.joint, motion=error.motion
        ),
        "structure",
    )
