"""The pushover, the index and the detailing of a structure, against plane frames and closed forms."""

import cmath
import math

import numpy as np
import pytest

from assessment import assess, check_detailing, pushover, seismic_index, seismic_risk
from assessment.analyses.planes import planes_of
from assessment.analyses.planes.sections import Turn, turned
from assessment.analyses.planes.torsion import torsion_factor
from assessment.building import parse_building
from assessment.core.errors import InputError
from assessment.demand import action_effects
from assessment.modes import SectionCapacity

SHAKEN = {
    "actions": {"quake": {"kind": "seismic"}},
    "earthquake": {"site": {"code": "ncse02", "ab_g": 0.08, "C": 1.3}, "mu": 1.5},
    "joints": [{"at": ["*"], "ties": True}],
    "index": {"Iso": 0.3, "SD": 1.0, "T": 1.0},
    "pushover": {"patterns": ["modal"]},
}
LONG = {
    "b_mm": 300,
    "h_mm": 500,
    "concrete": "concrete",
    "steel": "steel",
    "bars": [
        {"bars": "2Ø20", "depth_mm": 40},
        {"bars": "2Ø12", "depth_mm": 250},
        {"bars": "2Ø20", "depth_mm": 460},
    ],
    "stirrups": {"bars": "Ø8/100", "lateral_legs": 3},
}
WIDE = LONG | {
    "b_mm": 500,
    "h_mm": 300,
    "bars": [{"bars": "2Ø20+1Ø12", "depth_mm": depth} for depth in (40, 260)],
    "stirrups": {"bars": "Ø8/100", "legs": 3},
}
TABLES = SHAKEN | {"sections": {"long": LONG, "wide": WIDE}}


def _shaken(**earthquake):
    return TABLES | {"earthquake": TABLES["earthquake"] | earthquake}


def _kinds(result):
    return {doubt.kind for doubt in result.doubts}


@pytest.fixture(scope="module")
def twins(block, tables_of):
    """Two storeys of two like frames along y, whose columns lie on their side; and those frames, plane."""
    tables = _shaken(accidental_eccentricity=0.0)
    structure = block(
        tables=tables,
        levels_m=[3, 6],
        columns=[{"section": "long"}],
        beams=[{"section": "beam", "along": "y"}],
        floors=[{"span": "x", "loads_kn_m2": {"floor": 5, "use": 2}}],
    )
    frames = [
        {
            "name": line,
            "direction": "y",
            "lines_m": {f"{line}1": 0, f"{line}2": 4},
            "levels_m": [3, 6],
            "columns": [{"section": "wide"}],
            "beams": [{"section": "beam"}],
            "loads": [{"action": "floor", "q_kn_m": 15}, {"action": "use", "q_kn_m": 6}],
        }
        for line in "AB"
    ]
    return structure, parse_building(tables_of(frames=frames, **_shaken()))


def test_a_section_on_its_side_is_the_one_drawn_that_way(twins):
    building = twins[0]
    side, drawn = turned(building.sections["long"], Turn.QUARTER), building.sections["wide"]
    assert np.array([row[:3] for row in side.layers_mm]) == pytest.approx(
        np.array([r[:3] for r in drawn.layers_mm])
    )
    assert (side.b_mm, side.h_mm, side.stirrups.legs, side.stirrups.lateral_legs) == (500, 300, 3, 2)
    moment = SectionCapacity(building, side).moment_knm(-500)
    assert SectionCapacity(building, "long").utilisation(-500, 0, moment) == pytest.approx(1, abs=0.005)


def test_like_frames_give_the_plane_frames_curve(twins):
    whole, plane = (pushover(each).directions[-1] for each in twins)
    assert whole.weights_kn == pytest.approx(plane.weights_kn, rel=1e-3)
    assert whole.modes[0].period_s == pytest.approx(plane.modes[0].period_s, rel=1e-3)
    for one, other in zip(whole.pushes, plane.pushes, strict=True):
        assert one.peak_kn == pytest.approx(other.peak_kn, rel=2e-3)
        assert one.target_m == pytest.approx(other.target_m, rel=5e-3)
        for state, limit in other.limits.items():
            assert one.limits[state].displacement_m == pytest.approx(limit.displacement_m, rel=5e-3)


@pytest.mark.parametrize("level", ["first", "second"])
def test_like_frames_give_the_plane_frames_index(twins, level):
    whole, plane = (seismic_index(each, level=level).storeys for each in twins)
    assert [each.direction for each in whole] == list("xxyy")
    assert [each.Is for each in whole[2:]] == pytest.approx([each.Is for each in plane], rel=2e-3)


def test_like_frames_give_the_plane_frames_detailing(twins):
    whole, plane = (
        {
            (each.member, each.kind, each.article, each.quantity): each
            for each in check_detailing(b, zone=4).checks
        }
        for b in twins
    )
    assert len(plane) > 150
    for key, check in plane.items():
        if check.kind != "column":
            assert whole[key].status == check.status, key
            if check.provided is not None:
                assert whole[key].provided == pytest.approx(check.provided, rel=0.1), key
        elif check.status == "fail":
            assert whole[key].status == "fail", key


def test_each_direction_has_every_column_once_with_its_whole_load(block):
    building = block(tables=TABLES, self_weight=False, x_m={"A": 0, "B": 6, "C": 10})
    for plane in planes_of(building, action_effects(building)).along:
        pressed = {}
        for frame in plane.frames:
            _, forces = frame.diagram({"floor": 1.0})
            rows = zip(frame.layout.members, forces[0, :, 0], strict=True)
            pressed |= {(frame.name, member.id): -N for member, N in rows if member.kind == "column"}
        assert len(pressed) == 6
        assert sum(pressed.values()) == pytest.approx(5 * 40)
        assert plane.weights_kn.sum() == pytest.approx((5 + 0.5 * 2) * 40)


def test_the_torsion_factor_of_four_cantilevers_is_the_closed_form(block):
    hinged = [{"section": "square", "hinges": "both"}]
    shaking = planes_of(
        b := block(tables=TABLES, beams=hinged, torsion_stiffness=0.01), action_effects(b)
    ).shaking
    # A torque of 0.05·L·F turns the floor by 0.05·L·u/r², with r² = 3² + 2² m².
    own, other = 0.05 * 6 * 3 / 13, 0.05 * 4 * 3 / 13
    assert torsion_factor(shaking, 1) == pytest.approx(math.hypot(1 + own, other), rel=2e-3)


def _placed(block, place, angle_deg):
    grid = {
        f"{a}{n}": complex(x, y) for a, x in zip("ABC", (0, 6, 10), strict=True) for n, y in ((1, 0), (2, 4))
    }
    return block(
        tables=TABLES,
        x_m={"A": 0, "B": 6, "C": 10},
        points_m={name: [place(z).real, place(z).imag] for name, z in grid.items()},
        columns=[{"section": "long", "angle_deg": angle_deg}, {"in": "B1:B2", "angle_deg": angle_deg + 90}],
        floors=[{"span": "both", "loads_kn_m2": {"floor": 5, "use": 2}}],
    )


def _figures(building):
    pushed = pushover(building)
    return (
        (
            pushed.verdict,
            _kinds(pushed),
            sorted(each.status for each in check_detailing(building, zone=4).checks),
        ),
        [
            *sorted(push.limits["life_safety"].intensity for push in pushed.pushes),
            *sorted(each.Is for each in seismic_index(building).storeys),
        ],
    )


def test_turning_or_mirroring_the_plan_changes_nothing(block):
    verdicts, figures = _figures(_placed(block, lambda z: z, 0))
    swapped = block(
        tables=TABLES,
        x_m={"A": 0, "B": 4},
        y_m={"1": 0, "2": 4, "3": 10},
        columns=[{"section": "long", "angle_deg": 90}, {"in": "A2:B2", "angle_deg": 180}],
        floors=[{"span": "both", "loads_kn_m2": {"floor": 5, "use": 2}}],
    )
    for other in (_placed(block, lambda z: z * cmath.rect(1, math.radians(25)), 25), swapped):
        found = _figures(other)
        assert found[0] == verdicts
        assert found[1] == pytest.approx(figures, rel=0.01)


@pytest.mark.parametrize(
    "keys",
    [
        {"points_m": {"B2": [7.5, 4]}},
        {"columns": [{"section": "square", "angle_deg": 30}]},
        {
            "walls": [
                {"between": ["A1", "A2"], "section": "wall"},
                {"between": ["B1", "B2"], "section": "wall"},
            ]
        },
    ],
)
def test_a_structure_that_is_no_set_of_plane_frames_neither_passes_nor_fails(block, keys):
    pushed = pushover(block(tables=TABLES, **keys))
    assert pushed.acceptable is None
    assert "plane-model" in _kinds(pushed)


def test_walls_count_in_the_index_along_their_length_and_lack_data_for_detailing(block):
    building = block(tables=TABLES, walls=[{"between": ["A1", "A2"], "section": "wall"}])
    rated = seismic_index(building, level="first")
    along_x, along_y = ([m.strength_kn for m in each.members if m.mode == "wall"] for each in rated.storeys)
    assert not along_x
    assert 0 < along_y[0] <= 1.0 * math.sqrt(25 / 20) * 250 * 4
    assert "plan-torsion" in _kinds(rated)
    lacking = {
        each.member for each in check_detailing(building, zone=4).checks if each.key == "detailing.walls"
    }
    assert lacking == {"A1+A2.1"}


def test_the_risk_samples_both_directions(block):
    assert seismic_risk(block(tables=TABLES), samples=20).pushovers == 20 * 2 * 2


def test_a_structure_is_pushed_whole(block):
    with pytest.raises(InputError, match="pushed whole"):
        block(tables=TABLES | {"pushover": {"frames": ["A1:B1"]}})


@pytest.mark.parametrize(("angle_deg", "is_earned"), [(0, True), (20, False)])
def test_only_a_sound_pushover_earns_a_behaviour_factor(block, angle_deg, is_earned):
    tables = _shaken(mu=3.0, site={"code": "ncse02", "ab_g": 0.3, "C": 1.3})
    tables = {key: table for key, table in tables.items() if key not in ("pushover", "index")}
    square = LONG | {"h_mm": 300, "bars": [{"bars": "3Ø16", "depth_mm": depth} for depth in (40, 260)]}
    tables["sections"] = {"square": square}
    result = assess(
        block(tables=tables, columns=[{"section": "square", "angle_deg": angle_deg}]), options=False
    )
    assert any("rests on a pushover" in str(each) for each in result.assumptions) == is_earned
    assert ("behaviour-factor" in _kinds(result)) != is_earned


def test_a_jacket_strengthens_both_directions(block):
    jacket = {
        "kind": "jacket",
        "members": ["??.1"],
        "thickness_mm": 100,
        "concrete": "concrete",
        "steel": "steel",
        "bars": "8Ø16",
        "edge_mm": 40,
        "stirrups": "Ø8/150",
    }
    pushed = pushover(block(tables=TABLES | {"retrofit": [jacket]}))
    assert [each.name for each in pushed.directions] == ["x", "y"]
    for after, before in zip(pushed.pushes, pushed.before.pushes, strict=True):
        assert after.peak_kn > 1.3 * before.peak_kn
