"""A rounded or noisy limit state has the β and α of the exact one, which FORM finds with exact gradients."""

import numpy as np
import pytest

from reliability import Problem, Status, analyse, form_batch, sensitivities
from reliability.distributions import Gumbel, Lognormal, Normal

VARIABLES = {
    "fy": Lognormal(450, cov=0.1),
    "theta": Lognormal(1, cov=0.12),
    "S": Gumbel(110, cov=0.15),
    "k": 0.47,
}
EXACT = Problem(VARIABLES, "k*theta*fy - S")


def rounded(digits):
    return lambda k, theta, fy, S: float(f"{k * theta * fy:.{digits}g}") - S


def shaken(size):
    noise = np.random.default_rng(0)
    return lambda k, theta, fy, S: k * theta * fy - S + size * noise.standard_normal()


@pytest.mark.parametrize("is_global", [False, True])
@pytest.mark.parametrize(
    ("g", "tolerance"),
    [
        *((rounded(digits), 0.002) for digits in (5, 6, 7, 8, 10)),
        (rounded(4), 0.005),
        (rounded(3), 0.04),
        (lambda k, theta, fy, S: round(k * theta * fy - S, 1), 0.01),
        (lambda k, theta, fy, S: k * theta * round(fy) - S, 0.02),
        ("floor(100*k*theta*fy)/100 - S", 0.005),
        (shaken(1e-4), 0.002),
        (shaken(0.1), 0.03),
    ],
)
def test_form_finds_the_noise_and_chooses_its_step(g, tolerance, is_global):
    exact = analyse(EXACT, "form")
    result = analyse(Problem(VARIABLES, g), "form", global_search=is_global, max_evaluations=1000)
    assert (exact.beta, exact.alpha["fy"]) == pytest.approx((2.848, 0.38), abs=0.005)
    assert result.converged
    assert result.beta == pytest.approx(exact.beta, abs=tolerance)
    assert result.alpha == pytest.approx(exact.alpha, abs=2 * tolerance)


@pytest.mark.parametrize(
    ("method", "engine"), [("sorm", "fiable"), ("fosm", "fiable"), ("form", "openturns")]
)
def test_the_other_methods_that_take_differences(method, engine):
    result = analyse(Problem(VARIABLES, rounded(6)), method, engine=engine)
    assert result.beta == pytest.approx(analyse(EXACT, method).beta, abs=0.005)


def test_a_batch_and_the_sensitivities():
    problem = Problem(VARIABLES, rounded(6))
    batch = {"k": np.linspace(0.4, 0.6, 5)}
    assert form_batch(problem.with_variables(batch)).beta == pytest.approx(
        form_batch(EXACT.with_variables(batch)).beta, abs=0.002
    )
    ours, exact = (sensitivities(each, analyse(each, "form"))["k"] for each in (problem, EXACT))
    assert ours.elasticity_mean == pytest.approx(exact.elasticity_mean, rel=0.005)


def test_noise_is_named_and_too_much_of_it_is_no_answer():
    assert "noisy or rounded" in analyse(Problem(VARIABLES, rounded(6)), "form").warnings[0]
    assert not analyse(Problem(VARIABLES, shaken(8.0)), "form", max_evaluations=2000).converged


def test_a_corner_is_not_taken_for_noise():
    problem = Problem({"a": Normal(0, 1), "b": Normal(0, 1)}, lambda a, b: max(2 - a, 3 - b))
    result = analyse(problem, "form", global_search=False)
    assert (result.status, result.warnings) == (Status.CONVERGED, ())
    assert result.beta == pytest.approx(np.hypot(2, 3), abs=1e-3)
