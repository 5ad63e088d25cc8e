"""The rules of phase 3 in docs/method.md, each on an input that passes or fails by that rule alone."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from assessment import load_building
from assessment.core.resources import data_folder
from assessment.demand import action_effects
from assessment.phases import choice, comparison, search, verify
from assessment.phases.planes import descent

WEAK_TOP = {"bars": [{"area_mm2": 60, "depth_mm": 50}, {"area_mm2": 1000, "depth_mm": 450}]}
UPLIFT = {"floor": {"N_kn": -400}, "wind": {"N_kn": 210}}
"""On plain concrete. The design force never pulls, since 0.8·400 > 1.5·210."""


def first(building, **options):
    return verify(building, **options).checks[0]


def surveyed(forces, bias, cov):
    kinds = {"use": {"kind": "imposed", "category": "A"}, "wind": {"kind": "wind"}}
    floor = {"kind": "permanent", "measured": {"bias": bias, "cov": cov}}
    return {name: kinds.get(name, floor) for name in forces}


@pytest.fixture
def fault(cases):
    def load(name, **terms):
        building = load_building(cases / "faults" / "verdict" / name / "building.toml")
        return building.model_copy(update={"evaluation": building.evaluation.model_copy(update=terms)})

    return load


class TestFaultCases:
    """The values are those that the earlier release gave for each file without what excused it."""

    def test_wind_does_not_excuse_crushing(self, fault):
        check = first(fault("wind-excuses-crushing"))
        assert check.verdict == "inadequate"
        found = check.phase1.utilisation, check.phase3.beta, check.phase3.beta_required
        assert found == pytest.approx((1.29, 3.3, 4.26), abs=0.02)
        assert check.phase3.least_beta < check.phase3.beta

    @pytest.mark.parametrize("last_phase", [2, 3])
    def test_a_pessimistic_model_excuses_nothing(self, fault, last_phase):
        building = fault("pessimistic-model")
        own, plain = (
            first(each, last_phase=last_phase)
            for each in (building, building.model_copy(update={"models": {}}))
        )
        assert own.verdict == plain.verdict == "inadequate"
        assert own.phase2.utilisation >= plain.phase2.utilisation
        if last_phase == 3:
            assert own.phase3.beta_admissible == pytest.approx(plain.phase3.beta_admissible, abs=1e-3)

    @pytest.mark.parametrize("years", [10, 50, 200])
    def test_no_life_passes_the_beam_under_snow(self, fault, years):
        assert first(fault("longer-life", remaining_life_years=years)).verdict == "inadequate"

    def test_a_target_of_3_1_takes_nothing_from_a_strict_design_below_it(self, fault):
        result = first(fault("longer-life")).phase3
        assert result.beta == pytest.approx(1.81, abs=0.01)
        assert result.beta_required == result.beta_admissible < 3.1

    def test_a_target_of_zero_fails_a_negative_beta(self, fault):
        building = fault("longer-life", target_beta=0.0, nobody_at_risk=True, remaining_life_years=50)
        demand = action_effects(building)
        heavy = replace(demand, effects={name: 2.1 * effect for name, effect in demand.effects.items()})
        result = first(building, demand=heavy).phase3
        assert result.beta_admissible - 3.8 < result.beta < 0
        assert (result.verdict, result.beta_required) == ("inadequate", 0)

    def test_a_comfortable_shear_gets_a_verdict(self, fault):
        shear = verify(fault("comfortable-shear", concrete_code="ehe08")).checks[1]
        assert shear.verdict == "adequate"
        # β was 5.65 while cores above the prior still widened the scatter.
        assert shear.phase3.beta > 5.65
        assert shear.phase3.beta_required == pytest.approx(3.99, abs=0.05)


class TestSides:
    def test_a_hogging_station_does_not_excuse_a_sagging_one(self, one_member):
        stations = [{"floor": {"M_knm": 125}}, {"floor": {"M_knm": 20}, "wind": {"M_knm": -22}}]
        members = [{"id": f"M{n}", "section": "main", "forces": each} for n, each in enumerate(stations)]
        building = one_member(stations[1], section=WEAK_TOP, members=members)
        demand = action_effects(building)
        joined = replace(demand, places=(replace(demand.places[0], stations=slice(0, 2)),))
        sagging, both = first(building), first(building, demand=joined)
        assert 1.1 < sagging.phase1.utilisation < 1.2
        assert both.verdict == "inadequate"
        assert both.phase3.margin <= sagging.phase3.margin + 1e-3

    @staticmethod
    def beta_of_uplift(floor_cov):
        """The nearest point of 210·wind·θ = 400·floor, by SciPy's minimiser."""
        scale = 0.9217 * 0.14 * np.sqrt(6) / np.pi
        wind = stats.gumbel_r(0.9217 - np.euler_gamma * scale, scale)
        spread = np.sqrt(np.log1p(0.26**2))

        def squared_distance(u):
            pull = 210 * wind.ppf(stats.norm.cdf(u[0])) * 0.97 * np.exp(spread * u[1] - spread**2 / 2)
            return u @ u + ((pull / 400 - 1) / floor_cov) ** 2

        return np.sqrt(optimize.minimize(squared_distance, np.ones(2)).fun)

    @pytest.mark.parametrize(
        ("cov", "verdict"), [(0.05, "adequate"), (0.1, "adequate"), (0.25, "inadequate")]
    )
    def test_a_side_with_no_design_load_keeps_its_beta_with_no_resistance(self, one_member, cov, verdict):
        check = first(one_member(UPLIFT, section={"bars": []}, actions=surveyed(UPLIFT, 1, cov)))
        assert check.phase1.passes
        assert (check.verdict, check.phase3.is_reversal) == (verdict, True)
        assert check.phase3.beta == pytest.approx(self.beta_of_uplift(cov), abs=0.005)
        assert check.phase3.beta_admissible == pytest.approx(self.beta_of_uplift(0.1), abs=0.005)

    def test_such_a_side_is_never_asked_for_more_than_3_8(self, one_member):
        forces = UPLIFT | {"wind": {"N_kn": 115}}
        result = first(one_member(forces, section={"bars": []}, actions=surveyed(forces, 1, 0.12))).phase3
        assert (result.verdict, result.beta_admissible) == ("adequate", 3.8)

    def test_a_beam_with_no_top_bars_fails_once_its_floor_may_be_light(self, one_member):
        forces = {"floor": {"M_knm": 40}, "wind": {"M_knm": -21}}
        section = {"bars": [{"area_mm2": 600, "depth_mm": 460}]}
        assert first(one_member(forces, section=section)).verdict == "adequate"
        check = first(one_member(forces, section=section, actions=surveyed(forces, 1, 0.25)))
        assert (check.phase1.passes, check.verdict, check.phase3.is_reversal) == (True, "inadequate", True)

    def test_only_a_test_of_the_weak_side_clears_it(self, one_member):
        forces = {"floor": {"M_knm": 40}, "use": {"M_knm": 20}, "wind": {"M_knm": -28}}

        def after(action):
            test = {"members": ["M1"], "action": action, "load_factor": 2.2, "status": "survived"}
            tables = {"section": WEAK_TOP, "actions": surveyed(forces, 1, 0.25), "load_tests": [test]}
            return first(one_member(forces, **tables)).verdict

        assert (after("use"), after("wind")) == ("inadequate", "adequate")

    def test_the_frame_and_the_annual_risk_take_the_least_beta(self, one_member):
        forces = {"floor": {"M_knm": 100}, "wind": {"M_knm": -58}}
        result = verify(one_member(forces, section=WEAK_TOP, actions=surveyed(forces, 1.09, 0.1)))
        third = result.checks[0].phase3
        assert third.least_beta < third.beta - 0.1
        assert third.annual_pf == pytest.approx(stats.norm.sf(third.least_beta) / 50, rel=0.01)
        assert result.systems[0].beta == pytest.approx(third.least_beta, abs=0.01)

    def test_a_remote_reversal_in_an_earthquake_does_not_condemn_a_sound_beam(self, one_member):
        forces, section = (
            {"floor": {"M_knm": 90}, "quake": {"M_knm": 15}},
            {"bars": [{"area_mm2": 1400, "depth_mm": 450}]},
        )
        building = one_member(forces, section=section, evaluation={"remaining_life_years": 100})
        check = first(building, situations=["seismic"])
        assert (check.verdict, check.phase3.least_beta > 2.5, check.phase3.beta_required < 2.2) == (
            "adequate",
            True,
            True,
        )

    def test_an_accident_that_lifts_a_weight_does_not_condemn_a_sound_beam(self, one_member):
        forces = {"floor": {"M_knm": 70}, "impact": {"M_knm": -120}}
        actions = surveyed(["floor"], 1, 0.2) | {"impact": {"kind": "accidental"}}
        check = verify(one_member(forces, actions=actions, evaluation={"concrete_code": "ehe08"})).checks[1]
        assert (check.situation, check.phase1.passes, check.verdict) == ("accidental", True, "adequate")
        assert 5 < check.phase3.beta < check.phase3.beta_admissible


@pytest.mark.parametrize(("uplift", "verdict"), [(-29.3, "adequate"), (-30, "inadequate")])
def test_past_a_utilisation_of_1_5_beta_must_reach_the_target(one_member, uplift, verdict):
    forces = {"floor": {"M_knm": 40}, "wind": {"M_knm": uplift}}
    bars = [{"area_mm2": 20, "depth_mm": 50}, {"area_mm2": 1000, "depth_mm": 450}]
    terms = {"remaining_life_years": 10, "nobody_at_risk": True}
    check = first(
        one_member(forces, section={"bars": bars}, actions=surveyed(forces, 1, 0.03), evaluation=terms)
    )
    assert check.phase3.beta_admissible < check.phase3.beta < 3.8
    assert (check.phase1.utilisation > 1.5) == check.phase3.fails_overload == (verdict == "inadequate")
    assert check.verdict == verdict


class TestLifeSafety:
    def test_a_mean_over_a_long_life_does_not_hide_the_first_year(self, one_member):
        result = first(one_member({"floor": {"M_knm": 112}}, evaluation={"target_beta": 3.1})).phase3
        assert result.beta > result.beta_required
        # Under a permanent load all of Pf falls in the first year.
        assert result.annual_pf < 1e-5 / 0.05 < result.pf
        assert (result.verdict, result.fails_life_safety) == ("inadequate", True)

    def test_what_a_load_test_clears_for_50_years_it_clears_for_30(self, one_member):
        test = {"members": ["M1"], "action": "use", "load_factor": 3.0, "status": "survived"}
        forces = {"floor": {"M_knm": 60}, "use": {"M_knm": 50}}

        def verdict(years, tests):
            terms = {"remaining_life_years": years, "people_at_risk": 5000}
            return first(one_member(forces, evaluation=terms, load_tests=tests)).verdict

        assert (verdict(50, []), verdict(50, [test]), verdict(30, [test])) == (
            "inadequate",
            *["adequate"] * 2,
        )


class TestOwnModels:
    OVERLOADED = {"floor": {"M_knm": 60}, "use": {"M_knm": 50}}  # noqa: RUF012

    @staticmethod
    def materials(gamma):
        return {
            "concrete": {"kind": "concrete", "fck_mpa": 25},
            "steel": {"kind": "rebar", "fyk_mpa": 400, "gamma": gamma},
        }

    def test_gamma_may_raise_the_admissible_beta_and_never_lowers_it(self, one_member):
        low, usual, high = (
            first(one_member(self.OVERLOADED, materials=self.materials(g))) for g in (1, 1.15, 1.3)
        )
        assert (low.phase1.passes, low.verdict) == (True, "inadequate")
        assert low.phase3.beta_admissible == usual.phase3.beta_admissible < high.phase3.beta_admissible - 0.3

    def test_an_optimistic_model_raises_the_admissible_beta_with_beta(self, one_member):
        plain = first(one_member(self.OVERLOADED)).phase3
        hopeful = first(one_member(self.OVERLOADED, models={"theta_R_bending": {"bias": 1.3}})).phase3
        assert hopeful.beta > hopeful.beta_required - 1 > plain.beta_required - 0.5
        assert hopeful.verdict == "inadequate"

    def test_a_model_set_that_passes_what_the_default_fails_is_a_doubt(self, one_member, tmp_path):
        shipped = (data_folder() / "models" / "eurocode.toml").read_text(encoding="utf-8")
        head, tail = shipped.split("[rows.permanent]")
        path = tmp_path / "models.toml"
        path.write_text(
            f"{head}[rows.permanent]{tail.replace('cov = 0.10', 'cov = 0.3', 1)}", encoding="utf-8"
        )

        def run(moment, **tables):
            forces, terms = {"floor": {"M_knm": moment}}, {"model_set": str(path)}
            return verify(one_member(forces, actions=surveyed(forces, 1, 0.05), evaluation=terms, **tables))

        assert (run(90).verdict, run(90).doubts) == ("adequate", ())
        result = run(130)
        (doubt,) = result.doubts
        assert (result.verdict_of_checks, result.verdict, doubt.kind) == (
            "adequate",
            "undetermined",
            "models",
        )
        assert run(130, justified={doubt.id: "Weighed in forty openings."}).verdict == "adequate"

    def test_so_is_an_override_that_gains_more_from_a_short_life(self, one_member):
        tables = {"evaluation": {"remaining_life_years": 1, "nobody_at_risk": True}}
        forces = {"use": {"M_knm": 135}}
        assert verify(one_member(forces, **tables)).verdict == "inadequate"
        result = verify(one_member(forces, models={"imposed": {"basic_period_years": 1}}, **tables))
        assert (result.verdict, [doubt.kind for doubt in result.doubts]) == ("undetermined", ["models"])

    @pytest.mark.parametrize("last_phase", [1, 2])
    def test_stopping_early_does_not_pass_on_a_lowered_gamma(self, one_member, last_phase):
        result = verify(one_member(self.OVERLOADED, materials=self.materials(1)), last_phase=last_phase)
        assert (result.verdict_of_checks, result.verdict) == ("adequate", "undetermined")
        assert [(doubt.kind, doubt.answerable) for doubt in result.doubts] == [("relief", False)]

    @pytest.mark.parametrize(("is_empty", "verdict"), [(True, "adequate"), (False, "undetermined")])
    def test_nor_on_a_low_target_that_phase_3_refuses(self, one_member, is_empty, verdict):
        building = one_member(
            {"floor": {"M_knm": 112}}, evaluation={"target_beta": 3.1, "nobody_at_risk": is_empty}
        )
        result = verify(building, last_phase=2)
        assert (result.checks[0].passed_phases, result.verdict) == ((False, True), verdict)


NONE = np.arange(0)


class TestNoTrustworthyNumber:
    NEAR_LIMIT = {"floor": {"M_knm": 60}, "use": {"M_knm": 42}}  # noqa: RUF012

    @staticmethod
    def roughen(monkeypatch):
        sound = comparison.simulate_rows

        def rough(*arguments, **options):
            sampled = sound(*arguments, **options | {"samples": 128})
            return sampled._replace(error=sampled.error * 0 + 0.1)

        monkeypatch.setattr(comparison, "simulate_rows", rough)

    def test_a_pass_near_the_limit_needs_its_confirmation(self, one_member, monkeypatch):
        building = one_member(self.NEAR_LIMIT)
        assert 0 < first(building).phase3.margin < 0.3
        self.roughen(monkeypatch)
        assert first(building).verdict == "undetermined"
        assert first(one_member({"floor": {"M_knm": 80}})).verdict == "adequate"

    @pytest.mark.parametrize("moment", [100, 125])
    def test_a_search_that_does_not_converge_gives_no_verdict(self, one_member, monkeypatch, moment):
        sound = search.find_design_points

        def stalls(*arguments, **options):
            found = sound(*arguments, **options)
            return replace(found, beta=found.beta * np.nan, alpha=found.alpha * np.nan)

        monkeypatch.setattr(descent, "_MOST_MOVES", 0)
        monkeypatch.setattr(search, "find_design_points", stalls)
        self.roughen(monkeypatch)
        result = first(one_member({"floor": {"M_knm": moment}})).phase3
        assert (result.verdict, result.beta) == ("undetermined", None)

    @pytest.mark.parametrize("last_phase", [1, 2, 3])
    def test_a_force_that_is_no_number_never_passes(self, one_member, last_phase):
        building = one_member({"floor": {"M_knm": 20}, "wind": {"M_knm": 5}})
        demand = action_effects(building)
        demand = replace(demand, effects={**demand.effects, "wind": demand.effects["wind"] * np.nan})
        result = verify(building, demand=demand, last_phase=last_phase)
        assert {check.verdict for check in result.checks} == {"undetermined"}

    @pytest.mark.parametrize("last_phase", [1, 2, 3])
    def test_nor_does_a_place_with_no_station(self, one_member, last_phase):
        building = one_member({"floor": {"M_knm": 20}})
        demand = action_effects(building)
        demand = replace(demand, places=(replace(demand.places[0], stations=slice(0, 0)),))
        result = verify(building, demand=demand, last_phase=last_phase)
        assert {check.verdict for check in result.checks} == {"undetermined"}

    def test_nor_a_check_with_no_side(self, one_member, monkeypatch, either_search):
        sound, every = choice.facing, choice.both_sides
        monkeypatch.setattr(choice, "both_sides", lambda *given: every(*given).take(NONE))
        monkeypatch.setattr(choice, "facing", lambda *given: (sound(*given)[0].take(NONE), NONE))
        assert first(one_member({"floor": {"M_knm": 20}})).verdict == "undetermined"

    def test_nor_a_run_with_no_check(self, one_member):
        assert verify(one_member({"floor": {"M_knm": 20}}), members=[]).verdict == "undetermined"
