import math
import multiprocessing
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

from reliability import ModelError, Problem, Status, System, analyse
from reliability.distributions import Gumbel, Lognormal, Normal, Uniform

SAMPLED = ["auto", "mc", "importance", "subset", "directional", "integration"]
EVERY = [*SAMPLED, "form", "sorm", "fosm"]
QUICK = {"max_evaluations": 600_000, "cov": 0.04}


def normals(g, count=2, **options):
    return Problem({f"x{i}": Normal(0, 1) for i in range(1, count + 1)}, g, **options)


def tail(beta):
    return special.ndtr(-beta)


@pytest.mark.parametrize("method", EVERY)
@pytest.mark.parametrize("beta", [-2.0, 2.5])
def test_every_method_gives_a_plane_its_signed_beta(method, beta):
    result = analyse(Problem({"R": Normal(5 + beta, 0.6), "S": Normal(5, 0.8)}, "R - S"), method, **QUICK)
    assert result.converged
    assert result.beta == pytest.approx(beta, abs=0.04 if method in SAMPLED else 1e-6)
    assert result.pf == pytest.approx(tail(result.beta))
    if result.alpha:
        assert result.alpha == pytest.approx({"R": 0.6, "S": -0.8})


@pytest.mark.parametrize("method", EVERY)
def test_units_order_and_an_unused_variable_change_nothing(method):
    R, S = Lognormal(7, 0.8), Gumbel(4, 0.8)
    plain = analyse(Problem({"R": R, "S": S}, "R - S"), method, max_evaluations=50_000)
    for g in ("1e-9*(R - S)", "1e12*(R - S)"):
        other = analyse(Problem({"S": S, "A": Gumbel(3, 1), "R": R}, g), method, max_evaluations=50_000)
        assert other.beta == pytest.approx(plain.beta, abs=1e-7)
        if plain.alpha:
            assert other.alpha == pytest.approx({**plain.alpha, "A": 0}, abs=1e-6)


@pytest.mark.parametrize(
    ("problem", "pf"),
    [
        (normals("where(x1 + x2 > 5*sqrt(2), -1, 1)"), tail(5)),
        (normals("where(x2 < -4.2, -1, 5 - x1)"), tail(4.2) + tail(5)),
        (
            normals("where((x1 + 3)**2 + (x2 - 2)**2 < 0.25, -1, 4 - x1)"),
            tail(4) + stats.ncx2.cdf(0.25, 2, 13),
        ),
        (normals("35 - x1**2 - x2**2 - x3**2", 3), stats.chi2.sf(35, 3)),
        (normals("max(2.5 - x1, 2.5 - x2, 2.5 - x3)", 3), tail(2.5) ** 3),
        (normals("8 - x1"), tail(8)),
        (
            normals(lambda **x: np.minimum(4.5 - x["x1"], np.where(x["x20"] > 4.3, -1, 9)), 20),
            tail(4.5) + tail(4.3),
        ),
    ],
    ids=["step", "trap door", "island", "sphere", "corner", "beta 8", "trap door in 20 variables"],
)
def test_auto_finds_regions_that_no_slope_leads_to(problem, pf):
    result = analyse(problem, **QUICK)
    assert result.converged
    assert result.pf == pytest.approx(pf, rel=0.1, abs=0)


def test_auto_copes_with_a_limit_state_that_is_itself_random():
    noise = np.random.default_rng(1)
    problem = normals(lambda x1, x2: 4 - x1 + 0.3 * noise.standard_normal(np.shape(x1)), vectorised=True)
    assert analyse(problem, **QUICK).pf == pytest.approx(tail(4 / math.hypot(1, 0.3)), rel=0.1)


BALL = " + ".join(f"x{i}**2" for i in range(2, 10)) + " - 0.3"
SHELL = "abs(x2**2 + x3**2 + x4**2 - 6) - 0.0001"


@pytest.mark.parametrize(
    ("g", "pf"),
    [
        (f"where(x1 > 4.2, -1, {BALL})", stats.chi2.cdf(0.3, 8) + tail(4.2)),
        ("min(abs(x2 - 1) - 1e-5, 4.5 - x1)", 2e-5 * stats.norm.pdf(1) + tail(4.5)),
    ],
    ids=["ball", "slab"],
)
def test_a_narrow_region_beside_a_broad_one_is_counted(g, pf):
    result = analyse(normals(g, 9), **QUICK)
    assert result.converged
    assert result.pf == pytest.approx(pf, rel=0.05)


def test_auto_escalates_to_subset_simulation_and_says_so():
    # More failure modes than the sampling density has components for.
    problem = normals(lambda **x: 4.8 - np.abs(list(x.values())).max(axis=0), 80)
    result = analyse(problem, max_evaluations=400_000, cov=0.1)
    assert (result.method, result.status) == ("subset", Status.CONVERGED)
    assert result.pf == pytest.approx(160 * tail(4.8), rel=0.25)
    assert "subset simulation alone" in result.warnings[0]


def test_auto_gives_no_answer_when_each_method_sees_a_different_region():
    result = analyse(normals(f"where(x1 > 4.3, -1, {SHELL})", 4), max_evaluations=1_000_000, cov=0.1)
    assert result.status is Status.UNCONFIRMED


def test_auto_admits_that_its_budget_was_too_small():
    result = analyse(normals("max(2.5 - x1, 2.5 - x2, 2.5 - x3)", 3), max_evaluations=11_000)
    assert result.status is Status.UNCONFIRMED


@settings(max_examples=10)
@given(st.floats(2.5, 6), st.floats(-0.25, 1), st.floats(0, math.pi))
def test_auto_and_integration_agree_with_quadrature_on_turned_parabolas(beta, bend, angle):
    c, s = math.cos(angle), math.sin(angle)
    problem = normals(f"{beta} - ({c}*x1 + {s}*x2) + {bend}*({s}*x1 - {c}*x2)**2")
    t = np.linspace(-12, 12, 2001)
    exact = integrate.trapezoid(stats.norm.pdf(t) * tail(beta + bend * t**2), t)
    assert analyse(problem, **QUICK).pf == pytest.approx(exact, rel=0.1, abs=0)
    assert analyse(problem, "integration").pf == pytest.approx(exact, rel=4e-3, abs=0)


def test_form_lists_every_design_point_and_no_saddle():
    result = analyse(normals("3 - x2 - 0.25*x1**2"), "form")
    assert sorted(point.values["x1"] for point in result.design_points) == pytest.approx([-2, 2], abs=1e-3)
    assert result.beta == pytest.approx(math.sqrt(8))
    assert result.system.pf == pytest.approx(1 - (1 - tail(math.sqrt(8))) ** 2, rel=1e-4)
    assert "2 design points" in result.warnings[0]


def test_form_starts_where_the_gradient_is_zero():
    assert analyse(normals("3 - x1*x2"), "form").beta == pytest.approx(math.sqrt(6))


def test_form_warns_when_it_is_off_and_only_then():
    assert not analyse(Problem({"R": Lognormal(3, 1), "S": Lognormal(1, 0.3)}, "R - S"), "form").warnings
    assert "not plane" in analyse(normals("2.5 - x1 + 0.2*x2**2"), "form").warnings[0]
    assert "not counted" in analyse(normals("where(x2 > 3.1, -1, 3 - x1)"), "form").warnings[0]


def test_form_gives_no_beta_when_failure_lies_nearer_than_its_point():
    result = analyse(normals("where(x2 < -2, -1, 5 - x1)"), "form")
    assert result.status is Status.NOT_CONVERGED
    assert math.isnan(result.beta)
    assert result.alpha is None


@pytest.mark.parametrize(("beta", "bend"), [(2.5, 0.2), (3, -0.1), (-1, 0.1), (0.2, 0.3)])
def test_sorm_is_exact_on_a_paraboloid(beta, bend):
    exact = integrate.quad(lambda c: stats.chi2.pdf(c, 2) * tail(beta + bend * c), 0, 200)[0]
    assert analyse(normals(f"{beta} - x1 + {bend}*(x2**2 + x3**2)", 3), "sorm").pf == pytest.approx(
        exact, rel=1e-4
    )


def test_sorm_refuses_a_corner():
    assert analyse(normals("max(2 - x1, 3 - x2)"), "sorm").status is Status.NOT_APPLICABLE


def test_fosm_is_cornells_index_whatever_the_distributions():
    result = analyse(Problem({"R": Lognormal(8, 0.6), "S": Gumbel(5, 0.8), "k": 2}, "k*(R - S)"), "fosm")
    assert result.beta == pytest.approx(3)


@pytest.mark.parametrize("method", ["auto", "form", "sorm"])
def test_no_failure_domain_is_said_plainly(method):
    problem = Problem({"R": Uniform(2, 3), "S": Uniform(0, 1)}, "R - S")
    result = analyse(problem, method, max_evaluations=100_000)
    assert result.status is Status.NO_FAILURE_DOMAIN
    assert "no design point" in result.warnings[0]
    assert math.isnan(result.pf)


@pytest.mark.parametrize("method", EVERY)
def test_no_method_gives_a_number_for_nan(method):
    assert analyse(normals("sqrt(x1 - 1) + x2"), method, max_evaluations=50_000).status is Status.NAN


@pytest.mark.parametrize("method", [*SAMPLED, "form"])
def test_nan_counts_only_where_it_could_matter(method):
    assert analyse(normals("2.5 - x1 + 0*sqrt(x2 + 2)"), method, **QUICK).status is Status.NAN
    assert analyse(normals("2.5 - x1 + 0*sqrt(x2 + 5)"), method, **QUICK).beta == pytest.approx(2.5, abs=0.04)


def test_no_failed_sample_gives_a_bound_and_never_zero():
    result = analyse(normals("6 - x1"), "mc", max_evaluations=1000)
    assert (result.status, result.evaluations) == (Status.NO_FAILURES, 1000)
    assert math.isnan(result.pf)
    assert result.pf_interval == pytest.approx((0, 1 - 0.05**0.001))
    assert "Pf < 0.003 with 95% confidence" in result.warnings[0]


def test_monte_carlo_stops_at_its_target_with_the_binomial_interval():
    seen = []
    result = analyse(normals("2.5 - x1"), "mc", cov=0.03, progress=lambda stage, done: seen.append(done))
    assert 0.025 < result.cov <= 0.03
    exact = stats.binomtest(round(result.pf * result.evaluations), result.evaluations).proportion_ci()
    assert result.pf_interval == pytest.approx(tuple(exact))
    assert seen[0] < seen[-1] == 1


def test_monte_carlo_streams_in_bounded_memory():
    tracemalloc.start()
    result = analyse(normals(lambda x1, x2: 3 - x1 + 0 * x2), "mc", cov=0, max_evaluations=4_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.evaluations == 4_000_000
    assert peak < 4_000_000


def test_results_are_identical_on_any_executor_and_differ_by_seed():
    problem = Problem({"R": Lognormal(8, 0.8), "S": Gumbel(4, 0.8)}, "R - S")
    spawn = multiprocessing.get_context("spawn")
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, mp_context=spawn) as processes:
        for method in ("auto", "mc", "subset", "directional"):
            alone = analyse(problem, method, **QUICK)
            assert analyse(problem, method, executor=threads, **QUICK) == alone
            assert analyse(problem, method, executor=processes, **QUICK) == alone
            assert analyse(problem, method, seed=1, **QUICK).pf != alone.pf


def test_results_are_identical_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    problem = normals(lambda x1, x2: 3 - x1 - 0.1 * x2**2)
    options = {"processes": False, "dashboard_address": None, "host": "127.0.0.1", "protocol": "tcp://"}
    with distributed.Client(n_workers=2, threads_per_worker=1, set_as_default=False, **options) as client:
        remote = analyse(problem, executor=client.get_executor(pure=False), **QUICK)
    assert remote == analyse(problem, **QUICK)


def change_in_place(x1, x2):
    x1 += x2
    return 3 * math.sqrt(2) - x1


@pytest.mark.parametrize(
    "g",
    [
        lambda x1, x2: 3 * math.sqrt(2) - math.fsum([x1, x2]),
        lambda x1, x2: 3 * math.sqrt(2) - np.sum([x1, x2]),
        lambda x1, x2: 3 * math.sqrt(2) - x1 - np.mean(x2),
        lambda x1, x2, beta=3: math.log(1 + beta * math.sqrt(2) - x1 - x2),
        change_in_place,
    ],
    ids=["scalar", "reduces arrays", "mixes samples", "math domain error", "in place"],
)
def test_python_functions_vectorised_or_not(g):
    assert analyse(normals(g), "form").beta == pytest.approx(3, abs=1e-4)


def test_a_thin_intersection_misleads_system_form_but_not_auto():
    wedge = System.parallel({"below": "-0.2*x1 - x2", "above": "x2 - 0.2*x1"})
    problem = Problem({"x1": Uniform(-1, 1), "x2": Uniform(-1, 1)}, wedge)
    assert analyse(problem).pf == pytest.approx(0.05, rel=0.02)
    first_order = analyse(problem, "form")
    assert first_order.pf == pytest.approx(math.atan(0.2) / math.pi, rel=1e-3)
    assert "check this" in first_order.warnings[0]


@pytest.mark.parametrize("third", ["3 - x3", lambda x3: 3 - x3])
def test_cut_sets_of_independent_components(third):
    system = System({"a": "1.5 - x1", "b": "2 - x2", "c": third}, [["a", "b"], ["c"]])
    exact = 1 - (1 - tail(1.5) * tail(2)) * (1 - tail(3))
    result = analyse(normals(system, 3), **QUICK)
    assert result.pf == pytest.approx(exact, rel=0.06)
    assert result.components == pytest.approx({"a": 1.5, "b": 2, "c": 3})
    assert result.system.pf_bounds[0] < exact < result.system.pf_bounds[1]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: normals("x1 - X2"), "did you mean 'x2'"),
        (lambda: normals("x1 > 3"), "is a comparison"),
        (lambda: normals("3"), "no random variable"),
        (lambda: normals(lambda x: x), "'x', which is not a variable"),
        (lambda: analyse(normals(lambda x1: x1 > 3)), "not True, False or None"),
        (lambda: normals("x1", 1001), "the limit is 1,000"),
        (lambda: Problem({"pi": Normal(3, 1), "R": Normal(3, 1)}, "R - pi"), "another name"),
        (lambda: System({"a": "x1"}, [["a", "b"]]), "not a component"),
        (lambda: analyse(Problem({"R": Normal([1, 2], 1)}, "R")), "use form_batch"),
        (lambda: analyse(normals("x1"), "best"), "unknown method"),
        (lambda: analyse(normals("x1"), max_evaluations=10**15), "limit of"),
        (lambda: analyse(normals("x1"), cov=5), "between 0 and 0.5"),
    ],
)
def test_bad_models_are_refused(call, cause):
    with pytest.raises(ModelError, match=cause):
        call()
