"""FORM on tangent planes, against closed forms and against the limit state itself."""

from dataclasses import replace

import numpy as np
import pytest

from assessment import parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import verify
from assessment.phases.batch import Batch
from assessment.phases.choice import solve_checks
from assessment.phases.groups import check_groups
from assessment.phases.planes.problems import Problems
from assessment.phases.planes.seeds import first_ways
from assessment.phases.planes.sharing import completed
from assessment.phases.planes.space import Space
from assessment.phases.situations import Situation
from assessment.phases.survey import extreme_rows

NONE = np.arange(0)


def batch_of(building, mode="bending"):
    basis, demand = establish_basis(building), action_effects(building)
    group = next(each for each in check_groups(basis, demand) if each.mode == mode)
    return Batch(basis, demand, group, Situation("persistent"))


def drawn_members(one_member, seed):
    """Beams and slender columns with a weak face, under actions that reverse."""
    draw, sections, members = np.random.default_rng(seed), {}, []
    for number in range(12):
        top, bottom = np.exp(draw.uniform(np.log([20, 600]), np.log([400, 2500]))).tolist()
        bars = [{"area_mm2": top, "depth_mm": 50}, {"area_mm2": bottom, "depth_mm": 450}]
        sections[f"S{number}"] = {
            "b_mm": 300,
            "h_mm": 500,
            "concrete": "concrete",
            "steel": "steel",
            "bars": bars,
        }
        forces = {
            action: {
                "M_knm": draw.normal(0.03 * bottom * (action == "floor"), 0.01 * bottom),
                "V_kn": draw.normal(25 * (action == "floor"), 12),
                "N_kn": number % 2 * draw.normal(-300 * (action == "floor"), 80),
            }
            for action in ("floor", "use", "wind", "snow")
        }
        column = {"kind": "column", "length_m": 5.0} if number % 2 else {}
        members.append({"id": f"M{number}", "section": f"S{number}", "forces": forces} | column)
    return one_member(dict.fromkeys(("floor", "use", "wind", "snow")), sections=sections, members=members)


@pytest.mark.parametrize("sense", [1, -1])
def test_the_reversal_of_two_normal_loads_has_the_closed_form_beta(one_member, sense):
    actions = {name: {"kind": "permanent"} for name in ("floor", "ballast")}
    member = {"id": "B", "section": "main", "forces": {"floor": {"M_knm": 50}, "ballast": {"M_knm": -30}}}
    state = batch_of(one_member({"floor": {"M_knm": 50}}, actions=actions, members=[member])).real
    floor, ballast = state.variables["floor"], state.variables["ballast"]
    expected = (50 * floor.mean - 30 * ballast.mean) / np.hypot(50 * floor.std, 30 * ballast.std)
    hogging = np.array([[0.0], [0.0], [-1.0], [0.0], [0.0]])
    found = Problems(Space(state), state, state.every_row(np.array([0]))).reversals(sense * hogging)
    assert found == pytest.approx([sense * expected], abs=1e-4)


@pytest.mark.parametrize(("mode", "within"), [("bending", 0.01), ("shear", 0.03)])
def test_every_design_point_is_on_the_limit_state_itself(one_member, mode, within):
    """The expected sign of g is the limit state's, which uses no table and no plane.

    In shear, a point on the corner where the moment changes sign may fall a little short.
    """
    batch = batch_of(drawn_members(one_member, 3), mode)
    form = completed(solve_checks(batch, batch.loaded, 0, NONE))[0]
    for least in (form.real, *form.strict):
        best = least.best.take(np.abs(least.best.beta) < 8)
        assert len(best.beta) >= 8
        state = replace(least.state, sides=None)
        assert (state.margin(best.u - within * best.alpha, best.rows) < 0).all()
        assert (least.state.margin(best.u + 0.01 * best.alpha, best.rows) > 0).all()


def test_on_a_plane_no_listed_case_has_a_lower_beta_than_the_extreme_ones(one_member):
    batch = batch_of(drawn_members(one_member, 5))
    state, space = batch.real, Space(batch.real)
    ways, item = completed(first_ways(space, batch.loaded))
    for way in range(0, len(item), 5):
        check, slopes = batch.loaded[item[[way]]], ways.planes[[way], 0, 3 : 3 + len(space.forces)]
        extreme, listed = (
            Problems(space, state, rows).estimated(np.arange(count), ways, np.full(count, way)).beta.min()
            for rows in (extreme_rows(space, check, slopes)[1], state.every_row(check))
            for count in [len(rows.check)]
        )
        assert min(extreme, 8) == pytest.approx(min(listed, 8), abs=0.005)


def test_a_strict_design_keeps_the_plane_that_the_real_section_leaves():
    """The widely scattered concrete crushes, and the usual one lets the bars yield.

    The expected β_admissible is from differential evolution on the limit state.
    """
    bars = [
        {"area_mm2": 1618.33, "count": 3, "depth_mm": 255},
        {"area_mm2": 64.32, "count": 2, "depth_mm": 45},
    ]
    forces = {
        "floor": {"M_knm": 47.58},
        "earth": {"M_knm": 2.22, "N_kn": -6.29},
        "use": {"M_knm": 4.52},
        "gym": {"M_knm": 15.68},
    }
    content = {
        "name": "Crushing",
        "evaluation": {"target_beta": 3.1},
        "actions": {
            "floor": {"kind": "permanent"},
            "earth": {"kind": "earth-pressure"},
            "use": {"kind": "imposed", "category": "A"},
            "gym": {"kind": "imposed", "category": "C"},
        },
        "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 400}},
        "models": {"concrete": {"cov": 0.3, "source": "A test"}},
        "sections": {"main": {"b_mm": 300, "h_mm": 300, "concrete": "c", "steel": "s", "bars": bars}},
        "members": [{"id": "B", "section": "main", "forces": forces}],
    }
    found = verify(parse_building(content), confirm=False).checks[0].phase3
    assert (found.verdict, found.beta_admissible) == ("adequate", pytest.approx(4.624, abs=0.01))


def test_a_proportional_mode_has_the_planes_of_a_trial_along_every_force(one_member):
    """The expected planes are those of plain differences, which do not use Euler's theorem."""
    state = batch_of(drawn_members(one_member, 7)).real
    plain = replace(state.group, failure_mode=replace(state.group.failure_mode, is_proportional=False))
    ways = completed(first_ways(Space(state), np.arange(len(state.group))))[0]
    ours, expected = (
        completed(Space(each).tangents(ways.row, ways.points[:, 0]))[0]
        for each in (state, replace(state, group=plain))
    )
    near = ways.points[:, 0] * np.random.default_rng(0).uniform(0.98, 1.02, ways.points[:, 0].shape)
    assert Space(state).by_planes(ours, near) == pytest.approx(
        Space(state).by_planes(expected, near), rel=1e-4
    )
