import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, sparse, special, stats

from reliability.errors import ModelError
from reliability.systems import both_fail, cut_set_system, parallel_system, series_system


def one_factor(betas, loading, fails):
    """Dunnett and Sobel: given the shared variable, the components are independent."""

    def integrand(t):
        return stats.norm.pdf(t) * fails(special.ndtr((loading * t - betas) / np.sqrt(1 - loading**2)))

    return integrate.quad(integrand, -9, 12, points=[0, 2, 4, 6], epsabs=0, limit=200)[0]


def any_of(pf):
    return -np.expm1(np.log1p(-np.minimum(pf, 1 - 1e-16)).sum())


@pytest.mark.parametrize(
    ("count", "loading", "least"),
    [(2, 0.7, 3), (5, 0.95, 3.8), (40, 0.5, 6), (3000, 0.8, 3.8), (300, 0.6, 0.5)],
)
def test_series_agrees_with_the_one_factor_integral(count, loading, least):
    betas = np.linspace(least, least + 1, count)
    exact = one_factor(betas, loading, any_of)
    system = series_system(betas, np.full((1, count), loading))
    assert system.pf == pytest.approx(exact, rel=4 * system.cov + 1e-4)
    assert system.cov < 0.04
    assert system.pf_bounds[0] * (1 - 1e-6) <= exact <= system.pf_bounds[1] * (1 + 1e-6)


def test_own_variables_may_be_sparse_rows():
    alphas = sparse.vstack([np.full((1, 50), 0.8), 0.6 * sparse.eye(50)])
    betas = np.full(50, 3.5)
    assert series_system(betas, alphas).pf == pytest.approx(one_factor(betas, 0.8, any_of), rel=0.04)


def test_identical_opposite_and_certain_components():
    assert series_system([3, 3, 3], [[1, 1, 1]]).beta == pytest.approx(3)
    assert series_system([3, 3], [[1, -1]]).pf == pytest.approx(2 * special.ndtr(-3))
    assert series_system([3, np.inf], [[1, 0]]).beta == pytest.approx(3)
    assert series_system([3, -np.inf], [[1, 0]]).pf == 1
    assert parallel_system([3, 3], [[1, -1]]).pf == 0


@pytest.mark.parametrize("count", [2, 3, 8])
def test_parallel_agrees_with_the_one_factor_integral(count):
    betas = np.linspace(2, 3, count)
    exact = one_factor(betas, 0.7, np.prod)
    system = parallel_system(betas, np.full((1, count), 0.7))
    assert system.pf == pytest.approx(exact, rel=0.04)
    assert system.pf_bounds[0] * (1 - 1e-6) <= exact <= system.pf_bounds[1] * (1 + 1e-6)


def test_cut_sets_of_independent_components():
    betas = np.array([2.0, 2.2, 2.4, 3.5])
    a, b, c, d = special.ndtr(-betas)
    exact = 1 - (1 - a * (b + c - b * c)) * (1 - d)
    system = cut_set_system(betas, np.eye(4), [[0, 1], [0, 2], [3]])
    assert system.pf == pytest.approx(exact, rel=0.04)
    assert system.beta_bounds[0] < -special.ndtri(exact) < system.beta_bounds[1]


@given(st.floats(-2, 6), st.floats(-2, 6), st.floats(-0.8, 0.99))
def test_pairs_agree_with_direct_integration(first, second, rho):
    def integrand(t):
        return np.exp(-t * t / 2) * special.ndtr((rho * t - second) / np.sqrt(1 - rho**2))

    exact = integrate.quad(integrand, first, 12, epsabs=0, limit=200)[0] / np.sqrt(2 * np.pi)
    assert both_fail(first, second, rho) == pytest.approx(exact, rel=1e-3, abs=0)


def test_a_component_without_a_beta_is_refused():
    with pytest.raises(ModelError, match="must be a number"):
        series_system([3, np.nan], [[1, 1]])


@pytest.mark.parametrize("as_matrix", [np.array, sparse.csc_array])
@pytest.mark.parametrize(("count", "loading", "least"), [(5, 0.7, -1), (200, 0.9, -2.3), (1000, 0.6, -2.3)])
def test_a_series_that_nearly_always_fails_has_the_beta_of_the_one_factor_integral(
    count, loading, least, as_matrix
):
    betas, u = np.linspace(least, 2, count), np.linspace(-12, 12, 4801)
    given_u = special.log_ndtr((betas[:, None] + loading * u) / np.sqrt(1 - loading**2)).sum(axis=0)
    survival = integrate.simpson(np.exp(given_u) * stats.norm.pdf(u), x=u)
    system = series_system(betas, as_matrix(np.full((1, count), loading)), cov=0.03)
    assert system.beta == pytest.approx(special.ndtri(survival), abs=0.03)


@pytest.mark.parametrize("alphas", [np.zeros((0, 6)), np.eye(6)])
def test_independent_components_that_mostly_fail_survive_with_the_product(alphas):
    system = series_system(np.full(6, -1.0), alphas)
    assert system.beta == pytest.approx(special.ndtri(special.ndtr(-1.0) ** 6), abs=0.02)


def test_cut_sets_that_nearly_always_fail_have_the_beta_of_the_product():
    """Two independent pairs. Where no sample survives, the estimate does not claim to be exact."""
    system = cut_set_system(np.full(4, -2.5), np.eye(4), [[0, 1], [2, 3]])
    assert system.beta == pytest.approx(special.ndtri((1 - special.ndtr(2.5) ** 2) ** 2), abs=0.03)
    assert cut_set_system(np.full(4, -4.5), np.eye(4), [[0, 1], [2, 3]]).cov == np.inf
