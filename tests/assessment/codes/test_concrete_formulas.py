"""The concrete codes' formulas at real sizes, where no factor is 1 and each bound binds once."""

import math

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

from assessment.codes import ehe08, en1990, en13791, frame_stability, jcss, punching, torsion, truss45
from assessment.codes.concrete_code import concrete_code
from assessment.codes.en1992 import concrete, shear
from assessment.codes.grades import find_grade
from assessment.codes.shear_rules import SHEAR_RULES, Web

approx = pytest.approx


def web(**changes):
    values = {"fck": 30, "gamma_c": 1.5, "b": 300, "d": 800, "As": 2160, "ties": 200, "V": 0, "sigma": 0}
    values = values | {"sigma_on_concrete": changes.get("sigma", 0)} | changes
    inclined = values.pop("inclined", ())
    return Web(inclined=inclined, **{key: np.array(float(value)) for key, value in values.items()})


@pytest.mark.parametrize(("d", "xi", "bare"), [(800, 1.5, 0.12 * 1.5 * 3), (100, 2, 0.05 * 240**0.5)])
def test_ehe08_44_2_3_by_hand(d, xi, bare):
    # 100·ρ·f_cv = 27, and f_ct,m = 0.3·30^(2/3). A tension of 0.36·f_ct,m gives cracks at cot θ = 0.8.
    terms = {"fck": 30, "gamma_c": 1.5, "b0": 300, "d": d}
    bars, pull = 0.009 * 300 * d, 0.36 * 0.3 * 30 ** (2 / 3)
    assert ehe08.Vu1(**terms, sigma_cd=0) == approx(0.3 * 20 * 300 * d)
    assert ehe08.Vu2_without_stirrups(**terms, As=bars, sigma_cd=0) == approx(bare * 300 * d)
    assert ehe08.Vcu(**terms, As=bars, sigma_cd=-pull) == approx((0.3 * xi - 0.15 * pull) * 300 * d / 1.2)


@pytest.mark.parametrize("model", ["ehe08", "truss45"])
def test_bars_at_45_degrees_count_twice_their_pull_across_struts_at_45(model):
    # A_α·f·sin α·(cot θ + cot α), in EHE-08 44.2.3.2.2 and NTC 2008 eq. 4.1.18.
    resistance, bent = SHEAR_RULES[model].resistance, (shear.Inclined(np.array(50.0), np.array(1.0)),)
    assert resistance(web(inclined=bent)) - resistance(web()) == approx(0.9 * 800 * 100)


@pytest.mark.parametrize(
    ("sigma", "V_over_peak", "alpha_c"),
    # Past f_cd/2 = 10 MPa, α_c = 2.5·(1 − σ/f_cd) of NTC 2008 4.1.2.1.3.2 meets the ray of σ and V.
    [(0, 3, 1), (2, 3, 1.1), (8, 3, 1.25), (16, 0.2, 0.5), (16, 0.8, 1.25 * 0.8 / 1.2), (12, 9, 1.25)],
)
def test_the_struts_of_the_45_degree_truss(sigma, V_over_peak, alpha_c):
    plain = 0.9 * 800 * 300 * 0.5 * 20 / 2
    found = SHEAR_RULES["truss45"].resistance(web(ties=1e5, sigma=sigma, V=V_over_peak * 1.25 * plain))
    assert found == approx(alpha_c * plain)
    assert truss45.VRcd(fcd=20, bw=300, d=800) == approx(plain)


def test_ehe08s_struts_are_spared_what_the_compressed_bars_carry():
    # The ray reaches K = 2.5·(1 − (λ·18 − 4)/20) at λ·V = K·V_u1: λ = 3/(2.25 + 1).
    plain = 0.3 * 20 * 300 * 800
    found = SHEAR_RULES["ehe08"].resistance(web(ties=1e5, sigma=18, sigma_on_concrete=14, V=plain))
    assert found == approx(plain * 3 / 3.25)


@pytest.mark.parametrize(
    ("code", "model", "with_stirrups", "without"),
    [
        ("ce2021", None, 0.9, 1),
        ("en1992", None, 1.125, 1.125),
        ("ce2021", "truss45", 0.45, 1),
        ("ehe08", None, 0, 0),
    ],
)
def test_the_shift_of_eq_9_2_and_of_6_2_2_5(code, model, with_stirrups, without):
    shifts = [concrete_code(code, model).shift_mm(400, has_stirrups=flag) for flag in (True, False)]
    assert shifts == approx([400 * with_stirrups, 400 * without])


@pytest.mark.parametrize("cot_alpha", [0.0, 0.5, 1.0])
def test_a_web_full_of_steel_has_the_greatest_value_of_eq_6_14(cot_alpha):
    cot, steel = np.linspace(0.5, 2, 3001), [shear.Inclined(np.array(1e5), np.array(cot_alpha))]
    terms = {"fck": np.array(25.0), "gamma_c": 1.5, "bw": 300, "d": 450, "Asw_fywd_per_s": 0}
    best = (300 * 405 * 0.54 * 25 / 1.5 * (cot + cot_alpha) / (1 + cot**2)).max()
    assert shear.VRd(**terms, inclined=steel, cotangents=(0.5, 2)) == approx(best, rel=1e-6)


def drawn_perimeter(position, c1, c2, d):
    """The lengths and the abscissae of small pieces of the perimeter at 2d, in Figures 6.13 and 6.15."""
    t = (np.arange(2000) + 0.5) / 2000
    along, across = (c1, c1 * (t - 0.5)), (c2, t * 0 + c1 / 2 + 2 * d)
    arc = math.pi * d, c1 / 2 + 2 * d * np.sin(t * math.pi / 2)
    far_across, far_arc = ((length, -x) for length, x in (across, arc))
    pieces = {
        "interior": [along, along, across, far_across, arc, arc, far_arc, far_arc],
        "side": [along, across, far_across, arc, far_arc],
        "end": [along, along, across, arc, arc],
        "corner": [along, across, arc],
    }[position]
    return np.repeat([length / 2000 for length, _ in pieces], 2000), np.concatenate([x for _, x in pieces])


def around(position, c1, c2, d):
    """`c1` is along the eccentricity, which runs across the slab's edge at an end and along it at a side."""
    if position == "side":
        c1, c2 = c2, c1
    kind = "edge" if position in ("side", "end") else position
    return kind, punching.perimeters(kind, c1=c1, c2=c2, d=d, beyond=(0, 0))


@pytest.mark.parametrize("position", ["interior", "side", "end", "corner"])
def test_every_perimeter_has_the_integral_of_eq_6_40(position):
    lengths, x = drawn_perimeter(position, 450, 300, 220)
    _, found = around(position, 450, 300, 220)
    assert (found.u1, found.W2 if position == "side" else found.W1) == approx(
        (lengths.sum(), abs(x - np.average(x, weights=lengths)) @ lengths), rel=1e-4
    )


@pytest.mark.parametrize(
    ("position", "c1", "c2", "u0", "straight"),
    [
        ("end", 900, 800, 1400, 1400),
        ("side", 900, 800, 1500, 1500),
        ("corner", 900, 800, 600, 600),
        ("end", 250, 200, 700, 450),
        ("side", 250, 200, 650, 450),
        ("corner", 250, 200, 450, 225),
    ],
)
def test_large_and_small_columns_in_6_4_5_3_and_figure_6_20(position, c1, c2, u0, straight):
    _, found = around(position, c1, c2, 200)
    arcs = 200 * math.pi * (1 if position == "corner" else 2)
    assert (found.u0, found.u1_reduced) == approx((u0, straight + arcs))


@pytest.mark.parametrize(
    ("position", "M", "is_reduced", "k"),
    # At a side, 6.4.3(4) enters Table 6.1 with the side across the edge over twice that along it.
    [
        ("side", 4e8, True, 0.45),
        ("end", -4e8, False, 0.7),
        ("corner", -4e8, False, 0.7),
        ("corner", 0, True, 0),
    ],
)
def test_beta_at_an_edge_by_eqs_6_39_6_44_and_6_46(position, M, is_reduced, k):
    kind, found = around(position, 1000, 500, 150)
    sides, W, moments = (1000, 500), found.W1, (M, 0)
    if position == "side":
        sides, W, moments = (500, 1000), found.W2, (0, M)
    k1, k2 = punching.moment_shares(kind, c1=sides[0], c2=sides[1])
    beta = (found.u1 / found.u1_reduced if is_reduced else 1) + k * abs(M) / 2e5 * found.u1 / W
    force = punching.beta_V(kind, found, k1=k1, k2=k2, V=2e5, M1=moments[0], M2=moments[1])
    assert force == approx(beta * 2e5)


def test_punching_stress_by_structuralcodes_and_a_reaction_with_no_moment():
    force = ec2_2004.VRdc(fck=25, d=250, Asl=2500, bw=1000, NEd=0, Ac=3e5, fcd=25 / 1.5)
    assert punching.vRdc(fck=25, gamma_c=1.5, d=250, rho=0.01) == approx(force / 250_000)
    assert punching.beta_V(*around("interior", 300, 300, 200), k1=0.6, k2=0.6, V=100, M1=0, M2=0) == 100


def test_the_wall_and_the_struts_of_a_tube_by_6_3_2():
    assert [torsion.tube(b=200, h=600, edge=edge).t_ef for edge in (30, 40, 60)] == [75, 80, 100]
    wall = torsion.tube(b=300, h=500, edge=50)
    # Eq. 6.30 at 45°, where sin θ·cos θ = 0.5, and eq. 6.26.
    crushing = torsion.TRdmax_at_45_degrees(wall, fck=25, gamma_c=1.5)
    assert crushing == approx(2 * 0.54 * 25 / 1.5 * 8e4 * 100 * 0.5)
    assert torsion.TRdc(wall, fctd=1.2) == approx(2 * 8e4 * 100 * 1.2)


def test_anejo_19_on_frames():
    assert frame_stability.NEGLIGIBLE_THETA == 0.1
    inclinations = [
        frame_stability.inclination(height_m=h, columns=m) for h, m in ((3, 1), (6.25, 1), (20, 8))
    ]
    assert inclinations == approx([1 / 200, 1 / 250, 1 / 400])
    assert frame_stability.braced_length_factor(0, 0.9) == approx(0.5 * math.sqrt((1 + 0.1 / 0.55) * 5 / 3))


class TestIndirectTests:
    """EN 13791:2019 8.2. The residuals sum to zero and are even in the reading, so the line is known."""

    READINGS = np.arange(-4.0, 5)
    RESIDUALS = np.array([4, 1, -2, -2, -2, -2, -2, 1, 4])

    def test_the_scatter_about_the_line(self):
        s_c2, s_e2 = 54 / 7, 7.5
        n_eff = (s_c2 + s_e2) ** 2 / (s_c2**2 / 7 + s_e2**2 / 8)
        expected = 30 - en1990.predictive_factor(n_eff + 1) * math.sqrt(s_c2 + s_e2)
        assert en13791.fck_is_indirect(self.READINGS, 30 + self.READINGS + self.RESIDUALS) == approx(expected)

    def test_one_weak_place_limits_the_strength_whether_it_was_cored_or_not(self):
        readings = np.append(np.tile(30 + self.READINGS, 5), 14)
        assert en13791.fck_is_indirect(readings, np.append(readings[:-1], np.nan)) == approx(14 + 2)
        assert en13791.fck_is_indirect(np.append(readings[:-1], 30), readings) == approx(14 + 2)


def test_every_grade_has_the_strength_in_its_name():
    classes = "12/15 16/20 20/25 25/30 30/37 35/45 40/50 45/55 50/60 55/67 60/75 70/85 80/95 90/105"
    named = {f"C{each}": int(each[:2]) for each in classes.split()}
    named |= {f"HA-{f}": f for f in (20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100)}
    named |= {"B 400 S": 400, "B 500 S": 500, "S 235": 235, "S 275": 275, "S 355": 355}
    kp_cm2 = {f"H-{f}": f for f in (100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400, 450, 500)}
    kp_cm2 |= {f"AE-{f} N": 100 * f for f in (42, 46, 50, 60)}
    kp_cm2 |= {"AEH-400": 4100, "AEH-500": 5100, "AEH-600": 6100, "AE-215 L": 2200}
    named |= {name: f * 9.80665 / 100 for name, f in kp_cm2.items()}
    assert {name: find_grade(name).strength_mpa for name in named} == approx(named, abs=0.005)
    assert [name for name in named if find_grade(name).plain] == ["AE-215 L"]


def test_two_kinds_of_steel_share_the_struts_and_do_not_each_have_them():
    # Bars at 45° take 300 of the 2,700/2 N/mm that struts at 45° hold, and leave the rest to the stirrups.
    terms = {"fck": np.array(25.0), "gamma_c": 1.5, "bw": 300, "d": 450, "Asw_fywd_per_s": 1e5}
    for pull, expected in ((300, 1350 + 300), (1e5, 1350 + 1350)):
        assert shear.VRd(**terms, inclined=[shear.Inclined(np.array(pull), 1.0)]) == approx(405 * expected)


def test_table_3_1_changes_its_formulas_just_above_50_mpa():
    assert concrete.fctm(51) == approx(ec2_2004.fctm(51))
    assert concrete.parabola_rectangle(51)[1] == approx(ec2_2004.eps_cu2(51))


def test_the_formula_of_en_1990_gives_table_d1_and_a_prior_is_ready_mixed_at_28_days():
    assert [en1990.predictive_factor(5), en1990.predictive_factor(5, known=True)] == approx(
        [2.33, 1.8], abs=0.01
    )
    assert jcss.concrete_in_situ(25) == jcss.concrete_in_situ(25, precast=False, age_days=28)
