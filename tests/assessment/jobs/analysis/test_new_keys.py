"""The problem file's further variables and dependences. Expected values are closed forms, and SciPy's."""

import math

import pytest
from scipy import stats

from assessment.core.errors import InputError
from assessment.jobs.analysis import load_problem
from reliability import analyse

TWO = (
    'a = { distribution = "normal", mean = 0, std = 1 }\nb = { distribution = "normal", mean = 0, std = 1 }\n'
)


@pytest.fixture
def write(tmp_path):
    def write(variables, g):
        path = tmp_path / "problem.toml"
        path.write_text(f'format = 1\n[limit_state]\ng = "{g}"\n[variables]\n{variables}', encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("keys", "tail"),
    [
        ('"discrete", values = [1, 5, 2], probabilities = [0.5, 0.1, 0.4]', 0.1),
        ('"gev", location = 1, scale = 0.5, shape = 0.2', stats.genextreme.sf(4, -0.2, 1, 0.5)),
        ('"lognormal", log_mean = 0, log_std = 0.5, location = 1', stats.norm.sf(2 * math.log(3))),
        ('"exponential", mean = 1, zero_probability = 0.8', 0.2 * math.exp(-4)),
        (
            '"normal", std = 0.8, random.mean = { distribution = "normal", mean = 1, std = 0.6 }',
            stats.norm.sf(3),
        ),
    ],
)
def test_each_new_variable(write, keys, tail):
    assert load_problem(write(f"S = {{ distribution = {keys} }}", "4 - S")).variables["S"].sf(
        4
    ) == pytest.approx(tail)


def test_a_matrix_and_a_field(write):
    matrix = '[[correlation_matrices]]\nbetween = ["a", "b"]\nmatrix = [[1, 0.5], [0.5, 1]]'
    assert analyse(load_problem(write(TWO + matrix, "3 - a - b")), "form").beta == pytest.approx(math.sqrt(3))
    field = '[[fields]]\nvariable = "a"\npoints = [[0, 0], [3, 4]]\nlength = 5'
    beta = analyse(load_problem(write(TWO + field, "3 - a_1 - a_2")), "form").beta
    assert beta == pytest.approx(3 / math.sqrt(2 + 2 / math.e))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            'c = { distribution = "discrete", values = [1, 2], probabilities = [0.5, 0.4] }',
            r"variables\.c.*add up to 0.9",
        ),
        (
            'c = { distribution = "normal", mean = 1, std = 1, random.mean = 2 }',
            "both as a number and as random",
        ),
        ('[[fields]]\nvariable = "c"\npoints = [0, 1]\nlength = 1', r"fields\[1\].*'c' is not in"),
        (
            '[[correlation_matrices]]\nbetween = ["a", "b"]\nmatrix = [[1, 0.5], [1]]',
            r"matrices\[1\].*one length",
        ),
    ],
)
def test_bad_input_names_its_place(write, text, cause):
    with pytest.raises(InputError, match=cause):
        load_problem(write(TWO + text, "3 - a - b"))


def test_the_verb_runs_the_surrogate(fiable, cases):
    run = fiable("analyse", cases / "problems" / "rp75.toml", "--method", "surrogate", "--json")
    assert (run.status, run.json["method"]) == (0, "surrogate")
    assert run.json["pf"] == pytest.approx(9.82e-3, rel=0.05)
    assert run.json["evaluations"] == run.json["history"][-1]["evaluations"] < 100
    assert set(run.json["sensitivities"]) == {"x1", "x2"}
