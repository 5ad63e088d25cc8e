"""The surrogate, `auto` on small budgets, line sampling and small subset runs, against closed forms."""

import numpy as np
import openturns as ot
import pytest
from scipy import integrate, special, stats

from reliability import Correlation, Problem, Status, analyse
from reliability.distributions import Lognormal, Normal
from reliability.surrogate.process import Process, Settings


def normals(g, count=2, **options):
    return Problem({f"x{i}": Normal(0, 1) for i in range(1, count + 1)}, g, **options)


def tail(beta):
    return special.ndtr(-beta)


PARABOLA = integrate.quad(lambda t: stats.norm.pdf(t) * tail(3 - t**2 / 4), -9, 9)[0]
LOGNORMALS = Problem(
    {"R": Lognormal(4, cov=0.3), "S": Lognormal(1, cov=0.3)},
    "R - S",
    dependence=[Correlation("R", "S", normal=0.3)],
)
KNOWN = {
    "two design points": (normals("3 - x2 - x1**2/4"), PARABOLA),
    "either sense": (normals("14 - (x1 + x2 + x3 + x4)**2/4", 4), 2 * tail(np.sqrt(14))),
    "modes in different units": (
        normals("min(3.5 - x1, 50*(3.5 + (x2 + x3)/sqrt(2)))", 3),
        2 * tail(3.5),
    ),
    "rare survival": (normals("x1 - 3 + 0*x2"), 1 - tail(3)),
    "correlated": (LOGNORMALS, tail(np.log(4) / np.sqrt(1.4 * np.log(1.09)))),
}


@pytest.mark.parametrize(("method", "budget"), [("surrogate", 250), ("auto", 1000), ("line", 3000)])
@pytest.mark.parametrize("name", KNOWN)
def test_a_few_hundred_calls_give_pf_within_its_interval(name, method, budget):
    problem, pf = KNOWN[name]
    result = analyse(problem, method, max_evaluations=budget, cov=0.05)
    assert result.converged
    assert abs(result.pf - pf) < min(3 * result.cov * result.pf, 0.12 * min(pf, 1 - pf))
    assert abs(result.design_points[0].beta) < abs(result.beta) + 0.4


@pytest.mark.parametrize("is_smooth", [True, False])
def test_predictions_are_those_of_openturns(is_smooth):
    x, new = np.split(np.random.default_rng(0).standard_normal((40, 3)), [30])
    y, settings = np.sin(x).sum(axis=1), Settings(np.log([1.0, 2.0, 3.0]), -12.0, is_smooth)
    fitter = ot.GaussianProcessFitter(x, y[:, None], settings.kernel(), ot.LinearBasisFactory(3).build())
    fitter.setOptimizeParameters(False)
    fitter.run()
    regression = ot.GaussianProcessRegression(fitter.getResult())
    regression.run()
    theirs = np.array(
        ot.GaussianProcessConditionalCovariance(regression.getResult()).getConditionalCovariance(
            ot.Sample(new)
        )
    )
    ours = Process(x, y, settings)
    assert ours.mean(new) == pytest.approx(np.ravel(regression.getResult().getMetaModel()(new)), abs=1e-8)
    assert ours.covariance(new) / ours.variance == pytest.approx(theirs, abs=1e-5)
    assert ours.std(new) ** 2 == pytest.approx(ours.covariance(new).diagonal())


def test_auto_spends_what_its_cov_calls_for():
    problem = normals(lambda x1, x2: 3.7 - x1 + 0.05 * x2**2, vectorised=False)
    rough, fine = (analyse(problem, cov=cov) for cov in (0.1, 0.02))
    assert rough.converged
    assert fine.converged
    assert rough.evaluations < 300 < 1000 < fine.evaluations < 3500
    assert fine.alpha == pytest.approx({"x1": -1, "x2": 0}, abs=1e-3)


def test_auto_still_finds_an_island_when_its_budget_allows():
    problem = normals(
        lambda x1, x2: -1 if (x1 + 3) ** 2 + (x2 - 2) ** 2 < 0.09 else 4.5 - x1, vectorised=False
    )
    result = analyse(problem, max_evaluations=100_000)
    assert result.pf == pytest.approx(tail(4.5) + stats.ncx2.cdf(0.09, 2, 13), rel=0.1)


def test_with_many_variables_auto_samples_lines_and_still_looks_wide():
    def margin(door):
        return normals(lambda **x: -1 if x["x2"] + x["x3"] > door else 3.5 - x["x1"], 22, vectorised=False)

    plain = analyse(margin(np.inf), cov=0.05)
    assert (plain.method, plain.converged, plain.beta) == ("line", True, pytest.approx(3.5, abs=0.01))
    hidden = analyse(margin(3.5 * 2**0.5), cov=0.1, max_evaluations=30_000)
    assert hidden.pf == pytest.approx(2 * tail(3.5), rel=0.25)


def test_a_trap_door_is_found_and_the_surrogate_says_not_to_trust_it():
    result = analyse(normals("where(x2 < -3.3, -1, 3.5 - x1) + 0*x3", 3), "surrogate", max_evaluations=90)
    assert result.status is Status.UNCONFIRMED


def test_a_surrogate_that_is_cut_short_is_no_answer():
    assert analyse(KNOWN["either sense"][0], "surrogate", max_evaluations=25).status is Status.UNCONFIRMED


def test_noise_that_is_part_of_the_model_raises_pf():
    noise = np.random.default_rng(1)
    problem = normals(lambda x1, x2: 3 - x1 + 0.25 * noise.standard_normal())
    result = analyse(problem, max_evaluations=1000, cov=0.1)
    assert result.pf == pytest.approx(tail(3 / np.hypot(1, 0.25)), rel=3 * result.cov)
    assert result.cov < 0.1


def test_a_margin_rounded_to_zero_is_safe():
    result = analyse(normals(lambda x1, x2: round(3.5 - (x1 + x2) / 2**0.5, 1)), "surrogate", cov=0.05)
    assert result.pf == pytest.approx(tail(3.55), rel=0.1)
    assert result.cov > 0.03


def test_a_surrogate_fills_its_batch():
    sizes = []
    problem = normals(lambda x1, x2: sizes.append(x1.size) or 3 - x2 - x1**2 / 4, vectorised=True)
    assert analyse(problem, "surrogate", batch=6, cov=0.1).converged
    assert sizes[1] == 6


def test_line_sampling_doubts_a_region_that_ends():
    result = analyse(normals("(x1 - 3.3)**2 - 0.09 + 0*x2"), "line", max_evaluations=3000)
    assert result.status is Status.UNCONFIRMED


def test_subset_simulation_is_unbiased_on_a_small_budget():
    results = [
        analyse(normals("3.8 - x1 + 0*x2"), "subset", max_evaluations=50_000, cov=0.2, seed=s)
        for s in range(15)
    ]
    assert np.mean([result.pf for result in results]) == pytest.approx(tail(3.8), rel=0.08)
    assert sum(low < tail(3.8) < high for low, high in (result.pf_interval for result in results)) >= 13
    assert analyse(normals("3.8 - x1"), "subset", max_evaluations=8000, cov=0.5).status is Status.UNCONFIRMED
