"""`[evaluation]`, `[models]`, `[report]` and `[qualitative]`: the terms on which a building is judged."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StrictBool, StrictInt

from assessment.building.particulars import Photograph
from assessment.building.quantities import Cov, Name, Positive, UserText, plausible
from assessment.codes.concrete_code import CodeName, ConcreteCode, concrete_code
from assessment.codes.shear_rules import ShearModel
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.files.toml import FilePath, Number, Schema

MAX_PHOTOGRAPHS = 60

Probability = Annotated[Number, Field(gt=0, le=1)]


def _has_words(answer: Text) -> Text:
    if not all(any(letter.isalpha() for letter in version) for version in answer.versions().values()):
        raise ValueError(tr("is empty; write why the doubt does not apply"))
    return answer


Answer = Annotated[UserText, AfterValidator(_has_words)]


class Evaluation(Schema):
    remaining_life_years: Annotated[Number, plausible(1, 200, tr("years"))] = 50.0
    """How long the building is to stay in use, in years."""
    consequences: Literal["negligible", "small", "moderate", "large"] = "large"
    """The consequences of a failure, which choose the target β in DB-SE Table C.2."""
    cost_of_safety: Literal["high", "moderate", "low"] = "moderate"
    """The relative cost of more safety, which chooses the target β in DB-SE Table C.2."""
    target_beta: Annotated[Number, Field(ge=0, le=6)] | None = None
    """The target reliability index, in place of that of DB-SE Table C.2."""
    nobody_at_risk: StrictBool = False
    """A failure endangers nobody. It waives DB-SE C.6 and C.7, and allows a target below 3.1."""
    people_at_risk: Annotated[Number, Field(ge=1)] | None = None
    """The number of people at risk, N. DB-SE C.7 is applied only when it is given."""
    individual_risk_per_year: Probability = 1e-5
    """The admissible probability that a person dies in one year: r_adm of DB-SE C.6."""
    fatality_probability: Probability = 0.05
    """The probability that a person dies if the structure fails: P(d|f) of DB-SE C.6."""
    societal_constant: Probability = 0.01
    """The constant A of the limit on societal risk, DB-SE C.7."""
    societal_exponent: Annotated[Number, Field(ge=1, le=2)] = 2.0
    """The exponent α of the limit on societal risk, DB-SE C.7."""
    factor_method: Literal["adjusted", "design-value"] = "adjusted"
    """How phase 2 finds its partial factors: by adjusting the code's, or from design values."""
    concrete_code: CodeName = "ce2021"
    """The concrete code: Anejo 19 of the Código Estructural, EHE-08 or EN 1992-1-1."""
    shear_model: ShearModel | None = None
    """Replaces the concrete code's rule for shear."""
    minimum_eccentricity: StrictBool = True
    """Whether columns are also checked at the concrete code's least eccentricity."""
    compatibility_torsion: tuple[Name, ...] = ()
    """Members, by id or pattern, whose torque equilibrium does not need (Anejo 19, 6.3.1(2))."""
    model_set: FilePath | None = None
    """The path of your own set of probabilistic models. Left out, the shipped set is used."""

    @property
    def code(self) -> ConcreteCode:
        return concrete_code(self.concrete_code, self.shear_model)


class ModelOverride(Schema):
    """Replaces values in one row of the probabilistic model set."""

    distribution: Literal["normal", "lognormal", "gumbel"] | None = None
    """The family of distribution. Only a permanent action's may change (DB-SE C.4.3.3)."""
    bias: Annotated[Number, plausible(0.05, 5, tr("(mean over nominal)"))] | None = None
    """The mean over the nominal value. For a variable action, it is the mean of the 50-year maximum."""
    cov: Cov | None = None
    """The coefficient of variation, as a ratio."""
    basic_period_years: Positive | None = None
    """The time between independent values of a variable action, in years."""
    source: UserText | None = None
    """Where these values come from, for the report."""


class ReportText(Schema):
    """The engineer's own words, one key for each heading of DB-SE D.7."""

    author: Name | None = None
    """Who signs the report."""
    client: Name | None = None
    """Who the report is for."""
    address: Name | None = None
    """The building's address."""
    date: Name | None = None
    """The report's date, as a text."""
    year_built: Annotated[StrictInt, Field(ge=1850, le=2100)] | None = None
    """The year in which the structure was built. It is printed, and changes no calculation."""
    construction_codes: tuple[UserText, ...] = ()
    """The codes to which the structure was designed and built. They are printed, and change no check."""
    cadastral_reference: Name | None = None
    """The reference in the Spanish cadastre: 20 characters, or the plot's 14. Any other gives a warning."""
    photographs: Annotated[tuple[Photograph, ...], Field(max_length=MAX_PHOTOGRAPHS)] = ()
    """Your photographs, which are embedded in the report."""
    objectives: UserText | None = None
    """Your text under heading 1, the objectives of the assessment."""
    description: UserText | None = None
    """Your description of the building, under heading 2."""
    damage: UserText | None = None
    """Your account of the damage seen, under heading 2."""
    information: UserText | None = None
    """Your text under heading 3, the information gathered."""
    documents: UserText | None = None
    """Your text under heading 4, the documents used."""
    planning: UserText | None = None
    """Your text under heading 5, the planning of the assessment."""
    inspections: UserText | None = None
    """Your text under heading 6, the inspections and tests."""
    results: UserText | None = None
    """Your text under heading 7, the results of inspections and tests."""
    analysis: UserText | None = None
    """Your text under heading 8, the analysis."""
    verification: UserText | None = None
    """Your text under heading 9, the verification."""
    diagnosis: UserText | None = None
    """Your text under heading 10, the diagnosis."""
    options: UserText | None = None
    """Your text under heading 11, the options for intervention."""
    recommendations: UserText | None = None
    """Your text under heading 12, the recommendations."""


class Qualitative(Schema):
    """The engineer's findings on the conditions of DB-SE D.6. One that is left out is not met."""

    built_to_the_rules_of_its_time: StrictBool = False
    """It was designed and built to the rules of its time (D.6.1.1, D.6.2.1)."""
    long_use_without_damage: StrictBool = False
    """It has been in use for long enough without damage (D.6.1.1 a, D.6.2.1 a)."""
    inspection_shows_no_damage: StrictBool = False
    """A detailed inspection shows no sign of damage (D.6.1.1 b, D.6.2.1 b)."""
    load_path_verified: StrictBool = False
    """A review of the structure shows that it transmits its forces properly (D.6.1.1 c)."""
    durability_adequate: StrictBool = False
    """Its durability is adequate (D.6.1.1 d, D.6.2.1 d)."""
    no_past_increase_of_actions: StrictBool = False
    """For long enough, no change has increased the actions (D.6.1.1 e)."""
    no_future_increase_of_actions: StrictBool = False
    """No change is foreseen that would increase the actions (D.6.1.1 f, D.6.2.1 c)."""
    no_past_harm_to_durability: StrictBool = False
    """For long enough, no change has affected durability (D.6.1.1 e)."""
    no_future_harm_to_durability: StrictBool = False
    """No change is foreseen that would affect durability (D.6.1.1 f, D.6.2.1 c)."""
    no_excessive_deformation_or_vibration: StrictBool = False
    """It shows no excessive deformation or vibration (D.6.2.1 a and b)."""
