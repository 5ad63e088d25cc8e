from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from assessment.analyses.nonlinear.judgement import may_be_unstable
from assessment.analyses.nonlinear.targets import Oscillator, TargetSearch, intensities
from assessment.codes import n2
from assessment.mechanics.pushover import Curves

G = 9.81
ATC40_CURVE = [(0.04877, 2.49), (0.07137, 3.03), (0.09601, 3.39), (0.19914, 3.73)]


@dataclass(frozen=True)
class Plateau:
    height: float
    corner_period_s: float

    def elastic(self, period_s):
        return self.height * np.minimum(1.0, self.corner_period_s / np.asarray(period_s))


def search(points, spectrum, *, mass=1.0, participation=1.0, torsion=1.0):
    d, V = np.transpose([(0, 0), *points])
    oscillator = Oscillator(
        mass_t=mass,
        participation=participation,
        total_mass_t=mass,
        storeys=1,
        first_mode_participation=participation,
        period_s=2 * np.pi * np.sqrt(mass * d[1] / V[1]),
        torsion_factor=torsion,
    )
    curve = Curves(d[:, None], V[:, None])
    return TargetSearch(curve=curve, oscillator=oscillator, spectrum=spectrum, behaviour="C", site_class="D")


def plastic(period, strength, end=1.0):
    return [(strength * (period / (2 * np.pi)) ** 2, strength), (end, strength)]


@pytest.mark.parametrize(
    ("Ca", "Cv", "published", "recomputed"),
    [
        (0.40, 0.40, (0.08336, 3.24), (0.0856, 3.238, 9.41)),
        (0.44, 0.64, (0.14986, 3.63), (0.1504, 3.569, 14.64)),
    ],
)
def test_atc40_example_8_3_3_3(Ca, Cv, published, recomputed):
    """`published` is ATC-40's graphical answer; `recomputed` is fiable's, held against change."""
    spectrum = Plateau(2.5 * Ca * G, Cv / (2.5 * Ca))
    terms = search(ATC40_CURVE, spectrum).targets()["capacity_spectrum_atc40"].terms
    assert (terms["Sd_m"], terms["Sa_m_s2"]) == pytest.approx(published, rel=0.03)
    assert (terms["Sd_m"], terms["Sa_m_s2"], terms["damping_percent"]) == pytest.approx(recomputed, rel=2e-3)


def test_n2_example_of_fajfar_2000():
    mass, gamma = n2.transformation(np.array([87.0, 86, 86, 83]), np.array([0.28, 0.52, 0.76, 1]))
    points = [(0.061 * gamma, 830 * gamma), (0.6, 830 * gamma)]
    target = search(points, Plateau(1.5 * G, 0.6), mass=mass, participation=gamma).targets()["n2"]
    found = mass, gamma, target.terms["period_s"], target.displacement_m
    assert found == pytest.approx((217.4, 1.336, 0.794, 0.237), rel=2e-3)


def test_short_period_system_by_hand():
    """T = 0.3 s on a plateau of three times its strength: EN 1998-1 B.10 and ASCE 41-17 eq. 7-28."""
    targets = search(plastic(0.3, 2.0), Plateau(6.0, 0.6)).targets()
    elastic = 6.0 * (0.3 / (2 * np.pi)) ** 2
    assert targets["n2"].displacement_m == pytest.approx(elastic / 3 * (1 + 2 * 2), rel=1e-4)
    C1, C2 = 1 + 2 / (60 * 0.09), 1 + (2 / 0.3) ** 2 / 800
    assert targets["coefficient"].displacement_m == pytest.approx(C1 * C2 * elastic, rel=1e-4)


def test_fema440_point_solves_the_equations_of_its_chapter_6():
    def shortfall(mu):
        m = mu - 1
        period, damping = 0.8 * (1 + 0.2 * m**2 - 0.038 * m**3), 5 + 4.9 * m**2 - 1.1 * m**3
        return 6 * 0.5 / period * (5.6 - np.log(damping)) / 4 * period**2 - mu * 1.5 * 0.8**2

    target = search(plastic(0.8, 1.5), Plateau(6.0, 0.5)).targets()["capacity_spectrum"]
    assert target.terms["ductility"] == pytest.approx(brentq(shortfall, 1, 3.99), rel=1e-4)


def test_every_method_gives_the_elastic_displacement_of_a_strong_frame():
    targets = search(plastic(0.8, 9.0), Plateau(6.0, 0.5), torsion=1.2).targets()
    elastic = 1.2 * 3.75 * (0.8 / (2 * np.pi)) ** 2
    assert [target.displacement_m for target in targets.values()] == pytest.approx([elastic] * 4, rel=3e-3)


def test_a_brittle_frame_has_no_performance_point():
    targets = search([(0.02, 1.5), (0.025, 1.5), (0.025, 0.3), (0.5, 0.3)], Plateau(6.0, 0.5)).targets()
    assert not any(target.on_curve for target in targets.values())
    assert targets["capacity_spectrum"].displacement_m is None
    assert targets["n2"].displacement_m > 0.025


def test_only_a_steep_loss_of_strength_calls_for_a_dynamic_analysis():
    spectrum, yielding = Plateau(6.0, 0.5), plastic(1.0, 1.0)[0]
    steep, gentle = (search([yielding, (end, 0.0)], spectrum).targets() for end in (0.12, 3.0))
    assert may_be_unstable(steep)
    assert not may_be_unstable(gentle)


@given(
    period=st.floats(0.15, 1.5),
    ductility=st.floats(0.3, 6),
    kept=st.floats(0.85, 1),
    torsion=st.floats(1, 1.5),
)
def test_a_limit_is_passed_by_a_spectrum_just_above_its_intensity_and_not_below(
    period, ductility, kept, torsion
):
    (dy, _), _ = plastic(period, 2.0)
    points = [(dy, 2.0), (2 * dy, 2.2), (2 * dy, 2.2 * kept), (8 * dy, 2.6)]
    design = search(points, Plateau(5.0, 0.5), torsion=torsion)
    limit = ductility * dy
    [[multiple]] = intensities(design.curve, np.array([[limit]]), design.oscillator, design.spectrum)
    below, above = (
        search(points, Plateau(5.0 * multiple * factor, 0.5), torsion=torsion).targets()["n2"]
        for factor in (0.99, 1.01)
    )
    assert below.displacement_m < limit < above.displacement_m
