"""The code's partial factors (phase 1) and the particularised ones (phase 2, DB-SE D.5.2.2)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from assessment.building import Building
from assessment.building.materials import Material
from assessment.codes.dbse.factors import Gamma
from assessment.evidence.basis import CODE_BETA, Basis, Knowledge
from assessment.evidence.models import REFERENCE_YEARS, ModelRow
from assessment.phases.groups import Group
from assessment.phases.situations import Situation
from reliability.design_values import action_factor, material_factor
from reliability.distributions import Gumbel


@dataclass(frozen=True)
class Factors:
    materials: dict[str, float]
    actions: dict[str, Gamma]
    """In the persistent situation. The others keep the code's factors in every phase."""


def mean_shift(row: ModelRow, years: float) -> float:
    """How far the mean of a Gumbel maximum over `years` lies from that over 50; its deviation stays."""
    period = max(years, row.basic_period_years or 0.0)
    return math.sqrt(6) / math.pi * row.bias * row.cov * math.log(period / REFERENCE_YEARS)


def turkstra_shift(row: ModelRow, years: float, *, leads: bool, leading_period: float | None) -> float:
    """The `mean_shift` of a variable action in a combination over `years`, by Turkstra's rule.

    The action that `leads` is at its maximum over all the years. Each other one is at its maximum over the
    leading action's basic period, `leading_period`, or over its own if that is longer.
    """
    return mean_shift(row, years if leads or leading_period is None else min(leading_period, years))


def usual_gamma(material: Material) -> float:
    """The partial factor of a material whose file gives none."""
    return float(type(material).model_fields["gamma"].default)


def code_gamma(building: Building, name: str, situation: Situation) -> float:
    """The partial factor that the concrete code gives a material in that situation."""
    material = building.materials[name]
    in_an_accident = building.evaluation.code.accidental_gamma if situation.kind == "accidental" else {}
    return in_an_accident.get(material.kind, usual_gamma(material))


def material_gamma(building: Building, name: str, situation: Situation) -> float:
    """A `gamma` that the file raises stays raised in an accident, unless it has a `gamma_accidental`."""
    material = building.materials[name]
    if situation.kind != "accidental":
        return material.gamma
    if given := getattr(material, "gamma_accidental", None):
        return float(given)
    is_raised = material.gamma > usual_gamma(material)
    return material.gamma if is_raised else min(material.gamma, code_gamma(building, name, situation))


def code_action_factors(building: Building) -> dict[str, Gamma]:
    """Table 4.1, for the persistent situation."""
    return {
        name: action.gamma
        for name, action in building.actions.items()
        if action.is_permanent or action.is_variable
    }


def code_factors(basis: Basis, group: Group, situation: Situation) -> Factors:
    """Table 4.1, and each material's own factor (D.5.2.1)."""
    building = basis.building
    return Factors(
        {name: material_gamma(building, name, situation) for name in group.resistance.materials},
        code_action_factors(building),
    )


def particularised_factors(
    basis: Basis, group: Group, situation: Situation, resistance_model: str
) -> Factors:
    """γ = γ_code · γ_dv(updated, β_t, remaining life) / γ_dv(implicit, 3.8, 50 years), or plain γ_dv.

    γ_dv is C.29 or C.30, with the variable dominant and its model uncertainties not (Table C.3).
    """
    plain = basis.without_overrides
    references = [(basis, group.documented), (plain, plain.documented(group.resistance.materials))]

    def of_material(name: str, rows: Mapping[str, ModelRow], knowledge: Knowledge, beta: float) -> float:
        strength, theta = knowledge.strengths[name], [rows[resistance_model].ratio]
        return float(
            material_factor(strength.distribution, strength.representative, beta, model_uncertainties=theta)
        )

    def of_action(name: str, rows: Mapping[str, ModelRow], knowledge: Knowledge, beta: float) -> float:
        theta = [rows["theta_E"].ratio]
        if name in knowledge.loads:
            load = knowledge.loads[name]
            return float(
                action_factor(load.distribution, load.representative, beta, model_uncertainties=theta)
            )
        kind = basis.building.actions[name].kind
        row = rows[kind]
        maximum = Gumbel(row.bias + mean_shift(row, knowledge.years), std=row.bias * row.cov)
        theta.append(rows[f"theta_Q_{kind}"].ratio)
        return float(action_factor(maximum, 1.0, beta, model_uncertainties=theta))

    def particularise(name: str, code: float, gamma_dv: Callable[..., float]) -> float:
        gamma = gamma_dv(name, basis.models.rows, group.updated, basis.target_beta)
        if basis.building.evaluation.factor_method == "adjusted":
            # A pessimistic `[models]` must not raise the divisor, and so lower the factor.
            implicit = min(
                gamma_dv(name, each.models.rows, documented, CODE_BETA)
                for each, documented in references[: 1 if plain is basis else 2]
            )
            # Rounded, so that no new information gives the code's factor to the last digit.
            gamma = code * round(gamma / implicit, 12)
        return max(gamma, 1.0)

    code = code_factors(basis, group, situation)
    return Factors(
        {name: particularise(name, gamma, of_material) for name, gamma in code.materials.items()},
        {
            name: Gamma(particularise(name, gamma.unfavourable, of_action), gamma.favourable)
            for name, gamma in code.actions.items()
        },
    )
