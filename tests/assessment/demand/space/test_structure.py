"""A whole structure against another program, against closed forms, and against the plane frame."""

import json
import math
import pickle

import numpy as np
import pytest

from assessment import action_effects, apply_retrofit, assess, parse_building
from assessment.demand.effects import FORCES
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space.sway import SpaceSway
from assessment.demand.space_effects.grid_frames import grid_frames
from assessment.files.toml import read_toml
from assessment.mechanics.frame import Solver
from assessment.phases import verify

EI_SQUARE_KNM2 = 30e6 * 0.3**4 / 12
POLE = {"x_m": {"A": 0}, "y_m": {"1": 0}, "beams": [], "floors": [], "self_weight": False}
WIND = {"actions": {"wind": {"kind": "wind"}}}


def utilisations(building, rename=str):
    worst = {}
    for check in verify(building, last_phase=1).checks:
        if check.mode in ("bending", "shear"):
            key = rename(check.member), check.mode
            worst[key] = max(worst.get(key, 0.0), check.phase1.utilisation)
    return worst


def extremes(demand, member, action):
    """Of V and M, over the member and the arrangements."""
    stations = np.r_[*(place.stations for place in demand.places if place.member == member)]
    effects = demand.effects[action][:, 1:3, stations]
    return np.append(effects.min(axis=(0, 2)), effects.max(axis=(0, 2)))


def lengths_m(building, member):
    place = next(place for place in action_effects(building).places if place.member == member)
    return place.buckling_length_m, place.buckling_length_lateral_m


def test_the_corner_block_has_the_static_forces_of_opensees(cases):
    tables = read_toml(cases / "space" / "corner-block.toml")
    del tables["earthquake"], tables["actions"]["earthquake"]
    solved = action_effects(parse_building(tables)).structure
    reference = json.loads((cases / "space" / "corner-block.json").read_text(encoding="utf-8"))["forces"]
    assert set(solved.layout.number) == {row["member"] for row in reference}
    for action in tables["actions"]:
        rows = [row for row in reference if row["case"] == action]
        members = np.array([solved.layout.number[row["member"]] for row in rows])
        found = solved.effects_at(members, np.array([row["x_m"] for row in rows]))[action][0]
        expected = np.array([[row[name] for row in rows] for name in FORCES])
        assert found[:3] == pytest.approx(expected[:3], abs=1e-3)
        assert np.abs(found[3:]) == pytest.approx(np.abs(expected[3:]), abs=1e-3)


@pytest.mark.parametrize(("height_m", "sways"), [(3.0, False), (7.9, True)])
def test_identical_parallel_frames_agree_with_the_plane_frame(block, tables_of, height_m, sways):
    lines, levels = {"A": 0, "B": 5, "C": 9, "D": 14}, [height_m, height_m + 3]
    wind = [{"action": "wind", "case": case, "H_kn": H} for case, H in (("left", 2), ("right", -2))]
    frame = {
        "name": "F",
        "lines_m": lines,
        "levels_m": levels,
        "columns": [{"section": "square"}],
        "beams": [{"section": "beam"}],
        "loads": [{"action": "floor", "q_kn_m": 20}, {"action": "use", "q_kn_m": 8}, *wind],
    }
    plane = parse_building(tables_of(frames=[frame], **WIND))
    whole = block(
        x_m=lines,
        y_m={"1": 0, "2": 8},
        levels_m=levels,
        beams=[{"section": "beam", "along": "x"}],
        supports=[{"kind": "brace", "along": "y", "levels": "1-2", "in": f"{x}1"} for x in "AD"],
        loads=[{"action": "wind", "case": each["case"], "Hx_kn": each["H_kn"]} for each in wind],
        tables=WIND,
    )
    assert (
        SpaceSway.of(StructureModel.of(whole), {"weight": 1.35, "floor": 1.35, "use": 1.5}).sways[0] == sways
    )
    assert lengths_m(whole, "B1.1") == pytest.approx(lengths_m(plane, "B1"), rel=0.01)
    found, expected = utilisations(whole), utilisations(plane)
    for member, twin in {"A1.1": "A1", "B2.1": "B1", "C1.2": "C2", "D2.2": "D2"}.items():
        for mode in ("bending", "shear"):
            assert found[member, mode] == pytest.approx(expected[twin, mode], rel=0.015), (member, mode)
    # A plane frame's beams also have an axial force, which a rigid floor takes from them.
    in_space, in_plane = action_effects(whole), action_effects(plane)
    for member, twin in {"A1-B1.1": "AB1", "B2-C2.1": "BC1", "C1-D1.2": "CD2"}.items():
        for action in ("floor", "use", "wind"):
            envelope = extremes(in_plane, twin, action)
            assert extremes(in_space, member, action) == pytest.approx(
                envelope, abs=0.015 * abs(envelope).max()
            )


def irregular(block, span, *, turn_deg=0.0, is_mirrored=False, is_swapped=False):
    """The same building, with its plan turned, or mirrored about y or about the diagonal."""
    x_m, y_m = {"A": 0, "B": 5, "C": 9, "D": 12.5}, {"1": 0, "2": 4, "3": 9}
    turn, flip = np.exp(1j * math.radians(turn_deg)), -1 if is_mirrored else 1
    points = {x + y: complex(flip * x_m[x], y_m[y]) * turn for x in x_m for y in y_m}
    x_m = {name: flip * x_m[name] for name in list(x_m)[::flip]}
    name = (lambda text: ":".join(each[::-1] for each in text.split(":"))) if is_swapped else str
    angle = (lambda a: 90 - a) if is_swapped else (lambda a: flip * a + turn_deg)
    return block(
        x_m=y_m if is_swapped else x_m,
        y_m=x_m if is_swapped else y_m,
        points_m={key: [at.real, at.imag] for key, at in points.items()} if turn_deg else {},
        levels_m=[4.5, 7.5],
        columns=[
            {"section": "square", "angle_deg": angle(0)},
            {"in": name("B2"), "section": "long", "angle_deg": angle(30)},
            {"in": name("C2"), "absent": True},
        ],
        beams=[{"section": "beam"}, {"in": name("A1:D1"), "loads_kn_m": {"floor": 7}}],
        floors=[
            {"span": span.replace("y", "x") if is_swapped else span, "loads_kn_m2": {"floor": 6, "use": 3}},
            {"in": name("C2:D3"), "levels": 2, "absent": True},
        ],
        at_faces=True,
    )


@pytest.mark.parametrize("span", ["y", "both"])
def test_turning_or_mirroring_a_plan_changes_no_utilisation(block, span):
    def by_points(member):
        points, level = member.split(".")
        return frozenset("".join(sorted(point)) for point in points.split("-")), level

    expected = utilisations(irregular(block, span), by_points)
    for change in ({"turn_deg": 90}, {"turn_deg": 25}, {"is_mirrored": True}, {"is_swapped": True}):
        found = utilisations(irregular(block, span, **change), by_points)
        assert found == pytest.approx(expected, rel=0.01, abs=0.005), change


def test_a_turned_column_has_both_moments(block, forces_of):
    loads = [{"action": "floor", "Hx_kn": 10}]
    building = block(**POLE, columns=[{"section": "long", "angle_deg": 30}], loads=loads)
    forces = forces_of(building, "A1.1", "floor", [0])
    assert forces["M_knm"] == pytest.approx(-30 * math.cos(math.radians(30)))
    assert abs(forces["M_lateral_knm"]) == pytest.approx(15)


def test_a_cantilever_buckles_over_twice_its_length_and_more_on_a_spring(block):
    keys = POLE | {"loads": [{"action": "floor", "P_kn": 100}], "shear_deformation": False}
    assert lengths_m(block(**keys), "A1.1") == pytest.approx((6, 6))
    # Euler's load on a spring of stiffness EI/L: kL·tan(kL) = 1, so kL = 0.8603.
    sprung = block(**keys, supports=[{"rotation_knm_rad": EI_SQUARE_KNM2 / 3}])
    assert lengths_m(sprung, "A1.1") == pytest.approx((3 * math.pi / 0.8603,) * 2, rel=0.02)


def test_a_beam_with_no_floor_holds_a_column_only_along_itself(block):
    keys = {
        "levels_m": [3, 6],
        "floors": [{"span": "y", "levels": 2, "loads_kn_m2": {"floor": 1}}],
        "supports": [{"kind": "brace", "levels": 2, "in": "A1:B2"}],
    }
    roof = {"section": "beam", "levels": 2}
    assert lengths_m(block(**keys, beams=[roof]), "A1.1") == pytest.approx((6, 6))
    assert lengths_m(block(**keys, beams=[roof, {"section": "beam", "along": "x"}]), "A1.1") == pytest.approx(
        (3, 6)
    )


def test_theta_is_the_load_over_that_of_buckling_by_twist(block):
    """A stiff core holds the floor along x and y, and hardly keeps it from turning."""
    lines = {"x_m": {"A": -6, "B": 0, "C": 6}, "y_m": {"1": -6, "2": 0, "3": 6}}
    core = {"in": "B2", "section": "core", "hinges": "none"}
    sections = {"core": {"b_mm": 700, "h_mm": 700, "concrete": "concrete", "bars": []}}
    building = block(
        **lines, columns=[{"section": "square", "hinges": "both"}, core], tables={"sections": sections}
    )
    model = StructureModel.of(building)
    sway = SpaceSway.of(model, {"floor": 1.0})
    axial_kn = np.append(-sway.stretches.loads_kn, np.zeros(12))
    assert sway.thetas == pytest.approx([1 / model.solver.buckling_factor(axial_kn)] * 2, rel=0.01)


def test_a_wall_is_a_wide_column_that_bears_the_floor(block, forces_of):
    walls = [{"between": [f"{x}1", f"{x}2"], "section": "wall"} for x in "AB"]
    building = block(
        columns=[],
        walls=walls,
        beams=[{"section": "beam", "along": "y", "loads_kn_m": {"floor": 1}}],
        floors=[{"span": "x", "loads_kn_m2": {"floor": 5}}],
        loads=[{"action": "wind", "in": "A1:B1", "Hy_kn": 50}],
        tables=WIND,
    )
    assert [member.id for member in building.listed_members()] == ["A1+A2.1", "B1+B2.1"]
    assert forces_of(building, "A1+A2.1", "floor")["N_kn"] == pytest.approx(-64)
    assert forces_of(building, "A1+A2.1", "wind")["M_knm"] == pytest.approx([-150, -75, 0], abs=1e-6)
    assert any("out of plumb" in name.en for name in action_effects(building).arrangements["weight"])


def test_stepped_bases_and_springs(block, forces_of):
    building = block(levels_m=[3, 6], bases_m={"A1:A2": -1, "B1:B2": 3})
    layout = building.structure.layout()
    assert {m.id: m.length_m for m in layout.members if m.kind == "column" and m.id[1] == "1"} == {
        "A1.1": 4,
        "A1.2": 3,
        "B1.2": 3,
    }
    assert "B1.1" in [joint.id for joint in layout.joints if joint.is_support]
    solved = action_effects(block(supports=[{"vertical_kn_m": 10_000}])).structure
    assert solved.solution.displacements[1, 0, 2] == pytest.approx(-30 / 10_000)


def test_a_captive_column_draws_the_shear_of_its_clear_length(block):
    building = block(
        loads=[{"action": "wind", "Hx_kn": 10}],
        tables=WIND | {"index": {"clear_heights_m": {"A?.1": 1.25}}},
    )
    demand = action_effects(building)
    place = next(place for place in demand.places if place.member == "A1.1")
    bare, held = np.abs(demand.effects["wind"][:, 1, place.stations.start])
    # Half as long, it is up to eight times as stiff as its neighbour.
    assert bare == pytest.approx(10)
    assert 16.5 < held < 20 * 8 / 9


def test_corrosion_load_tests_and_a_retrofit_reach_its_members(block):
    floors = [{"span": "y", "loads_kn_m2": {"floor": 6, "use": 5}}]
    jacket = {"kind": "jacket", "members": ["A?.1"], "thickness_mm": 75, "concrete": "concrete"}
    jacket |= {"steel": "steel", "bars": "4Ø20", "stirrups": "Ø8/150"}
    plain = utilisations(block(floors=floors))
    corroded = utilisations(
        block(floors=floors, tables={"corrosion": [{"members": ["A1-*"], "section_loss": 0.2}]})
    )
    assert corroded["A1-B1.1", "bending"] > 1.2 * plain["A1-B1.1", "bending"]
    assert corroded["A2-B2.1", "bending"] == pytest.approx(plain["A2-B2.1", "bending"])
    built = apply_retrofit(block(floors=floors, tables={"retrofit": [jacket]}))
    assert utilisations(built)["A1.1", "bending"] < plain["A1.1", "bending"]
    # The stiffer columns take more of the beam's moment, so the structure was analysed again.
    assert utilisations(built)["A1-B1.1", "shear"] > plain["A1-B1.1", "shear"]

    def beta(**tables):
        checks = verify(block(floors=floors, tables=tables)).checks
        return min(c.phase3.beta for c in checks if (c.member, c.mode) == ("A1-B1.1", "bending"))

    test = {"members": ["A1-B1.1"], "action": "use", "load_factor": 2.2, "status": "survived"}
    assert beta(load_tests=[test]) > beta() + 0.2


def test_a_sound_block_is_adequate_with_no_doubt_and_reaches_workers(block):
    result = assess(block(at_faces=True), options=False)
    assert (result.verdict, result.doubts) == ("adequate", ())
    sent = pickle.loads(pickle.dumps(result.verification.demand)).structure
    assert sent.solution.reactions == pytest.approx(result.verification.demand.structure.solution.reactions)


def test_turning_the_patterns_off_is_a_doubt_where_they_would_govern(block):
    keys = {"x_m": {"A": 0, "B": 7, "C": 14}, "y_m": {"1": 0, "2": 4}, "patterns": False}
    floors = [{"span": "y", "loads_kn_m2": {"floor": 1, "use": 14}}]
    doubts = assess(block(**keys, floors=floors), last_phase=1, options=False).doubts
    assert "span-patterns" in [doubt.kind for doubt in doubts]


def test_each_grid_line_is_a_plane_frame_with_the_structures_forces(block):
    solved = SolvedStructure(StructureModel.of(irregular(block, "both")))
    found = {each.frame.name: each for each in grid_frames(solved)}
    assert set(found) == {"A1:D1", "A2:D2", "A3:D3", "A1:A3", "B1:B3", "C1:C3", "D1:D3"}
    assert found["A2:D2"].turned_columns == {"B2.1", "B2.2"}
    for name, beam in (("A1:D1", "B1-C1.1"), ("C1:C3", "C1-C2.2")):
        frame = found[name].frame
        number = [member.id for member in frame.layout.members].index(beam)
        expected = solved.solution.forces(solved.layout.number[beam], [0.0, 1.5])[:, :3]
        assert frame.solution.forces(number, [0.0, 1.5]) == pytest.approx(expected, abs=1e-6)
        # The plane solver, given those loads, finds the same forces and the same sway.
        again = Solver(frame.model).solve(frame.loads)
        assert again.end_forces == pytest.approx(frame.solution.end_forces, abs=1e-5)
        assert again.displacements == pytest.approx(frame.solution.displacements, abs=1e-9)
