"""A building's frames, direction by direction, made ready to push."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from assessment.analyses.nonlinear.assembly import Assembly, assemble, assemble_plane
from assessment.analyses.nonlinear.knowledge import know_members
from assessment.analyses.nonlinear.members import Members
from assessment.analyses.nonlinear.targets import USABLE_STRENGTH, Oscillator
from assessment.analyses.planes import Planes, planes_of
from assessment.analyses.planes.torsion import torsion_factor
from assessment.building import Building
from assessment.building.pushover import Pattern, Pushover
from assessment.codes import n2
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.demand import Demand, action_effects
from assessment.demand.weights import SeismicWeights, seismic_weights
from assessment.evidence.basis import Basis, establish_basis
from assessment.mechanics.pushover import Curves, HingeLaws, History, Problems, Structure, natural_modes, push
from assessment.mechanics.pushover.influence import positive_definite

MAX_MEMBERS = 600
"""In one direction. The solver holds the effect of every hinge on every other."""
_PENTHOUSE = 0.2
"""A top level with less than this part of the heaviest one's weight is a penthouse, not the roof."""
_BATCH_NUMBERS = 3_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class LoadCase:
    pattern: Pattern
    sense: int
    lateral: Array
    """(joints,): the forces of a unit base shear."""
    oscillator: Oscillator


@dataclass(frozen=True, kw_only=True, eq=False)
class PushModel:
    members: Members
    structure: Structure
    """Its gauges are the control level and then every level."""
    control_level: int
    """From 1, among the levels that sway."""
    periods_s: Array
    shapes: Array
    """(modes, joints)."""
    main_mode: int
    """The one that moves the control level most."""
    cases: tuple[LoadCase, ...]
    reach_m: float

    @property
    def assembly(self) -> Assembly:
        return self.members.assembly

    @property
    def mass_ratios(self) -> Array:
        masses = self.assembly.masses_t
        return (self.shapes @ masses) ** 2 / (self.shapes**2 @ masses) / masses.sum()

    @property
    def period_s(self) -> float:
        return float(self.periods_s[self.main_mode])

    def batches(
        self, laws: HingeLaws, stiffness_factor: Array
    ) -> Iterator[tuple[Indices, Indices, Problems]]:
        """Every sample of `laws` under every case, in batches that fit in memory."""
        total = len(stiffness_factor) * len(self.cases)
        count = -(-total // max(_BATCH_NUMBERS // len(self.structure.hinges) ** 2, 1))
        lateral = np.array([case.lateral for case in self.cases])
        for rows in np.array_split(np.arange(total), count):
            case, sample = np.divmod(rows, len(stiffness_factor))
            taken = HingeLaws(**{field.name: getattr(laws, field.name)[sample] for field in fields(laws)})
            factor = stiffness_factor[sample]
            yield (
                sample,
                case,
                Problems(stiffness_factor=factor, lateral=lateral[case], laws=taken, reach_m=self.reach_m),
            )

    def recorded(self, laws: HingeLaws) -> Iterator[History]:
        """One history for each case, with the state of every hinge."""
        for _, cases, problems in self.batches(laws, np.ones(1)):
            history = push(self.structure, problems, record_hinges=True)
            yield from (history.of(index) for index in range(len(cases)))


class PushBasis(NamedTuple):
    """What the models of every direction are made from."""

    basis: Basis
    demand: Demand
    weights: SeismicWeights
    planes: Planes | None = None
    """Where a structure is pushed."""


def push_models(building: Building, terms: Pushover) -> tuple[PushBasis, list[PushModel]]:
    """One model for each direction that has frames which can sway."""
    if not building.frames and building.structure is None:
        raise InputError(
            tr(
                "there are no `[[frames]]` to push, no `[structure]` and no `pushover.curve` from another "
                "program"
            )
        )
    chosen = [frame for frame in building.frames if terms.frames is None or frame.name in terms.frames]
    for direction in "xy":
        count = sum(len(frame.layout().members) for frame in chosen if frame.direction == direction)
        if count > MAX_MEMBERS:
            cause = phrase(
                "direction {direction} has {count:,} members, and a pushover takes up to {limit}; name "
                "fewer frames here, or give a `curve` from another program",
                direction=direction,
                count=count,
                limit=MAX_MEMBERS,
            )
            raise InputError(cause, "pushover.frames")
    basis, demand, weights = establish_basis(building), action_effects(building), seismic_weights(building)
    factors = {name: load.representative for name, load in basis.loads.items()}
    factors |= {name: each.psi.quasi_permanent for name, each in building.actions.items() if each.is_variable}
    if (planes := planes_of(building, demand)) is not None:
        models = [push_model(basis, demand, terms, each) for each in _of_structure(planes, factors)]
        return PushBasis(basis, demand, weights, planes), models
    names = {frame.name for frame in chosen if frame.columns}
    models = []
    for direction in "xy":
        if frames := [
            frame for frame in demand.frames if frame.direction == direction and frame.name in names
        ]:
            assembly = assemble(building, demand, weights, frames, factors)
            if assembly.masses_t.any():
                models.append(push_model(basis, demand, terms, assembly))
    if not models:
        raise InputError(
            tr("no frame has weight on a level that can sway, so there is nothing to push"), "frames"
        )
    return PushBasis(basis, demand, weights), models


def _of_structure(planes: Planes, factors: Mapping[str, float]) -> list[Assembly]:
    for plane in planes.along:
        if (count := sum(len(frame.layout.members) for frame in plane.frames)) > MAX_MEMBERS:
            cause = phrase(
                "direction {direction} has {count:,} members, and a pushover takes up to {limit}; give "
                "a `curve` from another program",
                direction=plane.direction,
                count=count,
                limit=MAX_MEMBERS,
            )
            raise InputError(cause, "pushover")
    assemblies = [
        assemble_plane(plane, factors, torsion_factor(planes.shaking, axis))
        for axis, plane in enumerate(planes.along)
    ]
    if not (swaying := [each for each in assemblies if each.masses_t.any()]):
        raise InputError(tr("has no weight that can sway, so there is nothing to push"), "structure")
    return swaying


def bare_models(setting: PushBasis, models: Sequence[PushModel]) -> list[PushModel]:
    """Those that have captive columns, as they are once the walls that hold them have crushed."""
    return [
        push_model(setting.basis, setting.demand, model.members.terms, model.assembly.bare)
        for model in models
        if model.assembly.bare is not None
    ]


def push_model(basis: Basis, demand: Demand, terms: Pushover, assembly: Assembly) -> PushModel:
    members = know_members(basis, demand, terms, assembly)
    control = _control_level(assembly, terms)
    structure = _structure(members, control)
    if assembly.plane is not None and not positive_definite(structure.stiffness[None])[0]:
        cause = phrase(
            "its lines along {direction} do not stand alone, and cannot be pushed",
            direction=assembly.direction,
        )
        raise InputError(cause, "structure")
    masses, gauge = assembly.masses_t, structure.gauges[0]
    periods, shapes = natural_modes(structure, masses)
    # Each mode's part in the control displacement, under a steady acceleration.
    first = int(((shapes @ gauge) * (shapes @ masses) / (shapes**2 @ masses) * periods**2).argmax())
    patterns = {"modal": shapes[first] / (gauge @ shapes[first]), "uniform": np.ones(len(masses))}
    cases = []
    for pattern in dict.fromkeys(terms.patterns):
        mass, participation = n2.transformation(masses, patterns[pattern])
        oscillator = Oscillator(
            mass_t=mass,
            participation=participation,
            total_mass_t=float(masses.sum()),
            storeys=max(int((assembly.storey_tops < control).sum()), 1),
            first_mode_participation=n2.transformation(masses, patterns["modal"])[1],
            period_s=float(periods[first]),
            torsion_factor=assembly.torsion_factor,
        )
        lateral = masses * patterns[pattern] / mass
        cases += [
            LoadCase(pattern=pattern, sense=s, lateral=s * lateral, oscillator=oscillator) for s in (1, -1)
        ]
    model = PushModel(
        members=members,
        structure=structure,
        control_level=control,
        periods_s=periods,
        shapes=shapes,
        main_mode=first,
        cases=tuple(cases),
        reach_m=terms.max_drift * (assembly.elevations_m[control - 1] - assembly.base_m),
    )
    return replace(model, members=replace(members, greatest_compression_kn=_greatest_compression(model)))


def _structure(members: Members, control_level: int) -> Structure:
    assembly, building, terms = members.assembly, members.building, members.terms
    gross = {
        name: building.sections[name].stiffness(building.materials) for name in members.placement.sections
    }
    EI, GAs = np.transpose(
        [(gross[m.sections[1]].EI_knm2, gross[m.sections[1]].GAs_kn) for m in assembly.members]
    )
    # A chord rotation at yield already holds the member's shear deformation.
    is_secant = terms.hinges == "en1998-3" and terms.stiffness_factor is None
    cracked = terms.stiffness_factor * EI if terms.stiffness_factor else members.flexural_rigidity_knm2(EI)
    # A squat column sways as stiffly as its clear length makes it.
    clear = np.ones(len(EI))
    if terms.hinges_at == "faces":
        clear[list(assembly.squat)] = list(assembly.squat.values())
    struts, strut_kn_m = assembly.struts()
    kept = slice(None if terms.p_delta else 0)
    return Structure(
        frame=replace(
            assembly.model,
            EI_knm2=cracked / clear**3,
            GAs_kn=np.where(np.isinf(assembly.model.GAs_kn) | is_secant, np.inf, GAs / clear),
        ),
        gravity=assembly.gravity.loads,
        floor=assembly.floor,
        hinges=members.placement.stations,
        struts=struts[kept],
        strut_kn_m=strut_kn_m[kept],
        gauges=np.vstack([assembly.level_means[control_level - 1], assembly.level_means]),
    )


def _control_level(assembly: Assembly, terms: Pushover) -> int:
    weights = assembly.levels @ assembly.masses_t
    if terms.control_level is None:
        return int(np.flatnonzero(weights >= _PENTHOUSE * weights.max())[-1]) + 1
    if terms.control_level > len(weights):
        cause = phrase(
            "direction {direction} has only {count} levels that sway",
            direction=assembly.direction,
            count=len(weights),
        )
        raise InputError(cause, "pushover.control_level")
    return terms.control_level


def _greatest_compression(model: PushModel) -> Array:
    """Rotation capacities depend on it, so a first push finds it with those under gravity load alone."""
    greatest = model.assembly.compression_kn
    for history in model.recorded(model.members.laws()):
        assert history.hinges is not None
        usable = Curves(history.displacement_m, history.base_shear_kn).last_holding(USABLE_STRENGTH)
        axial = history.hinges.force[history.displacement_m[:, 0] <= usable + 1e-9, 0]
        greatest = np.maximum(greatest, -axial[:, model.structure.hinges.axial].min(axis=0))
    return greatest * model.assembly.is_column
