"""The earthquake on a structure, against OpenSees, ETABS, closed forms and the plane frame."""

import json
import tomllib
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from assessment import InputError, action_effects, assess, parse_building, write_report
from assessment.demand.effects import FORCES
from assessment.demand.space.model import StructureModel
from assessment.demand.space_earthquake.corners import Peaks, both_components, enclosing_forces
from assessment.demand.space_earthquake.shaking import shake
from assessment.jobs.force_tables import force_sheet, member_sheet, table_bytes, tables_entry
from assessment.jobs.forces import building_forces
from assessment.report.chapters.earthquake_on_structure import method

CASES = Path(__file__).parents[3] / "cases" / "space"
SITE = {"code": "en1998", "agR_g": 0.1, "ground": "A"}
PLATEAU_G = 0.1 * 2.5 / 1.5
TOWER = {"x_m": {"A": 0, "B": 5, "C": 10}, "y_m": {"1": 0, "2": 4, "3": 8}, "levels_m": [3, 6, 9]}
approx = pytest.approx


@pytest.fixture(scope="module")
def shaken(block):
    def build(earthquake=None, **keys):
        tables = {
            "actions": {"quake": {"kind": "seismic"}},
            "earthquake": {"site": SITE} | (earthquake or {}),
        }
        return block(tables=tables, **keys)

    return build


def found_in(building):
    return action_effects(building).seismic["quake"].structure


def excesses(building):
    return {each.kind: max(each.figures.values()) for each in action_effects(building).possible_excesses}


def peaks_by_member(building):
    demand, peaks = action_effects(building), {}
    for place in demand.places:
        own = np.abs(demand.effects["quake"][..., place.stations]).max(axis=(0, 2))
        peaks[place.member] = np.maximum(peaks.get(place.member, 0.0), own)
    return peaks


def test_the_corner_block_has_the_periods_shears_and_forces_of_opensees():
    reference = json.loads((CASES / "corner-block.json").read_text(encoding="utf-8"))
    found = building_forces(CASES / "corner-block.toml").to_dict()
    assert found["periods_s"] == approx(reference["periods_s"], rel=1e-3)
    assert found["seismic_weight_kn"] == approx(reference["seismic_weight_kn"], rel=1e-4)
    assert found["base_shear_kn"] == approx(reference["base_shear_kn"], rel=1e-3)
    ours = {(row["member"], row["case"], round(row["x_m"], 3)): row for row in found["forces"]}
    for case in ("earthquake_x", "earthquake_y"):
        rows = [row for row in reference["forces"] if row["case"] == case]
        expected = np.array([[row[name] for name in FORCES] for row in rows])
        values = [[ours[row["member"], case, round(row["x_m"], 3)][name] for name in FORCES] for row in rows]
        assert (np.abs(values - expected) <= 2e-3 * expected.max(axis=0)).all()


def test_the_six_storey_frame_has_the_periods_of_etabs():
    tables = tomllib.loads((CASES / "six-storey.toml").read_text(encoding="utf-8"))
    del tables["format"]
    periods_s = shake(StructureModel.of(parse_building(tables))).modes.periods_s
    assert periods_s[:6] == approx([1.127, 1.099, 0.779, 0.353, 0.346, 0.256], rel=0.004)


@pytest.mark.parametrize("method", ["modal", "lateral-forces"])
def test_four_cantilevers_under_a_rigid_floor_by_closed_form(shaken, method):
    keys = {
        "beams": [{"section": "beam", "hinges": "both"}],
        "self_weight": False,
        "shear_deformation": False,
    }
    building = shaken({"method": method}, levels_m=[2], torsion_stiffness=0.001, **keys)
    found, peaks = found_in(building), peaks_by_member(building)
    weight_kn, k = 24 * (5 + 0.3 * 2), 3 * 0.5 * 30e6 * 0.3**4 / 12 / 2**3
    x, shear_kn = found.directions["x"], PLATEAU_G * weight_kn
    assert found.method == method
    assert x.period_s == approx(2 * np.pi * np.sqrt(weight_kn / 9.81 / (4 * k)), rel=0.01)
    assert x.base_shear_kn == approx(shear_kn)
    assert x.torques_knm == approx([0.05 * 4 * shear_kn])
    assert x.drift_sensitivity == approx([1.5 * weight_kn / (4 * k * 2)], rel=0.01)
    # The torques of x and of 30% of y, on columns at (±3, ±2).
    twisted_kn = 0.05 * (4 + 0.3 * 6) * shear_kn * 2 / (4 * 13)
    assert peaks["A1.1"][1:3] == approx(np.array([1, 2]) * (shear_kn / 4 + twisted_kn), rel=0.01)


@pytest.mark.parametrize("site", [SITE, {"code": "ncse02", "ab_g": 0.12, "C": 1.3}])
def test_two_equal_frames_take_what_the_plane_frame_does(shaken, tables_of, site):
    earthquake = {"site": site, "method": "lateral-forces"}
    beams = [{"section": "beam", "stiffness_factor": 1}]
    columns = [{"section": "long", "stiffness_factor": 1}]
    whole = shaken(
        earthquake | {"accidental_eccentricity": 0},
        levels_m=[3, 6],
        beams=beams,
        columns=columns,
        self_weight=False,
    )
    frame = {
        "name": "F",
        "self_weight": False,
        "lines_m": {"A": 0, "B": 6},
        "levels_m": [3, 6],
        "columns": [{"section": "long"}],
        "beams": [{"section": "beam"}],
        "loads": [{"action": "floor", "q_kn_m": 10}, {"action": "use", "q_kn_m": 4}],
    }
    plane = parse_building(
        tables_of(frames=[frame], actions={"quake": {"kind": "seismic"}}, earthquake=earthquake)
    )
    shaking = shake(StructureModel.of(whole))
    (own,) = action_effects(plane).seismic["quake"].frames.values()
    assert shaking.components[0].lateral_shears_kn == approx(2 * np.cumsum(own.forces_kn[::-1])[::-1])
    assert shaking.method == "lateral-forces"
    in_space, in_plane = peaks_by_member(whole), peaks_by_member(plane)
    assert in_space["A1.1"][1:3] == approx(in_plane["A1"][1:3], rel=0.005)
    assert shaking.thetas[0] == approx(own.drift_sensitivity, rel=0.01)


def random_peaks(rng, count):
    parts = rng.normal(size=(3, 6, count)) * rng.random((3, 1, count)) ** 4
    return Peaks(parts, 0.1 * rng.normal(size=(6, count)), parts[0])


@pytest.mark.parametrize("rows", [[0, 2, 4], [0, 1, 3], [0, 1, 5], [1, 3, 5]])
def test_the_sixteen_sets_enclose_all_that_can_happen_and_pass_no_peak(rows):
    rng = np.random.default_rng(0)
    x, y = random_peaks(rng, 300), random_peaks(rng, 300)
    forces = enclosing_forces(x, y, np.full((2, 300), 0.3))
    assert np.abs(forces).max(axis=0) == approx(both_components(x, y).max(axis=0))
    for weights in rng.normal(size=(200, 3, 1)):
        one, other = (each.size_of_sum(rows, weights) for each in (x, y))
        reached = (forces[:, rows] * weights).sum(axis=1).max(axis=0)
        assert (reached >= np.maximum(one + 0.3 * other, other + 0.3 * one) - 1e-9).all()


def test_a_square_column_turned_by_45_degrees_takes_no_greater_resultant(shaken):
    resultants = []
    for angle_deg in (0, 45):
        columns = [{"section": "square", "angle_deg": angle_deg}]
        demand = action_effects(shaken({"accidental_eccentricity": 0}, columns=columns, y_m={"1": 0, "2": 6}))
        foot = next(place for place in demand.places if place.member == "A1.1").stations.start
        resultants.append(np.hypot(*demand.effects["quake"][:, [2, 4], foot].T).max())
    # The corners of a box would give 1.3/1.04 times as much.
    assert resultants[1] == approx(resultants[0], rel=0.01)


def test_the_moments_at_a_joint_keep_the_signs_of_the_sway(shaken):
    model = StructureModel.of(shaken(**TOWER))
    members = np.array([model.layout.number[name] for name in ("A2-B2.1", "B2-C2.1", "B2.1", "B2.2")])
    left, right, below, above = shake(model).effects_at(members, np.array([5.0, 0, 3, 0]))[0, 2]
    assert left < 0 < right
    assert right - left == approx(below - above, rel=0.05)


@pytest.mark.parametrize("angle_deg", [30, 90, 200])
def test_turning_the_plan_changes_no_force(shaken, angle_deg):
    def turned(angle_deg):
        turn = np.exp(1j * np.radians(angle_deg))
        grid = product({"A": 0, "B": 6, "C": 10}.items(), {"1": 0, "2": 4}.items())
        points = {i + j: [((x + 1j * y) * turn).real, ((x + 1j * y) * turn).imag] for (i, x), (j, y) in grid}
        columns = [{"section": "square", "angle_deg": angle_deg}, {"in": "A1", "section": "long"}]
        floors = [{"span": "both", "loads_kn_m2": {"floor": 5}}]
        keys = {"x_m": {"A": 0, "B": 6, "C": 10}, "levels_m": [3, 6], "columns": columns, "floors": floors}
        demand = action_effects(shaken(points_m=points, **keys))
        return np.sort(np.hypot(demand.effects["quake"][:, 2], demand.effects["quake"][:, 4]), axis=0)[
            [0, -1]
        ]

    assert turned(angle_deg) == approx(turned(0), rel=1e-4, abs=1e-4)


def test_an_ordinary_building_is_regular_and_raises_no_doubt(shaken):
    demand = action_effects(shaken({"q_ductile": 2}, **TOWER))
    found = demand.seismic["quake"].structure
    assert not any(
        (found.irregular_in_height, found.irregular_in_plan, demand.possible_excesses, demand.doubts)
    )
    assert found.directions["x"].modal_masses.sum() == approx(1)
    assert demand.seismic["quake"].brittle_scale == approx(2 / 1.5)


def test_a_stiff_line_at_one_end_makes_the_plan_eccentric_and_calls_for_the_modes(shaken):
    building = shaken(
        {"method": "lateral-forces"}, walls=[{"between": ["A1", "A2"], "section": "wall"}], **TOWER
    )
    found = found_in(building)
    assert "from its centre of stiffness" in found.irregular_in_plan[0].en
    assert found.method == "modal"
    lateral = shake(StructureModel.of(building)).components[1].lateral_shears_kn[0]
    assert found.directions["y"].base_shear_kn == approx(lateral)


def test_the_radii_of_one_storey_by_closed_form(shaken):
    keys = {
        "beams": [{"section": "beam", "hinges": "both"}],
        "self_weight": False,
        "shear_deformation": False,
    }
    columns = [{"section": "square"}, {"in": "A1:A2", "stiffness_factor": 1}]
    twist = shake(
        StructureModel.of(shaken(columns=columns, torsion_stiffness=0.001, **keys))
    ).regularity.twists[1]
    # Stiffnesses of 2, 2, 1 and 1 have their centre at x = 2.
    expected = (1, np.sqrt((4 * 2**2 + 2 * 4**2 + 6 * 2**2) / 6), np.sqrt((6**2 + 4**2) / 12))
    assert twist[1:] == approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("earthquake", "keys", "kind", "factor"),
    [
        ({"weights_kn": [300, 300, 300]}, {"self_weight": False}, "seismic-weight", 80 * 5.6 / 300),
        ({"mass_fractions": {"use": 0}}, {"self_weight": False}, "seismic-mass", 5.6 / 5),
        ({"damping_percent": 15}, {}, "seismic-damping", 2**0.5),
        ({"q_ductile": 3, "regular_in_height": False}, {}, "seismic-irregular-q", 1.25),
        ({"q_ductile": 3}, {"levels_m": [5.5, 8.5, 11.5]}, "seismic-irregular-q", 2),
        ({"q_ductile": 2, "infilled_storeys": "2-3", "period_s": 3}, {}, "seismic-open-storey", 2),
    ],
)
def test_what_may_raise_the_forces_is_kept_with_its_factor(shaken, earthquake, keys, kind, factor):
    assert excesses(shaken(earthquake, **TOWER | keys)) == approx({kind: factor})


def test_a_soft_model_and_no_eccentricity_earn_nothing(shaken):
    soft = {key: [{"section": "square", "stiffness_factor": 0.25}] for key in ("columns", "beams")}
    assert excesses(shaken(**TOWER | soft))["seismic-stiffness"] == approx(2**0.5, rel=0.15)
    assert 1.05 < excesses(shaken({"accidental_eccentricity": 0}, **TOWER))["seismic-eccentricity"] < 1.2


def test_stated_infill_walls_are_tried_with_the_period_of_the_codes_formula(shaken):
    bare = found_in(shaken(**TOWER)).directions.values()
    # The spectrum falls as 1/T past its plateau, which ends at 0.4 s.
    factor = max(each.period_s / max(each.formula_period_s, 0.4) for each in bare)
    assert excesses(shaken({"infilled_storeys": "1-3"}, **TOWER)) == approx({"seismic-infill-period": factor})


def test_a_stated_period_only_raises_the_forces(shaken):
    usual, short, long = (
        found_in(shaken(keys, **TOWER)).directions["x"] for keys in ({}, {"period_s": 0.3}, {"period_s": 3})
    )
    assert short.base_shear_kn == approx(usual.base_shear_kn * usual.period_s / 0.4)
    assert long.base_shear_kn == approx(usual.base_shear_kn)


def test_sway_is_amplified_and_then_doubted(shaken):
    def under(floor_kn_m2, top_m=4.5):
        return action_effects(
            shaken(levels_m=[top_m], floors=[{"span": "y", "loads_kn_m2": {"floor": floor_kn_m2}}])
        )

    x = under(90).seismic["quake"].structure.directions["x"]
    assert 0.1 < x.drift_sensitivity[0] < 0.2
    assert x.amplification == approx(1 / (1 - x.drift_sensitivity[0]))
    assert "seismic-sway" in {doubt.kind for doubt in under(90, 6).doubts}


def test_supports_that_hold_most_floors_raise_a_doubt(shaken):
    demand = action_effects(shaken(supports=[{"in": "A1:B1", "levels": "1-2", "kind": "brace"}], **TOWER))
    assert "seismic-bracing" in {doubt.kind for doubt in demand.doubts}


def test_walls_in_the_loads_show_an_open_storey(shaken):
    beams = [{"section": "beam"}, {"levels": 2, "loads_kn_m": {"floor": 7}}]
    (doubt,) = action_effects(shaken(beams=beams, **TOWER)).possible_excesses
    assert doubt.kind == "seismic-open-storey"
    assert {name[-2:] for name in doubt.figures} == {".2"}
    beams[1]["levels"] = "1-2"
    demand = action_effects(shaken(beams=beams, **TOWER))
    assert not demand.possible_excesses
    assert any("If the ground storey is open" in each.en for each in demand.warnings)


@pytest.mark.parametrize(
    ("earthquake", "cause"),
    [
        ({"site": None}, "earthquake.site"),
        ({"weights_kn": [100, 100]}, "has 2 weights"),
        ({"infilled_storeys": 2}, "no storey 2"),
        ({"base_m": 5}, "no weight above the base"),
    ],
)
def test_bad_input_is_named(shaken, earthquake, cause):
    with pytest.raises(InputError, match=cause):
        action_effects(shaken(earthquake))


def test_the_report_and_the_result_describe_it(shaken, tmp_path):
    write_report(assess(shaken(), options=False, last_phase=1), tmp_path, language="en")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Regular in plan", "Accidental torque", "Mass moved along y"))
    result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert result["seismic"]["quake"]["structure"]["method"] == "modal"


def test_its_table_of_forces_reads_back_with_the_same_peaks(shaken, tables_of, tmp_path):
    building = shaken(x_m={"A": 0, "B": 6, "C": 9})
    forces, files = building_forces(building), (tmp_path / "forces.csv", tmp_path / "members.csv")
    for file, sheet in zip(files, (force_sheet(forces), member_sheet(forces)), strict=True):
        file.write_bytes(table_bytes(sheet, file))
    tables = tables_of(actions={"quake": {"kind": "seismic"}}, **tomllib.loads(tables_entry(forces, *files)))
    read_back, direct = (
        peaks_by_member(parse_building(tables, tmp_path / "building.toml")),
        peaks_by_member(building),
    )
    for member in ("A1.1", "B2.1", "A1-B1.1"):
        assert read_back[member] == approx(direct[member], abs=1e-4)


def test_a_captive_column_draws_more_of_the_shear(block):
    def shear_kn(**tables):
        tables |= {"actions": {"quake": {"kind": "seismic"}}, "earthquake": {"site": SITE}}
        return peaks_by_member(block(tables=tables))["A1.1"][1]

    assert shear_kn(index={"clear_heights_m": {"A1.1": 1.2}}) > 1.5 * shear_kn()


@pytest.mark.parametrize(("infilled", "words"), [("1-3", "Yes"), ("2-3", "storey 1 is open under")])
def test_a_structure_with_an_open_storey_is_not_simply_called_regular(shaken, infilled, words):
    facts = {name.en: own for name, own in method(found_in(shaken({"infilled_storeys": infilled}, **TOWER)))}
    assert words in facts["Regular in height"].en
