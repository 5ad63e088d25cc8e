"""The doubt about floors whose permanent load is less than the concrete that the file gives them."""

from collections.abc import Iterable, Iterator, Mapping

from assessment.building import Building
from assessment.building.materials import Concrete
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand.notes import Notes

_LEAST_SHARE = 0.9
"""Of the concrete's weight, which leaves room for a lower unit weight and for rounding."""

Weighed = tuple[str, float, float]
"""A floor, its permanent load and the weight of its concrete, both in kN/m²."""


def doubt_light_floors(floors: Iterable[Weighed], notes: Notes) -> None:
    """A floor with no permanent load at all has a doubt of its own."""
    light = {name: (load, own) for name, load, own in floors if 0 < load < _LEAST_SHARE * own}
    if not light:
        return
    load, own = min(light.values(), key=lambda pair: pair[0] / pair[1])
    notes.doubts.append(
        Doubt(
            kind="floor-weight",
            situation="persistent",
            finding=phrase(
                "The permanent load of {floors} is less than the weight of the floor's own concrete: "
                "{load:.2f} against {own:.2f} kN/m² at worst.",
                floors=names(light),
                load=load,
                own=own,
            ),
            remedy=tr("Include the floor's own weight in `loads_kn_m2`, because it is not added."),
            figures={name: own / load for name, (load, own) in light.items()},
        )
    )


def weighed_slabs(building: Building) -> Iterator[Weighed]:
    """Each flat floor of the structure, against the lightest slab of its level. Heads are not counted."""
    if building.structure is None or not building.strips:
        return
    layout = building.structure.layout()
    lightest: dict[int, float] = {}
    for member in layout.members:
        if member.id in building.strips:
            slab = building.strips[member.id].strip.slab
            ribs, thickness_mm = slab.ribs, slab.h_mm
            if ribs is not None:
                thickness_mm -= (slab.h_mm - ribs.topping_mm) * (1 - ribs.width_mm / ribs.spacing_mm) ** 2
            own = concrete_weight(building, slab.concrete, thickness_mm)
            lightest[member.level] = min(own, lightest.get(member.level, own))
    for panel in layout.floors:
        if panel.span == "flat" and panel.level in lightest:
            yield panel.id, permanent_load(building, panel.entry.loads_kn_m2), lightest[panel.level]


def concrete_weight(building: Building, concrete: str, thickness_mm: float) -> float:
    material = building.materials[concrete]
    assert isinstance(material, Concrete)
    return material.weight_kn_m3 * thickness_mm / 1e3


def permanent_load(building: Building, loads_kn_m2: Mapping[str, float | str]) -> float:
    return sum(float(load) for name, load in loads_kn_m2.items() if building.actions[name].is_permanent)
