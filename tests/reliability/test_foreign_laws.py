"""Other libraries' distributions, and the new families, against SciPy and closed forms."""

import numpy as np
import openturns as ot
import pytest
from scipy import integrate, special, stats

from reliability import ModelError, Problem, Status, analyse, sensitivities
from reliability import distributions as d
from reliability.distributions.foreign import as_distribution
from reliability.distributions.named import build

QUICK = {"max_evaluations": 100_000}
SCORES = np.linspace(-5.05, 5.05, 21)


@pytest.mark.parametrize("count", [ot.Binomial(10, 0.3), stats.binom(10, 0.3)], ids=["openturns", "scipy"])
def test_a_binomial_load_has_the_beta_of_its_sum(count):
    exact = stats.binom.pmf(range(11), 10, 0.3) @ stats.norm.cdf(range(11), 10, 1)
    problem = Problem({"R": d.Normal(10, 1), "n": count}, "R - n")
    assert -special.ndtri(exact) == pytest.approx(3.80, abs=0.005)
    assert analyse(problem, **QUICK).beta == pytest.approx(3.80, abs=0.02)
    assert analyse(problem, "form", global_search=False).status is Status.UNCONFIRMED


@pytest.mark.parametrize(
    ("theirs", "reference"),
    [
        (ot.Poisson(3), stats.poisson(3)),
        (ot.Geometric(0.01), stats.geom(0.01)),
        (ot.Bernoulli(0.2), stats.bernoulli(0.2)),
        (stats.poisson(3, loc=0.5), stats.poisson(3, loc=0.5)),
    ],
)
def test_both_tails_of_a_discrete_law(theirs, reference):
    assert as_distribution(theirs).from_standard(SCORES) == pytest.approx(reference.ppf(special.ndtr(SCORES)))


class Lopsided:
    """A normal law whose upper quantiles are wrong."""

    ppf, cdf, sf = stats.norm.ppf, stats.norm.cdf, stats.norm.sf

    def isf(self, tail):
        return 0.9 * stats.norm.isf(tail)


def test_wrong_quantiles_are_replaced_and_a_wrong_distribution_function_is_refused():
    law = Lopsided()
    assert as_distribution(law).from_standard(SCORES) == pytest.approx(SCORES, abs=1e-9)
    law.cdf = lambda x: 0.3 + 0 * x
    with pytest.raises(ModelError, match="does not rise"):
        as_distribution(law)


def test_histograms_tables_and_truncations_of_scipy():
    histogram = stats.rv_histogram(([1, 3], [0.0, 1.0, 2.0]))
    table = stats.rv_discrete(values=([1, 2.5, 4], [0.2, 0.5, 0.3]))
    for load, pf in ((histogram, 0.15), (table, 0.8), (d.Truncated(stats.norm(), 0), 2 * special.ndtr(-1.8))):
        assert analyse(Problem({"S": load}, "1.8 - S"), "mc", cov=0.01).pf == pytest.approx(pf, rel=0.03)
    kept = d.Truncated(stats.poisson(3), 1, 2)
    assert (kept.from_standard(-9), kept.from_standard(9), kept.cdf(1)) == pytest.approx((1, 2, 0.4))
    with pytest.raises(ModelError, match="give the SciPy distribution its parameters"):
        as_distribution(stats.norm)


def test_a_dirac_is_a_constant():
    problem = Problem({"R": d.Normal(10, 2), "S": ot.Dirac(4.0)}, "R - S")
    row = sensitivities(problem, analyse(problem, "form"))["S"]
    assert (row.alpha, row.design_value, row.elasticity_mean) == pytest.approx((0, 4, -4 / 6), abs=1e-4)


def test_samples_of_different_variables_are_independent_and_repeat():
    R, twin, S = d.Lognormal(10, 1), d.Lognormal(10, 1), d.Gumbel(5, 1)
    samples = [
        R.sample(4000),
        twin.sample(4000),
        S.sample(4000),
        R.sample(4000, seed=1),
        S.sample(4000, seed=1),
    ]
    assert np.abs(np.corrcoef(samples) - np.eye(5)).max() < 0.06
    assert np.array_equal(twin.sample(4000), samples[1])
    assert np.array_equal(d.Gumbel(5, 1).sample(4000, seed=1), samples[4])


@pytest.mark.parametrize("method", ["auto", "importance", "mc"])
def test_the_second_opinion_of_a_log_student(method):
    R = d.LogStudent(3.3, 0.1, 5)
    exact = integrate.quad(
        lambda s: stats.t.cdf((np.log(s) - 3.3) / 0.1, 5) * stats.norm.pdf(s, 15, 1.5), 5, 25
    )[0]
    problem = Problem({"R": R, "S": d.Normal(15, 1.5)}, "R - S")
    assert -special.ndtri(exact) == pytest.approx(3.004, abs=0.001)
    assert analyse(problem, method, engine="openturns", cov=0.08).beta == pytest.approx(3.004, abs=0.07)


def test_the_exported_event_transforms_a_log_student_rightly():
    R = d.LogStudent(3.3, 0.1, 5)
    joint = (
        Problem({"R": R, "S": d.Normal(15, 1.5)}, "R - S").to_openturns().getAntecedent().getDistribution()
    )
    physical = joint.getInverseIsoProbabilisticTransformation()([[u, 0.0] for u in SCORES])
    assert np.array(physical)[:, 0] == pytest.approx(R.from_standard(SCORES), rel=1e-6)


@pytest.mark.parametrize("xi", [-0.3, 0.0, 5e-5, 0.2])
def test_gev_is_scipys_with_the_opposite_sign(xi):
    ours = build("gev", mean=10, std=2, shape=xi)
    theirs = stats.genextreme(-xi, ours.location, ours.scale)
    assert (theirs.mean(), theirs.std()) == pytest.approx((10, 2), rel=1e-6)
    x = theirs.isf(special.ndtr(-SCORES))
    assert ours.from_standard(SCORES) == pytest.approx(x, rel=1e-6)
    assert ours.to_standard(x) == pytest.approx(SCORES, abs=1e-6)
    assert ours.pdf(x) == pytest.approx(theirs.pdf(x), rel=1e-6)


def test_a_shifted_lognormal_has_the_moments_of_the_whole():
    ours = build("lognormal", mean=30, cov=0.1, location=20)
    theirs = stats.lognorm(ours.excess.log_std, 20, np.exp(ours.excess.log_mean))
    assert (theirs.mean(), theirs.std()) == pytest.approx((30, 3))
    assert ours.from_standard(SCORES) == pytest.approx(theirs.ppf(special.ndtr(SCORES)))


def test_a_zero_inflated_variable_keeps_both_tails_of_its_parent():
    ours, parent = build("normal", mean=1, std=1, zero_probability=0.7), stats.norm(1, 1)
    assert (ours.cdf(-1), ours.sf(5), ours.median) == pytest.approx(
        (0.3 * parent.cdf(-1), 0.3 * parent.sf(5), 0)
    )
    assert ours.from_standard(ours.to_standard(np.array([-2.0, 6.0]))) == pytest.approx([-2, 6])
    assert (ours.mean, ours.std**2) == pytest.approx((0.3, 0.6 - 0.09))


def test_a_random_mean_adds_its_variance_and_a_random_variance_gives_students_t():
    assert d.Compound(d.Normal, mean=d.Normal(30, 3), std=4).from_standard(SCORES) == pytest.approx(
        30 + 5 * SCORES
    )
    mixed = d.Compound(lambda v: d.Normal(0, np.sqrt(v)), v=stats.invgamma(3, scale=3))
    assert mixed.from_standard(SCORES) == pytest.approx(
        stats.t.ppf(special.ndtr(SCORES), 6), rel=1e-4, abs=1e-4
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: d.Discrete([1, 2], [0.5, 0.6]), "add up to 1.1"),
        (lambda: d.Discrete([1, 2], [1.0]), "same length"),
        (lambda: d.ZeroInflated(d.Normal(1, 1), 1), "less than 1"),
        (lambda: d.GeneralisedExtreme(1, 1, shape=0.5), "no deviation"),
        (lambda: d.Compound(d.Normal, mean=1, std=d.Normal(1, 0.5)), "truncate it"),
        (lambda: d.Compound(d.Normal, mean=1, std=1), "one or two random"),
    ],
)
def test_bad_variables_are_refused(make, cause):
    with pytest.raises(ModelError, match=cause):
        make()
