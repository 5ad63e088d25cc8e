"""How floors load their beams. The expected values are statics, unless a test says otherwise."""

import numpy as np
import pytest

from assessment import InputError, action_effects, check_building
from assessment.demand.space.balance import balances
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure

FLOOR = {"loads_kn_m2": {"floor": 5}}
THREE_LINES = {"1": 0, "2": 4, "3": 5.5}
BALCONY = {
    "y_m": THREE_LINES,
    "columns": [{"in": "A1:B2", "section": "square"}],
    "beams": [{"in": "A1:B2", "section": "beam"}],
}


@pytest.fixture
def load_on(forces_of):
    def total_kn(building, beam, action="floor"):
        V = forces_of(building, beam, action)["V_kn"]
        return V[0] - V[-1]

    return total_kn


def test_a_one_way_floor_gives_half_to_each_bearer(block, load_on):
    building = block()
    assert [load_on(building, beam) for beam in ("A1-B1.1", "A2-B2.1", "A1-A2.1")] == pytest.approx(
        [60, 60, 0]
    )


def test_a_two_way_slab_is_divided_at_45_degrees(block, load_on, forces_of):
    building = block(floors=[{"span": "both", **FLOOR}], beams=[{"section": "beam", "hinges": "both"}])
    assert [load_on(building, beam) for beam in ("A1-B1.1", "A1-A2.1")] == pytest.approx([40, 20])
    # A triangle gives wL²/12, and a trapezoid w(3L² − 4a²)/24.
    assert forces_of(building, "A1-A2.1", "floor")["M_knm"][1] == pytest.approx(10 * 4**2 / 12)
    assert forces_of(building, "A1-B1.1", "floor")["M_knm"][1] == pytest.approx(10 * (3 * 36 - 16) / 24)


@pytest.mark.parametrize("span", ["x", "y", "both"])
def test_a_grid_line_with_nothing_on_it_changes_nothing(block, forces_of, span):
    floors = [{"span": span, **FLOOR}]
    finer = block(
        y_m={"1": 0, "9": 1.3, "2": 4},
        columns=[{"section": "square"}, {"in": "A9:B9", "absent": True}],
        beams=[{"section": "beam"}, {"in": "A9:B9", "absent": True}],
        floors=floors,
    )
    for member in ("A1-B1.1", "B2.1"):
        expected = forces_of(block(floors=floors), member, "floor")
        for name, values in forces_of(finer, member, "floor").items():
            assert values == pytest.approx(expected[name], abs=1e-6)


@pytest.mark.parametrize(("span", "expected_kn"), [("x", 60), ("both", 37.5)])
def test_a_beam_on_beams_takes_its_share_and_divides_them(block, load_on, span, expected_kn):
    building = block(
        points_m={"P": [3, 0], "Q": [3, 4]},
        beams=[{"section": "beam", "support_section": "top"}, {"between": ["Q", "P"], "section": "beam"}],
        floors=[{"span": span, **FLOOR}],
    )
    assert load_on(building, "P-Q.1") == pytest.approx(expected_kn)
    layout = building.structure.layout()
    first, second = (layout.members[layout.number[name]] for name in ("A1-P.1", "P-B1.1"))
    # The support's bars are at the columns, over a fifth of the whole span, and not under the joist.
    assert (first.sections, second.sections) == (("top", "beam", "beam"), ("beam", "beam", "top"))
    assert first.support_zone * 3 == pytest.approx(0.2 * 6)


def test_a_balcony_lifts_the_span_behind_it(block, load_on):
    balcony = {"in": "A2:B3", "cantilever": True, "edge_loads_kn_m": {"floor": 2}}
    building = block(**BALCONY, floors=[{"span": "y", **FLOOR}, balcony])
    lift = 6 * (7.5 * 0.75 + 2 * 1.5) / 4
    assert load_on(building, "A1-B1.1") == pytest.approx(60 - lift)
    assert load_on(building, "A2-B2.1") == pytest.approx(60 + 6 * (7.5 + 2) + lift)


def test_some_arrangement_leaves_a_balcony_from_lifting_it(block):
    floors = [{"span": "y", "loads_kn_m2": {"floor": 5, "use": 2}}, {"in": "A2:B3", "cantilever": True}]
    solved = action_effects(block(**BALCONY, floors=floors)).structure
    V = solved.effects_at(np.full(2, solved.layout.number["A1-B1.1"]), np.array([0.0, 6.0]))["use"][:, 1]
    assert (V[:, 0] - V[:, 1]).max() == pytest.approx(2 * 2 * 6)


def test_a_balcony_with_no_joists_behind_it_twists_its_beam(block, forces_of):
    floors = [{"span": "x", **FLOOR}, {"in": "A2:B3", "span": "y", "cantilever": True}]
    building = block(**BALCONY, floors=floors)
    assert forces_of(building, "A2-B2.1", "floor")["T_knm"] == pytest.approx([-16.875, 0, 16.875], abs=1e-6)
    solved = SolvedStructure(StructureModel.of(building))
    reactions, y_m = (
        solved.solution.reactions[solved.cases["floor"].popitem()[1]],
        solved.model.frame.coordinates_m[:, 1],
    )
    assert (reactions[:, 2] * y_m + reactions[:, 3]).sum() == pytest.approx(5 * 6 * 5.5**2 / 2)


def test_a_flat_slab_loads_both_directions_and_its_columns_once(block, load_on, forces_of):
    building = block(floors=[{"span": "flat", **FLOOR}])
    assert [load_on(building, beam) for beam in ("A1-B1.1", "A1-A2.1")] == pytest.approx([60, 60])
    assert forces_of(building, "A1.1", "floor")["N_kn"] == pytest.approx(-30)


def test_a_triangle_on_a_diagonal_beam(block, load_on):
    building = block(
        beams=[{"section": "beam"}, {"between": ["A1", "B2"], "section": "beam"}],
        floors=[{"corners": ["A1", "B2", "B1"], "span": "y", **FLOOR}],
    )
    assert [load_on(building, beam) for beam in ("A1-B1.1", "A1-B2.1", "A2-B2.1")] == pytest.approx(
        [30, 30, 0]
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("span", ["x", "y", "both"])
def test_the_loads_of_an_irregular_plan_add_up_to_its_reactions(block, span, seed):
    rng, x_m, y_m = np.random.default_rng(seed), {"A": 0, "B": 5, "C": 9, "D": 13}, {"1": 0, "2": 4, "3": 9}
    moved = {
        x + y: (np.array([x_m[x], y_m[y]]) + rng.uniform(-0.4, 0.4, 2)).tolist() for x in x_m for y in y_m
    }
    beams = [
        {"section": "beam", **({"along": "xy".replace(span, "")} if seed % 2 and span != "both" else {})}
    ]
    building = block(x_m=x_m, y_m=y_m, points_m=moved, beams=beams, floors=[{"span": span, **FLOOR}])
    solved = SolvedStructure(StructureModel.of(building))
    x, y = np.array([moved[name] for name in ("A1", "B1", "C1", "D1", "D2", "D3", "C3", "B3", "A3", "A2")]).T
    cross = x * np.roll(y, -1) - y * np.roll(x, -1)
    assert balances(solved)[1].reactions_kn == pytest.approx((0, 0, 5 * cross.sum() / 2), abs=1e-5)
    # The moment of the loads about x, which slivers and the lines at 45° shift by a few centimetres.
    reactions = solved.solution.reactions[1]
    moment = (reactions[:, 2] * solved.model.frame.coordinates_m[:, 1] + reactions[:, 3]).sum()
    assert moment == pytest.approx(5 * (cross * (y + np.roll(y, -1))).sum() / 6, rel=0.01)


def test_the_code_gives_an_imposed_load_and_a_balconys_edge(block):
    floors = [{"span": "y", "loads_kn_m2": {"floor": 5, "use": "code"}}, {"in": "A2:B3", "cantilever": True}]
    demand = action_effects(block(**BALCONY, floors=floors))
    # DB-SE-AE Table 3.1, row A1, and 3.1.1(4).
    assert balances(demand.structure)[2].floors_kn == pytest.approx(2 * 6 * 5.5 + 2 * 6)
    assert any("row A1 of DB-SE-AE Table 3.1" in note.en for note in demand.assumptions)


def test_the_optional_reductions_are_those_of_table_3_2(block):
    keys = {
        "x_m": {"A": 0, "B": 10},
        "y_m": {"1": 0, "2": 5},
        "levels_m": [3, 6, 9, 12, 15],
        "patterns": False,
    }
    keys["columns"] = [{"section": "long"}]
    full, reduced = (action_effects(block(**keys, imposed_reduction=is_on)) for is_on in (False, True))

    def ratio(member, row, action="use"):
        first, second = (
            each.effects[action][0, row, next(p for p in each.places if p.member == member).stations.start]
            for each in (reduced, full)
        )
        return first / second

    assert [ratio(f"A1.{level}", 0) for level in range(1, 6)] == pytest.approx([0.8, 0.9, 0.9, 1, 1])
    assert [ratio("A1-B1.1", 2), ratio("A1.1", 2), ratio("A1.1", 0, "floor")] == pytest.approx([0.9, 1, 1])


def test_a_line_load_is_not_reduced_with_the_floor(block):
    beams = [{"section": "beam"}, {"along": "x", "hinges": "both", "loads_kn_m": {"use": 6}}]
    keys = {"x_m": {"A": 0, "B": 10}, "y_m": {"1": 0, "2": 5}, "beams": beams, "imposed_reduction": True}
    # A simple span of 10 m with 25 m² of floor: (0.9·2·2.5 + 6)·10²/8.
    assert action_effects(block(**keys)).effects["use"][:, 2].max() == pytest.approx(131.25)


def test_a_floor_that_lost_its_weight_is_a_doubt(block):
    floors = [{"span": "y", **FLOOR}, {"loads_kn_m2": {"use": 5}}]
    assert [doubt.kind for doubt in action_effects(block(floors=floors)).doubts] == ["floor-weight"]


def test_separate_floors_on_one_level_are_a_doubt(block):
    gap = {"in": "B1:C2", "absent": True}
    keys = {"x_m": {"A": 0, "B": 5, "C": 10, "D": 15}, "floors": [{"span": "y", **FLOOR}, gap]}
    assert not action_effects(block(**keys)).doubts
    apart = block(**keys, beams=[{"section": "beam"}, gap | {"along": "x"}])
    assert [doubt.kind for doubt in action_effects(apart).doubts] == ["separate-floors"]


NO_BEAM = [{"section": "beam"}, {"in": "A2:B2", "absent": True}]
PINNED = {"supports": [{"kind": "pinned"}], "beams": [{"section": "beam", "hinges": "both"}]}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"beams": NO_BEAM}, "floor A1:B2.1 spans along y, and has nothing to bear on at its upper y"),
        ({"beams": [{"section": "beam", "along": "y"}]}, "floor A1:B2.1 .* nothing to bear on at either end"),
        ({"beams": []}, "floor A1:B2.1 .* nothing to bear on"),
        ({"beams": NO_BEAM, "y_m": {"1": 0, "2": 5, "3": 10}}, "floor A1:B2.1 .* would run on for 10.0 m"),
        ({"beams": [], "floors": [{"span": "both"}]}, "floor A1:B2.1 has nothing to bear on"),
        (
            {"beams": NO_BEAM, "floors": [{"span": "flat"}]},
            "floor A1:B2.1 has nothing to bear on along B2-A2",
        ),
        ({"floors": [{"span": "y", "cantilever": True}]}, "floor A1:B2.1 is a `cantilever`, but"),
        ({"floors": [{"span": "y"}, {"corners": ["A1", "B1", "B2"], "span": "x"}]}, "overlaps floor A1:B2.1"),
        (PINNED, r"mechanism: joint \w+\.1 is free to move"),
        ({"columns": [{"section": "square", "in": "A1", "hinges": "end"}]}, "mechanism: joint"),
        (
            {
                "levels_m": [3, 6],
                "beams": [{"section": "beam", "levels": 2}],
                "floors": [],
                "columns": [{"section": "square", "levels": 2}],
            },
            "column A1.2 stands on nothing",
        ),
        (
            {"beams": [{"section": "beam"}, {"between": ["A1", "B2", "B1", "A2"], "section": "beam"}]},
            "A1-B2.1 crosses A2-B1.1",
        ),
        (
            {
                "points_m": {"P": [3, 0]},
                "beams": [{"section": "beam"}, {"between": ["A1", "P"], "section": "beam"}],
            },
            "A1-P.1 lies on A1-B1.1",
        ),
        (
            {"points_m": {"P": [0, 0]}, "columns": [{"section": "square"}, {"in": "P", "section": "square"}]},
            "A1 and P coincide",
        ),
        ({"points_m": {"B2": [1, 1]}}, "floor A1:B2.1 is not convex"),
        ({"columns": [{"in": "A1:C2", "section": "square"}]}, r"columns\[1\].in: there is no point 'C2'"),
        ({"columns": [{"section": "squre"}]}, "did you mean 'square'"),
        ({"beams": [{"section": "beam"}, {"in": "A1", "hinges": "both"}]}, r"beams\[2\]: selects no beam"),
        ({"floors": [{"span": "y", "levels": 2}]}, "there is no level 2"),
        ({"floors": [{"span": "y", "loads_kn_m2": {"floor": "code"}}]}, '"code" needs an imposed load'),
        ({"floors": [{"span": "y", "loads_kn_m2": {"floor": 500}}]}, "is it in another unit"),
        ({"walls": [{"between": ["A1", "B1"], "section": "wall"}]}, r"wall A1\+B1.1 is 6 m long"),
        ({"x_m": {"A": 0, "B": 6000}}, "are the coordinates in metres"),
    ],
)
def test_what_cannot_stand_is_refused_by_name(block, keys, cause):
    with pytest.raises(InputError, match=cause):
        check_building(block(**keys))
