"""What the rigid floors and the walls' rigid edges may not be asked to do."""

import pytest

from assessment import action_effects

WIND = {"actions": {"wind": {"kind": "wind", "zone": "A", "roughness": "IV"}}}
FLOOR = {"span": "y", "loads_kn_m2": {"floor": 5, "use": 2}}
WALL = {"between": ["A1", "A2"], "section": "wall"}
ROW = {"x_m": {"A": 0, "B": 5, "C": 10, "D": 15}}
GAP = {"in": "B1:C2", "absent": True}


def kinds(building):
    return [doubt.kind for doubt in action_effects(building).doubts]


def test_floors_that_only_beams_join_are_a_doubt_under_horizontal_loads(block):
    assert kinds(block(**ROW, floors=[FLOOR, GAP], tables=WIND)) == ["separate-floors"]
    assert kinds(block(**ROW, floors=[FLOOR], tables=WIND)) == []


def test_a_landing_along_part_of_their_sides_joins_them(block):
    landing = FLOOR | {"corners": ["P", "Q", "R", "S"], "span": "x"}
    points = {"P": [5, 1], "Q": [10, 1], "R": [10, 2.5], "S": [5, 2.5]}
    assert kinds(block(**ROW, points_m=points, floors=[FLOOR, GAP, landing], tables=WIND)) == []


def test_floors_that_meet_at_a_corner_are_a_doubt(block):
    floors = [FLOOR | {"in": "A1:B2"}, FLOOR | {"in": "B2:C3"}]
    assert kinds(block(**ROW, y_m={"1": 0, "2": 4, "3": 8}, floors=floors, tables=WIND)) == [
        "separate-floors"
    ]


@pytest.mark.parametrize(("levels", "doubts"), [("1-2", []), (1, []), (2, ["wall-as-beam"])])
def test_a_wall_on_columns_is_a_doubt(block, levels, doubts):
    assert kinds(block(levels_m=[3, 6], walls=[WALL | {"levels": levels}])) == doubts


def test_a_wall_on_a_longer_wall_is_no_doubt(block, tables_of):
    long = tables_of()["sections"]["wall"] | {"h_mm": 8000}
    walls = [{"between": ["A1", "A3"], "section": "longer", "levels": 1}, WALL | {"levels": 2}]
    keys = {"y_m": {"1": 0, "2": 4, "3": 8}, "levels_m": [3, 6], "tables": {"sections": {"longer": long}}}
    assert kinds(block(**keys, walls=walls)) == []


def test_one_base_in_a_floor_lets_it_turn_as_a_pin_does(block, forces_of):
    keys = {"levels_m": [3, 6], "loads": [{"action": "use", "in": "A1", "levels": 1, "Hy_kn": 100}]}
    stepped = block(**keys, bases_m={"B1": 3})
    pinned = block(**keys, supports=[{"kind": "brace", "in": "B1", "levels": 1}])
    found, expected = (forces_of(each, "A1.1", "use")["V_lateral_kn"] for each in (stepped, pinned))
    assert abs(expected[0]) > 20
    assert found == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("has_column", [True, False])
def test_a_wall_may_have_a_grid_line_at_its_middle(block, forces_of, has_column):
    def forces(middle_m):
        building = block(
            y_m={"1": 0, "2": middle_m, "3": 4},
            levels_m=[3, 6],
            columns=[{"section": "square"}, *[{"in": "A2", "absent": True}] * (not has_column)],
            walls=[WALL | {"between": ["A1", "A3"]}],
            loads=[{"action": "floor", "Hy_kn": 50}],
        )
        found = forces_of(building, "A1+A3.1", "floor")
        return [*found["N_kn"], *found["V_kn"], *found["M_knm"]]

    # Just past 50 mm to either side, the point has a joint of its own.
    between = [(one + other) / 2 for one, other in zip(forces(1.94), forces(2.06), strict=True)]
    assert forces(2.0) == pytest.approx(between, rel=0.005)
    assert forces(2.03) == pytest.approx(between, rel=0.05)
