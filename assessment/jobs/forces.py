"""The forces of a building's own analysis, load case by load case, without assessing it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from assessment.building import Building, Source, as_building
from assessment.building.layout import FrameMember
from assessment.building.space import SpaceMember
from assessment.core.arrays import Array, Indices
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError
from assessment.core.outcome import Noted
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand import Demand, Place, action_effects
from assessment.demand.effects import FORCES, SolvedFrame
from assessment.demand.space.balance import Balance, balances
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space_earthquake.action import SpaceEarthquake
from assessment.demand.space_earthquake.shaking import Shaking
from assessment.files.toml import FORMAT
from assessment.mechanics.macaulay import POINT, LoadCases

REACTIONS = ("Fx_kn", "Fy_kn", "Fz_kn", "Mx_knm", "My_knm", "Mz_knm")
_DECIMALS = 6
_JUST_BEYOND_M = 1e-7
_FIRST_ORDER = tr(
    "These forces are characteristic values of the first order, on centre lines, with no imperfection and no "
    "reduction of the imposed loads. An assessment adds what the other notes describe."
)


class LoadCase(NamedTuple):
    name: str
    action: str
    arrangement: Text | None = None
    """Which of the action's alternatives it is, where several are given."""
    direction: str | None = None
    """Of an earthquake's component, whose forces are magnitudes."""


class Block(NamedTuple):
    """One load case on one model."""

    case: LoadCase
    members: Sequence[str]
    x_m: Array
    forces: Array
    """(FORCES, rows)."""
    supports: Sequence[str]
    reactions: Array
    """(supports, REACTIONS)."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Forces(Noted):
    building: Building
    blocks: tuple[Block, ...]
    members: tuple[tuple[SpaceMember | FrameMember, Place], ...]
    """Each with one of its places, which has its buckling lengths."""
    balances: tuple[Balance, ...]
    doubts: tuple[Doubt, ...]
    earthquake: Mapping[str, Any] = field(default_factory=dict)
    """Its `periods_s`, `seismic_weight_kn` and `base_shear_kn`, where there is one."""

    @property
    def cases(self) -> list[LoadCase]:
        return list(dict.fromkeys(block.case for block in self.blocks))

    def force_rows(self) -> Iterator[tuple[LoadCase, str, list[float]]]:
        """The load case, the member, and the distance followed by the forces."""
        for block in self.blocks:
            values = np.vstack([block.x_m, block.forces]).T.round(_DECIMALS) + 0.0
            yield from ((block.case, *row) for row in zip(block.members, values.tolist(), strict=True))

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "name": self.building.name,
            **{"periods_s": [], "seismic_weight_kn": None, "base_shear_kn": {"x": None, "y": None}},
            **self.earthquake,
            "cases": [case._asdict() for case in self.cases],
            "balance": self.balances,
            "reactions": [
                {"joint": joint, "case": block.case.name, **dict(zip(REACTIONS, row, strict=True))}
                for block in self.blocks
                for joint, row in zip(
                    block.supports, (block.reactions.round(_DECIMALS) + 0.0).tolist(), strict=True
                )
            ],
            "forces": [
                {"member": member, "case": case.name, **dict(zip(("x_m", *FORCES), values, strict=True))}
                for case, member, values in self.force_rows()
            ],
            "caveats": self.building.caveats,
            "doubts": self.doubts,
            **self.notes_to_dict(),
        }


def building_forces(source: Building | Source, *, patterns: bool = False) -> Forces:
    """Of its structure and its frames, as they stand. With `patterns`, each one is a load case too."""
    building = as_building(source)
    if building.structure is None and not building.frames:
        raise InputError(tr("has no `structure` and no `frames` to analyse"), file=building.file)
    demand = action_effects(building)
    namer = _Namer(building, demand, patterns)
    blocks = [block for frame in demand.frames for block in _of_frame(frame, demand, namer)]
    members: list[SpaceMember | FrameMember] = [
        each for frame in demand.frames for each in frame.layout.members
    ]
    earthquake = _on_frames(demand)
    if demand.structure is not None:
        blocks += _of_structure(demand.structure, namer)
        members += demand.structure.layout.members
        if demand.seismic:
            shaken = SpaceEarthquake(demand.structure.model)
            shaking = shaken.shaking if not shaken.shaking.angle_deg else Shaking(shaken.model, 0.0)
            blocks += _of_earthquake(demand.structure, shaking, shaken.events)
            earthquake = _on_structure(shaking)
    places = {place.member: place for place in demand.places}
    return Forces(
        building=building,
        blocks=tuple(blocks),
        members=tuple((member, places[member.id]) for member in members),
        balances=tuple(balances(demand.structure)) if demand.structure else (),
        earthquake=earthquake,
        doubts=demand.doubts,
        assumptions=(_FIRST_ORDER, *demand.assumptions),
        warnings=demand.warnings,
        not_checked=demand.not_checked,
    )


class _Namer:
    """Gives each arrangement that is wanted a load case, whose name is the same in every model."""

    def __init__(self, building: Building, demand: Demand, patterns: bool) -> None:
        self._cases: dict[str, list[LoadCase]] = {}
        taken = set(building.actions)
        models: list[SolvedFrame | SolvedStructure] = [*demand.frames, *filter(None, [demand.structure])]
        for action, own in building.actions.items():
            names = list(dict.fromkeys(name for model in models for name in model.cases.get(action, ())))
            is_first_enough = own.kind == "seismic" or (own.kind == "imposed" and not patterns)
            self._cases[action] = cases = []
            if len(names) == 1 or is_first_enough:
                cases.append(LoadCase(action, action))
                continue
            for number, name in enumerate(names):
                words = re.sub(r"[^\w+\-−%.]+", "_", name.en).strip("_").replace("−", "-")
                label = action if own.kind == "imposed" and not number else f"{action}_{words}"
                while label in taken - {action}:
                    label += "_"
                taken.add(label)
                cases.append(LoadCase(label, action, name))

    def numbered(self, cases: Mapping[str, Mapping[Text, int]]) -> Iterator[tuple[LoadCase, int]]:
        """A model that lacks an arrangement has its first in that load case."""
        for action, own in cases.items():
            first = next(iter(own.values()))
            for case in self._cases[action]:
                yield case, first if case.arrangement is None else own.get(case.arrangement, first)


def _stations(members: Sequence[SpaceMember | FrameMember], loads: LoadCases[Any]) -> tuple[Indices, Array]:
    """The ends, the middle, a beam's quarter points, and where a load starts, stops or is concentrated."""
    along = [
        {
            round(part * member.length_m, _DECIMALS)
            for part in np.linspace(0, 1, 3 if member.kind == "column" else 5)
        }
        for member in members
    ]
    for index, x_m, order in zip(
        loads.members.tolist(), loads.start_m.tolist(), loads.orders.tolist(), strict=True
    ):
        if index < len(members) and 1e-3 < x_m < members[index].length_m - 1e-3:
            if order == POINT:
                along[index] = {each for each in along[index] if abs(each - x_m) > 1e-6} | {
                    x_m,
                    x_m + _JUST_BEYOND_M,
                }
            elif all(abs(each - x_m) > 1e-3 for each in along[index]):
                along[index].add(x_m)
    numbers = np.repeat(np.arange(len(members)), [len(own) for own in along])
    return numbers, np.array([x_m for own in along for x_m in sorted(own)])


def _of_structure(solved: SolvedStructure, namer: _Namer) -> Iterator[Block]:
    layout = solved.layout
    members, x_m = _stations(layout.members, solved.loads)
    ids = [layout.members[index].id for index in members.tolist()]
    supports = [index for index, joint in enumerate(layout.joints) if joint.is_support]
    names, forces = [layout.joints[index].id for index in supports], solved.solution.forces(members, x_m)
    for case, number in namer.numbered(solved.cases):
        yield Block(case, ids, x_m, forces[number], names, solved.solution.reactions[number, supports])


def _of_earthquake(solved: SolvedStructure, shaking: Shaking, events: Sequence[str]) -> Iterator[Block]:
    """The magnitudes of each component, and apart those of its accidental torsion, which add to them."""
    layout, solution = solved.layout, shaking.solution
    members, x_m = _stations(layout.members, solved.loads)
    ids = [layout.members[index].id for index in members.tolist()]
    supports = [index for index, joint in enumerate(layout.joints) if joint.is_support]
    names = [layout.joints[index].id for index in supports]
    peaks = shaking.peaks(solution.forces(members, x_m)), shaking.peaks(solution.reactions[:, supports])
    for event, (axis, forces, reactions) in product(events, zip("xy", *peaks, strict=True)):
        case = LoadCase(f"{event}_{axis}", event, direction=axis)
        yield Block(case, ids, x_m, forces.magnitudes, names, reactions.magnitudes)
        if shaking.earthquake.accidental_eccentricity:
            case = case._replace(name=f"{case.name}_torsion")
            yield Block(case, ids, x_m, np.abs(forces.torsion), names, np.abs(reactions.torsion))


def _on_structure(shaking: Shaking) -> dict[str, Any]:
    total_t = shaking.bodies.masses.masses_t[:, 0].sum()
    return {
        "periods_s": shaking.modes.periods_s.tolist(),
        "seismic_weight_kn": float(shaking.bodies.weights_kn.sum()),
        "base_shear_kn": {
            axis: float(own.shears_kn[0]) for axis, own in zip("xy", shaking.used, strict=True)
        },
        "modal_masses": dict(
            zip("xy", (shaking.modes.participation.T[:2] ** 2 / total_t).tolist(), strict=True)
        ),
    }


def _of_frame(frame: SolvedFrame, demand: Demand, namer: _Namer) -> Iterator[Block]:
    layout = frame.layout
    members, x_m = _stations(layout.members, frame.loads)
    ids = [layout.members[index].id for index in members.tolist()]
    supports = [index for index, joint in enumerate(layout.joints) if any(joint.restraints)]
    names, forces = [layout.joints[index].id for index in supports], frame.solution.forces(members, x_m)
    # From the frame's x, z and anticlockwise moment to the building's axes.
    to_space = np.eye(6)[[0, 2, 4]] * [[1], [1], [-1]] if frame.direction == "x" else np.eye(6)[[1, 2, 3]]
    for case, number in namer.numbered(frame.cases):
        shaking = demand.seismic.get(case.action)
        scale = 1 / shaking.frames[frame.name].amplification if shaking else 1.0
        reactions = scale * frame.solution.reactions[number, supports] @ to_space
        yield Block(case, ids, x_m, np.pad(scale * forces[number], ((0, 3), (0, 0))), names, reactions)


def _on_frames(demand: Demand) -> dict[str, Any]:
    directions = next((each.directions for each in demand.seismic.values()), {})
    if not demand.frames or not directions:
        return {}
    return {
        "periods_s": sorted(
            (period for own in directions.values() for period in own.periods_s), reverse=True
        ),
        "seismic_weight_kn": max(own.weight_kn for own in directions.values()),
        "base_shear_kn": {
            axis: directions[axis].base_shear_kn if axis in directions else None for axis in "xy"
        },
    }
