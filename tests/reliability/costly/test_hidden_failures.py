"""Limit states that once gave a converged and wrong result, against closed forms and quadrature."""

import math

import numpy as np
import pytest
from scipy.special import ndtr

from reliability import Inequality, ModelError, Problem, Status, analyse, form_batch, random_field
from reliability.distributions import Compound, Discrete, Gumbel, Lognormal, Normal, Truncated

SCORES = {name: Normal(0, 1) for name in "abcde"}
MEMBER = {"R": Normal(10, 1), "S": Normal(5, 1)}


@pytest.mark.parametrize("method", ["line", "importance"])
def test_a_rare_gross_error_is_not_passed_over(method):
    # It holds nine tenths of Pf, and never fails alone.
    error = Discrete([0, 1], [0.9999, 0.0001])
    problem = Problem({"R": Normal(11, 1), "S": Normal(4, 1), "e": error}, "R - S - 4.5*e")
    result = analyse(problem, method, cov=0.1, max_evaluations=2000)
    assert result.status is Status.UNCONFIRMED
    assert any("beside the design point" in warning for warning in result.warnings)
    assert analyse(
        Problem(problem.variables, "R - S - 0.5*e"), method, cov=0.1, max_evaluations=2000
    ).converged


def test_the_surrogate_heeds_a_drop_that_stays_safe():
    def margin(a, b):
        return 3.7 - a - 5 * np.exp(-(((b - 2.5) / 0.3) ** 2))

    b = np.linspace(-8, 8, 4001)
    pf = np.trapezoid(ndtr(-margin(0, b)) * np.exp(-(b**2) / 2), b) / math.sqrt(2 * math.pi)
    result = analyse(Problem(SCORES, margin), "surrogate", cov=0.05, max_evaluations=100, seed=2)
    assert result.converged
    assert result.pf_interval[0] <= pf <= result.pf_interval[1]


@pytest.mark.parametrize(
    "margin",
    [
        lambda theta, fy, S: 0.6 * theta * round(fy, -1) - S,
        lambda theta, fy, S: 0.6 * round(theta, 2) * fy - S,
        lambda theta, fy, S: float(f"{0.6 * theta * fy:.3g}") - S,
    ],
)
def test_coarse_rounding_hides_no_variable(margin):
    variables = {"theta": Lognormal(1, cov=0.1), "fy": Lognormal(400, cov=0.08), "S": Gumbel(130, cov=0.15)}
    exact = analyse(Problem(variables, "0.6*theta*fy - S"), "form").beta
    problem = Problem(variables, margin)
    assert analyse(problem, "form", global_search=False).beta == pytest.approx(exact, abs=0.06)
    assert form_batch(problem).beta == pytest.approx([exact], abs=0.06)


@pytest.mark.parametrize("slope", [-1.0, math.nan])
def test_a_gradient_must_hold_at_the_design_point(slope):
    # Past a + b = 1.5 the margin is 5.25 - 2.5a - 1.5b, which the gradient leaves out.
    problem = Problem(
        SCORES, lambda a, b: 3 - a - 1.5 * max(a + b - 1.5, 0), gradient=lambda a, b: {"a": slope, "b": 0.0}
    )
    result = analyse(problem, "form", global_search=False)
    assert result.beta == pytest.approx(5.25 / math.hypot(2.5, 1.5), abs=1e-3)
    assert "was not used" in result.warnings[0]


@pytest.mark.parametrize("method", ["line", "surrogate"])
def test_a_store_is_refused_when_the_model_changed_only_near_failure(method, tmp_path):
    options = {"cov": 0.1, "max_evaluations": 400, "store": tmp_path / "calls.jsonl"}
    analyse(Problem(MEMBER, lambda R, S: R - S), method, **options)
    with pytest.raises(ModelError, match="the model has changed"):
        analyse(Problem(MEMBER, lambda R, S: R - S - max(0, 1 - R + S)), method, **options)


def test_a_collapse_under_the_proof_load_is_not_taken_for_survival():
    def proof(R):
        if np.any(R < 8):
            raise RuntimeError("collapse")
        return np.where(R < 8.5, -1.0, 1.0) * abs(R - 8.5)

    problem = Problem(MEMBER, "R - S", vectorised=False)
    result = analyse(problem, "mc", given=[Inequality(proof)], max_evaluations=2000, on_error="failure")
    assert result.status is Status.NAN
    assert "an observation has no value" in result.warnings[0]


def test_a_field_refuses_a_random_parameter_that_its_points_would_not_share():
    law = Compound(Normal, mean=Normal(30, 2), std=3)
    for each in (law, Truncated(law, lower=0)):
        with pytest.raises(ModelError, match="random parameter"):
            random_field("E", each, [0, 1], 1.0)
