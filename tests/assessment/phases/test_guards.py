"""Each guard against a false "adequate" in docs/method.md. The expected verdicts follow from its rules."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from assessment import InputError
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.demand import action_effects
from assessment.modes import Resistance, SectionCapacity
from assessment.phases import verify

LIGHT_BARS = {"bars": [{"area_mm2": 300, "depth_mm": 50}, {"area_mm2": 300, "depth_mm": 450}]}
STIRRUPS = {"stirrups": {"diameter_mm": 8, "spacing_mm": 200, "legs": 2}}
LOW_TARGET = {"target_beta": 3.1, "remaining_life_years": 5}


def bending(building, situation="persistent", **options):
    checks = verify(building, **options).checks
    return next(check for check in checks if (check.mode, check.situation) == ("bending", situation))


def at_utilisation(one_member, utilisation, situation="persistent", actions=("floor", "use"), **tables):
    def build(moment):
        return one_member({action: {"M_knm": moment} for action in actions}, **tables)

    return build(utilisation / bending(build(1.0), situation, last_phase=1).phase1.utilisation)


def test_a_column_that_is_safe_only_while_its_imposed_load_is_present(one_member):
    loaded = one_member({"floor": {"M_knm": 55, "N_kn": -400}}, kind="column", section=LIGHT_BARS)
    assert bending(loaded).verdict == "adequate"
    check = bending(
        one_member({"floor": {"M_knm": 55}, "use": {"N_kn": -400}}, kind="column", section=LIGHT_BARS)
    )
    assert check.passed_phases == (False, False, False)
    assert check.phase1.combination == {"floor": 1.35}
    assert check.phase3.case.en == "permanent actions alone"


def test_a_favourable_permanent_action_takes_its_low_factor(one_member):
    check = bending(one_member({"floor": {"M_knm": 50}, "wind": {"M_knm": -120}}))
    assert check.phase1.combination == {"floor": 0.8, "wind": 1.5}
    assert check.phase2.combination["floor"] == 0.8


def reversal_beta(resistance_knm):
    draw = np.random.default_rng(3)
    scale = 1.218 * 0.2 * np.sqrt(6) / np.pi
    snow = draw.gumbel(1.218 - np.euler_gamma * scale, scale, 200_000) * draw.lognormal(
        -0.2434, 0.2558, 200_000
    )
    moment = (60 * snow - draw.normal(100, 10, 200_000)) * draw.lognormal(-0.005, 0.0998, 200_000)
    return -NormalDist().inv_cdf((moment > resistance_knm * draw.lognormal(0.0271, 0.0699, 200_000)).mean())


def test_a_reversal_onto_the_weak_face_is_found_though_the_median_moment_is_on_the_strong_one(one_member):
    bars = [{"area_mm2": 60, "depth_mm": 50}, {"area_mm2": 3000, "depth_mm": 450}]
    building = one_member({"floor": {"M_knm": 100}, "snow": {"M_knm": -60}}, section={"bars": bars})
    check = bending(building)
    hogging = -SectionCapacity(building, "main", strengths={"concrete": 27.8, "steel": 431}).moment_knm(0, -1)
    assert check.phase3.alpha["floor"] > 0 > check.phase3.alpha["snow"]
    # Crude Monte Carlo of θ_E·(60·snow·θ_Q − 100·floor) > θ_R·M_R, with M_R at the median strengths.
    assert check.phase3.simulation.beta == pytest.approx(reversal_beta(hogging), abs=0.03)


def test_three_scattered_cores_fail_a_beam_that_hardly_feels_its_concrete(one_member):
    materials = {
        "concrete": {"kind": "concrete", "tests": [20, 35, 27], "prior": "none"},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
    }
    section = {"bars": [{"area_mm2": 1000, "depth_mm": 450}]}
    check = bending(one_member({"floor": {"M_knm": 50}}, section=section, materials=materials))
    assert check.phase1.utilisation < 0.7
    assert check.phase3.alpha["concrete"] > 0.9
    assert check.verdict == "inadequate"


def test_zero_demand_is_adequate_and_zero_resistance_is_not(one_member):
    bend, shear = verify(one_member({"floor": {"N_kn": 100}}, section={"bars": []})).checks
    assert (bend.verdict, bend.phase3.status, bend.phase3.beta) == ("inadequate", "zero resistance", None)
    assert (shear.verdict, shear.phase3.status, shear.phase3.beta) == ("adequate", "zero demand", None)


@pytest.mark.parametrize(("moment", "beta", "verdict"), [(5, 8, "adequate"), (2000, -8, "inadequate")])
def test_a_beta_beyond_eight_is_a_bound(one_member, moment, beta, verdict):
    result = bending(one_member({"floor": {"M_knm": moment}})).phase3
    assert (result.status, result.beta, result.verdict) == ("bound", beta, verdict)


def test_a_resistance_that_is_no_number_leaves_the_building_undetermined(one_member, monkeypatch):
    sound = Resistance.utilisation

    def fails_off_the_design_values(self, rows, forces, strengths, *, gamma=None, changes=None):
        utilisation = sound(self, rows, forces, strengths, gamma=gamma, changes=changes)
        return utilisation if gamma else np.full_like(utilisation, np.nan)

    monkeypatch.setattr(Resistance, "utilisation", fails_off_the_design_values)
    result = verify(one_member({"floor": {"M_knm": 20}}))
    assert result.checks[0].phase1.passes
    assert (result.checks[0].phase3.beta, result.checks[0].verdict, result.verdict) == (
        None,
        *["undetermined"] * 2,
    )


def test_effects_that_may_be_too_low_prove_nothing(one_member):
    building = one_member({"floor": {"M_knm": 20}})
    words = Text.verbatim("sway")
    doubt = Doubt(kind="sway", situation="persistent", finding=words, remedy=words, figures={"F": 0.3})
    demand = replace(action_effects(building), doubts=(doubt,))
    assert verify(building).verdict == "adequate"
    assert verify(building, demand=demand).verdict == "undetermined"


def test_a_target_below_3_1_needs_nobody_at_risk(one_member):
    terms = {"consequences": "small", "cost_of_safety": "high"}
    with pytest.raises(InputError, match="nobody_at_risk"):
        verify(one_member({"floor": {"M_knm": 20}}, evaluation=terms))
    result = bending(one_member({"floor": {"M_knm": 90}}, evaluation=terms | {"nobody_at_risk": True}))
    # The shift alone would ask for less than the target itself.
    assert result.phase3.beta_admissible + 1.5 - 3.8 < result.phase3.beta_required == 1.5
    assert min(result.phase2.factors.values()) >= 1


def test_a_pass_that_relies_on_a_low_target_must_meet_the_societal_limit(one_member):
    assert bending(at_utilisation(one_member, 1.2, evaluation=LOW_TARGET)).verdict == "adequate"
    crowded = bending(at_utilisation(one_member, 1.2, evaluation=LOW_TARGET | {"people_at_risk": 200})).phase3
    assert crowded.beta > crowded.beta_required
    assert crowded.annual_pf > 0.01 / 200**2
    assert (crowded.verdict, crowded.fails_life_safety) == ("inadequate", True)


def test_a_pass_that_relies_on_a_short_life_must_meet_the_individual_limit(one_member):
    terms = {"remaining_life_years": 1}
    result = bending(at_utilisation(one_member, 1.45, actions=("snow",), evaluation=terms)).phase3
    assert result.beta > result.beta_required
    assert result.annual_pf > 1e-5 / 0.05
    assert (result.verdict, result.fails_life_safety) == ("inadequate", True)


def test_a_pass_that_does_not_rely_on_them_stands(one_member):
    result = bending(
        at_utilisation(one_member, 0.98, evaluation=LOW_TARGET | {"people_at_risk": 2000})
    ).phase3
    assert result.annual_pf > 0.01 / 2000**2
    assert result.verdict == "adequate"


@pytest.mark.parametrize(("event", "situation"), [("quake", "seismic"), ("impact", "accidental")])
def test_a_short_life_and_a_low_target_earn_nothing_against_an_event(one_member, event, situation):
    relieved, plain = (
        bending(at_utilisation(one_member, 1.1, situation, ("floor", event), evaluation=terms), situation)
        for terms in (LOW_TARGET, {})
    )
    assert relieved.phase3 == plain.phase3
    assert (relieved.verdict, relieved.phase3.years) == ("inadequate", 50)
    assert relieved.phase2.factors[event] == relieved.phase2.factors["floor"] == 1


def test_a_high_target_does_count_against_an_earthquake(one_member):
    building = at_utilisation(one_member, 0.9, "seismic", ("quake",), evaluation={"target_beta": 4.3})
    result = bending(building, "seismic").phase3
    assert result.beta_required == pytest.approx(result.beta_admissible + 0.5)


def test_shear_takes_the_earthquake_with_the_brittle_behaviour_factor(one_member):
    forces = {"quake": {"M_knm": 50, "V_kn": 40}}
    bend, shear = verify(
        one_member(forces, section=STIRRUPS, earthquake={"q_ductile": 3, "q_brittle": 1.5})
    ).checks
    assert (abs(bend.phase1.forces["M_knm"]), abs(shear.phase1.forces["V_kn"])) == pytest.approx((50, 80))


def test_a_heavier_floor_than_drawn_counts_against_the_member_but_not_its_strict_design(one_member):
    forces = {"floor": {"M_knm": 95}}
    actions = {"floor": {"kind": "permanent", "measured": {"bias": 1.3, "cov": 0.1}}}
    drawn, weighed = bending(one_member(forces)), bending(one_member(forces, actions=actions))
    assert weighed.phase1.utilisation == pytest.approx(1.3 * drawn.phase1.utilisation)
    assert weighed.phase3.beta_admissible == pytest.approx(drawn.phase3.beta_admissible, abs=1e-8)
    assert (drawn.verdict, weighed.verdict) == ("adequate", "inadequate")


@pytest.mark.parametrize(("N_kn", "model"), [(-270, "theta_R_bending"), (-285, "theta_R_compression")])
def test_the_resistance_model_changes_at_a_tenth_of_the_squash_load(one_member, N_kn, model):
    # 0.1·Ac·fck = 375 kN, and the design force is 1.35·N.
    assert bending(one_member({"floor": {"N_kn": N_kn, "M_knm": 60}})).resistance_model == model


def test_a_zone_that_no_test_names_is_refused(one_member):
    with pytest.raises(InputError, match=r"zones\.attic"):
        verify(one_member({"floor": {"M_knm": 20}}, zones={"attic": ["M1"]}))


def test_a_member_takes_the_strength_of_its_own_zone(one_member):
    zones = {"weak": [12, 13, 11, 12.5, 11.5], "strong": [35, 37, 33, 36, 34]}
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25, "tests": {"zones_mpa": zones}},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
    }
    weak, strong = (
        bending(
            one_member({"floor": {"N_kn": -1300}}, kind="column", materials=materials, zones={zone: ["M1"]})
        )
        for zone in zones
    )
    assert (weak.zone, weak.verdict, strong.zone, strong.verdict) == (
        "weak",
        "inadequate",
        "strong",
        "adequate",
    )


def test_a_weak_top_face_does_not_excuse_an_overloaded_bottom_one(one_member):
    bars = [{"area_mm2": 60, "depth_mm": 50}, {"area_mm2": 1000, "depth_mm": 450}]
    floor = {"floor": {"kind": "permanent", "measured": {"bias": 1.15, "cov": 0.1}}}
    sheltered = bending(one_member({"floor": {"M_knm": 100}}, section={"bars": bars}, actions=floor))
    # Uplift lowers the strict design's least β to 2.83, and leaves the sagging failure as it is.
    forces, actions = {"floor": {"M_knm": 100}, "wind": {"M_knm": -58}}, floor | {"wind": {"kind": "wind"}}
    lifted = bending(one_member(forces, section={"bars": bars}, actions=actions))
    assert lifted.verdict == sheltered.verdict == "inadequate"
    assert lifted.phase3.beta == pytest.approx(sheltered.phase3.beta, abs=0.01)
    assert lifted.phase3.beta_admissible == pytest.approx(sheltered.phase3.beta_admissible, abs=0.01)


def test_a_member_falls_short_by_what_its_overloaded_face_lacks_and_no_more(one_member):
    section = {"bars": [{"area_mm2": 60, "depth_mm": 50}, {"area_mm2": 1000, "depth_mm": 450}]}
    floor = {"floor": {"kind": "permanent", "measured": {"bias": 1.09, "cov": 0.1}}}
    sheltered = bending(one_member({"floor": {"M_knm": 100}}, section=section, actions=floor)).phase3
    forces, actions = {"floor": {"M_knm": 100}, "wind": {"M_knm": -58}}, floor | {"wind": {"kind": "wind"}}
    lifted = bending(one_member(forces, section=section, actions=actions)).phase3
    assert lifted.alpha_of_least["wind"] < 0
    assert lifted.least_beta < sheltered.beta - 0.1
    assert lifted.margin == pytest.approx(sheltered.margin, abs=0.01)


def test_turkstras_rule_does_not_depend_on_psi0(one_member):
    def beta(category):
        actions = {name: {"kind": "imposed", "category": category} for name in ("use", "floor")}
        return bending(one_member({name: {"M_knm": 50} for name in actions}, actions=actions)).phase3.beta

    assert beta("G") == beta("A")


def test_a_pass_by_form_falls_when_the_two_simulated_betas_change_places(one_member):
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 20, "tests": [21.1, 21.8, 23.1]},
        "steel": {"kind": "rebar", "fyk_mpa": 240},
    }
    actions = {
        "self_weight": {"kind": "self-weight"},
        "floor": {"kind": "permanent", "measured": {"bias": 1, "cov": 0.15}},
        "use": {"kind": "imposed", "category": "B"},
    }
    building = one_member(
        {"self_weight": {"N_kn": -243}, "floor": {"N_kn": -430}, "use": {"N_kn": -549.5}},
        section={"b_mm": 250, "h_mm": 400, "bars": [{"bars": "3Ø16", "depth_mm": d} for d in (40, 360)]},
        materials=materials,
        actions=actions,
        evaluation={"remaining_life_years": 2},
    )
    assert bending(building, confirm=False).verdict == "adequate"
    result = bending(building).phase3
    # Monte Carlo of the squash load, with θ_R and θ_E integrated exactly, on six million samples.
    assert (result.beta, result.beta_admissible) == pytest.approx((4.15, 4.20), abs=0.03)
    assert result.verdict == "inadequate"
