import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from assessment.core.errors import InputError
from assessment.files.variables import Variable
from assessment.jobs.analysis import load_problem
from reliability.status import Status

PROBLEMS = Path(__file__).parents[3] / "cases" / "problems"
EXPECTED = json.loads((PROBLEMS / "expected.json").read_text())
MARGIN = """
[variables]
R = { distribution = "normal", mean = 8, std = 0.6 }
S = { distribution = "normal", mean = 5, std = 0.8 }
"""


@pytest.fixture
def write(tmp_path):
    def write(text):
        path = tmp_path / "problem.toml"
        path.write_text("format = 1\n" + text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize("name", EXPECTED)
def test_auto_is_within_ten_per_cent_of_every_reference(fiable, name):
    run = fiable("analyse", PROBLEMS / f"{name}.toml", "--json")
    assert run.status == 0
    assert run.json["pf"] == pytest.approx(EXPECTED[name]["pf"], rel=0.1, abs=0)
    assert run.json["steps"][0].startswith("FORM")


@pytest.mark.parametrize("name", [name for name in EXPECTED if "form_beta" in EXPECTED[name]])
def test_form_gives_every_reference_beta(fiable, name):
    result = fiable("analyse", PROBLEMS / f"{name}.toml", "--method", "form", "--json").json
    assert result["beta"] == pytest.approx(EXPECTED[name]["form_beta"], abs=0.002)
    assert {
        "format",
        "pf",
        "method",
        "cov",
        "evaluations",
        "warnings",
        "alpha",
        "design_point",
    } <= result.keys()


def test_summary_and_plot_of_the_correlated_case(fiable, cases, tmp_path):
    run = fiable("analyse", cases / "correlated.toml", "--method", "form", "--plot", tmp_path / "alpha.png")
    assert "beta = 2.393" in run.out
    assert run.out.isascii()
    assert (tmp_path / "alpha.png").read_bytes().startswith(b"\x89PNG")


def test_second_opinion(fiable):
    result = fiable(
        "analyse", PROBLEMS / "tiny-units.toml", "--engine", "openturns", "--method", "form", "--json"
    ).json
    assert (result["engine"], result["beta"]) == ("openturns", pytest.approx(2.8952, abs=0.002))


def test_a_system_with_constants_and_a_characteristic_value(fiable, write):
    path = write(
        """
        [variables]
        R1 = { distribution = "normal", characteristic = 3.355146, fractile = 0.05, std = 1 }
        R2 = { distribution = "normal", mean = 5.5, std = 1 }
        S = 3
        [limit_state]
        system = "parallel"
        components = { first = "R1 - S", second = "R2 - S" }
        """
    )
    result = fiable("analyse", path, "--json", "--samples", "1e6").json
    assert result["pf"] == pytest.approx(special.ndtr(-2) * special.ndtr(-2.5), rel=0.06)
    assert result["components"] == pytest.approx({"first": 2, "second": 2.5})
    assert "bounds 0.000141 to 0.000141" in fiable("analyse", path, "--method", "form").out


def test_a_copula(fiable, write):
    copula = '[[copulas]]\nbetween = ["R", "S"]\nfamily = "clayton"\ntheta = 2\n'
    path = write(MARGIN + copula + '[limit_state]\ng = "max(R - 8, S - 5)"')
    result = fiable("analyse", path, "--method", "mc", "--json").json
    assert result["pf"] == pytest.approx(7**-0.5, rel=0.04)


@pytest.mark.parametrize(
    ("g", "options", "status"),
    [
        ("sqrt(S - R)", [], "nan_limit_state"),
        ("1 + (R - S)**2", [], "no_failure_domain"),
        ("where(S > 6, -1, R - 4)", ["--method", "form"], "not_converged"),
        ("R", ["--method", "mc"], "no_failures_sampled"),
        ("R - S", ["--method", "mc"], "unconfirmed"),
    ],
)
def test_no_trustworthy_number_is_exit_status_3_with_a_name(fiable, write, g, options, status):
    path = write(MARGIN + f'[limit_state]\ng = "{g}"')
    run = fiable("analyse", path, "--json", "--samples", 20_000, *options)
    assert (run.status, run.json["status"]) == (3, status)
    assert (run.json["pf"] is None) == (status != "unconfirmed")
    assert Status(status).words in run.err
    assert fiable("analyse", path, "--samples", 20_000, *options).out.startswith(("No result", "Unconfirmed"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[limit_state]\ng = "R - Q"', "limit_state.g: the limit state uses 'Q'"),
        ('[limit_state]\ng = "open(R)"', "limit_state.g: 'open' is not an allowed function"),
        pytest.param(f'[limit_state]\ng = "{"(" * 9999}R"', "nested too deeply", id="deep"),
        ("[limit_state]", "limit_state: give g; or else components"),
        (
            'Q = { distribution = "gumble", mean = 1, std = 1 }',
            "variables.Q: unknown distribution 'gumble'; did",
        ),
        (
            'Q = { distribution = "normal", mean = 1, sd = 1 }',
            "variables.Q.sd: unknown key; did you mean 'std'",
        ),
        ('Q = { distribution = "normal", mean = 1, std = -1 }', "variables.Q: std must be positive"),
        ('Q = { distribution = "normal", mean = 1, std = 1, fractile = 0.05 }', "in place of the mean"),
        ('[[correlations]]\nbetween = ["R", "Q"]\npearson = 0.5', "correlations: 'Q' is given a dependence"),
        ('[[correlations]]\nbetween = ["R", "S"]\npearson = 1.5', "correlations[1]: pearson must be"),
        pytest.param("".join(f"x{i} = 1\n" for i in range(1000)), "the limit is 1,000", id="many"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(fiable, write, text, message):
    path = write(MARGIN + text + ("" if "limit_state" in text else '\n[limit_state]\ng = "R - S"'))
    run = fiable("analyse", path, "--json")
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert str(path) in run.err


@pytest.mark.parametrize(
    "option",
    [("--method", "best"), ("--samples", "1e30"), ("--samples", "nan"), ("--cov", "-1"), ("--plot", "a.doc")],
)
def test_bad_options_are_exit_status_2(fiable, cases, option):
    assert fiable("analyse", cases / "correlated.toml", *option).status == 2


NUMBERS = st.sampled_from([0, 1, -1, 0.05, 0.5, 3, 1e-300, 1e300, -1e300])
FAMILIES = [
    "normal",
    "lognormal",
    "gumbel",
    "frechet",
    "weibull",
    "gamma",
    "exponential",
    "uniform",
    "beta",
    "student",
]
USUAL = [
    ["mean", "std"],
    ["mean", "cov"],
    ["scale", "shape"],
    ["lower", "upper"],
    ["characteristic", "fractile", "cov"],
]


@settings(max_examples=300)
@given(
    st.sampled_from(FAMILIES),
    st.sampled_from(USUAL),
    st.sets(st.sampled_from(list(Variable.model_fields)[1:]), max_size=1),
    st.data(),
)
def test_any_parameters_give_a_variable_or_a_clear_error(write, family, usual, extra, data):
    parameters = ", ".join(f"{key} = {data.draw(NUMBERS)}" for key in sorted({*usual, *extra}))
    path = write(MARGIN + f'Q = {{ distribution = "{family}", {parameters} }}\n[limit_state]\ng = "R - Q"')
    try:
        outcome = load_problem(path).variables["Q"].median
    except InputError as error:
        outcome = error.place
    assert outcome == "variables.Q" or abs(outcome) < float("inf")


def test_the_core_imports_nothing_heavy():
    heavy = "'scipy.stats', 'scipy.optimize', 'openturns', 'matplotlib', 'pandas'"
    code = (
        f"import sys, reliability, reliability.time; sys.exit(any(name in sys.modules for name in ({heavy})))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=PROBLEMS.parents[2], check=False).returncode == 0
