"""The characteristic effects of every action at every place: what the checks are made on."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from assessment.building.members import MemberKind
from assessment.building.sections import Section
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array, Indices
from assessment.core.compact import quick_to_pickle
from assessment.core.doubts import Doubt
from assessment.core.outcome import Noted
from assessment.core.text import Text
from assessment.demand.element import Element
from assessment.demand.shaken_structure import ShakenStructure
from assessment.demand.skeleton import EffectsAt as EffectsAt
from assessment.demand.skeleton import Skeleton
from assessment.files.tables import TableRecord

if TYPE_CHECKING:
    from assessment.building.layout import Layout
    from assessment.demand.space.solved import SolvedStructure
    from assessment.mechanics.frame import Loads, PlaneFrame, Solution

PeriodSource = Literal["formula", "stated", "model", "plateau"]
ShearSource = Literal["weight", "stiffness", "modes"]
COMPONENTS = ("N_kn", "V_kn", "M_knm", "V_lateral_kn", "M_lateral_knm")
TORQUE = "T_knm"
FORCES = (*COMPONENTS, TORQUE)
"""What a failure mode can read. Few members are twisted, so the torque is stored apart."""
_NO_STATIONS: Mapping[str, Any] = {
    "stations": slice(0, 0),
    "shifted_count": 0,
    "shifted_past_cot": (),
    "shear_between_m": None,
}


@quick_to_pickle()
@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """A stretch of a member or of an element with one section. A check takes the worst of its stations."""

    member: str
    """The member's id."""
    name: str
    """`start`, `span` or `end`; `section` where the forces of one cross-section are given."""
    section: str
    """The name of its cross-section."""
    kind: str
    """The kind of member."""
    element: Element | None = None
    """None in a beam or a column, whose section is the file's."""
    frame: str | None = None
    """The name of its frame. None for a member that belongs to none."""
    length_m: float | None = None
    """The length of the whole member, in m, where it is known."""
    buckling_length_m: float | None = None
    """The member's buckling length in its plane of bending, in m, where it has one."""
    buckling_length_lateral_m: float | None = None
    """The same across that plane, in m."""
    stations: slice
    """Which stations of the demand's arrays are its own."""
    missed_share: float = 0.0
    """What imposed load on other spans than those of the patterns would add to the design moment."""
    gravity_shear_signs: tuple[int, ...] = (1, -1)
    """The signs of V that inclined bars carry here."""
    shifted_count: int = 0
    """How many stations follow its own, from beyond its ends, because cracks shift their moment onto it."""
    shifted_past_cot: tuple[float, ...] = ()
    """Where the stirrups decide that count: for each such station, the cot θ past which cracks reach it."""
    shear_between_m: tuple[float, float] | None = None
    """The points of its member at d from the faces of its supports, where it is checked at them."""
    torsion: Literal["equilibrium", "compatibility"] | None = None
    """Why it is twisted, if it is. Only a torque that equilibrium needs is checked."""

    def section_among(self, sections: Mapping[str, Section]) -> Section:
        """Its section as drawn. `sections` are the file's."""
        return sections[self.section] if self.element is None else self.element.section

    @property
    def stations_with_shift(self) -> slice:
        """Its own stations, and those whose moment cracks shift onto it."""
        return slice(self.stations.start, self.stations.stop + self.shifted_count)


@dataclass(frozen=True, slots=True, kw_only=True)
class Outline:
    """A member whose forces are known from `from_m` to `to_m`."""

    id: str
    """The member's name in results and messages."""
    kind: MemberKind
    """The kind of member."""
    frame: str | None = None
    """The name of its frame. None for a member that belongs to none."""
    length_m: float
    """Its whole length, in m."""
    from_m: float
    """Where its known forces begin, in m from its start."""
    to_m: float
    """Where they end, in m from its start."""
    sections: tuple[str, str, str]
    """The names of its sections at the start, in the span and at the end."""
    support_zone: float
    """The fraction of the length, at each end, that has the end's section."""
    buckling_length_m: float | None
    """Its buckling length in its plane of bending, in m, where it has one."""
    buckling_length_lateral_m: float | None
    """The same across that plane, in m."""
    is_loaded: bool
    """Across its axis, or at a point. Otherwise its forces are linear, and worst at the ends of a place."""
    knots_m: Sequence[float] = ()
    """Where a load starts or stops, and both sides of a point load."""

    @property
    def needs_only_its_ends(self) -> bool:
        return self.kind == "column" and not self.is_loaded and len(set(self.sections)) == 1


@dataclass(frozen=True, kw_only=True)
class LateralForces:
    """The lateral-force method on one frame, with q for ductile modes. Arrays have one value a level."""

    frame: str
    """The frame's name."""
    elevations_m: Array
    """The elevation of each level, in m."""
    weights_kn: Array
    """The frame's part of the seismic weight."""
    forces_kn: Array
    """As applied to the frame."""
    computed: bool
    """False where the file gives the forces."""
    drift_sensitivity: Array
    """θ = P·d_r/(V·h) of the storey below each level."""
    amplification: float
    """1/(1 − θ), which the effects include where θ is above 0.1."""
    sources: tuple[ShearSource, ...] = ()
    """Where the forces are computed, what gives the shear below each level."""


@dataclass(frozen=True, kw_only=True)
class DirectionDemand:
    """The earthquake on the frames of one direction, with their floors tied."""

    weight_kn: float
    """The seismic weight that they brace."""
    carried_kn: float
    """That of their own loads."""
    storeys: int
    """The number of storeys that sway."""
    period_s: float | None
    """The fundamental period that is used, in s."""
    period_source: PeriodSource
    """Where that period comes from."""
    untested_period_s: float | None
    """The file's, or else that of the code's formula."""
    model_period_s: float | None
    """The fundamental period of the frames' own model, in s."""
    mass_factor: float | None
    """λ, the factor on the mass in the lateral-force method."""
    base_shear_kn: float
    """Of the lateral-force method, on `weight_kn`."""
    periods_s: Array
    """The periods of the first modes, in s."""
    modal_masses: Array
    """The fraction of the mass that each of those modes moves."""
    irregularities: tuple[Text, ...]
    """What makes the frames irregular in height, if anything does."""
    modal_reasons: tuple[Text, ...]
    """Why the shears of a modal analysis count too, if they do."""


@dataclass(frozen=True, kw_only=True)
class SeismicDemand:
    brittle_scale: float
    """The demand on a brittle mode over the stored effects, which are those for ductile modes."""
    return_periods_years: Array
    """The return periods at which the hazard is tabulated, in years."""
    sa_ratios: Array
    """S_a(T₁) at each return period over its design value. Increasing; at least two."""
    dispersion: float
    """The standard deviation of the logarithm of the effect, at a given intensity."""
    design_return_period_years: float
    """The return period of the design earthquake, in years."""
    hazard_is_assumed: bool
    """The ratios come from an assumed slope, and not from the site's own table."""
    q_ductile: float
    """The behaviour factor for ductile modes."""
    q_brittle: float
    """The behaviour factor for brittle modes."""
    q_symbol: str = "q"
    """The symbol that the seismic code uses for that factor."""
    spectrum: Spectrum | None = None
    """The site's spectrum, where the file gives one."""
    period_s: float | None = None
    """The fundamental period T₁, in s, where the forces are computed."""
    mass_factor: float | None = None
    """λ, the factor on the mass in the lateral-force method."""
    elevations_m: Array | None = None
    """The elevation of each level, in m, where the file gives the whole building's weights."""
    weights_kn: Array | None = None
    """The whole building's seismic weight at each of those levels, in kN."""
    forces_kn: Array | None = None
    """The lateral force on the whole building at each of those levels, in kN."""
    frames: Mapping[str, LateralForces] = field(default_factory=dict)
    """The lateral forces on each frame, by its name."""
    directions: Mapping[str, DirectionDemand] = field(default_factory=dict)
    """`period_s` and `mass_factor` are those of the one with the greater acceleration."""
    mass_fractions: Mapping[str, float] = field(default_factory=dict)
    """The factor on each action in the seismic weight of the frames' loads."""
    structure: ShakenStructure | None = None
    """The analysis of the building's `[structure]`, if it has one."""

    def to_dict(self) -> dict[str, Any]:
        spectrum = self.spectrum and {"clause": self.spectrum.clause, **self.spectrum.parameters()}
        return {**vars(self), "spectrum": spectrum}


@dataclass(frozen=True, kw_only=True)
class SolvedFrame:
    """A frame under every arrangement of every action, each a load case of `solution`."""

    name: str
    """The frame's name."""
    direction: str
    """Its direction in plan."""
    layout: "Layout"
    """Its joints, members and loads, as the file describes them."""
    model: "PlaneFrame"
    """Its geometry and stiffness, as the solver takes them."""
    loads: "Loads"
    """The loads of every case."""
    solution: "Solution"
    """The displacements and forces of every case."""
    cases: Mapping[str, Mapping[Text, int]]
    """The index of each load case, by action and arrangement. An action with no load here is absent."""
    planes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """In a line of a structure, the parts of each column's M and lateral M that lie in the frame's plane."""

    def case_factors(
        self, factors: Mapping[str, float], arrangements: Mapping[str, Text] | None = None
    ) -> Array:
        """A combination as a factor on each load case. By default an action has its first arrangement."""
        weights = np.zeros(self.loads.n_cases)
        for action, factor in factors.items():
            cases = self.cases.get(action, {})
            if cases:
                first = next(iter(cases))
                weights[cases.get((arrangements or {}).get(action, first), cases[first])] = factor
        return weights

    def diagram(
        self,
        factors: Mapping[str, float],
        arrangements: Mapping[str, Text] | None = None,
        *,
        points: int = 21,
    ) -> tuple[Array, Array]:
        """x (members, points) and N, V, M (3, members, points) along every member under one combination."""
        x_m = self.model.lengths_m[:, None] * np.linspace(0, 1, points)
        members = np.repeat(np.arange(len(x_m)), points)
        combined = self.solution.combine(self.case_factors(factors, arrangements)[None])
        return x_m, combined.forces(members, x_m.ravel())[0].reshape(3, *x_m.shape)


@dataclass(frozen=True, kw_only=True)
class ImportedForces:
    """The members of a force table, and their forces anywhere along them."""

    members: tuple[Outline, ...]
    """The members that the table gives forces for."""
    effects_at: EffectsAt
    """Gives each action's effects at points along them, in kN and kN·m."""
    partial_actions: frozenset[str] = frozenset()
    """Those whose first arrangement leaves out some load case, and so may not be the full load."""


@dataclass(frozen=True, kw_only=True)
class Demand(Noted):
    """The characteristic effects of the actions. Forces are in kN, moments in kNm and distances in m."""

    places: tuple[Place, ...]
    """Each stretch of a beam or a column that is checked, with its stations."""
    element_places: tuple[Place, ...] = ()
    """Those of the joints, slab supports and other elements. Their stations follow the members'."""
    x_m: Array
    """The distance of each station from the start of its member."""
    effects: Mapping[str, Array]
    """For every action of the building, (arrangements, COMPONENTS, stations)."""
    arrangements: Mapping[str, tuple[Text, ...]]
    """Mutually exclusive alternatives. An imposed load has the full one first."""
    torques: Mapping[str, Array] = field(default_factory=dict)
    """In kNm, (arrangements, stations), for the actions that twist some member."""
    seismic: Mapping[str, SeismicDemand] = field(default_factory=dict)
    """How each seismic action's forces were found, by the action's name."""
    frames: tuple[SolvedFrame, ...] = ()
    """The frames that were analysed."""
    structure: "SolvedStructure | None" = field(default=None, repr=False)
    """The whole structure, where the file has one, under its static actions."""
    skeletons: tuple[Skeleton, ...] = field(default=(), repr=False)
    """The models whose moments can be redistributed."""
    imported: ImportedForces | None = None
    """The tables of forces, where the file names any."""
    doubts: tuple[Doubt, ...] = ()
    """Why the effects may be too low to prove anything."""
    tables: tuple[TableRecord, ...] = ()
    """How the tables of forces were read."""
    possible_excesses: tuple[Doubt, ...] = ()
    """By what factor each frame's seismic forces may be greater. They are doubts if it would then fail."""
    imposed_factor: float = 1.0
    """On the file's imposed loads, in these effects."""
    seismic_factor: float = 1.0
    """On the earthquake of the structure's own analysis, in these effects."""
    scales: Mapping[str, float] = field(default_factory=dict)
    """The same for each action that has been multiplied. The skeletons keep the file's loads."""

    def __getstate__(self) -> dict[str, Any]:
        """A skeleton holds a factorised matrix, which cannot be sent to another process."""
        return vars(self) | {"skeletons": ()}

    @cached_property
    def all_places(self) -> tuple[Place, ...]:
        """The members' and then the elements'. The phases number places in this order."""
        return self.places + self.element_places

    @property
    def member_station_count(self) -> int:
        """How many stations come before the elements'."""
        return self.element_places[0].stations.start if self.element_places else len(self.x_m)

    def with_imposed_load(self, actions: Collection[str], factor: float) -> Self:
        """With the effects of the imposed `actions` multiplied."""
        effects, torques = (
            {name: each * factor if name in actions else each for name, each in by_action.items()}
            for by_action in (self.effects, self.torques)
        )
        return replace(
            self,
            effects=effects,
            torques=torques,
            imposed_factor=self.imposed_factor * factor,
            scales={**self.scales, **{name: self.scales.get(name, 1.0) * factor for name in actions}},
        )

    def at_stations(self, stations: Indices) -> Self:
        """The effects there, without the models. The `stations` of its places no longer apply."""
        effects, torques = (
            {name: each.take(stations, axis=-1) for name, each in by_action.items()}
            for by_action in (self.effects, self.torques)
        )
        models: dict[str, Any] = {"frames": (), "structure": None, "skeletons": ()}
        return replace(self, x_m=self.x_m[stations], effects=effects, torques=torques, **models)

    def of_members(self, members: Collection[str]) -> Self:
        """With stations only in the places of these members and elements, and without the models."""
        stations: list[int] = []

        def renumbered(place: Place) -> Place:
            first, own = len(stations), place.stations
            # A heavier load flattens the struts, and then takes more of the shifted stations.
            stations.extend(
                range(own.start, own.stop + max(place.shifted_count, len(place.shifted_past_cot)))
            )
            return replace(place, stations=slice(first, first + own.stop - own.start))

        empty = self.without_stations
        places, elements = (
            tuple(
                renumbered(full) if full.member in members else bare for full, bare in zip(*pair, strict=True)
            )
            for pair in ((self.places, empty.places), (self.element_places, empty.element_places))
        )
        return replace(self.at_stations(np.array(stations, np.intp)), places=places, element_places=elements)

    @cached_property
    def without_stations(self) -> Self:
        """With all its places, and no station in any of them."""
        members, elements = (
            tuple(replace(each, **_NO_STATIONS) for each in own) for own in (self.places, self.element_places)
        )
        return replace(self.at_stations(np.zeros(0, np.intp)), places=members, element_places=elements)

    def with_torque_row(self) -> Self:
        """With the effects as (arrangements, FORCES, stations)."""
        effects = {
            name: np.insert(each[:, : len(COMPONENTS)], len(COMPONENTS), self.torques.get(name, 0.0), axis=1)
            for name, each in self.effects.items()
        }
        return replace(self, effects=effects)

    @property
    def unresolved(self) -> tuple[Text, ...]:
        """The doubts, as sentences."""
        return tuple(doubt.sentence for doubt in self.doubts)
