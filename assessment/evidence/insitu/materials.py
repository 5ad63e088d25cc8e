"""From a material's tests to its strength (DB-SE 5.3, D.3.2)."""

import math
from collections.abc import Mapping
from os import PathLike
from typing import Any

import numpy as np

from assessment.building.grades import grade_warnings
from assessment.building.materials import Concrete, Material, Steel
from assessment.building.specimens import Prior, Tests
from assessment.codes.grades import find_grade
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu import remarks
from assessment.evidence.insitu.classical import LEAST_RESULTS, apply_rules
from assessment.evidence.insitu.estimates import StrengthEstimate
from assessment.evidence.insitu.gathering import gather
from assessment.evidence.insitu.lab_files import is_of_steel
from assessment.evidence.insitu.priors import LEAST_LOG_STD, conflicts, prior_belief
from assessment.evidence.insitu.readings import calibrate
from assessment.evidence.insitu.result import MaterialUpdate
from assessment.evidence.insitu.sampled import SampledModel
from assessment.evidence.models import load_models
from assessment.files.toml import validate
from reliability.distributions import Lognormal
from reliability.updating import Sample

_CREDIBLY_WEAKER = 0.9


def evaluate_strength(
    tests: Any,
    *,
    fck_mpa: float | str | None = None,
    prior: str | Mapping[str, Any] | None = None,
    material: str | None = None,
    gamma: float | None = None,
    seed: int = 0,
    **options: Any,
) -> MaterialUpdate:
    """Evaluate a laboratory's file, a list of files, a list of strengths in MPa, or such lists by zone.

    `fck_mpa` is the specified grade (f_yk for steel), which gives the prior; without it or `prior` there is
    none. It may be a text, such as "H-175" or "175 kp/cm2". `material` is "concrete", "rebar" or "steel":
    concrete, unless the grade is a steel's or the file holds yield stresses. `options` are the keys of a
    building file's `tests`.

    `tests` is the file or the strengths. `gamma` replaces the material's partial factor. `seed` fixes every
    random result.
    """
    table: dict[str, Any] = {"tests": {**_source(tests), **options}}
    if material is None and isinstance(fck_mpa, str) and (grade := find_grade(fck_mpa)):
        material = grade.kind
    if material is None:
        trial = validate({**table, "kind": "concrete"}, Concrete).tests
        material = "rebar" if trial and trial.file and is_of_steel(trial.file[0], trial) else "concrete"
    if material not in ("concrete", "rebar", "steel"):
        raise InputError(
            phrase("should be concrete, rebar or steel, not {material}", material=repr(material)), "material"
        )
    table |= {"kind": material, "prior": prior or ("none" if fck_mpa is None else "grade")}
    table |= {"fck_mpa" if material == "concrete" else "fyk_mpa": fck_mpa}
    table |= {} if gamma is None else {"gamma": gamma}
    tested = validate(table, Concrete) if material == "concrete" else validate(table, Steel)
    return update_material(tested, load_models().rows[material].lognormal, seed=seed)


def update_material(material: Material, implicit_ratio: Lognormal, *, seed: int = 0) -> MaterialUpdate:
    """`implicit_ratio` is the in-situ strength over the grade, before any test."""
    kind, grade, tests = material.kind, material.grade_mpa, material.tests
    if tests is None:
        if material.prior is not None:
            raise InputError(tr("has no effect without `tests`"), "prior")
        assert grade is not None
        untested = Lognormal.from_log(implicit_ratio.log_mean + math.log(grade), implicit_ratio.log_std)
        estimate = StrengthEstimate(characteristic_mpa=grade, distribution=untested)
        return MaterialUpdate(
            kind=kind, grade_mpa=grade, whole=estimate, warnings=tuple(grade_warnings(material))
        )

    choice = material.prior or Prior(kind="scatter" if grade is None else "grade")
    prior = prior_belief(choice, kind, grade, implicit_ratio)
    campaign, calibrations = calibrate(gather(tests, kind))
    logs = Sample.of(np.log(tests.conversion * campaign.results_mpa))
    if logs.n < LEAST_RESULTS and choice.kind == "none":
        cause = phrase(
            "DB-SE Table 5.1 needs three results, not {n}; add more, or a prior such as `fck_mpa`", n=logs.n
        )
        raise InputError(cause, "" if tests.file else "tests", tests.file[0] if tests.file else None)
    least_std = min(LEAST_LOG_STD, float(implicit_ratio.log_std)) if choice.kind == "none" else 0.0
    belief = prior.update_cautiously(logs, least_std=least_std)
    model = SampledModel(
        campaign=campaign, prior=prior, conversion=tests.conversion, least_std=least_std, seed=seed
    )
    cores_alone = StrengthEstimate.from_belief(belief, logs.n).divided_by(tests.gamma_rd)
    whole, by_zone, weak_zone = _by_zone(model, cores_alone, tests)

    rules, outliers = apply_rules(campaign, kind, tests.sigma_mpa), remarks.outliers_of(campaign)
    warnings = [
        *grade_warnings(material),
        *campaign.warnings,
        *remarks.about_the_results(campaign, outliers, rules, tests.sigma_mpa),
        *conflicts(prior, logs),
    ]
    if weak_zone is not None:
        weak_mpa = by_zone[weak_zone].characteristic_mpa
        warnings.append(remarks.about_a_weak_zone(weak_zone, weak_mpa, whole.characteristic_mpa))
    estimated = rules["dbse"].fck_mpa or rules["dbse_lognormal"].fck_mpa
    return MaterialUpdate(
        kind=kind,
        grade_mpa=grade,
        whole=whole,
        by_zone=by_zone,
        weak_zone=weak_zone,
        cores_alone=cores_alone,
        prior_kind=choice.kind,
        model=model,
        rules=rules,
        design_mpa=estimated and estimated / material.gamma * tests.conversion / tests.gamma_rd,
        table_mpa=estimated and estimated * tests.conversion / tests.gamma_rd,
        calibrations=calibrations,
        outliers=outliers,
        assumptions=(*campaign.notes, *remarks.about_the_caution(prior.update(logs), belief, logs)),
        warnings=tuple(warnings),
    )


def _by_zone(
    model: SampledModel, cores_alone: StrengthEstimate, tests: Tests
) -> tuple[StrengthEstimate, dict[str, StrengthEstimate], str | None]:
    """The strength of all places together, that of each zone, and the zone that is credibly the weakest."""
    whole = cores_alone
    if model.campaign.readings:
        whole = model.pooled().estimates()[0][""].divided_by(tests.gamma_rd)
    if len(model.zones) == 1:
        return whole, {zone: whole for zone in model.zones if zone}, None
    strengths, weaker = model.estimates()
    by_zone = {zone: estimate.divided_by(tests.gamma_rd) for zone, estimate in strengths.items()}
    weak = {
        zone: estimate.characteristic_mpa
        for zone, estimate in by_zone.items()
        if estimate.characteristic_mpa < whole.characteristic_mpa
        and (weaker[zone] >= _CREDIBLY_WEAKER or estimate.distribution.median < whole.characteristic_mpa)
    }
    return whole, by_zone, min(weak, key=weak.__getitem__, default=None)


def _source(tests: Any) -> dict[str, Any]:
    """Arrays and pandas series become lists, which the file's schema then checks."""

    def listed(values: Any) -> Any:
        if isinstance(values, list | tuple):
            return [listed(value) for value in values]
        return values.tolist() if hasattr(values, "tolist") else values

    if isinstance(tests, Mapping):
        return {"zones_mpa": {str(zone): listed(values) for zone, values in tests.items()}}
    values = listed(tests)
    first = values[0] if isinstance(values, list) and values else values
    return {"file" if isinstance(first, str | PathLike) else "results_mpa": values}
