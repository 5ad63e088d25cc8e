"""What phases 1 and 2 take as load and as factor, by hand from DB-SE eqs. 4.3 to 4.5, C.29 and C.30."""

import math
from dataclasses import replace
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest

from assessment.demand import action_effects
from assessment.demand.arrangements import LEANING, PLUMB
from assessment.evidence.basis import establish_basis
from assessment.phases import verify
from assessment.phases.factors import mean_shift
from assessment.phases.reliance import may_rely, reliance_doubts
from assessment.phases.situations import Situation, design_situations, load_cases

LIGHT = {"floor": {"M_knm": 20}, "use": {"M_knm": 10}}
LOWERED = {
    "concrete": {"kind": "concrete", "fck_mpa": 25},
    "steel": {"kind": "rebar", "fyk_mpa": 400, "gamma": 1.0},
}


def test_a_surveyed_floor_enters_with_its_mean_however_light(one_member):
    actions = {"floor": {"kind": "permanent", "measured": {"bias": 1.2, "cov": 0.05}}}
    check = verify(one_member({"floor": {"M_knm": 20}}, actions=actions), last_phase=1).checks[0]
    assert check.phase1.forces["M_knm"] == pytest.approx(1.35 * 1.2 * 20)
    assert 0 < check.phase1.utilisation < 1


def test_one_force_that_is_no_number_is_enough_to_leave_both_modes_open(one_member):
    building = one_member(LIGHT)
    demand = action_effects(building)
    demand.effects["use"][:, 1] = np.nan
    assert {check.verdict for check in verify(building, demand=demand, last_phase=1).checks} == {
        "undetermined"
    }


def test_an_event_does_not_take_the_place_of_the_persistent_situation(one_member):
    building = one_member({"floor": {"M_knm": 1}, "quake": {"M_knm": 1}})
    assert [each.kind for each in design_situations(building)] == ["persistent", "seismic"]


@pytest.mark.parametrize(
    ("situation", "is_partial", "counts"),
    [
        (Situation("persistent"), False, {"self_weight": 3, "floor": 2, "use": 2, "snow": 2}),
        (Situation("seismic", "quake"), False, {"self_weight": 1, "floor": 2, "use": 1, "snow": 2}),
        (Situation("seismic", "quake"), True, {"self_weight": 1, "floor": 2, "use": 2, "snow": 2}),
    ],
)
def test_an_earthquake_drops_only_imperfections_and_the_patterns_of_a_whole_imposed_load(
    one_member, situation, is_partial, counts
):
    forces = {name: {"M_knm": 1} for name in (*counts, "quake")}
    building = one_member(forces)
    actions = building.actions | {"snow": building.actions["snow"].model_copy(update={"altitude_m": 1500})}
    demand = action_effects(building)
    arrangements = (
        demand.arrangements | dict.fromkeys(counts, ("a", "b")) | {"self_weight": (PLUMB, *LEANING)}
    )
    effects = {name: np.repeat(each, 3, axis=0) for name, each in demand.effects.items()}
    imported = SimpleNamespace(partial_actions=("use",)) if is_partial else None
    cases = load_cases(
        building.model_copy(update={"actions": actions}),
        replace(demand, effects=effects, arrangements=arrangements, imported=imported),
        situation,
        {name: actions[name].gamma for name in counts},
    )
    assert {name: cases.columns.counts[cases.actions.index(name)] for name in counts} == counts


def test_phase_3_takes_each_permanent_action_once_and_each_part_of_a_family_once(one_member):
    actions = {
        "floor": {"kind": "permanent"},
        **{name: {"kind": "imposed", "category": "A"} for name in ("use", "snow")},
    }
    building = one_member({"floor": {"M_knm": 1}, "use": {"M_knm": 2}, "snow": {"M_knm": 4}}, actions=actions)
    gamma = {name: action.gamma._replace(unfavourable=1) for name, action in building.actions.items()}
    cases = load_cases(
        building, action_effects(building), Situation("persistent"), gamma, vary_permanent=False
    )
    moments = cases.forces(cases.factors(cases.listed), np.zeros(len(cases.listed), int), cases.listed)[2]
    assert sorted(moments) == [1, 3, 5, 7]


def test_the_gumbel_maximum_moves_by_its_scale_times_the_logarithm_of_the_lives():
    row = SimpleNamespace(bias=0.6, cov=0.35, basic_period_years=5)
    scale = 0.21 / 1.28255
    assert [mean_shift(row, years) for years in (100, 1)] == pytest.approx(
        [scale * math.log(2), -scale * math.log(10)], rel=1e-5
    )


def test_a_longer_life_raises_the_factor_by_the_ratio_of_gumbel_fractiles(one_member):
    building = one_member(LIGHT, evaluation={"remaining_life_years": 100})
    result = verify(building, last_phase=2)
    row = result.basis.models.rows["imposed"]
    scale = row.bias * row.cov / 1.28255
    design = row.bias - scale * (np.euler_gamma + math.log(-math.log(NormalDist().cdf(0.7 * 3.8))))
    assert result.checks[0].phase2.factors["use"] == pytest.approx(
        1.5 * (1 + scale * math.log(2) / design), rel=1e-4
    )


def test_a_pessimistic_model_raises_the_factor(one_member):
    check = verify(one_member(LIGHT, models={"imposed": {"cov": 0.6}}), last_phase=2).checks[0]
    assert check.phase2.factors["use"] > 1.5


@pytest.mark.parametrize(
    ("tables", "last_phase", "kinds", "bases"),
    [
        ({}, 2, [], []),
        ({"models": {"imposed": {"cov": 0.1}}}, 3, ["models"], [(3.8, 50)]),
        ({"materials": LOWERED}, 1, ["relief"], [(3.8, 50)] * 2),
        ({"evaluation": {"target_beta": 3.1}}, 1, [], []),
        ({"evaluation": {"target_beta": 3.1}}, 2, ["relief"], [(3.8, 50), (3.1, 50)]),
        ({"evaluation": {"remaining_life_years": 10}}, 2, ["relief"], [(3.8, 50), (3.8, 10)]),
    ],
)
def test_a_pass_that_is_lost_without_its_relief_is_a_doubt(one_member, tables, last_phase, kinds, bases):
    """By "Phase 3" in docs/method.md. Here every check fails on the other basis."""
    basis, seen = establish_basis(one_member(LIGHT, **tables)), []

    def checks(verdict):
        shared = {
            "member": "M1",
            "mode": "bending",
            "situation": "persistent",
            "event": None,
            "verdict": verdict,
        }
        return [SimpleNamespace(place=u, phase1=SimpleNamespace(utilisation=u), **shared) for u in (0.9, 0.7)]

    def recheck(other, _phase, _members):
        seen.append((other.target_beta, other.years))
        return checks("inadequate")

    doubts = reliance_doubts(basis, checks("adequate"), last_phase, 0, recheck)
    assert [(doubt.kind, doubt.figures) for doubt in doubts] == [(kind, {"M1": 0.9}) for kind in kinds]
    assert (seen, may_rely(basis, last_phase)) == (bases, bool(kinds))


def test_an_accompanying_action_takes_its_own_psi_0(one_member):
    check = verify(one_member({"use": {"M_knm": 10}, "wind": {"M_knm": 40}}), last_phase=1).checks[0]
    assert check.phase1.forces["M_knm"] == pytest.approx(1.5 * (40 + 0.7 * 10))


def test_the_plain_design_value_of_an_action_is_over_its_characteristic_value(one_member):
    result = verify(
        one_member({"snow": {"M_knm": 10}}, evaluation={"factor_method": "design-value"}), last_phase=2
    )
    rows = result.basis.models.rows
    snow, thetas = rows["snow"], [rows["theta_E"], rows["theta_Q_snow"]]
    reduced = np.euler_gamma + math.log(-math.log(NormalDist().cdf(0.7 * 3.8)))
    expected = snow.bias * (1 - snow.cov / 1.28255 * reduced)
    for theta in thetas:
        sigma = math.sqrt(math.log1p(theta.cov**2))
        expected *= theta.bias * math.exp(0.28 * 3.8 * sigma - sigma**2 / 2)
    assert result.checks[0].phase2.factors["snow"] == pytest.approx(expected, rel=0.05)
