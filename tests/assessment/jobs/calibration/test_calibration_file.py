import json
from pathlib import Path

import numpy as np
import openturns as ot
import pytest
import xarray

from assessment.jobs.calibration import calibrate_file, load_calibration

PUBLISHED = Path(__file__).parents[4] / "studies" / "code-reliability" / "published.toml"
GRID = "aQ = { from = 0.1, to = 0.7, count = 10 }\naG = [0.6, 0.8, 1.0]"
TOP = "target_beta = 3.8"
END = 'aQ*theta_Q*Q)"'


@pytest.fixture
def edited(cases, tmp_path):
    def edit(*pairs):
        text = (cases / "calibration.toml").read_text(encoding="utf-8")
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (path := tmp_path / "format.toml").write_text(text, encoding="utf-8")
        return path

    return edit


def test_the_worked_example(fiable, cases):
    # The next test confirms these by OpenTURNS. The mean is also that of the JCSS CodeCal 2.0 study, 3.78.
    run = fiable("calibrate", cases / "calibration.toml", "--json")
    initial, optimum = run.json["initial"], run.json["optimum"]
    betas = initial["betas"]
    assert (run.status, run.json["format"], run.json["warnings"], len(betas)) == (0, 1, [], 30)
    assert [min(betas), np.mean(betas), max(betas)] == pytest.approx([3.326, 3.782, 4.258], abs=1e-3)
    assert [initial["deviation"], optimum["deviation"]] == pytest.approx([3.097, 0.380], abs=1e-3)
    assert optimum["factors"] == pytest.approx(
        {"gamma_G": 1.181, "gamma_Q": 1.762, "gamma_M": 1.15}, abs=1e-3
    )
    assert run.json["rounded"]["factors"] == {"gamma_G": 1.2, "gamma_Q": 1.75, "gamma_M": 1.15}


def worked_example_by_openturns(gamma_G, gamma_Q):
    """The β of its thirty members, written out again with nothing of fiable."""

    def lognormal(mean, cov):
        return ot.LogNormalMuSigma(mean, mean * cov).getDistribution()

    names = ["R", "Gs", "Gp", "Q", "tR", "tE", "tQ"]
    strength, load = lognormal(1, 0.045), ot.GumbelMuSigma(1, 0.26).getDistribution()
    thetas = [lognormal(1.03, 0.07), lognormal(1, 0.1), lognormal(1, 0.1)]
    joint = ot.JointDistribution([strength, ot.Normal(1, 0.05), ot.Normal(1, 0.1), load, *thetas])
    betas = []
    for aQ in np.linspace(0.1, 0.7, 10):
        for aG in (0.6, 0.8, 1.0):
            design = (1 - aQ) * gamma_G * (aG * 0.98 + 1 - aG) + aQ * gamma_Q * 1.35
            z = 1.15 * design / strength.computeQuantile(0.05)[0]
            g = f"{z}*tR*R - tE*({1 - aQ}*({aG}*Gs + {1 - aG}*Gp) + {aQ}*tQ*Q)"
            margin = ot.CompositeRandomVector(ot.SymbolicFunction(names, [g]), ot.RandomVector(joint))
            solver = ot.AbdoRackwitz()
            solver.setStartingPoint(joint.getMean())
            form = ot.FORM(solver, ot.ThresholdEvent(margin, ot.Less(), 0.0))
            form.run()
            betas.append(form.getResult().getHasoferReliabilityIndex())
    return np.array(betas)


def test_the_worked_example_against_openturns(cases):
    result = calibrate_file(cases / "calibration.toml").calibration
    for stage in (result.initial, result.optimum):
        factors = np.array([stage.factors["gamma_G"], stage.factors["gamma_Q"]])
        betas = worked_example_by_openturns(*factors)
        assert stage.betas == pytest.approx(betas, abs=1e-3)
        assert stage.deviation == pytest.approx(np.square(betas - 3.8).sum(), abs=1e-3)
    # One Gauss-Newton step on OpenTURNS's β leaves the optimum where it is.
    slopes = [(worked_example_by_openturns(*(factors + step)) - betas) / 0.005 for step in 0.005 * np.eye(2)]
    assert np.linalg.lstsq(np.transpose(slopes), 3.8 - betas)[0] == pytest.approx([0, 0], abs=1e-3)


def test_the_six_mean_betas_that_codecal_publishes():
    betas = calibrate_file(PUBLISHED).to_dataset().beta.sel(stage="initial").groupby("group").mean()
    published = {"compression": (3.84, 3.62, 4.15), "bending": (3.42, 3.15, 3.78)}
    for mode, row in published.items():
        ours = [float(betas.sel(group=f"{mode}, {action}")) for action in ("wind", "snow", "imposed")]
        assert ours == pytest.approx(row, abs=0.02)


def test_a_member_agrees_with_openturns(edited):
    import openturns as ot

    def lognormal(mean, cov):
        return ot.LogNormalMuSigma(mean, mean * cov).getDistribution()

    path = edited(GRID, "aQ = 0.4\naG = 1\nV = 0.35", "cov = 0.26", 'cov = "V"', ", free = true", "")
    R = lognormal(1, 0.045)
    z = 1.15 * (0.6 * 1.35 * 0.98 + 0.4 * 1.5 * 1.35) / R.computeQuantile(0.05)[0]
    marginals = [R, ot.Normal(1, 0.05), ot.GumbelMuSigma(1, 0.35).getDistribution(), lognormal(1.03, 0.07)]
    joint = ot.JointDistribution([*marginals, lognormal(1, 0.1), lognormal(1, 0.1)])
    g = ot.SymbolicFunction(list("RGQrfq"), [f"{z!r}*r*R - f*(0.6*G + 0.4*q*Q)"])
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    form = ot.FORM(
        solver, ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0)
    )
    form.run()
    expected = form.getResult().getHasoferReliabilityIndex()
    assert calibrate_file(path).calibration.initial.betas == pytest.approx([expected], abs=1e-4)


def test_weights_multiply(edited):
    path = edited(
        GRID,
        "aQ = [0.2, 0.4]\naG = { values = [0.6, 1.0], weights = [1, 3] }",
        TOP,
        TOP + '\nweight = "1 - aQ"',
    )
    assert load_calibration(path).groups[0].weights == pytest.approx([0.8, 2.4, 0.6, 1.8])


@pytest.mark.parametrize(
    "table",
    ["name,aQ,weight\nslab,0.25,2\nroof,0.5,1\n", "Elementos\n\nNombre;AQ;Peso\nslab;0,25;2\nroof;0,5;1\n"],
)
def test_a_table_of_members_crosses_the_grid(edited, tmp_path, table):
    (tmp_path / "members.csv").write_text(table)
    path = edited(GRID, "aG = [0.6, 1.0]", TOP, TOP + '\nmember_table = "members.csv"')
    result = calibrate_file(path).calibration
    assert result.members.name(1) == "#2 (slab; aQ = 0.25, aG = 1)"
    same = calibrate_file(edited(GRID, "aQ = { values = [0.25, 0.5], weights = [2, 1] }\naG = [0.6, 1.0]"))
    assert result.optimum.factors == same.calibration.optimum.factors


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("aQ,wieght\n0.2,1\n0.3,2\n", "'wieght': is used by no expression"),
        ("aQ,weight\n0.2,1\n0.3,-2\n", "row 3, 'weight': a weight is zero or positive"),
        ("aQ,weight\n0.2,1\nhigh,2\n", "row 3, 'aQ': 'high' is not a number"),
        ("aQ,aG\n0.2,1\n0.3,1\n", "'aG' is also in [members]"),
    ],
)
def test_a_faulty_table_is_refused(fiable, edited, tmp_path, table, message):
    (tmp_path / "members.csv").write_text(table)
    run = fiable("calibrate", edited(GRID, "aG = 1", TOP, TOP + '\nmember_table = "members.csv"'))
    assert run.status == 2
    assert "members.csv" in run.err
    assert message in run.err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("target_beta", "target_bet", "target_bet: unknown key; did you mean 'target_beta'?"),
        ("count = 10", "count = 0", "members.aQ.count"),
        ("count = 10", "count = 900000", "2,700,000 members are more than the limit"),
        (", count = 10", "", "members.aQ: give either"),
        ("[0.6, 0.8, 1.0]", "[]", "members.aG"),
        ("[0.6, 0.8, 1.0]", '[0.6, "x"]', "members.aG"),
        ("1.35, free = true", "1.35, free = true, upper = 1.2", "factors.gamma_G: starts at 1.35, outside"),
        ("1.35, free = true", "1.35, free = true, lower = 2, upper = 1", "factors.gamma_G: lower (2) must"),
        ("cov = 0.26", "cov = -0.26", "variables.Q: cov must be positive"),
        ("cov = 0.26", "cv = 0.26", "variables.Q.cv: unknown key; did you mean 'cov'?"),
        ("cov = 0.26", "cov = true", "variables.Q.cov: should be a finite number or an expression"),
        ("cov = 0.26", 'cov = "aq"', "variables.Q: 'aq' is not a number of the members; did you mean 'aQ'?"),
        ('"gumbel"', '"gumble"', "variables.Q: unknown distribution 'gumble'"),
        ("fractile = 0.05", "fractile = 5", "variables.R: fractile is a probability"),
        ("fractile = 0.05", "fractile = 0.05, characteristic = 0.9", "variables.R: mean, characteristic and"),
        ("R/gamma_M", "R/gamma_m", "design.equation: 'gamma_m' is not a variable"),
        ("R/gamma_M", "R/(gamma_M", "design.equation: "),
        ("R/gamma_M", "R.real", "design.equation: "),
        ('parameter = "z"', 'parameter = "R"', "'R' is already the design parameter"),
        ('parameter = "z"', "", "design.parameter: missing"),
        ('parameter = "z"', 'parameter = "z"\nupper = -1', "design: lower (0) must be less"),
        ("z*theta_R", "theta_R", "limit_state.g: does not use the design parameter 'z'"),
        (TOP, TOP + '\nload_ratio = "aq"', "load_ratio: 'aq' is not a number of the members"),
        (TOP, TOP + '\nweight = "aQ - 0.5"', "weight: must be zero or a positive"),
        (END, END + "\n[sweep]\ngamma_X = [1]", "sweep.gamma_X: is not one of"),
        (
            END,
            END + '\n[[groups]]\nname = "a"\nfactors.k = "gamma_c"',
            "groups['a'].factors.k: 'gamma_c' is not",
        ),
        (
            END,
            END + '\n[[groups]]\nname = "a"\nlimit_state.g = ["z - Q", "z - W"]',
            "['a'].limit_state.g[2]: 'W'",
        ),
        (END, END + '\n[[correlations]]\nbetween = ["Gs", "G"]\npearson = 0.5', "correlations: 'G' is given"),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_cause(fiable, edited, old, new, message):
    run = fiable("calibrate", edited(old, new), "--json")
    assert (run.status, run.out) == (2, "")
    assert "format.toml" in run.err
    assert message in run.err


def test_a_member_with_no_root_is_named_everywhere(fiable, edited, tmp_path):
    path = edited("z*R/gamma_M", "z*R*(aQ < 0.69)*(aG > 0.5)/gamma_M")
    run = fiable("calibrate", path, "--json", "--out", tmp_path, "--lang", "es")
    assert (run.status, run.json["optimum"], run.json["initial"]["deviation"]) == (3, None, None)
    assert run.json["initial"]["betas"][27:] == [None] * 3
    assert [failure["member"] for failure in run.json["initial"]["failures"]] == [28, 29, 30]
    assert "no tiene raíz para #28 (aQ = 0,7, aG = 0,6)" in run.err
    assert "no tiene raíz para #28" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_files_that_a_run_writes(fiable, edited, tmp_path):
    sweep = "\n[sweep]\ntarget_beta = [3.1, 3.8]"
    path = edited("RC members", "<b>RC</b>", END, END + sweep, TOP, TOP + '\ncaveats = ["Illustrative."]')
    run = fiable("calibrate", path, "--out", tmp_path / "out")
    assert run.status == 0
    assert "Caveat: Illustrative." in run.out
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;RC&lt;/b&gt;" in page
    assert "gamma_G = 1.181; gamma_Q = 1.762" in page
    assert "Illustrative." in page
    stored = json.loads((tmp_path / "out" / "result.json").read_text())
    dataset = xarray.load_dataset(tmp_path / "out" / "calibration.nc")
    assert dataset.beta.sel(stage="optimum").values.tolist() == stored["optimum"]["betas"]
    assert dataset.attrs["caveats"] == "Illustrative."
    swept = xarray.load_dataset(tmp_path / "out" / "sweep.nc")
    assert swept.deviation.sel(target_beta=3.8) == stored["optimum"]["deviation"]


def test_a_sweep_on_a_cluster_equals_the_local_one(fiable, edited):
    distributed = pytest.importorskip("distributed")
    path = edited(END, END + "\n[sweep]\ngamma_G = [1.1, 1.35]\nshortfall_weight = [1, 4]")
    options = {"n_workers": 2, "threads_per_worker": 1, "processes": False, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp", **options) as cluster:
        shared = fiable("calibrate", path, "--json", "--scheduler", cluster.scheduler_address)
    assert len(shared.json["sweep"]["points"]) == 4
    assert shared.json == fiable("calibrate", path, "--json").json
