"""The mode `joint`: the shear in a beam-column joint, in an earthquake (ASCE 41-17 10.4.2.3.2).

That standard takes the lower-bound strength with no safety factor. Its value is therefore the design one at
the usual γ_c, and another γ_c changes the concrete's strength in proportion.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.building.sections import Section
from assessment.codes.asce41 import joints as code
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, step
from assessment.demand.effects import Place
from assessment.demand.joints import JOINT, Panel
from assessment.evidence.changes import Changes
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance, by_name
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues, Table

_USUAL_GAMMA_C = 1.5


class JointShear(Resistance):
    clause = "ASCE 41-17 10.4.2.3.2"
    not_checked = (tr("The anchorage of the beams' bars in the joints."),)

    def __init__(
        self, stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation
    ) -> None:
        super().__init__(stack, section_of_row)
        panels: list[Panel] = [place.element.details for place in places if place.element]
        self._panels = np.array([_numbers(panel) for panel in panels]).T
        self._areas = np.array(
            [
                [
                    [sum(area for own, area in bars if own == steel) for bars in panel.stretched or ((), ())]
                    for panel in panels
                ]
                for steel in stack.steels
            ]
        ).reshape(len(stack.steels), len(panels), 2)
        self._ties = Table(stack.sections, _share_of_ties)

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        with np.errstate(divide="ignore", invalid="ignore"):
            utilisation = self._ratio(rows, forces, batch, lambda _, value: value)
        return np.where(by_name(forces)["V_kn"] == 0, 0.0, utilisation), np.zeros(len(rows), dtype=bool)

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        return self._ratio(rows, forces, batch, given)

    def _cite(self, article: str) -> str:
        return f"ASCE 41-17 {article}"

    def _ratio(
        self, rows: Indices, forces: Array, batch: SectionValues, named: Callable[[str, Any], Any]
    ) -> Array:
        is_turned, beam_width, eccentricity, untied, tied, relief, is_unbounded = self._panels[:, rows]
        elastic, stack = by_name(forces)["V_kn"], self._stack
        # The bars are as drawn and take no factor, since stronger ones load the joint more.
        areas = self._areas[:, rows, (elastic < 0).astype(np.intp)]
        pull = sum(
            (area * batch.strengths[name] for area, name in zip(areas, stack.steels, strict=True)),
            0 * elastic,
        )
        bound = named("ΣA~s~·f~y~", np.where((is_unbounded > 0) | (pull == 0), np.inf, pull))
        delivered = step("V~j,y~", code.PROBABLE_STRESS * bound * (1 - named("z/H", relief)), "N")
        demand = step("V~j,Ed~", np.minimum(named("|V~j,el~|", np.abs(elastic)), delivered), "N")

        _, width, depth, _ = stack.sizes.draw(batch)[:, 0] * (math.sqrt(math.pi) / 2 if stack.is_round else 1)
        bc, hc = (
            named("b~c~", np.where(is_turned, depth, width)),
            named("h~c~", np.where(is_turned, width, depth)),
        )
        area = code.effective_area(bc, hc, named("b~b~", beam_width), named("e", eccentricity))
        fc = np.min([batch.design(name) for name in (stack.concrete, stack.core_concrete) if name], axis=0)
        # Ties that corrode lose that share of what they add.
        gamma = untied + (tied - untied) * np.clip(self._ties.draw(batch)[0, 0], 0, 1)
        strength = code.shear_strength_n(
            named("γ", gamma),
            named("f~c~", fc * (1.0 if batch.gamma is None else _USUAL_GAMMA_C)),
            step("A~j~", area, "mm²", "10.4.2.3.2"),
        )
        return step("u", demand / step("V~J~", strength, "N", "eq. 10-4, Table 10-12"))


def _share_of_ties(section: Section, changes: Changes) -> list[tuple[float]]:
    return [(changes.stirrup_area_factor,)]


def _numbers(panel: Panel) -> tuple[float, ...]:
    untied, tied = (
        float(code.gamma(panel.kind, conforming=each, transverse_beams=panel.has_transverse_beams))
        for each in (False, panel.has_ties)
    )
    return (
        panel.is_turned,
        panel.beam_width,
        panel.eccentricity,
        untied,
        tied,
        min(panel.relief, 0.5),
        panel.stretched is None,
    )


JOINT_SHEAR = FailureMode(
    name="joint",
    title=tr("joint shear"),
    resistance=JointShear,
    forces={"V_kn": 1.0},
    is_capped=True,
    resistance_model="theta_R_joint",
    is_brittle=True,
    element=JOINT,
    situations=("seismic",),
    is_in_pushover=True,
)
