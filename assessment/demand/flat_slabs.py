"""The column and middle strips of a flat or waffle slab, and the ribs that leave its heads, as elements.

EN 1992-1-1:2004 Table I.1 lets the column strip take 60 to 80% of a hogging moment and 50 to 70% of a sagging
one. Some such share is resisted exactly when the whole width resists the moment, and each strip the least
that it may be given. The beam itself is the check of the whole width, and these elements are the rest.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from assessment.building import Building
from assessment.building.equivalent_frames import LATERAL_STIFFNESS
from assessment.building.space import Panel
from assessment.building.strips import Part, Strip
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import formula, names, phrase, tr
from assessment.demand.effects import Demand
from assessment.demand.element import Element, ElementKind
from assessment.demand.loaded_elements import LoadedElement
from assessment.demand.nodes import Arm, MemberForces, Node, nodes
from assessment.demand.notes import Notes

_PARTS: dict[Part, Text] = {"column": tr("column strip"), "middle": tr("middle strip")}
_ENDS = {"start": tr("start"), "span": tr("span"), "end": tr("end")}
STRIP = ElementKind(
    name="strip",
    title=tr("slab strip"),
    plural=tr("slab strips"),
    remedy=tr("bonded CFRP, or a reinforced topping"),
    places={
        f"{part} strip {end}": formula("{part}, {end}", part=words, end=at)
        for part, words in _PARTS.items()
        for end, at in _ENDS.items()
    },
    member_modes=("bending",),
)
RIBS = ElementKind(
    name="ribs",
    title=tr("set of ribs at a head"),
    plural=tr("sets of ribs at a head"),
    remedy=tr("filling the voids next to the head"),
    places={
        f"ribs {end}": formula("{part}, {end}", part=tr("ribs"), end=_ENDS[end]) for end in ("start", "end")
    },
    member_modes=("bending", "shear"),
)
LEAST_SHARES: dict[tuple[Part, bool], float] = {
    ("column", True): 0.6,
    ("middle", True): 0.2,
    ("column", False): 0.5,
    ("middle", False): 0.3,
}
"""Of each strip, at a support (True) and in the span. Unverified."""


def is_of_a_slab(building: Building, panel: Panel) -> bool:
    """Whether that floor of the structure is a flat slab with strips of `[slabs]` along some side."""
    return bool(strips_along(building, panel))


def strips_along(building: Building, panel: Panel) -> list[str]:
    """The ids of the strips on the sides of a flat slab's panel, through which it is checked."""
    if building.structure is None or not building.strips or panel.span != "flat":
        return []
    layout = building.structure.layout()
    strips = (each for each in layout.members if each.level == panel.level and each.id in building.strips)
    return [
        each.id
        for each in strips
        if {layout.joints[each.start].point, layout.joints[each.end].point} <= {*panel.corners}
    ]


def _is_horizontal(building: Building, action: str) -> bool:
    """Its moments come from the columns, and stay in the column strip."""
    return building.actions[action].kind in ("wind", "seismic")


def strip_elements(building: Building, demand: Demand, notes: Notes) -> Iterator[LoadedElement]:
    _remark([each.strip for each in building.strips.values()], notes)
    for place in demand.places:
        if (beam := building.strips.get(place.member)) is None or ("middle", True) not in beam.strip.sections:
            continue
        strip, at_support = beam.strip, beam.at_support[list(_ENDS).index(place.name)]
        stations = place.stations_with_shift
        for part in _PARTS:
            shares = {
                action: float(part == "column")
                if _is_horizontal(building, action)
                else LEAST_SHARES[part, at_support]
                for action in demand.effects
            }
            yield LoadedElement(
                id=place.member,
                place=f"{part} strip {place.name}",
                element=Element(kind=STRIP, section=strip.sections[part, at_support], hosts=(place.member,)),
                forces={
                    name: {"M_knm": share * demand.effects[name][:, 2, stations]}
                    for name, share in shares.items()
                },
                section=strip.name,
                frame=place.frame,
                x_m=demand.x_m[stations].tolist(),
            )


def rib_elements(building: Building, demand: Demand, notes: Notes) -> Iterator[LoadedElement]:
    """One for each side of a head on which a strip goes on past it."""
    by_frame: dict[str, list[tuple[Node, Arm, float]]] = defaultdict(list)
    for node in nodes(demand) if building.strips else ():
        for arm in node.beams if node.below or node.is_support else ():
            ribs = building.strips[arm.member].strip.slab.ribs if arm.member in building.strips else None
            if ribs is not None and arm.length_m > (reach_m := ribs.head_mm / 2e3):
                by_frame[node.frame].append((node, arm, reach_m))
    member_forces = MemberForces(demand)
    for frame, sides in by_frame.items():
        points = [(arm.member, arm.x_m(at)) for _, arm, reach_m in sides for at in (0.0, reach_m)]
        effects = member_forces.at(frame, points)
        for number, (_, arm, reach_m) in enumerate(sides):
            strip, forces = building.strips[arm.member].strip, {}
            for action, each in effects.items():
                on_axis, at_edge = each[:, :, 2 * number], each[:, :, 2 * number + 1]
                V, M = _in_a_rib(strip, on_axis, at_edge, is_horizontal=_is_horizontal(building, action))
                forces[action] = {"V_kn": V[:, None], "M_knm": M[:, None]}
            yield LoadedElement(
                id=arm.member,
                place="ribs start" if arm.side > 0 else "ribs end",
                element=Element(kind=RIBS, section=strip.rib, hosts=(arm.member,)),
                forces=forces,
                section=strip.name,
                frame=frame,
                x_m=[arm.x_m(reach_m)],
            )


def _in_a_rib(strip: Strip, on_axis: Array, at_edge: Array, *, is_horizontal: bool) -> tuple[Array, Array]:
    """V and M in one rib, from the strip's forces on the column's axis and at the head's edge.

    The load outside the head enters it through the ribs on its sides. The frames of both directions each
    carry the whole load, so a side takes half of what its own strip brings, less the load on the head.
    """
    assert strip.slab.ribs is not None
    spacing, on_head = strip.slab.ribs.spacing_mm, strip.head_width / strip.width
    V = at_edge[:, 1] if is_horizontal else (on_axis[:, 1] - on_head * (on_axis[:, 1] - at_edge[:, 1])) / 2
    share = 1.0 if is_horizontal else LEAST_SHARES["column", True]
    return V * spacing / strip.head_width, share * at_edge[:, 2] * spacing / strip.column_width


def _remark(strips: Sequence[Strip], notes: Notes) -> None:
    if not strips:
        return
    slabs = names(strip.name for strip in strips)
    notes.assumptions.append(
        phrase(
            "{slabs}: each equivalent frame carries the whole load of its width. The column strip takes 60 "
            "to 80% of the moment at a support and 50 to 70% in a span, as best suits the bars (EN 1992-1-1 "
            "Table I.1, not verified against the official text), and all that of horizontal loads.",
            slabs=slabs,
        )
    )
    if any(strip.stiffness_share < 1 for strip in strips):
        notes.assumptions.append(
            phrase(
                "Since horizontal loads act, the slabs' strips have {share:.0%} of their stiffness under "
                "every load (EN 1992-1-1 I.1.2, not verified against the official text).",
                share=LATERAL_STIFFNESS,
            )
        )
    notes.not_checked.append(
        tr(
            "In flat and waffle slabs: bending around openings, a concentrated load between the columns, the "
            "topping, and the deflection at the middle of a panel."
        )
    )
