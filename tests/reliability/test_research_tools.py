"""Design, updating, Sobol's indices, fields and the display of a result, against closed forms."""

import math

import numpy as np
import pytest
from scipy import integrate, special, stats

from reliability import (
    Inequality,
    Measurement,
    ModelError,
    Problem,
    Status,
    analyse,
    correlation_matrix,
    design_for,
    random_field,
    sobol_indices,
)
from reliability.distributions import Lognormal, Normal, Uniform
from reliability.plots import convergence_plot, limit_state_plot

PLANE = Problem({"R": Normal(8, 0.6), "S": Normal(5, 0.8), "k": 1.0}, "k*R - S")
QUICK = {"max_evaluations": 100_000}


def test_design_of_a_constant_of_a_mean_and_of_anything():
    k = design_for(PLANE, 3.8, "k", (0.5, 3)).value
    assert (8 * k - 5) / math.hypot(0.6 * k, 0.8) == pytest.approx(3.8, abs=1e-3)
    lognormals = Problem({"R": Lognormal(2, cov=0.2), "S": Lognormal(1, cov=0.2)}, "R - S")
    exact = math.exp(3.8 * math.sqrt(2 * math.log(1.04)))
    assert design_for(lognormals, 3.8, "R", (1, 10)).value == pytest.approx(exact, rel=1e-3)
    assert design_for(lognormals, 3.8, "R", (2, 5), "line").value == pytest.approx(exact, rel=1e-2)
    scatter = design_for(PLANE, 2, lambda std: PLANE.with_variables({"S": Normal(5, std)}), (0.1, 5))
    assert scatter.value == pytest.approx(math.sqrt(1.5**2 - 0.36), abs=1e-3)


def test_a_design_that_does_not_exist_has_no_value():
    outside = design_for(PLANE, 3.8, "k", (0.5, 1))
    jump = design_for(PLANE, 3.8, lambda k: PLANE.with_variables({"k": math.floor(k)}), (1, 2.5))
    short = design_for(PLANE, 3.8, "k", (0.5, 3), global_search=False, max_evaluations=9)
    assert [math.isnan(design.value) and not design.converged for design in (outside, jump, short)] == [
        True
    ] * 3
    assert "not between" in outside.warnings[0]
    assert "jumps past" in jump.warnings[0]
    assert short.evaluations <= 9


@pytest.mark.parametrize("margin", ["R - 7.5", lambda R: R - 7.5], ids=["text", "function"])
def test_a_proof_load_truncates_the_resistance(margin):
    both = integrate.quad(lambda r: stats.norm.pdf(r, 8, 0.6) * stats.norm.sf(r, 5, 0.8), 7.5, 12)[0]
    result = analyse(PLANE, given=[Inequality(margin)], max_evaluations=300_000)
    assert result.converged
    assert result.pf == pytest.approx(both / stats.norm.sf(7.5, 8, 0.6), rel=0.06)
    assert result.evaluations <= 300_000


@pytest.mark.parametrize("quantity", ["R", lambda R: R], ids=["text", "function"])
def test_measurements_give_the_conjugate_posterior(quantity):
    variance = 1 / (1 / 0.36 + 2 / 0.09)
    mean = variance * (8 / 0.36 + (7.2 + 7.4) / 0.09)
    given = [Measurement(quantity, 7.2, 0.3), Measurement("R", 7.4, 0.3)]
    result = analyse(PLANE, given=given, max_evaluations=300_000)
    assert result.converged
    assert result.beta == pytest.approx((mean - 5) / math.sqrt(variance + 0.64), abs=0.03)
    assert list(result.failing_samples()) == ["R", "S", "weight"]


def test_observations_that_contradict_each_other_give_no_number():
    result = analyse(PLANE, given=[Inequality("R - 9"), Inequality("8 - R")], max_evaluations=60_000)
    assert math.isnan(result.pf)
    assert "contradict" in result.warnings[0]
    with pytest.raises(ModelError, match="a method that samples"):
        analyse(PLANE, "form", given=[Inequality("R - 7")])


def test_sobol_indices_of_ishigamis_function():
    variables = dict.fromkeys(["a", "b", "c", "idle"], Uniform(-math.pi, math.pi))
    problem = Problem(variables, "sin(a) + 7*sin(b)**2 + 0.1*c**4*sin(a)")
    indices = sobol_indices(problem, max_evaluations=50_000)
    assert (indices.status, indices.evaluations) == (Status.CONVERGED, 40_960)
    assert list(indices.to_frame().first_order) == pytest.approx([0.3139, 0.4424, 0, 0], abs=0.015)
    assert list(indices.total.values()) == pytest.approx([0.5576, 0.4424, 0.2437, 0], abs=0.015)
    assert sobol_indices(problem, max_evaluations=200).status is Status.UNCONFIRMED


@pytest.mark.parametrize(("kernel", "power"), [("exponential", 1), ("gaussian", 2)])
def test_the_mean_of_a_field_has_the_variance_of_its_matrix(kernel, power):
    points = np.linspace(0, 6, 25)
    variables, dependence = random_field("E", Normal(1, 0.1), points, 2.0, kernel)
    problem = Problem(variables, f"({' + '.join(variables)})/25 - 0.8", dependence=dependence)
    correlations = np.exp(-((np.abs(points - points[:, None]) / 2) ** power))
    assert analyse(problem, "form").beta == pytest.approx(2 / math.sqrt(correlations.mean()), abs=1e-5)
    assert np.corrcoef(list(problem.sample(4000).values())) == pytest.approx(correlations, abs=0.06)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [([[1, 0.2], [0.3, 1]], "not symmetric"), ([[2, 0], [0, 1]], "covariances"), ([[1, 0]], "2 rows")],
)
def test_a_bad_matrix_is_refused(matrix, cause):
    with pytest.raises(ModelError, match=cause):
        correlation_matrix(["R", "S"], matrix)


@pytest.mark.parametrize("method", ["auto", "mc", "subset", "surrogate"])
def test_failing_samples_follow_the_distribution_given_failure(method):
    result = analyse(PLANE, method, cov=0.05, max_evaluations=300_000)
    samples = result.failing_samples()
    assert (samples.R < samples.S).all()
    beyond = stats.norm.pdf(3) / special.ndtr(-3)
    assert samples.weight @ samples.S == pytest.approx(5 + 0.64 * beyond, abs=0.12)
    assert result.history[-1] == (result.evaluations, result.pf, *result.pf_interval)


def test_a_result_shows_as_a_table_a_frame_and_plots():
    problem = Problem({"<b>": Normal(8, 0.6), "S": Normal(5, 0.8)}, lambda **x: x["<b>"] - x["S"])
    result = analyse(problem, **QUICK)
    page, [row] = result._repr_html_(), result.to_frame().to_dict("records")
    assert "&lt;b&gt;" in page
    assert f"{result.beta:.3f}" in page
    assert (row["status"], row["pf"], row["alpha[S]"]) == ("converged", result.pf, pytest.approx(-0.8))
    assert convergence_plot(result).axes[0].lines[0].get_ydata()[-1] == result.pf
    S, R = limit_state_plot(problem, result, grid=20).axes[0].collections[1].get_paths()[0].vertices.T
    assert pytest.approx(S) == R
    assert analyse(PLANE, "form").failing_samples().empty
