"""A frame of the building file as a mechanical model, with the loads of each action."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from assessment.building import Building
from assessment.building.frames import Frame
from assessment.building.layout import AppliedLoad, Layout
from assessment.building.sections import Stiffness
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand.arrangements import AS_GIVEN, FULL, single_spans, span_patterns
from assessment.mechanics.frame import Loads, MechanismError, PlaneFrame, Solution, Solver


@dataclass(frozen=True, kw_only=True)
class Structure:
    frame: Frame
    layout: Layout
    solver: Solver
    loads: dict[str, dict[Text, Loads]]
    """Those of the file, by action and arrangement."""
    unusual_moduli: dict[str, float]
    """By section, its concrete's modulus over the grade's where the two are far apart, or else 1."""

    @property
    def model(self) -> PlaneFrame:
        return self.solver.frame

    @property
    def place(self) -> str:
        return f"frames[{self.frame.name!r}]"

    def solve(self, loads: Loads) -> Solution:
        try:
            return self.solver.solve(loads)
        except MechanismError as error:
            raise InputError(error.why, self.place) from None

    @property
    def stiffness_factors(self) -> Array:
        """An unusual modulus counts as one, so that it gets round no limit on them."""
        members = self.layout.members
        return np.array([each.stiffness_factor * self.unusual_moduli[each.sections[1]] for each in members])

    def solver_within(self, *, least: float = 0.0, most: float = np.inf) -> Solver:
        """With every member's stiffness factor between these limits."""
        factors, model = self.stiffness_factors, self.model
        change = np.clip(factors, least, most) / factors
        if (change == 1).all():
            return self.solver
        return Solver(replace(model, EI_knm2=model.EI_knm2 * change, GAs_kn=model.GAs_kn * change))

    def weights_kn(self, factors: dict[str, float]) -> Array:
        """The downward load at each joint under these factors, each action in its heaviest arrangement."""
        total = np.zeros(len(self.layout.joints))
        for action, weights in self._heaviest_kn.items():
            total += factors.get(action, 0.0) * weights
        return np.maximum(total, 0.0)

    @cached_property
    def _heaviest_kn(self) -> dict[str, Array]:
        if not (cases := [loads for own in self.loads.values() for loads in own.values()]):
            return {}
        ends = np.cumsum([len(own) for own in self.loads.values()])
        downwards = np.split(-Loads.stack(cases).lumped(self.model)[..., 1], ends[:-1])
        return {name: own[own.sum(axis=1).argmax()] for name, own in zip(self.loads, downwards, strict=True)}


def build_structure(building: Building, frame: Frame) -> Structure:
    layout, place = frame.layout(), f"frames[{frame.name!r}]"

    @cache
    def stiffness(section: str) -> Stiffness:
        return building.sections[section].stiffness(building.materials)

    sections = [stiffness(member.sections[1]) for member in layout.members]
    model = _model(layout, sections, frame.shear_deformation)
    try:
        solver = Solver(model)
    except MechanismError as error:
        raise InputError(error.why, place) from None

    parts: dict[str, dict[str | None, list[Loads]]] = defaultdict(lambda: defaultdict(list))
    if frame.self_weight:
        action = next(
            (name for name, action in building.actions.items() if action.kind == "self-weight"), None
        )
        if action is None:
            cause = tr(
                'its weight needs an action of kind "self-weight"; add one, or set `self_weight = false`'
            )
            raise InputError(cause, place)
        weights = [(0.0, -section.weight_kn_m) for section in sections]
        parts[action][None].append(Loads.distributed(model, np.arange(len(sections)), weights))
    entries = defaultdict(list)
    for applied in layout.loads:
        entries[applied.load.action, applied.load.case].append(applied)
    for (action, case), group in entries.items():
        parts[action][case] += _loads(model, group)

    loads = {}
    for action, cases in parts.items():
        common = [Loads.at_joints(model, [], np.zeros(3)), *cases.pop(None, [])]
        if cases:
            loads[action] = {
                Text.verbatim(str(case)): Loads.total(common + own) for case, own in cases.items()
            }
        elif building.actions[action].kind != "imposed":
            loads[action] = {AS_GIVEN: Loads.total(common)}
        else:
            full = Loads.total(common)
            loads[action] = span_patterns(layout, full) if frame.patterns else {FULL: full}
            if frame.full_envelope:
                loads[action] |= single_spans(layout, full, place)
    moduli = {each.sections[1]: stiffness(each.sections[1]).unusual_modulus for each in layout.members}
    return Structure(frame=frame, layout=layout, solver=solver, loads=loads, unusual_moduli=moduli)


def _model(layout: Layout, sections: Sequence[Stiffness], shear_deformation: bool) -> PlaneFrame:
    cracked = np.array([member.stiffness_factor for member in layout.members])
    return PlaneFrame(
        joint_names=tuple(joint.id for joint in layout.joints),
        coordinates_m=np.array([(joint.x_m, joint.z_m) for joint in layout.joints]),
        restraints=np.array([joint.restraints for joint in layout.joints]),
        ends=np.array([(member.start, member.end) for member in layout.members], np.intp),
        hinges=np.array([member.hinges for member in layout.members]),
        EA_kn=np.array([section.EA_kn for section in sections]),
        EI_knm2=cracked * [section.EI_knm2 for section in sections],
        GAs_kn=cracked * [section.GAs_kn if shear_deformation else np.inf for section in sections],
    )


def _loads(model: PlaneFrame, entries: Sequence[AppliedLoad]) -> list[Loads]:
    """Entries of one kind are gathered first, so that a file with one for every member is no slower."""
    on_joints, points, lines, patches = [], [], [], []
    for applied in entries:
        load = applied.load
        force = (load.H_kn or 0.0, -(load.P_kn or 0.0))
        if load.is_on_joints:
            on_joints += [(joint, *force, load.M_knm or 0.0) for joint in applied.targets]
        elif load.x_m is not None:
            points += [(member, load.x_m, *force) for member in applied.targets]
        else:
            h, q = load.h_kn_m or (0.0,), load.q_kn_m or (0.0,)
            values = (h[0], -q[0], h[-1], -q[-1], load.from_m or 0.0)
            if load.to_m is None:
                lines += [(member, *values) for member in applied.targets]
            else:
                patches += [(member, *values, load.to_m) for member in applied.targets]
    loads = []
    if on_joints:
        table = np.array(on_joints)
        loads.append(Loads.at_joints(model, table[:, 0], table[:, 1:]))
    if points:
        table = np.array(points)
        x_m = np.minimum(table[:, 1], model.lengths_m[table[:, 0].astype(np.intp)])
        loads.append(Loads.concentrated(model, table[:, 0], x_m, table[:, 2:]))
    for rows in filter(None, (lines, patches)):
        table = np.array(rows)
        to_m = table[:, 6] if rows is patches else None
        loads.append(
            Loads.distributed(model, table[:, 0], table[:, 1:3], table[:, 3:5], from_m=table[:, 5], to_m=to_m)
        )
    return loads
