"""Torsion with shear and bending, against Anejo 19 6.3 worked by hand."""

import math

import numpy as np
import pytest

from assessment import InputError, assess, parse_building
from assessment.codes import torsion
from assessment.phases import verify

FYD = 400 / 1.15
# The section of `one_member` by 6.3.2: t_ef = 2 × 50, A_k = 200 × 400 and u_k = 1,200 mm.
CRACKING_KNM = 2 * 80_000 * 100 * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5 / 1e6


def stirrups(diameter_mm=8, spacing_mm=100, **keys):
    return {"stirrups": {"diameter_mm": diameter_mm, "spacing_mm": spacing_mm, **keys}}


def twisted(one_member, T_knm, V_kn=0.0, M_knm=0.0, section=None, **tables):
    forces = {"floor": {"T_knm": T_knm / 1.35, "V_kn": V_kn / 1.35, "M_knm": M_knm / 1.35}}
    return one_member(forces, section=stirrups() if section is None else section, **tables)


def torsion_checks(building, **options):
    return [each for each in verify(building, **{"last_phase": 1} | options).checks if each.mode == "torsion"]


def utilisation(building):
    (check,) = torsion_checks(building)
    return check.phase1.utilisation


def test_the_fault_case_fails_by_calculation(cases):
    """The README: T_d = 118 kNm, and stirrups that resist 15 to 37 as the struts flatten."""
    result = assess(cases / "faults" / "verdict" / "torsion" / "building.toml")
    (check,) = [check for check in result.verification.checks if check.verdict != "adequate"]
    assert (result.verdict, check.mode, result.doubts) == ("inadequate", "torsion", ())
    assert 15 < check.phase1.resistance["T_knm"] < 37
    assert result.verification.trace(check)[-1].value == pytest.approx(check.phase1.utilisation)


@pytest.mark.parametrize("sign", [1, -1])
def test_stirrups_and_bars_yield_together(one_member, sign):
    """Closed form: T = 2·A_k·f_yd·√(A_t/s × A_sl/u_k), here with cot θ = 1.82."""
    resistance = 2 * 80_000 * FYD * math.sqrt(math.pi * 16 / 100 * 2000 / 1200) / 1e6
    assert utilisation(twisted(one_member, sign * 40)) == pytest.approx(40 / resistance, rel=1e-3)


def test_heavy_steel_crushes_the_struts_by_eq_6_29(one_member):
    bars = [{"area_mm2": 4000, "depth_mm": depth} for depth in (50, 450)]
    T_max, V_max = 0.54 * 25 / 1.5 * 80_000 * 100 / 1e6, 0.54 * 25 / 1.5 * 300 * 405 / 2e3
    building = twisted(one_member, 40, 200, section=stirrups(16, 60) | {"bars": bars})
    assert utilisation(building) == pytest.approx(40 / T_max + 200 / V_max)


def test_shear_shares_the_stirrups(one_member):
    leg = math.pi * 16 / 150 * FYD
    expected = (20e6 / (2 * 80_000 * leg) + 100e3 / (405 * 2 * leg)) / 2
    assert utilisation(twisted(one_member, 20, 100, section=stirrups(8, 150))) == pytest.approx(expected)


def test_the_torque_pulls_on_the_bars_that_bending_stretches(one_member):
    """With cot θ = 1 and no less, eq. 6.28 adds 30·1200/(4·80,000) MN to the chord, on a lever of 0.425 m."""
    code = {"concrete_code": "en1992"}
    building = twisted(one_member, 30, 0, 100, section=stirrups(12), evaluation=code)
    assert utilisation(building) == pytest.approx((100 / 0.425 + 112.5) / FYD, rel=0.015)


def test_with_no_closed_stirrups_the_concrete_alone_resists_by_eq_6_31(one_member):
    V_c = 0.12 * (1 + math.sqrt(200 / 450)) * (100 * 1000 / 300 / 450 * 25) ** (1 / 3) * 300 * 450 / 1e3
    for section in ({}, stirrups(lateral_legs=1)):
        found = utilisation(twisted(one_member, 0.6 * CRACKING_KNM, 30, section=section))
        assert found == pytest.approx(0.6 + 30 / V_c)


def test_a_torque_below_a_quarter_of_cracking_fails_nothing(one_member):
    assert utilisation(twisted(one_member, 0.2 * CRACKING_KNM, 400, 300)) == pytest.approx(0.8)
    assert not torsion_checks(twisted(one_member, 1e-3, 100))


def test_the_angle_is_the_best_of_a_fine_scan():
    generator, cot = np.random.default_rng(0), np.linspace(0.5, 2, 3001)[:, None]
    stirrups, struts, steep, flat = generator.uniform(0.01, 1, (4, 300))

    def greatest(cot):
        bars = steep + (flat - steep) * (cot - 0.5) / 1.5
        return np.maximum(np.maximum(stirrups / cot, struts * (cot + 1 / cot) / 2), bars)

    best = torsion.best_cot_theta(stirrups=stirrups, struts=struts, bars=(steep, flat), cotangents=(0.5, 2))
    assert (greatest(best) <= greatest(cot).min(axis=0) + 1e-12).all()


def test_the_tube_of_a_circle():
    wall = torsion.tube(b=400, h=400, edge=40, is_round=True)
    assert wall == pytest.approx((100, math.pi * 150**2, math.pi * 300))


def test_corrosion_and_a_load_test_reach_it(one_member):
    corrosion = [{"members": ["M1"], "section_loss": 0.1, "stirrup_loss": 0.2}]
    sound, corroded = (utilisation(twisted(one_member, 40, corrosion=each)) for each in ([], corrosion))
    assert corroded == pytest.approx(sound / math.sqrt(0.9 * 0.8), rel=1e-3)
    test = {"members": ["M1"], "action": "use", "load_factor": 2.5, "status": "survived"}
    building = one_member(
        {"floor": {"T_knm": 15}, "use": {"T_knm": 25}}, section=stirrups(), load_tests=[test]
    )
    (result,) = [each for each in verify(building).load_tests if each.mode == "torsion"]
    assert result.beta_after > result.beta_before + 0.3


def test_with_no_new_information_phase_3_agrees_with_phase_1(one_member):
    generator = np.random.default_rng(1)
    for T, V, M in generator.uniform((2, 0, -30), (22, 50, 30), (6, 3)):
        forces = {"T_knm": T, "V_kn": V, "M_knm": M}
        (check,) = torsion_checks(
            one_member({"floor": forces, "use": forces}, section=stirrups()), last_phase=3
        )
        assert check.verdict == check.phase1.verdict


def test_a_seismic_torque_takes_the_brittle_q(one_member):
    forces = {"floor": {"M_knm": 10}, "quake": {"M_knm": 1, "T_knm": 12}}
    building = one_member(forces, section=stirrups(), earthquake={"q_ductile": 3.0, "q_brittle": 1.5})
    (check,) = torsion_checks(building, situations=["seismic"])
    assert abs(check.phase1.forces["T_knm"]) == pytest.approx(24)


def test_the_admissible_load_is_the_one_that_the_truss_resists(one_member):
    building = one_member({"use": {"T_knm": 20}}, section=stirrups())
    limit = assess(building, last_phase=1).measures.imposed_load
    assert limit.factor == pytest.approx(1 / utilisation(building), abs=0.011)


def test_a_torque_of_compatibility_is_not_checked_but_must_not_be_relied_on(one_member):
    declared = {"compatibility_torsion": ["M*"]}
    resisted = verify(twisted(one_member, 40, evaluation=declared), last_phase=1)
    assert (resisted.verdict, {check.mode for check in resisted.checks}) == ("adequate", {"bending", "shear"})
    (doubt,) = verify(twisted(one_member, 100, evaluation=declared), last_phase=1).doubts
    assert (doubt.kind, doubt.answerable) == ("torsion", True)
    assert utilisation(twisted(one_member, 100, section={}, evaluation=declared)) > 1
    with pytest.raises(InputError, match=r"evaluation\.compatibility_torsion: no member is 'B7'"):
        torsion_checks(twisted(one_member, 100, evaluation={"compatibility_torsion": ["B7"]}))


def test_a_stored_answer_opens_and_does_not_override_the_check(one_member):
    result = assess(twisted(one_member, 100, justified={"torsion: M1 9": "See sheet 7."}), last_phase=1)
    assert result.verdict == "inadequate"
    assert any("is not used" in warning.en for warning in result.warnings)


def test_a_structure_tells_a_balconys_torque_from_that_of_compatibility(one_member):
    """A beam of 2 m hangs from the middle of A1-C1, and another spans from its middle to that of A2-C2."""
    tables = one_member({"floor": {}}, section=stirrups()).model_dump(
        include={"name", "materials", "sections"}, exclude_unset=True, by_alias=True
    )
    structure = {
        "x_m": {"A": 0, "B": 3, "C": 6},
        "y_m": {"1": 0, "2": 2, "3": 8},
        "levels_m": [3.0],
        "self_weight": False,
        "columns": [{"in": where, "section": "main"} for where in ("A2:A3", "C2:C3")],
        "beams": [{"in": where, "section": "main"} for where in ("A2:C2", "A3:C3")],
    }

    def kinds(where):
        beams = [*structure["beams"], {"in": where, "section": "main", "loads_kn_m": {"floor": 15}}]
        content = {"actions": {"floor": {"kind": "permanent"}}, "structure": structure | {"beams": beams}}
        found = verify(parse_building(tables | content), last_phase=1)
        checks = [check for check in found.checks if check.mode == "torsion"]
        return {place.member: place.torsion for place in found.demand.places if place.kind == "beam"}, checks

    hanging, checks = kinds("B1:B2")
    assert (hanging["A2-B2.1"], hanging["B2-C2.1"]) == ("equilibrium", "equilibrium")
    # Each half takes half of q·L²/2.
    assert max(abs(check.phase1.forces["T_knm"]) for check in checks) == pytest.approx(1.35 * 15, rel=1e-3)
    spanning, checks = kinds("B2:B3")
    assert (spanning["A2-B2.1"], checks) == ("compatibility", [])


def test_wind_from_the_other_side_reverses_a_structures_torque(one_member):
    """A column with an arm of 2 m, whose tip a permanent load pushes one way and the wind the other."""
    tables = one_member({"floor": {}}, section=stirrups()).model_dump(
        include={"name", "materials", "sections"}, exclude_unset=True, by_alias=True
    )
    tables["sections"]["arm"] = tables["sections"]["main"] | {"b_mm": 800}
    tables["sections"]["main"] |= {"stirrups": stirrups(8, 200)["stirrups"]}
    loads = [
        {"action": name, "in": "B1", "levels": 1, "Hy_kn": H} for name, H in (("floor", 7), ("wind", -7))
    ]
    structure = {
        "x_m": {"A": 0, "B": 2},
        "y_m": {"1": 0},
        "levels_m": [1.0],
        "self_weight": False,
        "loads": loads,
    }
    structure |= {"columns": [{"in": "A1", "section": "main"}], "beams": [{"section": "arm"}]}
    actions = {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}}
    found = verify(parse_building(tables | {"actions": actions, "structure": structure}), last_phase=1)
    (doubt,) = found.doubts
    assert (found.verdict_of_checks, doubt.kind) == ("adequate", "wind-direction")
    assert doubt.figures["A1.1"] > 2.85 * 14e6 / (2 * 80_000 * math.pi * 16 / 200 * FYD * 2)
