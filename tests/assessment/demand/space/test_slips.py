"""Later entries that drop loads or bring members back, and ordinary ones that look like them."""

import pytest

from assessment import action_effects

MORE = {"actions": {"finish": {"kind": "permanent"}, "roof": {"kind": "imposed", "category": "G1"}}}
FLOOR = {"span": "y", "loads_kn_m2": {"floor": 5, "finish": 1, "use": 2}}
COLUMNS = [{"section": "square"}, {"in": "B2", "absent": True}, {"levels": 1, "section": "long"}]


def findings(building):
    """The kinds of the doubts, and whether an entry is warned of."""
    demand = action_effects(building)
    return [doubt.kind for doubt in demand.doubts], any("The entry" in each.en for each in demand.warnings)


@pytest.mark.parametrize(
    ("level", "loads", "doubts", "is_told"),
    [
        (1, {"floor": 6, "finish": 1}, ["lost-loads"], False),
        (1, {"finish": 2, "use": 2}, ["lost-loads"], False),
        (1, {"floor": 6, "finish": 1, "use": 0}, [], False),
        (2, {"floor": 6, "finish": 1}, [], True),
        (2, {"floor": 6, "roof": 1}, [], True),
        (2, {"floor": 6, "finish": 2, "roof": 1}, [], False),
    ],
)
def test_a_load_that_a_later_entry_drops_is_reported(block, level, loads, doubts, is_told):
    floors = [FLOOR, {"levels": level, "loads_kn_m2": loads}]
    assert findings(block(levels_m=[3, 6], floors=floors, tables=MORE)) == (doubts, is_told)


def test_a_wall_that_a_later_line_load_drops_is_a_doubt_unless_it_is_given_again(block):
    beams = [{"section": "beam", "loads_kn_m": {"floor": 7}}, {"in": "A1:B1", "loads_kn_m": {"use": 2}}]
    assert findings(block(beams=beams))[0] == ["lost-loads"]
    assert findings(block(beams=[*beams, {"loads_kn_m": {"floor": 7, "use": 2}}])) == ([], False)


def test_a_floor_with_no_loads_is_a_doubt_unless_its_beams_have_them(block):
    assert findings(block(floors=[{"span": "y"}]))[0] == ["floor-weight"]
    beams = [{"section": "beam", "loads_kn_m": {"floor": 10}}]
    assert findings(block(floors=[{"span": "y"}], beams=beams))[0] == []


def test_a_column_that_is_brought_back_is_a_doubt(block):
    (doubt,) = action_effects(block(columns=COLUMNS)).doubts
    assert (doubt.kind, list(doubt.figures)) == ("added-members", ["B2.1"])


@pytest.mark.parametrize(
    "columns",
    [
        [*COLUMNS, COLUMNS[1]],
        [*COLUMNS[:2], {"in": "B2", "section": "square"}, COLUMNS[2]],
        [{"levels": 1, "section": "long", "angle_deg": 90}, {"section": "long"}],
    ],
)
def test_columns_that_are_removed_again_or_meant_are_not_remarked(block, columns):
    assert findings(block(levels_m=[3, 6], columns=columns)) == ([], False)
