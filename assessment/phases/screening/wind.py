"""Frames and structures whose file lets the wind blow from one side only."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand, action_effects
from assessment.demand.effects import SolvedFrame
from assessment.demand.element_sources import carried_to_elements
from assessment.evidence.basis import Basis
from assessment.mechanics.frame import Solver
from assessment.modes import MODES
from assessment.phases.screening.figures import worst_first
from assessment.phases.screening.trials import newly_failing, utilisations

_NO_FORCE_KN = 1e-6


def wind_from_one_side(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """Members that would fail phase 1 under the same wind from the other side."""
    winds = [name for name, action in basis.building.actions.items() if action.kind == "wind"]
    frames = [frame for frame in demand.frames if _is_pushed_one_way(frame, winds)]
    trials = list(_structure_reversed(basis.building, demand, winds))
    if frames:
        members = frozenset(member.id for frame in frames for member in frame.layout.members)
        trials.append(
            (members, carried_to_elements(basis.building, demand, _reversed(demand, frames, winds)))
        )
    figures = worst_first(
        (member, value)
        for members, trial in trials
        for (_, member), value in newly_failing(
            *(utilisations(basis, each, members, MODES, "persistent") for each in (trial, demand))
        ).items()
    )
    if figures:
        yield Doubt(
            kind="wind-direction",
            situation="persistent",
            finding=phrase(
                "The file gives the wind from one side only. Under the same wind from the other, {members} "
                "would fail, with a utilisation of up to {worst:.2f}.",
                members=names(figures),
                worst=max(figures.values()),
            ),
            remedy=tr(
                "Give the wind's loads a `case` for each side, or show that the other side is sheltered."
            ),
            figures=figures,
        )


def _structure_reversed(
    building: Building, demand: Demand, winds: Sequence[str]
) -> Iterator[tuple[frozenset[str], Demand]]:
    """Its members, and their effects with the file's wind loads reversed along each one-sided axis."""
    solved, tables = demand.structure, building.structure
    if solved is None or tables is None:
        return
    cases = [case for name in winds for case in solved.cases.get(name, {}).values()]
    pushes = solved.loads.lumped(solved.model.frame)[cases, :, :2].sum(axis=1)
    is_one_way = (pushes > _NO_FORCE_KN).any(axis=0) != (pushes < -_NO_FORCE_KN).any(axis=0)
    keys = [key for key, reverses in zip(("Hx_kn", "Hy_kn"), is_one_way, strict=True) if reverses]
    if not keys:
        return
    loads = tuple(
        load.model_copy(update={key: -getattr(load, key) for key in keys if load.action in winds})
        for load in tables.loads
    )
    turned = action_effects(
        building.model_copy(update={"structure": tables.model_copy(update={"loads": loads})})
    )
    imposed = [name for name, action in building.actions.items() if action.kind == "imposed"]
    yield frozenset(solved.layout.number), turned.with_imposed_load(imposed, demand.imposed_factor)


def _is_pushed_one_way(frame: SolvedFrame, winds: Sequence[str]) -> bool:
    cases = [case for name in winds for case in frame.cases.get(name, {}).values()]
    if not cases:
        return False
    pushes = frame.loads.lumped(frame.model)[cases, :, 0].sum(axis=1)
    return bool((pushes > _NO_FORCE_KN).any() != (pushes < -_NO_FORCE_KN).any())


def _reversed(demand: Demand, frames: Sequence[SolvedFrame], winds: Sequence[str]) -> Demand:
    """Vertical loads, such as the suction on a roof, keep their sense."""
    effects = {**demand.effects, **{name: demand.effects[name].copy() for name in winds}}
    for frame in frames:
        number = {member.id: index for index, member in enumerate(frame.layout.members)}
        members, stations = np.array(
            [
                (number[place.member], station)
                for place in demand.places
                if place.frame == frame.name
                for station in np.r_[place.stations_with_shift]
            ]
        ).T
        loads = frame.loads
        vertical = replace(
            loads, on_joints=loads.on_joints * (0, 1, 0), intensities=loads.intensities * (0, 1)
        )
        kept = Solver(frame.model).solve(vertical).forces(members, demand.x_m[stations])
        for name in filter(frame.cases.__contains__, winds):
            own = frame.cases[name]
            for row, arrangement in enumerate(demand.arrangements[name]):
                # A frame with one case has it in every arrangement that other frames name.
                case = own.get(arrangement, next(iter(own.values())))
                forces = effects[name][row, :3]
                forces[:, stations] = 2 * kept[case] - forces[:, stations]
    return replace(demand, effects=effects)
