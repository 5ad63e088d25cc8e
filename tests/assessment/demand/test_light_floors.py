"""A permanent load below the weight of the floor's concrete, which is worked out by hand at 25 kN/m³."""

import pytest

from assessment import action_effects, parse_building
from tests.assessment.demand.test_flat_slabs import SOLID, building, structure

JOIST = {
    "b_mm": 100,
    "h_mm": 260,
    "flange": {"width_mm": 700, "thickness_mm": 50},
    "concrete": "HA-25",
    "steel": "B 500 S",
    "bars": [{"bars": "2Ø12", "depth_mm": 235}],
}
RIBS = {"width_mm": 160, "spacing_mm": 800, "topping_mm": 50, "head_mm": 2000}


def shortfalls(built):
    doubts = [doubt for doubt in action_effects(built).doubts if doubt.kind == "floor-weight"]
    return [max(doubt.figures.values()) for doubt in doubts]


@pytest.mark.parametrize(("load", "expected"), [(0.5, [4.0]), (2.0, [])])
def test_joists_weigh_at_least_their_section_over_their_spacing(load, expected):
    """(700·50 + 100·210) / 700 is 80 mm of concrete, or 2 kN/m²."""
    floor = {"id": "F", "spans_m": [4], "spacing_m": 0.7, "section": "joist", "loads_kn_m2": {"floor": load}}
    content = {"actions": {"floor": {"kind": "permanent"}}, "sections": {"joist": JOIST}}
    built = parse_building({"name": "Floor", "joist_floors": [floor]} | content)
    assert shortfalls(built) == pytest.approx(expected)


@pytest.mark.parametrize(("ribs", "own"), [({}, 7.5), ({"ribs": RIBS}, 3.5)])
def test_a_slab_under_its_finishes_alone_is_a_doubt(ribs, own):
    """300 mm solid; or 300 mm less voids of 640·640·250 in each 800·800, which leaves 140 mm."""
    slab = SOLID | {"h_mm": 300} | ribs
    for load, expected in ((2.0, [own / 2]), (own, [])):
        floors = [{"span": "flat", "loads_kn_m2": {"floor": load}}]
        assert shortfalls(building(slab, structure=structure(floors=floors))) == pytest.approx(expected)
