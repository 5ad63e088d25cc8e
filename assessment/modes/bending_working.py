"""The trace of one row in bending. Forces come in N and N·mm, and are shown in kN and kN·m."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.core.arrays import Array
from assessment.core.wording import tr
from assessment.core.working import given, solved, step, steps_of
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.states import ultimate_state
from assessment.modes.bows import ColumnBow
from assessment.modes.table import SectionValues

_SAME_MOMENT = 1e-3
"""A plane of strain is shown only if it gives the resisting moment to within this part of it."""
_LETTERS = {"concrete": ("c", "c"), "cfrp": ("f", "f")}
"""The subscripts of a strength and of its partial factor. Any other material is a steel."""
_ON_THE_RAY = tr("by equilibrium of the section at its limit strains, with the forces in this proportion")
_OFF_CENTRE = tr(
    "N alone, towards the weakest face, at the least eccentricity or at the bow if that is greater"
)


def with_moments(
    forces: Array,
    utilisation: float,
    sections: Sections,
    bows: Sequence[ColumnBow | None],
    clause: str,
    *,
    is_biaxial: bool,
) -> Any:
    """The utilisation under N with its moments. `bows` are traced: in the plane of M, and across it."""
    if not 0 < utilisation < np.inf:
        return solved("u", utilisation, "", clause, _ON_THE_RAY)
    N, _, M, _, M_lateral = forces[:, 0] / utilisation
    acting = [("N", "", N / 1e3, "kN"), ("M", "", M / 1e6, "kN·m"), ("M", ",lat", M_lateral / 1e6, "kN·m")]
    # The utilisation is the same ratio in every force, so it is shown on the last one that is not nil.
    acting = [each for each in acting if abs(each[2]) > 1e-9 * max(abs(other[2]) for other in acting)]
    resisted = [
        solved(f"{letter}~Rd{mark}~", value, unit, clause, _ON_THE_RAY)
        for letter, mark, value, unit in acting
    ]
    totals = [M, M_lateral]
    details = []
    for axis, (bow, mark) in enumerate(zip(bows, ("", ",lat"), strict=True)):
        if bow is not None and N < 0:
            added = step(
                f"e~add{mark}~", bow.eccentricity(1000 * given("|N~Rd~|", -N / 1e3)), "mm", "5.8.8.2(1)"
            )
            total = (
                given(f"|M~Rd{mark}~|", abs(totals[axis]) / 1e6) + given("|N~Rd~|", -N / 1e3) * added / 1000
            )
            details.append(step(f"M~tot{mark}~", total, "kN·m", "5.8.8.2(1)"))
            totals[axis] = np.copysign(1e6 * total.value, totals[axis])
    if not is_biaxial:
        details += _plane_of_strain(sections, N, totals[0], clause)
    letter, mark, value, _ = acting[-1]
    ratio = given(f"{letter}~Ed{mark}~", value * utilisation) / resisted[-1]
    return after([*resisted, *details], step("u", ratio, "", clause))


def off_centre(N: float, utilisation: float, least: Sequence[Any], bows: Sequence[Any], clause: str) -> Any:
    """The utilisation under N alone. `least` and `bows` are traced: in the plane of M, and across it."""
    if not 0 < utilisation < np.inf:
        return solved("u", utilisation, "", clause, _OFF_CENTRE)
    resisted = solved("N~Rd,0~", N / utilisation / 1e3, "kN", clause, _OFF_CENTRE)
    push = 1000 * given("|N~Rd,0~|", -N / utilisation / 1e3)
    eccentricities = [
        own if bow is None else step(f"e{mark}", replace(bow, least=own).eccentricity(push), "mm", clause)
        for own, bow, mark in zip(least, bows, ("", "~lat~"), strict=True)
    ]
    return after([resisted, *eccentricities], step("u", given("N~Ed~", N / 1e3) / resisted, "", clause))


def design_strength(kind: str, material: str, batch: SectionValues) -> Any:
    """A material's strength over its partial factor."""
    letter, factor = _LETTERS.get(kind, ("y", "s"))
    plain = given(f"f~{letter}k~", batch.strengths[material])
    return step(f"f~{letter}d~", plain / given(f"γ~{factor}~", batch.factor(material)), "MPa")


def after(earlier: Sequence[Any], last: Any) -> Any:
    """The quantity `last`, with the lines of others before its own."""
    return replace(last, steps=steps_of(*earlier, last))


def _plane_of_strain(sections: Sections, N: float, M: float, clause: str) -> list[Any]:
    """The neutral axis and the stress of each layer of bars, from which the moment can be checked by hand."""
    sign = np.copysign(1.0, M)
    state = ultimate_state(sections, np.array([N]), np.array([sign]))
    axis, curvature, height = state.neutral_axis.item(), state.curvature.item(), sections.height.item()
    if not (0 < axis < height and abs(state.moment.item() - M) <= _SAME_MOMENT * abs(M)):
        return []
    x = solved("x", axis, "mm", clause, tr("depth of the neutral axis at that failure"))
    strain = solved("ε~c~", curvature * axis, "", clause, tr("strain of the compressed face"))
    lines, bars = [x, strain], sections.bars
    layers = [] if sections.is_round else np.flatnonzero(bars.area[:, 0] > 0).tolist()
    for number, layer in enumerate(layers, start=1):
        depth = bars.depth[layer, 0] if sign > 0 else height - bars.depth[layer, 0]
        elastic = given("E~s~", bars.modulus[layer, 0]) * strain * (given(f"d~{number}~", depth) - x) / x
        strength = given("f~yd~", bars.strength[layer, 0])
        pull = given(f"A~s{number}~", bars.area[layer, 0]) * np.clip(elastic, -strength, strength) / 1000
        lines.append(step(f"F~s{number}~", pull, "kN", clause))
    return lines
