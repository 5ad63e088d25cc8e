"""Captive and squat columns, against closed forms and against frames that are drawn as short."""

import numpy as np
import pytest

from assessment import assess, pushover
from assessment.building import parse_building
from assessment.demand import action_effects
from assessment.mechanics.frame import Loads, Solver
from assessment.mechanics.frame.holding import Hold, loads_with_holds, with_holds

SHORT_B1 = [
    {"detailing": {"zone": 2, "members": [{"members": "B1", "clear_length_m": 0.7}]}},
    {"index": {"clear_heights_m": {"B1": 0.7}}},
    {
        "detailing": {"zone": 2, "members": [{"members": "B1", "clear_length_m": 0.7}]},
        "index": {"clear_heights_m": {"B1": 3.0}},
    },
]


@pytest.fixture
def school(fault):
    tables = fault("captive-column") | {"evaluation": {"concrete_code": "ehe08"}}
    del tables["detailing"]
    return tables


def greatest_shear(tables, member, action):
    demand = action_effects(parse_building(tables))
    stations = [place.stations for place in demand.places if place.member == member]
    return max(np.abs(demand.effects[action][:, 1, own]).max() for own in stations)


@pytest.mark.parametrize("stated", SHORT_B1)
def test_a_stated_clear_length_fails_the_column_in_shear_wherever_it_is_stated(school, stated):
    """The frame that is drawn with B's base at 2.35 m has 1.16."""
    result = assess(parse_building(school | stated), last_phase=1, options=False)
    worst = max(result.verification.checks, key=lambda check: check.phase1.utilisation)
    assert (result.verdict, worst.member, worst.mode) == ("inadequate", "B1", "shear")
    assert worst.phase1.utilisation == pytest.approx(1.16, rel=0.04)


@pytest.mark.parametrize("hinges", ["asce41", "en1998-3"])
def test_the_pushover_of_a_captive_column_is_that_of_one_drawn_as_short(school, hinges):
    school["pushover"] = {"hinges": hinges}
    held = pushover(parse_building(school | SHORT_B1[0]))
    school["frames"][0]["bases_m"] = {"B": 2.35}
    drawn = pushover(parse_building(school))
    for push, other in zip(held.pushes, drawn.pushes, strict=True):
        limit = push.limits["life_safety"]
        assert (limit.member, limit.mode, push.acceptable) == ("B1", "shear", other.acceptable)
        assert limit.displacement_m == pytest.approx(other.limits["life_safety"].displacement_m, rel=0.03)
    assert held.acceptable is False
    assert len(held.governing.members) == len(held.directions[0].drawing.members) == 14


@pytest.fixture
def shear_building(portal):
    """Two storeys under beams so stiff that each column takes the shear in proportion to 1/L³."""
    portal["materials"]["rigid"] = {"kind": "concrete", "fck_mpa": 25, "Ec_mpa": 60_000}
    portal["materials"]["concrete"]["Ec_mpa"] = 5_000
    portal["sections"]["beam"] |= {"concrete": "rigid", "b_mm": 3000}
    portal["actions"]["wind"] = {"kind": "wind"}
    portal["frames"][0] |= {"levels_m": [3, 6], "shear_deformation": False, "lines_m": {"A": 0, "B": 8}}
    portal["frames"][0]["loads"] += [
        {"action": action, "levels": 2, "H_kn": 5} for action in ("earthquake", "wind")
    ]
    return portal | {"earthquake": {}}


@pytest.mark.parametrize("action", ["earthquake", "wind"])
def test_a_parapet_on_an_upper_floor_moves_with_that_floor(shear_building, action):
    shear_building["frames"][0]["loads"][0]["P_kn"] = 5
    tables = shear_building | {"index": {"clear_heights_m": {"A2": 1.2}}}
    assert greatest_shear(tables, "A2", action) == pytest.approx(10 * 8 / 9, rel=0.02)
    # Without the parapet the other column takes its half, and the storey below takes all in either case.
    assert greatest_shear(tables, "B2", action) == pytest.approx(5, rel=0.02)
    assert greatest_shear(tables, "B1", action) == pytest.approx(5, rel=0.05)


def test_a_clear_length_as_drawn_changes_nothing(school):
    stated = {"detailing": {"zone": 2, "members": [{"kind": "column", "clear_length_m": 2.8}]}}
    assert greatest_shear(school | stated, "B1", "quake") == greatest_shear(school, "B1", "quake")


def test_a_column_between_deep_beams_is_as_stiff_as_its_clear_length(shear_building):
    tables, frame = shear_building, shear_building["frames"][0]
    deep = tables["sections"]["beam"] | {"h_mm": 1800}
    tables["sections"]["deep"] = deep | {"bars": [{"area_mm2": 3000, "depth_mm": d} for d in (40, 1760)]}
    frame["loads"][0]["P_kn"] = 5
    frame |= {
        "lines_m": {"A": 0, "B": 8, "C": 16},
        "beams": [{"section": "beam"}, {"bays": "AB", "section": "deep"}],
    }
    stiffer = (3 / 1.2) ** 3
    assert greatest_shear(tables, "A2", "earthquake") == pytest.approx(
        15 * stiffer / (2 * stiffer + 1), rel=0.05
    )


def test_a_frame_with_a_captive_column_draws_the_force_of_the_frame_beside_it(school):
    alone = greatest_shear(school | SHORT_B1[0], "B1", "quake")
    school["frames"].append(school["frames"][0] | {"name": "G", "prefix": "G"})
    assert 1.2 * alone < greatest_shear(school | SHORT_B1[0], "B1", "quake") < 2 * alone


@pytest.mark.parametrize("seed", range(3))
def test_splitting_a_member_keeps_its_loads_in_place(portal, seed):
    model, rng = action_effects(parse_building(portal)).frames[0].model, np.random.default_rng(seed)
    ramp = Loads.distributed(model, [0], rng.normal(size=2), rng.normal(size=2), from_m=0.3, to_m=2.7)
    loads = Loads.total([ramp, Loads.concentrated(model, [0, 0], [0.5, 2.5], rng.normal(size=(2, 2)))])
    holds = [Hold(0, rng.uniform(0.6, 2.4))]

    def resultant(frame, own):
        forces, (x, z) = own.lumped(frame)[0], frame.coordinates_m.T
        return [*forces[:, :2].sum(axis=0), x @ forces[:, 1] - z @ forces[:, 0]]

    held, split = with_holds(model, holds), loads_with_holds(model, loads, holds)
    assert resultant(held, split) == pytest.approx(resultant(model, loads))
    sway = Solver(held).solve(split).displacements[0, :, 0]
    assert abs(sway[-1]) < 1e-2 * np.abs(sway).max()


@pytest.mark.parametrize(("clear_m", "kinds"), [(0.5, ["short-member"]), (2.5, [])])
def test_a_column_with_given_forces_and_a_much_shorter_clear_length_is_a_doubt(portal, clear_m, kinds):
    del portal["frames"], portal["pushover"]
    forces = {"floor": {"N_kn": -300}, "earthquake": {"V_kn": 20, "M_knm": 30}}
    portal["members"] = [{"id": "P", "kind": "column", "section": "column", "length_m": 3, "forces": forces}]
    portal["detailing"] = {"zone": 2, "members": [{"clear_length_m": clear_m}]}
    result = assess(parse_building(portal), last_phase=1, options=False)
    assert [doubt.kind for doubt in result.doubts] == kinds


def test_a_pushover_that_passes_only_while_the_parapets_stand_is_a_doubt(tied_portal, monkeypatch):
    # The held columns would break the joints first.
    monkeypatch.setattr("assessment.analyses.nonlinear.analysis.joint_states", lambda _reading: ())
    tied_portal["earthquake"]["site"]["agR_g"] = 0.4
    tied_portal["sections"]["column"]["stirrups"] = {"diameter_mm": 12, "spacing_mm": 60}
    bare = pushover(parse_building(tied_portal))
    held = pushover(parse_building(tied_portal | {"index": {"clear_heights_m": {"*": 1.0}}}))
    assert (bare.acceptable, held.governing.acceptable, held.acceptable) == (False, True, None)
    doubt = next(each for each in held.doubts if each.kind == "parapets")
    assert doubt.figures == {"x": pytest.approx(1 / bare.governing.limits["life_safety"].intensity)}


def test_hinges_at_the_centres_cannot_clear_a_short_column(tied_portal):
    tied_portal["frames"][0]["bases_m"] = {"A": 1.6}
    tied_portal["pushover"]["hinges_at"] = "centres"
    (doubt,) = [
        each for each in pushover(parse_building(tied_portal)).doubts if each.kind == "hinges-at-centres"
    ]
    assert doubt.figures == {"A1": pytest.approx(1.4 / 1.1)}
