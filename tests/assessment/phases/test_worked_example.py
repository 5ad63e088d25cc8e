"""The beam over a support of docs/method.md. The tests hold fiable to the values printed there.

The β and α from the drawings are also worked out here by OpenTURNS, on a section written out by hand.
"""

import numpy as np
import openturns as ot
import pytest
from scipy.optimize import brentq

from assessment import parse_building
from assessment.files.toml import read_toml
from assessment.phases import verify

NAMES = ("concrete", "steel", "self_weight", "floor", "use")
VARIABLES = ("theta_R", "steel", "concrete", "theta_E", "use", "floor", "theta_Q_use", "self_weight")


def bending(tables, cases, **options):
    return verify(parse_building(tables, cases / "beam.toml"), **options).checks[0]


@pytest.fixture
def tables(cases):
    return read_toml(cases / "beam.toml")


def test_drawings_only(tables, cases):
    del tables["materials"]["concrete"]["tests"], tables["actions"]["floor"]["measured"]
    tables["evaluation"]["remaining_life_years"] = 50
    check = bending(tables, cases)
    assert check.phase1.utilisation == pytest.approx(1.0406, abs=1e-4)
    assert check.phase2.utilisation == check.phase1.utilisation
    assert [check.phase2.factors[name] for name in NAMES] == [1.5, 1.15, 1.35, 1.35, 1.5]
    assert (check.phase3.beta_admissible, check.phase3.beta) == pytest.approx((4.180, 3.929), abs=0.002)
    alpha = (0.442, 0.272, 0.043, -0.631, -0.412, -0.373, -0.142, -0.031)
    assert [check.phase3.alpha[name] for name in VARIABLES] == pytest.approx(alpha, abs=0.002)
    assert (check.verdict, check.first_passing_phase) == ("inadequate", None)


def moment_resistance_knm(fc, fy):
    """EN 1992-1-1 3.1.7's parabola and rectangle: 17/21·fc over the depth x, acting at 99/238·x."""
    areas, depths = np.array([1860, 1659]), np.array([270, 30])

    def tensions(x):
        return areas * np.clip(200_000 * 0.0035 * (depths - x) / x, -fy, fy)

    x = brentq(lambda x: 17 / 21 * fc * 700 * x - tensions(x).sum(), 1, 270, xtol=1e-12)
    return tensions(x) @ (depths - 99 / 238 * x) / 1e6


def test_drawings_only_against_openturns(tables, cases):
    def lognormal(mean, cov):
        return ot.LogNormalMuSigma(mean, mean * cov).getDistribution()

    def margin(point):
        theta_R, fy, fc, theta_E, use, floor, theta_Q, own = point
        return [theta_R * moment_resistance_knm(fc, fy) / (theta_E * (own + floor + theta_Q * use)) - 1]

    use = 26.88 / 1.35
    joint = ot.JointDistribution(
        [
            lognormal(1.03, 0.07),
            lognormal(400 * 1.078, 0.045),
            lognormal(25 * 1.125, 0.156),
            lognormal(1, 0.1),
            ot.GumbelMuSigma(use, 0.26 * use).getDistribution(),
            ot.Normal(80.65, 8.065),
            lognormal(1, 0.1),
            ot.Normal(13.07 / 0.98, 0.05 * 13.07 / 0.98),
        ]
    )
    solver = ot.AbdoRackwitz()
    solver.setMaximumResidualError(1e-9)
    solver.setMaximumConstraintError(1e-9)
    solver.setStartingPoint(joint.getMean())
    g = ot.CompositeRandomVector(ot.PythonFunction(8, 1, margin), ot.RandomVector(joint))
    form = ot.FORM(solver, ot.ThresholdEvent(g, ot.Less(), 0.0))
    form.run()
    beta = form.getResult().getHasoferReliabilityIndex()
    del tables["materials"]["concrete"]["tests"], tables["actions"]["floor"]["measured"]
    tables["evaluation"]["remaining_life_years"] = 50
    ours = bending(tables, cases).phase3
    assert ours.beta == pytest.approx(beta, abs=0.002)
    alpha = -np.array(form.getResult().getStandardSpaceDesignPoint()) / beta
    assert [ours.alpha[name] for name in VARIABLES] == pytest.approx(alpha, abs=0.002)


def test_with_cores_and_a_weighed_floor(tables, cases):
    check = bending(tables, cases)
    assert (check.phase1.utilisation, check.phase2.utilisation) == pytest.approx((1.0448, 0.9558), abs=1e-4)
    factors = [check.phase2.factors[name] for name in NAMES]
    assert factors == pytest.approx([1.302, 1.15, 1.35, 1.208, 1.423], abs=1e-3)
    assert (check.phase3.beta_admissible, check.phase3.beta) == pytest.approx((4.180, 4.258), abs=0.002)
    alpha = (0.437, 0.269, 0.039, -0.623, -0.531, -0.189, -0.167, -0.031)
    assert [check.phase3.alpha[name] for name in VARIABLES] == pytest.approx(alpha, abs=0.002)
    assert (check.verdict, check.first_passing_phase, check.ductile) == ("adequate", 2, True)
    assert check.phase3.simulation.beta == pytest.approx(4.258 - 0.06, abs=0.02)
    assert check.phase2.c20_holds


def test_phase_3_fails_what_phase_2_passes_under_loads_four_percent_higher(tables, cases):
    for forces in tables["members"][0]["forces"].values():
        forces["M_knm"] *= 1.04
    check = bending(tables, cases)
    assert check.phase3.beta == pytest.approx(4.01, abs=0.01)
    assert (check.passed_phases, check.verdict) == ((False, True, False), "inadequate")
    assert check.phases_disagree
    assert bending(tables, cases, last_phase=2).verdict == "adequate"


def test_plain_design_value_factors_follow_c30(tables, cases):
    tables["evaluation"]["factor_method"] = "design-value"
    # By hand: fyk / (median fy · exp(−0.8·3.8·σ) · median θ_R · exp(−0.32·3.8·σ_θ)).
    by_hand = 1 / (1.07691 * 0.87221 * 1.02749 * 0.91850)
    assert bending(tables, cases).phase2.factors["steel"] == pytest.approx(by_hand, rel=1e-3)
