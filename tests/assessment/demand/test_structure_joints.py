"""The shear of a structure's joints, against that of the plane frame which the structure repeats."""

from dataclasses import replace

import numpy as np
import pytest

from assessment import action_effects, parse_building
from assessment.demand.joints import joint_elements
from assessment.demand.notes import Notes

BARS = [{"bars": "3Ø20", "depth_mm": depth} for depth in (40, 460)]
TABLES = {
    "name": "Joints",
    "materials": {
        "concrete": {"kind": "concrete", "fck_mpa": 25},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
    },
    "actions": {"floor": {"kind": "permanent"}},
    "sections": {"main": {"b_mm": 300, "h_mm": 500, "concrete": "concrete", "steel": "steel", "bars": BARS}},
}


def joints(**model):
    """Under the permanent load alone, which stands in for the earthquake."""
    building = parse_building(TABLES | model)
    demand = replace(action_effects(building), seismic={"quake": None})
    return {(each.id, each.place): each for each in joint_elements(building, demand, Notes())}


@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize("turn_deg", [0, 180, 90, 270])
def test_a_joint_takes_the_same_shear_whichever_way_its_frame_and_column_face(axis, turn_deg):
    is_turned = turn_deg % 180 == 90
    sections = TABLES["sections"] | {
        "turned": TABLES["sections"]["main"] | {"b_mm": 500, "h_mm": 300, "bars": []}
    }
    shared = {"levels_m": [3.0, 6.0], "self_weight": False}
    loads = [{"action": "floor", "q_kn_m": 20}, {"action": "floor", "levels": 2, "lines": "A", "H_kn": 50}]
    frame = {"name": "F", "lines_m": {"A": 0, "B": 5, "C": 9}, "loads": loads}
    frame |= {"columns": [{"section": "turned" if is_turned else "main"}], "beams": [{"section": "main"}]}
    plane = joints(frames=[frame | shared], sections=sections)
    grids = ({"A": 0, "B": 5, "C": 9}, {"1": 0}) if axis == "x" else ({"A": 0}, {"1": 0, "2": 5, "3": 9})
    structure = dict(zip(("x_m", "y_m"), grids, strict=True)) | {
        "columns": [{"section": "main", "angle_deg": (turn_deg + 90 * (axis == "y")) % 360}],
        "beams": [{"section": "main", "loads_kn_m": {"floor": 20}}],
        "loads": [{"action": "floor", "in": "A1", "levels": 2, f"H{axis}_kn": 50}],
    }
    space = joints(structure=structure | shared)
    points = ("A1", "B1", "C1") if axis == "x" else ("A1", "A2", "A3")
    for line, point in zip("ABC", points, strict=True):
        for level in (1, 2):
            expected, found = plane[f"{line}{level}", "head"], space[f"{point}.{level}", f"head {axis}"]
            assert np.ravel(found.forces["floor"]["V_kn"])[0] == pytest.approx(
                np.ravel(expected.forces["floor"]["V_kn"])[0], rel=1e-3
            )
            assert found.element.details.is_turned == is_turned
            assert found.element.details.kind == expected.element.details.kind


def test_beams_on_both_sides_confine_a_joint():
    structure = {
        "x_m": {"A": 0, "B": 5},
        "y_m": {"1": 0, "2": 4, "3": 8},
        "levels_m": [3.0],
        "self_weight": False,
    }
    structure |= {"beams": [{"section": "main", "loads_kn_m": {"floor": 20}}]}

    def confined(angle_deg):
        found = joints(structure=structure | {"columns": [{"section": "main", "angle_deg": angle_deg}]})
        return [key for key, each in found.items() if each.element.details.has_transverse_beams]

    assert confined(90) == [("A2.1", "head x"), ("B2.1", "head x")]
    # A beam of 300 mm covers too little of a face of 500 mm.
    assert confined(0) == []
