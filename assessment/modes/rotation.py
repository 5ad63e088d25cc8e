"""The mode `rotation`: whether a plastic hinge can turn as far as redistribution asks (CE Anejo 19 5.5, 5.6).

A hinge does not turn until it yields, so its rotation is not in proportion to the loads. The check is
therefore made on the elastic moment, which is: it resists the elastic moment at which the hinge would be
spent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.codes.en1992.redistribution import (
    HINGE_LENGTH,
    LEAST_DELTA,
    MEAN_HINGE_STRAIN,
    ULTIMATE_STRAIN,
    least_delta,
    plastic_rotation,
)
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, solved, step
from assessment.demand.effects import Place
from assessment.demand.element import ElementKind
from assessment.mechanics.section.yielding import Yielding, yielding
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues

Rule = Literal["5.5", "5.6.2", "5.6.3"]

HINGE = ElementKind(
    name="hinge",
    title=tr("plastic hinge"),
    plural=tr("plastic hinges"),
    remedy=tr("more bars or a deeper section at the hinge"),
)


@dataclass(frozen=True, kw_only=True)
class HingeTerms:
    """What the design values fix of one hinge. It is the `details` of its element."""

    rule: Rule
    ductility_class: str
    sense: int
    """1 where it sags."""
    length: float
    """Its part of the length of a whole hinge: a half at the end of a member."""
    shear_factor: float
    """k_λ."""
    stiffness_knm: float
    """The moment that a radian of its rotation takes from it, in the cracked structure."""
    demand_ratio: float
    """The moment that it would have if the other hinges turned and it did not, over the elastic moment."""
    strength_ratio: float = 1.0
    """The first-order moment that it resists over that of its section. It is below 1 in a slender column."""

    def numbers(self) -> dict[str, float]:
        """The arguments of `rotation_capacity` and `resisted_moment`, in N and mm."""
        is_checked = self.rule == "5.6.3"
        return {
            # Where the code asks for no check of rotation, the strains must still be within their limits.
            "eps_su": (MEAN_HINGE_STRAIN if is_checked else ULTIMATE_STRAIN)[self.ductility_class],
            "length": HINGE_LENGTH * self.length * (self.shear_factor if is_checked else 1.0),
            "least": LEAST_DELTA[self.ductility_class] if self.rule == "5.5" else 0.0,
            "k": 1e6 * self.stiffness_knm,
            "demand_ratio": self.demand_ratio,
            "strength_ratio": self.strength_ratio,
        }


def rotation_capacity(state: Yielding, terms: dict[str, Any], eps_cu2: float) -> Array:
    """In radians."""
    length, eps_su = terms["length"] * state.height, terms["eps_su"]
    return plastic_rotation(
        xu=state.xu, d=state.d, length=length, eps_cu2=eps_cu2, eps_su=eps_su, eps_y=state.eps_y
    )


def resisted_moment(state: Yielding, terms: dict[str, Any], eps_cu2: float) -> Array:
    """The elastic moment, in N·mm, at which the hinge is spent."""
    yields_at = terms["strength_ratio"] * np.maximum(state.moment, 0)
    spent = (yields_at + terms["k"] * rotation_capacity(state, terms, eps_cu2)) / terms["demand_ratio"]
    if not np.any(terms["least"] > 0):
        return spent
    delta = least_delta(xu=state.xu, d=np.maximum(state.d, 1e-6), eps_cu2=eps_cu2, least=terms["least"])
    return np.where(terms["least"] > 0, np.minimum(spent, yields_at / delta), spent)


class Rotation(Resistance):
    def __init__(
        self, stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation
    ) -> None:
        super().__init__(stack, section_of_row)
        self._hinges: list[HingeTerms] = [place.element.details for place in places if place.element]
        numbers = [hinge.numbers() for hinge in self._hinges]
        self._terms = {key: np.array([each[key] for each in numbers]) for key in numbers[0]}
        self._sense = np.array([float(hinge.sense) for hinge in self._hinges])
        self._code = terms.code
        self.clause = terms.code.cite("5.6.3")

    def clauses(self, rows: Indices) -> list[str]:
        return [self._code.cite(self._hinges[row].rule) for row in rows.tolist()]

    def _state(self, rows: Indices, N: Array, batch: SectionValues) -> Yielding:
        return yielding(self._stack.build(batch, self._stack.layers), N, self._sense[rows])

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        terms = {key: values[rows] for key, values in self._terms.items()}
        resisted = resisted_moment(self._state(rows, forces[0], batch), terms, self._stack.curve.ultimate)
        with np.errstate(divide="ignore"):
            return np.abs(forces[2]) / np.where(forces[2] == 0, 1, resisted), np.ones(len(rows), dtype=bool)

    def _cite(self, article: str) -> str:
        return self._code.cite(article)

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        found, how = self._state(rows, forces[0], batch), tr("by equilibrium of the section under N")
        state = Yielding(
            moment=solved("M~Rd~", found.moment / 1e6, "kN·m", "6.1", how),
            xu=solved("x~u~", found.xu, "mm", "6.1", how),
            d=given("d", found.d),
            area=found.area,
            eps_y=given("ε~y~", found.eps_y),
            height=given("h", found.height),
        )
        terms = self._hinges[rows.item()].numbers()
        terms |= {"eps_su": given("ε~su~", terms["eps_su"]), "k": given("K", terms["k"] / 1e6)}
        resisted = step("M~el,Rd~", resisted_moment(state, terms, self._stack.curve.ultimate), "kN·m")
        return step("u", given("|M~Ed~|", np.abs(forces[2]) / 1e6) / resisted)


ROTATION = FailureMode(
    name="rotation",
    title=tr("hinge rotation"),
    resistance=Rotation,
    forces={"M_knm": 1.0, "N_kn": 0.0},
    held=("N_kn",),
    resistance_model="theta_R_rotation",
    is_brittle=False,
    remedies=dict.fromkeys(("beam", "column"), HINGE.remedy),
    element=HINGE,
)
