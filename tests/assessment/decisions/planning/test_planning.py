"""The oracle is the assessment itself, run again in full on each simulated outcome."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest

from assessment.building import parse_building
from assessment.core.errors import InputError
from assessment.core.resources import data_folder
from assessment.decisions.planning import plan_campaigns
from assessment.decisions.planning.earthquake import Masses
from assessment.decisions.planning.examined import examine
from assessment.decisions.planning.outcomes import find_subject, findings, latin_hypercube
from assessment.decisions.planning.response import response_to
from assessment.phases import verify
from reliability.updating import Belief, Sample

CORES = [27.1, 31.4, 24.8, 29.6, 33.0, 26.2, 30.5, 28.3]


@pytest.fixture
def drawings(cases):
    """The worked example's first column: β is 3.93, against 4.18."""
    tables = tomllib.loads((cases / "beam.toml").read_text())
    del tables["format"], tables["evaluation"]
    del tables["materials"]["concrete"]["tests"], tables["actions"]["floor"]["measured"]
    return tables


def as_column(tables, N_kn):
    tables["members"][0]["forces"] = {"floor": {"N_kn": 0.7 * N_kn}, "use": {"N_kn": 0.3 * N_kn}}
    return tables


def assessed(tables, **options):
    return verify(parse_building(tables), confirm=False, **options)


def with_results(tables, name, values):
    if name in tables["actions"]:
        action = {
            **tables["actions"][name],
            "measured": {"nominal_kn_m2": 1, "weighings_kn_m2": list(values)},
        }
        return {**tables, "actions": {**tables["actions"], name: action}}
    material = tables["materials"][name]
    material = {**material, "tests": [*material.get("tests", []), *np.exp(values).tolist()]}
    return {**tables, "materials": {**tables["materials"], name: material}}


def results_like(sample):
    pattern = np.linspace(-1, 1, sample.n)
    return (sample.mean + pattern * sample.std / pattern.std(ddof=1)).tolist()


def gain_errors(tables, name, samples, check=0, **options):
    before = assessed(tables, **options)
    subject = find_subject(before.basis, name, None)
    response = response_to(subject, list(examine(before, [before.checks[check]])), Masses(before))
    samples = samples or findings(subject.belief, 5, latin_hypercube(np.random.default_rng(0), 6))
    after = [assessed(with_results(tables, name, results_like(s)), **options).checks[check] for s in samples]
    exact = np.array([each.phase3.margin for each in after]) - before.checks[check].phase3.margin
    return exact, response.gains([subject.update(sample) for sample in samples])[0] - exact


@pytest.mark.parametrize("name", ["floor", "steel"])
def test_gains_of_a_beam(drawings, name):
    exact, errors = gain_errors(drawings, name, None)
    assert np.ptp(exact) > 0.1
    assert np.abs(errors).max() < 0.02


def test_gains_of_a_tested_column_whose_concrete_governs(drawings):
    drawings["materials"]["concrete"]["tests"] = CORES[:3]
    exact, errors = gain_errors(as_column(drawings, -3400), "concrete", None)
    assert np.ptp(exact) > 0.3
    assert np.abs(errors).max() < 0.04


def test_a_lighter_floor_also_lightens_the_earthquake():
    folder = data_folder() / "examples" / "thesis"
    tables = tomllib.loads((folder / "building.toml").read_text(encoding="utf-8"))
    keys = ("name", "materials", "actions", "sections", "frames", "earthquake")
    tables = {key: tables[key] for key in keys}
    del tables["materials"]["concrete"]["tests"], tables["earthquake"]["weights_kn"]
    exact, errors = gain_errors(
        tables, "floor", [Sample(5, 0.88, 0.01)], members=["B2"], situations=["seismic"]
    )
    assert exact[0] > 0.05
    assert abs(errors[0]) < 0.03


def test_the_chance_is_that_of_assessing_every_outcome(drawings):
    plan = plan_campaigns(assessed(drawings), sizes={"weighings": [5], "cores": [6], "coupons": []})
    # The model in its own words: 10% is 8.66% on the mean and 5% about it, times a common scale of 10 dof.
    rng = np.random.default_rng(0)
    means = (
        1 + 0.0866 * np.sqrt(10 / rng.chisquare(10, 4000)) * rng.standard_normal(4000) * (1 + 1 / 15) ** 0.5
    )
    grid = np.linspace(0.9, 1.05, 6)
    margins = [
        assessed(with_results(drawings, "floor", results_like(Sample(5, mean, 4 * 0.05**2))))
        .checks[0]
        .phase3.margin
        for mean in grid
    ]
    best = next(campaign for campaign in plan.campaigns if len(campaign.tests) == 1)
    assert best.tests == {"floor": 5}
    assert best.chance == pytest.approx(np.mean(np.interp(means, grid, margins) > 0), abs=0.05)
    # The lesson of the worked example: here cores hardly matter.
    assert next(c.chance for c in plan.campaigns if c.tests == {"concrete": 6}) < 0.01


def test_findings_follow_the_predictive_distribution():
    belief = Belief(3.3, 3, 0.15, 10)
    samples = findings(belief, 6, latin_hypercube(np.random.default_rng(0), 2000))
    for shares in zip(*map(belief.surprise, samples), strict=True):
        assert np.quantile(shares, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.03)


def test_cores_are_sought_in_the_zone_that_fails(drawings):
    drawings["materials"]["concrete"]["tests"] = {"zones_mpa": {"a": CORES, "b": [27.0, 30.0]}}
    # Held along its length: a doubt on its buckling would leave no campaign a chance.
    drawings["members"][0] |= {"buckling_length_m": 0.5, "buckling_length_lateral_m": 0.5}
    plan = plan_campaigns(assessed(as_column(drawings, -3000) | {"zones": {"b": ["CD2"]}}))
    cores = {str(c.label): c.chance for c in plan.campaigns if list(c.tests) == ["concrete"]}
    assert cores["12 cores of 'concrete' in zone 'b'"] > cores["3 cores of 'concrete' in zone 'b'"] > 0


def test_a_hopeless_member_leaves_no_chance_but_others_may_be_cleared(drawings):
    drawings["members"].append({"id": "X", "section": "support", "forces": {"floor": {"M_knm": -400}}})
    plan = plan_campaigns(assessed(drawings))
    assert (plan.failing, max(c.chance for c in plan.campaigns)) == (2, 0)
    assert [found["member"] for found in plan.to_dict()["within_reach"]] == ["CD2"]


def test_life_safety_raises_the_bar(drawings):
    drawings["evaluation"] = {"target_beta": 3.4}
    drawings["members"][0]["forces"]["floor"]["M_knm"] = -88
    few, many = (
        plan_campaigns(assessed(drawings | {"evaluation": {"target_beta": 3.4, "people_at_risk": people}}))
        for people in (1, 5000)
    )
    assert few.campaigns[0].chance > many.campaigns[0].chance + 0.2


def test_nothing_is_planned_without_a_failure_or_without_phase_3(cases, drawings):
    assert plan_campaigns(cases / "beam.toml").to_dict()["campaigns"] == []
    early = plan_campaigns(assessed(drawings, last_phase=1))
    assert (early.campaigns, len(early.not_checked)) == ((), 1)


def test_a_check_with_no_result_blocks_every_campaign(drawings):
    found = assessed(drawings)
    unknown = replace(found.checks[0], member="X", verdict="undetermined", phase3=None)
    plan = plan_campaigns(replace(found, checks=(*found.checks, unknown)))
    assert (max(c.chance for c in plan.campaigns), len(plan.warnings)) == (0, 1)


@pytest.mark.parametrize("sizes", [{"core": [3]}, {"cores": [0]}, {"cores": [2.5]}])
def test_bad_sizes(cases, sizes):
    with pytest.raises(InputError, match="sizes"):
        plan_campaigns(cases / "beam.toml", sizes=sizes)
