"""Budgets, exceptions, executors, stores and gradients. Each β is that of a plane in normal variables."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from reliability import ModelError, Problem, Status, System, analyse, form_batch
from reliability.analysis import METHODS
from reliability.distributions import Lognormal, Normal

VARIABLES = {"R": Normal(8, 0.6), "S": Normal(5, 0.8)}


class Counted:
    """R − S, whose β is 3. It raises where `raises` holds."""

    def __init__(self, raises=lambda R, S: False):
        self.calls, self.raises = [], raises

    def __call__(self, R, S):
        self.calls.append(np.size(R))
        if np.any(self.raises(R, S)):
            raise RuntimeError("no equilibrium")
        return R - S


CASES = [(method, "fiable") for method in METHODS] + [
    (method, "openturns") for method in ("form", "sorm", "mc", "importance", "subset", "directional")
]


@pytest.mark.parametrize(("method", "engine"), CASES)
def test_a_budget_is_never_passed_and_every_call_is_counted(method, engine):
    for budget in (1, 13, 100):
        g = Counted()
        result = analyse(Problem(VARIABLES, g), method, engine=engine, max_evaluations=budget, cov=0.1)
        assert sum(g.calls) == result.evaluations <= budget
        assert not result.converged or result.beta == pytest.approx(3, abs=0.1)


@pytest.mark.parametrize("method", ["auto", "directional", "integration", "subset"])
def test_the_trial_on_arrays_and_the_workers_calls_are_counted_too(method):
    g = Counted()
    with ThreadPoolExecutor(2) as pool:
        result = analyse(Problem(VARIABLES, g), method, max_evaluations=12_000, executor=pool, cov=0.2)
    assert sum(g.calls) == result.evaluations <= 12_000
    assert result == analyse(Problem(VARIABLES, g), method, max_evaluations=12_000, cov=0.2)


def test_form_that_is_cut_short_gives_its_point_as_unconfirmed():
    result = analyse(Problem(VARIABLES, Counted()), "form", max_evaluations=40)
    assert (result.status, result.beta) == (Status.UNCONFIRMED, pytest.approx(3))
    assert analyse(Problem(VARIABLES, Counted()), "form", max_evaluations=5).status is Status.BUDGET_SPENT


@pytest.mark.parametrize(("budget", "vectorised"), [(100_000, True), (600, False)])
def test_a_model_that_raises_far_away_gives_its_result(budget, vectorised):
    g = Counted(lambda R, S: 8 + (6.7 if vectorised else 5) * 0.6 < R if vectorised else S < 5 - 0.8 * 4.9)
    result = analyse(Problem(VARIABLES, g, vectorised=vectorised), max_evaluations=budget)
    assert result.converged
    assert result.beta == pytest.approx(3, abs=0.03)
    assert sum(g.calls) == result.evaluations
    assert result.errors
    assert all(g.raises(**error.values) for error in result.errors)
    assert "RuntimeError: no equilibrium" in result.warnings[-1]


@pytest.mark.parametrize(("method", "budget"), [("auto", 600), ("surrogate", 200), ("subset", 25_000)])
def test_a_collapse_that_raises_is_undefined_unless_it_counts_as_failure(method, budget):
    problem = Problem(VARIABLES, Counted(lambda R, S: R < S), vectorised=False)
    undefined = analyse(problem, method, max_evaluations=min(budget, 10_000), cov=0.1)
    assert undefined.status is Status.NAN
    assert 'on_error="failure"' in undefined.warnings[-1]
    assert analyse(
        problem, method, max_evaluations=budget, cov=0.1, on_error="failure"
    ).beta == pytest.approx(3, abs=0.08)


def test_a_broken_model_raises_its_own_error():
    with pytest.raises(RuntimeError, match="no equilibrium"):
        analyse(Problem(VARIABLES, Counted(lambda R, S: True)))
    with pytest.raises(RuntimeError, match="no equilibrium"):
        analyse(Problem(VARIABLES, Counted(lambda R, S: R < S)), "form", on_error="raise")


def test_a_function_that_needs_arrays_works_on_a_small_budget():
    problem = Problem(VARIABLES, lambda R, S: R[:] - S[:])
    assert analyse(problem, "form", max_evaluations=500).beta == pytest.approx(3)


def test_a_run_that_was_killed_resumes_from_its_store(tmp_path):
    options = {"method": "surrogate", "store": tmp_path / "calls.jsonl", "cov": 0.1}

    def killed(R, S):
        if len(first.calls) == 12:
            raise KeyboardInterrupt
        return first(R, S)

    first, second = Counted(), Counted()
    with pytest.raises(KeyboardInterrupt):
        analyse(Problem(VARIABLES, killed), **options)
    with options["store"].open("a") as file:
        file.write('{"at": {"R": 8.')
    with ThreadPoolExecutor(2) as pool:
        resumed = analyse(Problem(VARIABLES, second), executor=pool, **options)
    whole = analyse(Problem(VARIABLES, Counted()), "surrogate", cov=0.1)
    assert (resumed.pf, resumed.evaluations) == (whole.pf, whole.evaluations)
    # Of the twelve that were stored, up to four are evaluated again to confirm the store.
    assert 8 <= resumed.reused == whole.evaluations - len(second.calls)
    with pytest.raises(ModelError, match="the model has changed"):
        analyse(Problem(VARIABLES, lambda R, S: 1.01 * R - S), **options)


def test_a_store_tells_components_apart_and_never_writes_to_another_file(tmp_path):
    system = Problem(VARIABLES, System.series({"a": lambda R, S: R - S, "b": lambda R, S: R - S + 1}))
    for _ in range(2):
        assert analyse(system, "form", store=tmp_path / "s").components == pytest.approx({"a": 3, "b": 4})
    (tmp_path / "thesis.tex").write_text("years of work")
    with pytest.raises(ModelError, match="not a store"):
        analyse(system, store=tmp_path / "thesis.tex")
    assert (tmp_path / "thesis.tex").read_text() == "years of work"


MANY = {f"x{i}": Lognormal(1, 0.1) for i in range(20)}


def total(**x):
    return 21.5 - math.fsum(x.values())


@pytest.mark.parametrize("is_joint", [False, True])
def test_the_users_gradient_saves_calls(is_joint):
    slopes = dict.fromkeys(MANY, -1.0)
    g, gradient = ((lambda **x: (total(**x), slopes)), True) if is_joint else (total, lambda **x: slopes)
    result = analyse(Problem(MANY, g, gradient=gradient), "form", global_search=False)
    # By symmetry each variable is at 21.5/20.
    assert result.beta == pytest.approx(math.sqrt(20) * MANY["x0"].to_standard(21.5 / 20))
    assert result.evaluations < len(MANY)
    assert not result.warnings


def test_a_wrong_gradient_is_found_and_left_aside():
    problem = Problem(VARIABLES, Counted(), gradient=lambda R, S: {"R": 0.6, "S": -0.8})
    result = analyse(problem, "form")
    assert result.alpha == pytest.approx({"R": 0.6, "S": -0.8})
    assert "does not agree" in result.warnings[0]
    with pytest.raises(ModelError, match="no derivative by 'S'"):
        analyse(Problem(VARIABLES, Counted(), gradient=lambda R, S: {"R": 1}), "form")


def test_a_variable_that_misses_its_argument_is_named():
    problem = Problem(VARIABLES | {"Theta": Normal(1, 0.1)}, lambda R, S, theta=1.0: theta * R - S)
    assert "variable 'Theta', and its argument 'theta'" in analyse(problem, "form").warnings[0]
    with pytest.warns(UserWarning, match="'Theta'"):
        form_batch(problem)


@pytest.mark.parametrize("g", ["max(R - S, 0)", lambda R, S: np.maximum(R - S, 0)], ids=["text", "function"])
@pytest.mark.parametrize(
    ("method", "budget"), [("auto", 20_000), ("auto", 150), ("mc", 20_000), ("form", 9000)]
)
def test_a_margin_cut_off_at_zero_is_named(g, method, budget):
    assert "max(g, 0)" in analyse(Problem(VARIABLES, g), method, max_evaluations=budget).warnings[-1]
