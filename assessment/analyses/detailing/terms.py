"""What holds for the whole building: the zone, the strengths and the load states."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.analyses.detailing.unknown import Maybe, Unknown
from assessment.building import Building
from assessment.building.detailing import DetailingTables
from assessment.building.detailing.tables import MaterialDetails
from assessment.building.members import Forces
from assessment.codes.cirsoc103 import cirsoc201, general
from assessment.core.arrays import Array
from assessment.demand.effects import COMPONENTS
from assessment.demand.survey import surveyed_ratio
from assessment.evidence.as_built import Strengths

GRAVITY_FACTORS = (1.3, 0.85)
"""On the seismic weight, in the load states of Part I, chapter 10. Unverified."""

_NO_DETAILS = MaterialDetails()


@dataclass(frozen=True, slots=True)
class Grades:
    """The materials of one section, in the standard's symbols. `fck` is its σ'_bk."""

    concrete: str
    fck: float
    beta_R: float
    beta_S: float
    hoop_beta_S: float


class Terms:
    def __init__(self, building: Building, tables: DetailingTables, strengths: Strengths) -> None:
        self.building, self.tables, self.strengths = building, tables, strengths
        self.zone, self.Z = tables.zone, general.zone_factor(tables.zone)
        self.unverified: set[str] = set()
        """The defaults that a check has relied on."""
        self.by_table_6: set[str] = set()
        """The columns checked by Table 6 whose concrete is stronger than that table's."""
        self._design_strengths: dict[str | None, dict[str, float]] = {}

    @cached_property
    def events(self) -> list[str]:
        return [name for name, action in self.building.actions.items() if action.kind == "seismic"]

    @cached_property
    def storeys(self) -> Maybe:
        earthquake = self.building.earthquake
        counts = [len(frame.levels_m) for frame in self.building.frames]
        counts += [len(self.building.structure.levels_m)] if self.building.structure else []
        counts += [len(earthquake.weights_kn)] if earthquake and earthquake.weights_kn else []
        return self.tables.storeys or max(counts, default=0) or Unknown("detailing.storeys", 1, 500)

    @cached_property
    def is_group_b(self) -> bool | Unknown:
        return Unknown("detailing.group") if self.tables.group is None else self.tables.group == "B"

    @cached_property
    def ductility(self) -> Maybe:
        """μ. The behaviour factor stands for it, as both divide the elastic forces."""
        earthquake = self.building.earthquake
        if self.tables.ductility is not None:
            return self.tables.ductility
        if earthquake is not None and "q_ductile" in earthquake.model_fields_set:
            return earthquake.q_ductile
        return Unknown("detailing.ductility")

    def details(self, material: str) -> MaterialDetails:
        return self.tables.materials.get(material, _NO_DETAILS)

    def design_strengths(self, member: str | None = None) -> dict[str, float]:
        """By material: β_R of a concrete, and β_S of a steel, which tests may lower but not raise."""
        zone = self.strengths.zone_of.get(member or "")
        if zone not in self._design_strengths:
            self._design_strengths[zone] = {
                name: self._design_strength(name, found) for name, found in self.strengths.of(member).items()
            }
        return self._design_strengths[zone]

    def grades(
        self, member: str | None, concretes: list[str], steels: list[str], hoops: str | None
    ) -> Grades:
        """With several concretes or steels, the weakest of each."""
        design, characteristic = self.design_strengths(member), self.strengths.of(member)
        concrete = min(concretes, key=characteristic.__getitem__)
        if self.details(concrete).beta_R_mpa is None:
            self.unverified.add("beta_R")
        beta_S = min((design[name] for name in steels), default=general.REFERENCE_YIELD_MPA)
        return Grades(
            concrete, characteristic[concrete], design[concrete], beta_S, design[hoops] if hoops else beta_S
        )

    def anchorage_diameters(self, grades: Grades, *, poor_bond: bool = False) -> float:
        """l_0 over the bar's diameter."""
        details = self.details(grades.concrete)
        if given := details.top_anchorage_diameters if poor_bond else details.anchorage_diameters:
            return given
        self.unverified.add("top_anchorage" if poor_bond else "anchorage")
        usual = details.anchorage_diameters or cirsoc201.anchorage_diameters(grades.fck, grades.beta_S)
        return usual * (cirsoc201.POOR_BOND_FACTOR if poor_bond else 1)

    def load_states(self, effects: Mapping[str, Array], points: int) -> Array:
        """(states, COMPONENTS, points), from (arrangements, COMPONENTS, points) by action."""
        if self.tables.gravity_factors is None:
            self.unverified.add("gravity_factors")
        permanent, variable = np.zeros((2, len(COMPONENTS), points))
        for name, effect in effects.items():
            action = self.building.actions[name]
            if action.is_permanent:
                permanent += surveyed_ratio(action) * effect[0]
            elif action.is_variable:
                variable += action.psi.quasi_permanent * effect[0]
        factors = self.tables.gravity_factors or GRAVITY_FACTORS
        gravity = np.array([max(factors) * (permanent + variable), min(factors) * (permanent + variable)])
        if variable.any():
            gravity = np.concatenate([gravity, [max(factors) * permanent, min(factors) * permanent]])
        shaking = [effects[name] for name in self.events if name in effects] or [np.zeros((1, 1, 1))]
        return (np.concatenate(shaking)[:, None] + gravity).reshape(-1, len(COMPONENTS), points)

    def given_states(self, forces: Mapping[str, Forces], place: str) -> Array | Unknown:
        """(COMPONENTS, states) of one cross-section, with the earthquake both ways."""
        if not any(name in forces for name in self.events):
            return self.no_earthquake(place)
        effects = {}
        for name, each in forces.items():
            effect = np.array([getattr(each, key) for key in COMPONENTS]).reshape(1, -1, 1)
            effects[name] = np.concatenate([effect, -effect]) if name in self.events else effect
        return self.load_states(effects, 1)[:, :, 0].T

    def no_earthquake(self, place: str) -> Unknown:
        return Unknown(f"{place}.forces.{self.events[0]}" if self.events else "actions.earthquake")

    def _design_strength(self, name: str, characteristic: float) -> float:
        material = self.building.materials[name]
        if material.kind != "concrete":
            return min(characteristic, material.grade_mpa or characteristic)
        given = self.details(name).beta_R_mpa
        if given is None:
            return cirsoc201.design_strength(characteristic)
        # The given value is the documented grade's, so it falls with concrete that tests weaker.
        return min(given * min(characteristic / (material.grade_mpa or characteristic), 1.0), characteristic)
