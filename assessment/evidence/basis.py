"""The bases of the evaluation (DB-SE D.3.3): the target, and what is known of each variable."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from assessment.building import Building
from assessment.building.evaluation import Evaluation
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import formula, phrase, tr
from assessment.evidence.changes import Changes
from assessment.evidence.estimate import ByZone, Estimate
from assessment.evidence.geometry import Geometry
from assessment.evidence.insitu import MaterialUpdate, update_load, update_material
from assessment.evidence.insitu.surveys import survey_warnings
from assessment.evidence.models import REFERENCE_YEARS, ModelSet, load_models
from reliability import targets
from reliability.distributions import Lognormal

CODE_BETA = 3.8
"""The target that the code's own factors stand for, over 50 years (Table C.2)."""


@dataclass(frozen=True, kw_only=True)
class Knowledge:
    """The variables of a set of members: either as documented, or as updated."""

    strengths: Mapping[str, Estimate]
    """By material, in MPa."""
    loads: Mapping[str, Estimate]
    """By permanent action, over its nominal value."""
    years: float
    geometry: Geometry = field(default_factory=Geometry)
    by_zone: Mapping[str, ByZone] = field(default_factory=dict)
    """The strengths that differ among the members. For these, `strengths` has only the first zone's."""

    @property
    def representative_values(self) -> dict[str, float]:
        estimates = {**self.strengths, **self.loads, **self.geometry.variables}
        return {name: estimate.representative for name, estimate in estimates.items()}

    @property
    def representative_changes(self) -> Changes | None:
        return self.geometry.changes(self.representative_values, self.years)


@dataclass(frozen=True, kw_only=True)
class Basis:
    building: Building
    """The building that is assessed."""
    models: ModelSet
    """The probabilistic models, with the file's overrides."""
    target_beta: float
    """The target reliability index."""
    years: float
    """The remaining life, in years."""
    life_safety: targets.LifeSafety
    """The limits on the annual risk to people."""
    materials: Mapping[str, MaterialUpdate]
    """What the tests show, for each material that has any."""
    strengths: Mapping[tuple[str, str | None], Estimate]
    """Updated, by material and zone. Every material has an entry for the zone None."""
    loads: Mapping[str, Estimate]
    """Updated, by permanent action."""
    plain_models: ModelSet | None = None
    """The model set as it is, where `[models]` overrides some of it."""

    @property
    def without_overrides(self) -> "Basis":
        """For the strict design, which `[models]` must not weaken. What was updated stays as it is."""
        if self.plain_models is None:
            return self
        return replace(self, models=self.plain_models, plain_models=None)

    @property
    def warnings(self) -> list[Text]:
        """About the tests and the surveys, each under the name of what was measured."""
        building = self.building
        by_name = [(name, list(update.warnings)) for name, update in self.materials.items()]
        by_name += [
            (name, survey_warnings(action.measured))
            for name, action in building.actions.items()
            if action.measured
        ]
        for name, section in building.sections.items():
            if section.original.measured is not None:
                by_name.append((name, survey_warnings(section.original.measured, section.original)))
        return [formula("{name}: {note}", name=name, note=note) for name, notes in by_name for note in notes]

    def tested_zone(self, material: str, zone: str | None) -> str | None:
        """The zone if the material was tested there, and else None, which stands for the whole building."""
        return zone if (material, zone) in self.strengths else None

    def strength(self, material: str, zone: str | None) -> Estimate:
        """The material's updated strength in that zone, in MPa."""
        return self.strengths[material, self.tested_zone(material, zone)]

    def documented(self, materials: Iterable[str]) -> Knowledge:
        """The documented values with the implicit models, over 50 years (D.5.2.3 b)."""
        strengths = {}
        for name in materials:
            grade, row = (
                self.materials[name].documented_mpa,
                self.models.rows[self.building.materials[name].kind],
            )
            strengths[name] = Estimate(grade, Lognormal(grade * row.bias, cov=row.cov))
        loads = {
            name: Estimate(1.0, self.models.rows[self.building.actions[name].kind].ratio)
            for name in self.loads
        }
        return Knowledge(strengths=strengths, loads=loads, years=REFERENCE_YEARS)

    def updated(self, materials: Iterable[str], zone: str | None, geometry: Geometry) -> Knowledge:
        """The updated values and models, over the remaining life (D.5.2.3 c)."""
        strengths = {name: self.strength(name, zone) for name in materials}
        return Knowledge(strengths=strengths, loads=self.loads, years=self.years, geometry=geometry)


def establish_basis(building: Building, seed: int = 0) -> Basis:
    """Read the model set and the test results, and update every variable."""
    terms = building.evaluation
    models = load_models(terms.model_set, building.models)
    materials = {}
    for name, material in building.materials.items():
        try:
            materials[name] = update_material(material, models.rows[material.kind].lognormal, seed=seed)
        except InputError as error:
            if error.file is not None:
                raise
            raise InputError(error.why, ".".join(filter(None, ("materials", name, error.place)))) from None
    strengths = {}
    for name, update in materials.items():
        for zone in (None, *update.zones):
            estimate = update.estimate(zone)
            strengths[name, zone] = Estimate(estimate.characteristic_mpa, estimate.distribution)
    loads = {}
    for name, action in building.actions.items():
        if action.is_permanent:
            implicit = models.rows[action.kind].ratio
            survey = action.measured
            loads[name] = (
                Estimate(1.0, implicit) if survey is None else Estimate(*update_load(survey, implicit))
            )
    return Basis(
        building=building,
        models=models,
        target_beta=_target_beta(terms),
        years=terms.remaining_life_years,
        life_safety=targets.life_safety(
            people=terms.people_at_risk,
            individual_risk=terms.individual_risk_per_year,
            death_given_failure=terms.fatality_probability,
            societal_constant=terms.societal_constant,
            societal_exponent=terms.societal_exponent,
        ),
        materials=materials,
        strengths=strengths,
        loads=loads,
        plain_models=load_models(terms.model_set) if building.models else None,
    )


def _target_beta(terms: Evaluation) -> float:
    target = terms.target_beta
    if target is None:
        target = targets.target_beta(terms.consequences, terms.cost_of_safety)
    if terms.nobody_at_risk and terms.people_at_risk is not None:
        raise InputError(tr("contradicts `people_at_risk`"), "evaluation.nobody_at_risk")
    if target < targets.LEAST_ULTIMATE_BETA and not terms.nobody_at_risk:
        cause = phrase(
            "the target beta is {target:g}, below the {least} of DB-SE C.4.3.4 c; that "
            "needs `nobody_at_risk = true`",
            target=target,
            least=targets.LEAST_ULTIMATE_BETA,
        )
        raise InputError(cause, "evaluation")
    return target
