"""The guards of a frame, frame AA of the thesis, and a whole structure."""

import numpy as np
import pytest

from assessment import action_effects, parse_building
from assessment.files.toml import read_toml
from assessment.jobs.examples import example_path
from assessment.mechanics.plastic import least_rotations, shake_down
from assessment.phases import verify
from assessment.phases.redistribution import collapse
from assessment.report.chapters.redistribution import _factor
from studies.redistribution.frames import draw


def phase1(building, **options):
    return verify(building, last_phase=1, situations=["persistent"], **options)


def check_of(found, member, place, mode="bending"):
    return next(c for c in found.checks if (c.member, c.place, c.mode) == (member, place, mode))


def only_weight(tables):
    tables["frames"][0]["loads"] = [{"action": "floor", "q_kn_m": 27.0}]
    del tables["actions"]["use"]


def test_a_hinge_turns_only_where_it_yields():
    # A fixed-ended beam, in EI/L: relieving one end loads the other by half as much.
    stiffness = np.array([[4.0, -2.0], [-2.0, 4.0]])
    assert least_rotations(stiffness, np.array([4.0, -3.0])) == pytest.approx([1, 0])
    assert least_rotations(stiffness, np.array([6.0, 0.0])) == pytest.approx([2, 1])


def test_the_hinges_of_a_mechanism_share_its_overload():
    stiffness = np.array([[1.0, -1.0], [-1.0, 1.0]])
    rotations, levels = shake_down(stiffness, np.array([150.0, 90.0]), np.array([100.0, 100.0]), 0.995)
    assert levels == pytest.approx([1.2, 1.2], abs=0.035)
    assert rotations[1] == 0


def test_a_symmetric_joint_loads_its_column_when_one_beam_yields_first(on_columns):
    found = phase1(on_columns(1, 400, 1200, more=only_weight))
    head = check_of(found, "B1", "end")
    assert found.redistribution.applied
    assert head.elastic.phase1.forces["M_knm"] == pytest.approx(0, abs=1.0)
    # One beam keeps its yield moment, and the other hogs more.
    hinge = found.redistribution.hinges[0]
    assert 0.3 < abs(head.phase1.forces["M_knm"]) / (hinge.elastic_knm - hinge.moment_knm) < 1


def test_a_frame_that_its_hinges_would_leave_unstable_keeps_its_elastic_checks(on_columns):
    def loaded(tables):
        tables["frames"][0]["loads"].append({"action": "floor", "P_kn": 200})

    braced = phase1(on_columns(1.1, 250, 1800, b_mm=400, more=loaded, levels_m=[5.0]))
    assert braced.redistribution.applied

    def soft_ends(tables):
        loaded(tables)
        tables["frames"][0]["beams"][0]["hinges"], tables["frames"][0]["beams"][1]["hinges"] = "start", "end"

    free = phase1(on_columns(1.1, 250, 1800, b_mm=400, more=soft_ends, levels_m=[5.0], supports=[]))
    assert "buckling load in sway" in free.redistribution.frames[0].obstacle.en


def test_a_narrowed_run_still_feels_the_hinges_of_the_others(on_columns):
    building = on_columns(1, 400, 1200, more=only_weight)
    whole, narrowed = (check_of(phase1(building, members=each), "B1", "end") for each in (None, ["B1"]))
    assert narrowed.phase1.forces == pytest.approx(whole.phase1.forces)


def test_no_patterns_is_a_doubt_where_a_span_then_fails(two_spans):
    def heavy_use(tables):
        tables["sections"]["beam"]["bars"][1]["area_mm2"] = 480
        tables["frames"][0] |= {"patterns": False}
        tables["frames"][0]["loads"] = [{"action": "floor", "q_kn_m": 12.0}, {"action": "use", "q_kn_m": 9.0}]

    found = phase1(two_spans(edit=heavy_use))
    assert (found.verdict_of_checks, [doubt.kind for doubt in found.doubts]) == (
        "adequate",
        ["span-patterns"],
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_mirrored_frame_has_the_same_result_and_a_class_never_harms(on_columns, seed):
    rng = np.random.default_rng(seed)
    first, scale, h_mm = rng.uniform(4.5, 7.5), rng.uniform(0.9, 1.2), rng.choice([300, 400])
    one, other = (
        phase1(on_columns(scale, int(h_mm), 900, lines_m={"A": 0, "B": x, "C": 12.0}, supports=[]))
        for x in (first, 12 - first)
    )
    (a,), (b,) = one.redistribution.frames, other.redistribution.frames
    assert (one.verdict, a.applied) == (other.verdict, b.applied)
    assert (a.utilisation, a.plastic_factor) == pytest.approx((b.utilisation, b.plastic_factor), rel=0.01)
    assert a.utilisation <= a.elastic_utilisation


def frame_aa(support_zone=None):
    tables = read_toml(example_path("thesis"))
    del tables["materials"]["concrete"]["tests"], tables["pushover"]
    tables["frames"][0]["patterns"], tables["materials"]["steel"]["ductility_class"] = False, None
    if support_zone:
        tables["frames"][0]["beams"].append({"bays": "CD", "levels": "1-3", "support_zone": support_zone})
    return phase1(parse_building(tables)).redistribution.frames[0]


def test_frame_aa_collapses_at_1_41_unless_its_span_bars_stop_short():
    # By hand, CD3 carries 2·(√(265 + 161) + √(265 + 79))²/5.65² = 96.2 kN/m, against 68.0.
    whole = frame_aa(0.15)
    assert whole.plastic_factor == pytest.approx(1.41, abs=0.01)
    assert sorted(hinge.member for hinge in whole.mechanism) == ["CD3", "CD3", "D3"]
    # In the example half of the bottom bars stop at 0.8·L, where 2.554·w = 144 + 0.2·161 + 0.8·79 kN·m.
    assert frame_aa().plastic_factor == pytest.approx(93.7 / 68.04, abs=0.01)


@pytest.fixture(scope="module")
def structure(cases):
    tables = read_toml(cases / "redistribution" / "ductile.toml")
    bars = [{"area_mm2": 1500, "depth_mm": depth} for depth in (40, 360)]
    tables["sections"]["column"] = tables["sections"]["beam"] | {"b_mm": 400, "h_mm": 400, "bars": bars}
    tables["actions"]["own"] = {"kind": "self-weight"}
    del tables["frames"]
    tables["structure"] = {
        "x_m": {"A": 0, "B": 6.0, "C": 12.0},
        "y_m": {"1": 0, "2": 6.0},
        "levels_m": [3.0],
        "at_faces": False,
        "columns": [{"section": "column"}],
        "beams": [{"section": "beam"}],
        "floors": [{"span": "y", "loads_kn_m2": {"floor": 5.5, "use": 2.0}}],
    }
    return parse_building(tables)


def test_the_kinks_of_a_structure_are_in_equilibrium(structure):
    (skeleton,) = action_effects(structure).skeletons
    count = len(skeleton.members)
    forces = skeleton.kinked(np.arange(count)).forces.reshape(-1, 6, count, 2)
    basic = np.concatenate([forces[:, 0, :, :1], forces[:, 2], forces[:, 4], forces[:, 5, :, :1]], axis=-1)
    assert np.abs(basic).max() > 1e4
    assert skeleton.equilibrium() @ basic.reshape(len(basic), -1).T == pytest.approx(0, abs=1e-4)


def test_a_large_model_is_searched_around_its_most_loaded_members(on_columns, monkeypatch):
    building = on_columns(1.1, 400, 1200, levels_m=[3.0, 6.0, 9.0])
    whole = phase1(building).redistribution
    monkeypatch.setitem(collapse._MOST_MEMBERS, True, 8)
    local = phase1(building).redistribution
    assert (whole.frames[0].is_mechanism_local, local.frames[0].is_mechanism_local) == (False, True)
    assert [each.to_dict()["is_plastic_factor_partial"] for each in (whole, local)] == [False, True]
    assert [_factor(each.frames[0]).en[0] == "≤" for each in (whole, local)] == [False, True]
    assert local.plastic_factor == pytest.approx(whole.plastic_factor, rel=0.02)


def test_a_structure_redistributes_in_its_beams(structure):
    found = phase1(structure)
    (model,) = found.redistribution.frames
    assert model.elastic_utilisation > 1.1
    assert found.verdict == "adequate"
    assert {hinge.member for hinge in model.hinges} == {"A1-B1.1", "B1-C1.1", "A2-B2.1", "B2-C2.1"}
    # A span that is fixed at both ends: 8·(112 + 226)/(w·L²).
    w = 1.35 * (3 * 5.5 + 3.75) + 1.5 * 3 * 2
    assert model.plastic_factor == pytest.approx(8 * (112.4 + 226) / (w * 36), rel=0.02)


@pytest.mark.parametrize(("seed", "floor_kn_m"), [(32, 17.4), (78, 28.6), (1056, 13.2)])
def test_frames_that_crush_below_their_design_load_in_opensees_do_not_pass(seed, floor_kn_m):
    drawn = draw(seed)
    building = drawn.building(floor_kn_m / drawn.tables["frames"][0]["loads"][0]["q_kn_m"])
    found = phase1(building)
    assert found.verdict == "inadequate"


def test_the_corner_that_a_hinge_relieves_has_its_rotation_checked_for_the_other_wind(two_spans):
    def portal(tables):
        def section(top_mm2, bottom_mm2):
            bars = [{"area_mm2": top_mm2, "depth_mm": 45}, {"area_mm2": bottom_mm2, "depth_mm": 455}]
            return tables["sections"]["beam"] | {"bars": bars}

        areas = {"span": (1200, 1800), "left": (700, 600), "right": (720, 600), "column": (2000, 2000)}
        tables["sections"] = {name: section(*each) for name, each in areas.items()}
        tables["actions"] = {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}}
        winds = [{"case": "left", "lines": "A", "H_kn": 20}, {"case": "right", "lines": "B", "H_kn": -20}]
        tables["frames"][0] |= {
            "lines_m": {"A": 0, "B": 6},
            "columns": [{"section": "column", "hinges": "start"}],
            "beams": [
                {"section": "span", "start_section": "left", "end_section": "right", "support_zone": 0.1}
            ],
            "supports": [],
            "loads": [{"action": "floor", "q_kn_m": 35}, *({"action": "wind"} | each for each in winds)],
        }

    found = phase1(two_spans(edit=portal))
    left, right = sorted(found.redistribution.hinges, key=lambda hinge: hinge.x_m)
    # The portal has one redundancy, so by symmetry each corner turns in proportion to its own excess.
    excesses = [hinge.elastic_knm - hinge.moment_knm for hinge in (left, right)]
    assert right.rotation_rad / left.rotation_rad == pytest.approx(excesses[1] / excesses[0], rel=0.15)
    assert check_of(found, "AB1", "end", "rotation").phase1.utilisation > 0.7


@pytest.mark.parametrize(("column_mm", "floor_kn_m"), [(400, 40), (700, 46)])
def test_a_symmetric_pinned_portal_is_the_limit_of_an_unsymmetric_one(two_spans, column_mm, floor_kn_m):
    """It has one redundancy, so a hinge at either corner relieves both, and leaves the frame stable."""

    def with_top_bars(right_mm2):
        def portal(tables):
            def section(top_mm2, bottom_mm2, h_mm=500):
                bars = [
                    {"area_mm2": top_mm2, "depth_mm": 45},
                    {"area_mm2": bottom_mm2, "depth_mm": h_mm - 45},
                ]
                return tables["sections"]["beam"] | {"h_mm": h_mm, "bars": bars}

            areas = {"span": (1200, 1800), "left": (500, 600), "right": (right_mm2, 600)}
            tables["sections"] = {
                name: section(*each) for name, each in (areas | {"column": (2000, 2000, column_mm)}).items()
            }
            tables["frames"][0] |= {
                "lines_m": {"A": 0, "B": 6},
                "at_faces": True,
                "columns": [{"section": "column", "hinges": "start"}],
                "beams": [
                    {"section": "span", "start_section": "left", "end_section": "right", "support_zone": 0.1}
                ],
                "supports": [],
                "loads": [{"action": "floor", "q_kn_m": floor_kn_m}, {"action": "use", "q_kn_m": 5}],
            }

        return phase1(two_spans(edit=portal))

    symmetric, unsymmetric = map(with_top_bars, (500, 510))
    assert symmetric.verdict == unsymmetric.verdict == "adequate"
    (one,), (other,) = (each.redistribution.hinges for each in (symmetric, unsymmetric))
    assert one.rotation_rad == pytest.approx(other.rotation_rad, rel=0.02)
