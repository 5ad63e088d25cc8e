"""A column's section as a vertical plane sees it."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum

from assessment.building.bars import Layer
from assessment.building.sections import Section
from assessment.building.space.layout import SpaceMember
from assessment.evidence.changes import AS_DRAWN
from assessment.modes import outline


class Turn(Enum):
    """The value ends the name of a section that is turned so."""

    NONE = ""
    QUARTER = " ↻90°"
    HALF = " ↻180°"


def turn_of(column: SpaceMember, section: Section, direction: Sequence[float]) -> Turn:
    """The turn that brings the column's bottom face nearest to a direction in plan."""
    across, along = (-(axis[0] * direction[0] + axis[1] * direction[1]) for axis in column.axes[1:])
    if section.shape == "circle":
        return Turn.NONE
    return Turn.QUARTER if abs(across) > abs(along) + 1e-9 else Turn.HALF if along < 0 else Turn.NONE


def turned(section: Section, turn: Turn) -> Section:
    """A quarter turn leaves out what works only in the plane of M: CFRP, inclined bars, and a flange."""
    if turn is Turn.NONE or section.shape == "circle":
        return section
    keys = _upside_down(section) if turn is Turn.HALF else _on_its_side(section)
    return section.model_copy(update=keys | {"core": section.core and turned(section.core, turn)})


def _upside_down(section: Section) -> dict[str, object]:
    other = {"top": "bottom", "bottom": "top"}
    flange = section.flange
    return {
        "bars": tuple(
            layer.model_copy(update={"depth_mm": section.h_mm - (layer.depth_mm or 0.0)})
            for layer in section.bars
        ),
        "flange": flange and flange.model_copy(update={"face": other[flange.face]}),
        "laminates": tuple(each.model_copy(update={"face": other[each.face]}) for each in section.laminates),
    }


def _on_its_side(section: Section) -> dict[str, object]:
    """The bars stand where the checks in biaxial bending put them."""
    rows: dict[tuple[float, str], list[tuple[float, bool]]] = defaultdict(list)
    bare = section.model_copy(update={"core": None, "angles": None})
    points = iter(outline.points(bare, AS_DRAWN))
    for layer in section.bars:
        for _ in range(layer.count or outline.POINTS_OF_A_PLAIN_LAYER):
            bar = next(points)
            if abs(bar.offset) < section.b_mm / 2:
                rows[round(section.b_mm / 2 + bar.offset, 6), bar.material].append(
                    (bar.area, bool(layer.count))
                )
    stirrups = section.stirrups
    legs = {"legs": stirrups.lateral_legs, "lateral_legs": stirrups.legs} if stirrups else {}
    return {
        "given_b_mm": section.h_mm,
        "given_h_mm": section.b_mm,
        "bars": tuple(_layer(depth_mm, steel, bars) for (depth_mm, steel), bars in sorted(rows.items())),
        "stirrups": stirrups.model_copy(update=legs) if stirrups and stirrups.lateral_legs else None,
        "flange": None,
        "inclined_bars": (),
        "laminates": (),
    }


def _layer(depth_mm: float, steel: str, bars: Sequence[tuple[float, bool]]) -> Layer:
    """`bars` has each one's area, and whether it is a real bar and not a part of a stated area."""
    if not all(is_real for _, is_real in bars):
        return Layer.model_construct(area_mm2=sum(area for area, _ in bars), depth_mm=depth_mm, steel=steel)
    sizes = Counter(round(math.sqrt(4 * area / math.pi), 1) for area, _ in bars)
    notation = "+".join(f"{count}Ø{size:g}" for size, count in sizes.items())
    return Layer.model_construct(bars=notation, depth_mm=depth_mm, steel=steel)
