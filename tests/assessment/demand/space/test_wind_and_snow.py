"""Wind and snow derived by DB-SE-AE, against its printed tables and sums by hand."""

import numpy as np
import pytest

from assessment import InputError, action_effects, parse_building
from assessment.codes.dbse import snow, wind
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure

WIND = {"kind": "wind", "zone": "B", "roughness": "IV"}
SNOW = {"kind": "snow", "zone": 3, "altitude_m": 1100}
SET_BACK = {
    "x_m": {"A": 0, "B": 6, "C": 12},
    "levels_m": [3, 6],
    "columns": [{"section": "square"}, {"in": "C1:C2", "levels": 2, "absent": True}],
    "beams": [
        {"section": "beam"},
        {"in": "B1:C2", "levels": 2, "along": "x", "absent": True},
        {"in": "C1:C2", "levels": 2, "absent": True},
    ],
    "floors": [{"span": "y", "loads_kn_m2": {"floor": 5}}, {"in": "B1:C2", "levels": 2, "absent": True}],
}
approx = pytest.approx


def resultants(building):
    """By arrangement: the force along x and y, and the torque about the origin, that reach the supports."""
    solved = SolvedStructure(StructureModel.of(building))
    reactions = -solved.by_action(solved.solution.reactions)["wind"]
    torques = reactions[..., 5] + np.cross(solved.model.frame.coordinates_m, reactions[..., :3])[..., 2]
    totals = np.column_stack([reactions[..., :2].sum(axis=1), torques.sum(axis=1)])
    return {name.en: row for name, row in zip(solved.cases["wind"], totals, strict=True)}


@pytest.mark.parametrize(
    ("roughness", "printed"),
    [
        ("I", [2.4, 2.7, 3.0, 3.1, 3.3, 3.4, 3.5, 3.7]),
        ("II", [2.1, 2.5, 2.7, 2.9, 3.0, 3.1, 3.3, 3.5]),
        ("III", [1.6, 2.0, 2.3, 2.5, 2.6, 2.7, 2.9, 3.1]),
        ("IV", [1.3, 1.4, 1.7, 1.9, 2.1, 2.2, 2.4, 2.6]),
        ("V", [1.2, 1.2, 1.2, 1.4, 1.5, 1.6, 1.9, 2.0]),
    ],
)
def test_the_formula_of_exposure_gives_table_3_4(roughness, printed):
    # The table has one decimal, and its row I is up to 0.08 above the formula.
    assert wind.ce([3, 6, 9, 12, 15, 18, 24, 30], roughness) == approx(printed, abs=0.09)


def test_tables_3_5_3_8_and_e_2_between_their_entries():
    assert wind.cp_and_cs(0.1) + wind.cp_and_cs(0.875) + wind.cp_and_cs(9) == approx(
        [0.7, -0.3, 0.8, -0.45, 0.8, -0.7]
    )
    assert [snow.sk(3, 1100), snow.sk(1, -5), snow.sk(2, 2200)] == approx([0.9, 0.3, 8.0])
    assert len(snow.CAPITALS_KN_M2) == 52
    assert [snow.CAPITALS_KN_M2[name] for name in ("León", "Ciudad Real", "A Coruña")] == [1.2, 0.6, 0.3]


def test_four_directions_with_their_eccentricity(block):
    found = resultants(block(tables={"actions": {"wind": WIND}}))
    # c_e is that of 5 m. Along x the slenderness is 3/6, and along y 3/4.
    pressure = 0.45 * (0.22 * np.log(5 / 0.3)) * (0.22 * np.log(5 / 0.3) + 7 * 0.22)
    along_x, along_y = pressure * 1.1 * 4 * 1.5, pressure * 1.2 * 6 * 1.5
    assert len(found) == 8
    assert found["towards +x, off centre to +y"] == approx([along_x, 0, -along_x * 2.2])
    assert found["towards −y, off centre to −x"] == approx([0, -along_y, -along_y * 2.7])


def test_given_values_a_set_back_and_a_parapet(block):
    action = {
        "kind": "wind",
        "qb_kn_m2": 0.5,
        "ce": 2,
        "cp": 0.6,
        "cs": -0.4,
        "eccentricity": 0,
        "parapet_m": 1,
    }
    found = resultants(block(tables={"actions": {"wind": action}}, **SET_BACK))
    # At 1 kN/m²: 6 m by 5.5 m about x = 3, and 6 m by 2.5 m about x = 9.
    assert found["towards +y"] == approx([0, 33 + 15, 33 * 3 + 15 * 9])
    buried = resultants(block(tables={"actions": {"wind": action | {"ground_m": 3}}}, **SET_BACK))
    assert buried["towards +y"][1] == approx(6 * 4)


def test_a_single_frame_takes_the_wind_across_it(block):
    building = block(tables={"actions": {"wind": WIND | {"cs": -0.2}}}, y_m={"1": 0}, floors=[])
    assert resultants(building)["towards +y, off centre to +x"][1] > 0
    assert "wind-slenderness" in {doubt.kind for doubt in action_effects(building).doubts}


def test_snow_lies_on_every_roof_unless_the_file_gives_its_own(block):
    def on_panels(action, *floors):
        building = block(
            tables={"actions": {"snow": action}}, **SET_BACK | {"floors": [*SET_BACK["floors"], *floors]}
        )
        return StructureModel.of(building).loading.floor_loads_kn_m2["snow"]

    assert on_panels(SNOW) == approx([0, 0.9, 0.9])
    assert on_panels(SNOW | {"sk_kn_m2": 2, "shape_factor": 1.2}) == approx([0, 2.4, 2.4])
    assert on_panels(SNOW, {"in": "B1:C2", "levels": 1, "loads_kn_m2": {"floor": 5, "snow": 3}}) == approx(
        [0, 3, 0.9]
    )


def test_each_derived_value_is_shown_with_its_clause(block):
    notes = action_effects(block(tables={"actions": {"wind": WIND, "snow": SNOW}})).assumptions
    text = " ".join(note.en for note in notes)
    for words in (
        "0.45 kN/m² (zone B, DB-SE-AE D.1)",
        "1.34 (roughness IV, DB-SE-AE D.2)",
        "0.70 (DB-SE-AE Table 3.5)",
        "(zone 3 at 1,100 m, DB-SE-AE Table E.2)",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (WIND | {"zone": 3}, '"A", "B" or "C"'),
        ({"kind": "wind", "zone": "A"}, "`roughness` or `ce`"),
        (WIND | {"ground_m": 10}, "above the ground"),
        (WIND | {"cs": 0.4}, "cs"),
        (SNOW | {"altitude_m": 2000}, "ends at 1800 m"),
        (SNOW | {"roughness": "I"}, "has no `roughness`"),
        ({"kind": "snow", "altitude_m": 690, "capital": "Granda"}, "Granada"),
        ({"kind": "permanent", "zone": "A"}, "has no `zone`"),
    ],
)
def test_bad_keys_are_named(block, action, cause):
    with pytest.raises(InputError, match=cause):
        action_effects(block(tables={"actions": {"climate": action}}))


def test_nothing_but_a_structure_takes_a_derived_load(tables_of):
    members = [{"id": "M", "kind": "beam", "section": "beam", "forces": {"floor": {"M_knm": 10}}}]
    with pytest.raises(InputError, match="derives loads from the site"):
        action_effects(parse_building(tables_of(actions={"wind": WIND}, members=members)))


def test_a_capitals_snow_is_refused_in_its_mountains(block):
    def at(altitude_m):
        return {"actions": {"snow": {"kind": "snow", "capital": "Granada", "altitude_m": altitude_m}}}

    assert block(tables=at(800)).actions["snow"].ground_snow_kn_m2(800) == 0.5
    with pytest.raises(InputError, match="Granada at 690 m"):
        block(tables=at(2000))


def test_the_winds_eccentricity_is_of_the_greatest_width_above_a_set_back(block):
    gone = {"in": "B1:C2", "levels": 2, "absent": True}
    building = block(
        x_m={"A": 0, "B": 6, "C": 20},
        levels_m=[3, 6],
        columns=[{"section": "square"}, gone | {"in": "C1:C2"}],
        beams=[{"section": "beam", "along": "y"}, gone | {"in": "C1:C2"}],
        floors=[{"span": "x", "loads_kn_m2": {"floor": 5}}, gone],
        tables={"actions": {"wind": {"kind": "wind", "zone": "A", "ce": 2}}},
    )
    model = StructureModel.of(building)
    on_top = [(i, joint.x_m) for i, joint in enumerate(model.layout.joints) if joint.level == 2]
    forces = list(model.loads["wind"].values())[4].on_joints[0, :, 1]
    # DB-SE-AE 3.3.2(2): 5% of 20 m from the middle of the upper storey.
    centre_m = sum(forces[i] * x_m for i, x_m in on_top) / sum(forces[i] for i, _ in on_top)
    assert centre_m == pytest.approx(3 + 1)
