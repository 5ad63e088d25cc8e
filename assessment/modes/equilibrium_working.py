"""The equilibrium of a section at failure, force by force, in kN, kN·m and mm."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from assessment.core.wording import tr
from assessment.core.working import given, solved, step
from assessment.mechanics.section.planes import Plane

_INTEGRATED = tr("the parabola-rectangle over the compressed area")


class Equilibrium(NamedTuple):
    """Traced sums. The force is given in both senses, and each moment in the sense of the failure."""

    lines: list[Any]
    """The quantities to show first."""
    compression: Any
    tension: Any
    moment: Any
    lateral: Any


class _Part(NamedTuple):
    pull: Any
    name: str
    down: float
    right: float


def equilibrium(plane: Plane, sense: float, clause: str, *, is_biaxial: bool) -> Equilibrium:
    """`sense` is the sign of M. Each lever z or y runs from the centroid, towards the side in tension."""
    lines = []
    if is_biaxial:
        how = tr("slope of the neutral axis, from which the depths are measured at right angles")
        lines.append(solved("α", math.degrees(min(plane.angle, math.pi - plane.angle)), "°", clause, how))
    x = solved("x~u~", plane.axis, "mm", clause, tr("depth of the neutral axis at that failure"))
    strain = solved("ε~c~", plane.strain, "", clause, tr("strain of the compressed face"))
    push, lever = _concrete(plane, x, sense, clause, is_biaxial=is_biaxial)
    parts = [*_bars(plane, x, strain, clause, is_biaxial=is_biaxial), *_sheets(plane, x, strain, clause)]
    compression, moment = push, push * lever
    lateral = push * given("y~c~", _rounded(-plane.concrete().right))
    for part in parts:
        compression = compression - part.pull
        moment = moment + part.pull * given(f"z~{part.name}~", _rounded(sense * part.down))
        lateral = lateral + part.pull * given(f"y~{part.name}~", _rounded(part.right))
    lines += [x, strain, push, lever, *(part.pull for part in parts)]
    return Equilibrium(
        lines, compression, sum(part.pull for part in parts) - push, moment / 1000, lateral / 1000
    )


def _rounded(length_mm: float) -> float:
    """So that a bar on the axis has a lever of 0, and not of 10⁻¹⁴."""
    return round(length_mm, 6) + 0.0


def _concrete(plane: Plane, x: Any, sense: float, clause: str, *, is_biaxial: bool) -> tuple[Any, Any]:
    """Its compression and its lever: in closed form where the compressed area is one rectangle."""
    sections, found = plane.sections, plane.concrete()
    blocks, curve = sections.blocks, sections.curve
    edges = plane.depth_of(np.hstack([blocks.top, blocks.bottom]), 0.0)
    near, far = edges.min(axis=1), edges.max(axis=1)
    pressed = (near < plane.axis) & (far - near > 1e-6)
    is_rectangle = (near[pressed] < 1e-6).all() and (far[pressed] >= plane.axis).all()
    strengths = np.unique(blocks.strength[pressed])
    if (
        is_biaxial
        or sections.is_round
        or not is_rectangle
        or len(strengths) != 1
        or plane.strain < curve.peak
    ):
        how = tr("its lever about the centroid")
        lever = solved("z~c~", _rounded(-sense * found.down), "mm", clause, how)
        return solved("F~c~", -found.force / 1e3, "kN", clause, _INTEGRATED), lever
    n, ratio = curve.exponent, curve.peak / plane.strain
    fullness = 1 - ratio / (n + 1)
    centre = 1 - (0.5 - ratio**2 / ((n + 1) * (n + 2))) / fullness
    area = given("b", blocks.width[pressed].sum()) * x
    push = step("F~c~", fullness * area * given("f~cd~", strengths[0]) / 1000, "kN", clause)
    centroid = given("d~G~", plane.depth_of(sections.centroid, 0.0))
    return push, step("z~c~", centroid - centre * x, "mm", clause)


def _bars(plane: Plane, x: Any, strain: Any, clause: str, *, is_biaxial: bool) -> Iterator[_Part]:
    """Bars that share a depth and a steel share a line."""
    bars, areas = plane.sections.bars, defaultdict[tuple[float, ...], float](float)
    offsets = bars.offset * is_biaxial
    table = np.hstack([plane.depth_of(bars.depth, offsets), bars.depth, offsets, bars.strength, bars.modulus])
    for row, area in zip(table.round(6).tolist(), bars.area[:, 0].tolist(), strict=True):
        if area > 0:
            areas[tuple(row)] += area
    for number, (key, area) in enumerate(sorted(areas.items(), reverse=True), start=1):
        depth, from_top, offset, strength, modulus = key
        elastic = given("E~s~", modulus) * strain * (given(f"d~{number}~", depth) - x) / x
        limit = given("f~yd~", strength)
        stress = np.minimum(elastic, limit) if depth > plane.axis else np.maximum(elastic, -limit)
        pull = step(f"F~s{number}~", given(f"A~s{number}~", area) * stress / 1000, "kN", clause)
        yield _Part(pull, str(number), from_top - plane.sections.centroid.item(), offset)


def _sheets(plane: Plane, x: Any, strain: Any, clause: str) -> Iterator[_Part]:
    if (sheets := plane.sections.sheets) is None:
        return
    table = np.hstack(
        [sheets.stiffness, sheets.depth, plane.depth_of(sheets.depth, 0.0), sheets.initial_strain]
    )
    for number, (stiffness, from_top, depth, initial) in enumerate(table.tolist(), start=1):
        stretch = strain * (given(f"d~f{number}~", depth) - x) / x - given("ε~0~", initial)
        if stiffness > 0 and stretch.value > 0:
            pull = step(f"F~f{number}~", given("E~f~·A~f~", stiffness) * stretch / 1000, "kN", clause)
            yield _Part(pull, f"f{number}", from_top - plane.sections.centroid.item(), 0.0)
