"""The floors whose imposed load is known in kN/m², and the building with other loads on them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from assessment.building import Building
from assessment.building.actions import Action
from assessment.building.elements import element_ids
from assessment.building.joists import JoistFloor
from assessment.building.model import is_named, member_ids
from assessment.building.slab_supports import SlabSupport
from assessment.building.space import Panel
from assessment.building.space.tables import BY_THE_CODE, Floors
from assessment.building.uses import Use
from assessment.codes.dbse import imposed
from assessment.core.errors import InputError
from assessment.core.text import Text, Words
from assessment.core.wording import formula, listed, phrase
from assessment.demand.flat_slabs import is_of_a_slab
from assessment.demand.space.model import StructureModel
from assessment.evidence.basis import Basis

LEAST_KN_M2 = 1e-4
"""Stands for no load, so that a load test keeps a finite factor."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Floor:
    """One imposed action on a joist floor, a slab's support, or the panels of a level that have one load."""

    action: str
    where: str
    name: Text
    kn_m2: float
    covers: Literal["joists", "punching", "structure"]
    panels: tuple[Panel, ...] = ()

    @property
    def level(self) -> int | None:
        return self.panels[0].level if self.panels else None

    def takes(self, use: Use) -> bool:
        if use.action != self.action or (use.levels is None and use.floors is None):
            return use.action == self.action
        return self.level in (use.levels or ()) if self.panels else is_named(self.where, use.floors or ())


Loads = Mapping[Floor, float]
"""In kN/m². A floor that is left out keeps the file's."""


def floors_of(building: Building) -> list[Floor]:
    entries: Sequence[JoistFloor | SlabSupport] = (*building.joist_floors, *building.slab_supports)
    alone = [
        Floor(
            action=action,
            where=entry.id,
            name=Text.verbatim(entry.id),
            kn_m2=load,
            covers="joists" if isinstance(entry, JoistFloor) else "punching",
        )
        for entry in entries
        for action, load in entry.loads_kn_m2.items()
        if building.actions[action].kind == "imposed" and load >= 0
    ]
    return [*alone, *_levels(building)]


def _levels(building: Building) -> Iterator[Floor]:
    found: dict[tuple[int, str], dict[float, list[Panel]]] = defaultdict(lambda: defaultdict(list))
    if building.structure is None:
        return
    loading = StructureModel.of(building).loading
    for number, panel in enumerate(loading.layout.floors):
        for action, loads in loading.floor_loads_kn_m2.items():
            if (
                building.actions[action].kind == "imposed"
                and action in panel.entry.loads_kn_m2
                and loads[number] >= 0
            ):
                found[panel.level, action][float(loads[number])].append(panel)
    for (level, action), by_load in found.items():
        for load, panels in by_load.items():
            name = phrase("level {level}", level=level)
            if len(by_load) > 1:
                name = formula("{name}, {panels}", name=name, panels=listed((each.id for each in panels), 2))
            yield Floor(
                action=action, where=name.en, name=name, kn_m2=load, covers="structure", panels=tuple(panels)
            )


def is_checked(building: Building, panel: Panel) -> bool:
    """Whether the floor itself is checked, and not only what bears it."""
    return (panel.span in ("x", "y") and panel.entry.joists is not None) or is_of_a_slab(building, panel)


def check_uses(building: Building) -> None:
    """Refuse a use that names no floor."""
    floors = floors_of(building) if building.uses else []
    for number, use in enumerate(building.uses, start=1):
        own = [floor for floor in floors if floor.takes(use)]
        missing: list[Words] = [
            phrase("level {n}", n=n) for n in use.levels or () if all(floor.level != n for floor in own)
        ]
        missing += [
            f"'{each}'" for each in use.floors or () if not any(is_named(f.where, [each]) for f in own)
        ]
        if missing or not own:
            if missing:
                cause = phrase(
                    "{floor} has no load of '{action}' in kN/m2", floor=missing[0], action=use.action
                )
            else:
                cause = phrase("no floor has a load of '{action}' in kN/m2", action=use.action)
            raise InputError(cause, f"uses[{number}]")


def part_of(basis: Basis, floor: Floor) -> Basis:
    """The basis of only as much of the building as that floor's load reaches, with no earthquake."""
    building, update = basis.building, dict[str, Any]()
    update |= {"frames": (), "members": (), "tables": None, "earthquake": None, "pushover": None}
    update |= {
        key: ()
        for key, table in building
        if isinstance(table, tuple) and table and hasattr(table[0], "element_id")
    }
    if floor.panels:
        acting = {name for name, action in building.actions.items() if action.kind != "seismic"}
        update["footings"] = tuple(entry for entry in building.footings if entry.under)
    else:
        key = "joist_floors" if floor.covers == "joists" else "slab_supports"
        entry = next(each for each in getattr(building, key) if each.id == floor.where)
        acting = {*entry.loads_kn_m2, *(load.action for load in getattr(entry, "line_loads", ()))}
        acting |= set(getattr(entry, "forces", ()))
        update |= {key: (entry,), "structure": None, "footings": (), "equilibrium": (), "slab_heads": ()}
        if building.serviceability is not None:
            update["serviceability"] = building.serviceability.model_copy(
                update={"spans": None, "rhythmic_use": {}}
            )
        update["earthquake"] = (
            building.earthquake if any(building.actions[each].kind == "seismic" for each in acting) else None
        )
    update["actions"] = {name: action for name, action in building.actions.items() if name in acting}
    part = _with_own_names(building.model_copy(update=update))
    return replace(
        basis, building=part, loads={name: load for name, load in basis.loads.items() if name in acting}
    )


def _with_own_names(part: Building) -> Building:
    """Without the patterns that name only what the part has left out."""
    ids = [*member_ids(part), *element_ids(part)]

    def kept(patterns: Sequence[str]) -> tuple[str, ...]:
        return tuple(each for each in patterns if any(is_named(name, [each]) for name in ids))

    def narrowed(entries: Sequence[Any], key: str) -> tuple[Any, ...]:
        return tuple(
            each.model_copy(update={key: own}) for each in entries if (own := kept(getattr(each, key)))
        )

    tests = [test for test in part.load_tests if test.status == "survived" and test.action in part.actions]
    return part.model_copy(
        update={
            "zones": {name: own for name, patterns in part.zones.items() if (own := kept(patterns))},
            "corrosion": narrowed(part.corrosion, "members"),
            "load_tests": narrowed(tests, "members"),
            "footings": narrowed(part.footings, "under"),
        }
    )


def with_loads(part: Building, loads: Loads, category: str | None = None) -> Building:
    """`part` is of `part_of`. With a `category`, the loads are of that row of DB-SE-AE Table 3.1."""
    loads = {floor: max(load, LEAST_KN_M2) for floor, load in loads.items()}
    update: dict[str, Any] = {"load_tests": tuple(_same_tests(part, loads))}
    names = {floor.action: floor.action for floor in loads}
    if category is not None:
        # The other floors of a structure keep their use.
        names = {name: f"{name} ({category})" for name in names} if part.structure else names
        used = Action.model_validate({"kind": "imposed", "category": category})
        update["actions"] = part.actions | dict.fromkeys(names.values(), used)
    if part.structure is not None:
        added = (
            imposed.on_beams_and_columns_kn_m2(category) - imposed.LOADS[category].uniform_kn_m2
            if category
            else 0
        )
        entries = _panel_entries(part, {floor: load + added for floor, load in loads.items()}, names)
        update["structure"] = part.structure.model_copy(update={"floors": (*part.structure.floors, *entries)})
    own = {floor.action: load for floor, load in loads.items()}
    update["joist_floors"] = tuple(
        each.model_copy(update={"loads_kn_m2": each.loads_kn_m2 | own}) for each in part.joist_floors
    )
    update["slab_supports"] = tuple(_scaled(each, own) for each in part.slab_supports)
    return part.model_copy(update=update)


def _same_tests(part: Building, loads: Loads) -> Iterator[Any]:
    """A test's factor is on the file's load, and the test must stay the same load, or else a lighter one."""
    is_all_scaled = part.structure is None and not any(each.line_loads for each in part.joist_floors)
    for test in part.load_tests:
        ratios = [
            load / max(floor.kn_m2, LEAST_KN_M2)
            for floor, load in loads.items()
            if floor.action == test.action
        ]
        ratio = max(ratios if ratios and is_all_scaled else [1.0, *ratios])
        yield test.model_copy(update={"load_factor": test.load_factor / ratio})


def _panel_entries(part: Building, loads: Loads, names: Mapping[str, str]) -> Iterator[Floors]:
    changed: dict[str, tuple[Panel, dict[str, Any], dict[str, float]]] = {}
    for floor, load in loads.items():
        for panel in floor.panels:
            first = panel, dict(panel.entry.loads_kn_m2), dict(panel.entry.edge_loads_kn_m)
            _, areas, edges = changed.setdefault(panel.id, first)
            # A balcony whose load was left to the code keeps the load on its edge.
            if (
                areas.pop(floor.action) == BY_THE_CODE
                and panel.is_cantilever
                and str(part.actions[floor.action].category) < "E"
            ):
                edges.setdefault(floor.action, imposed.BALCONY_EDGE_KN_M)
            areas[names[floor.action]] = load
            if floor.action in edges:
                edges[names[floor.action]] = edges.pop(floor.action)
    for panel, areas, edges in changed.values():
        yield Floors.model_construct(
            corners=panel.corners, levels=(panel.level,), loads_kn_m2=areas, edge_loads_kn_m=edges
        )


def _scaled(support: SlabSupport, loads: Mapping[str, float]) -> SlabSupport:
    forces = dict(support.forces)
    for action, load in loads.items():
        ratio = load / support.loads_kn_m2[action]
        forces[action] = forces[action].model_copy(
            update={key: ratio * force for key, force in forces[action]}
        )
    return support.model_copy(update={"forces": forces})
