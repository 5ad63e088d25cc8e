"""Stability, serviceability and the report on a structure, against statics and closed forms."""

import math

import numpy as np
import pytest

from assessment import action_effects, assess, parse_building, write_report
from assessment.analyses.serviceability import check_serviceability
from assessment.analyses.stability import check_stability
from assessment.demand.space_effects.grid_frames import grid_frames
from assessment.demand.space_effects.missed import missed_shares
from assessment.evidence.basis import establish_basis
from assessment.phases.diagrams import moment_envelopes
from assessment.phases.situations import Situation

WIND = {"actions": {"wind": {"kind": "wind"}}}
LIGHT = {"self_weight": False, "floors": [{"span": "y", "loads_kn_m2": {"floor": 1, "use": 2}}]}
QUAKE = {
    "actions": {"quake": {"kind": "seismic"}},
    "earthquake": {"site": {"code": "en1998", "agR_g": 0.2, "ground": "B"}, "accidental_eccentricity": 0},
}


def stability(building):
    return check_stability(building, action_effects(building))


def service(building):
    checks = check_serviceability(building, action_effects(building)).checks
    return {(check.criterion, check.member): check for check in checks}


def test_it_overturns_about_the_side_that_the_wind_blows_towards(block):
    keys = LIGHT | {"loads": [{"action": "wind", "Hy_kn": 3}]}
    result = stability(block(**keys, tables=WIND))
    worst = result.checks[0]
    assert worst.name.en == "Overturning of the structure about B2–A2"
    # DB-SE Table 4.1: 1.5 on the wind, and 0.9 on the weight that holds it.
    assert (worst.destabilising, worst.stabilising) == pytest.approx((1.5 * 12 * 3, 0.9 * 24 * 2))
    assert (result.verdict, len(result.checks)) == ("undetermined", 4)
    pads = [{"under": "*", "size_m": [0.5, 0.4], "thickness_m": 0.2, "admissible_kpa": 200}]
    founded = stability(block(**keys, tables=WIND | {"footings": pads}))
    assert founded.checks[0].stabilising == pytest.approx(0.9 * (24 * 2 + 2 * 1.0 * 4))
    assert founded.verdict == "inadequate"


def test_a_balcony_overturns_it_and_lifts_the_far_supports(block):
    building = block(
        y_m={"1": 0, "2": 2, "3": 5},
        columns=[{"in": "A1:B2", "section": "square", "hinges": "start"}],
        beams=[{"section": "beam"}],
        **LIGHT,
    )
    result = stability(building)
    worst = result.checks[0]
    # Joists along y put 9 m² on the beam at the tip, and 6 m² on the one behind.
    assert (worst.destabilising, worst.stabilising) == pytest.approx(((1.1 + 1.5 * 2) * 9 * 3, 0.9 * 6 * 2))
    assert {uplift.joint for uplift in result.uplifts} == {"A1.0", "B1.0"}


def test_one_storeys_earthquake_overturns_by_its_base_shear_times_its_height(block):
    building = block(tables=QUAKE)
    demand = action_effects(building)
    seismic = [c.destabilising for c in check_stability(building, demand).checks if c.situation == "seismic"]
    shears = [each.base_shear_kn for each in demand.seismic["quake"].structure.directions.values()]
    assert sorted(seismic) == pytest.approx(3 * np.repeat(sorted(shears), 2), rel=1e-3)


def test_a_wall_stands_on_its_whole_length_and_one_line_is_not_checked(block):
    walls = [{"between": [f"{x}1", f"{x}2"], "section": "wall"} for x in "AB"]
    keys = {"columns": [], "beams": [], "loads": [{"action": "wind", "in": "A1", "Hy_kn": 10}]}
    both = stability(
        block(**keys, walls=walls, floors=[{"span": "x", "loads_kn_m2": {"floor": 5}}], tables=WIND)
    )
    assert both.checks[0].name.en.endswith("B2–A2")
    assert both.checks[0].stabilising == pytest.approx(0.9 * (120 + 2 * 75) * 2)
    assert stability(block(**keys, walls=walls[:1], floors=[], tables=WIND)) is None


def test_deflection_drift_and_frequency_are_those_of_identical_plane_frames(block, tables_of):
    lines, rhythm = {"A": 0, "B": 7, "C": 12}, {"rhythmic_use": {"gymnasium": ["A*B*1"]}}
    loads = [{"action": "floor", "q_kn_m": 10}, {"action": "use", "q_kn_m": 4}, {"action": "wind", "H_kn": 4}]
    frame = {"name": "F", "lines_m": lines, "levels_m": [3], "loads": loads}
    frame |= {"columns": [{"section": "square"}], "beams": [{"section": "beam"}]}
    plane = service(parse_building(tables_of(frames=[frame], serviceability=rhythm, **WIND)))
    keys = {
        "x_m": lines,
        "beams": [{"section": "beam", "along": "x"}],
        "loads": [{"action": "wind", "Hx_kn": 4}],
    }
    whole = service(block(**keys, tables=WIND | {"serviceability": rhythm}))
    for criterion, member, twin in (
        ("integrity", "A1-B1.1", "AB1"),
        ("appearance", "B2-C2.1", "BC1"),
        ("total_drift", "3D (x)", "F"),
        ("frequency", "A1-B1.1", "AB1"),
    ):
        assert whole[criterion, member].value == pytest.approx(plane[criterion, twin].value, rel=0.03), (
            criterion
        )


def test_the_twist_of_a_floor_adds_to_its_drift(block):
    def drift_mm(where):
        loads = [{"action": "wind", "in": where, "Hy_kn": 10}]
        return service(block(loads=loads, **LIGHT, tables=WIND))["total_drift", "3D (y)"].value

    assert drift_mm("A1:A2") > 1.4 * drift_mm("A1:B1")


def test_a_beam_on_beams_vibrates_with_them(block):
    building = block(
        points_m={"P": [3, 0], "Q": [3, 4]},
        beams=[
            {"section": "beam", "hinges": "both"},
            {"between": ["P", "Q"], "section": "beam", "hinges": "both"},
        ],
        floors=[{"span": "x", "loads_kn_m2": {"floor": 0.5}}],
        shear_deformation=False,
        tables={"serviceability": {"rhythmic_use": {"dancing": ["P-Q.1", "A1-P.1"]}}},
    )
    found = service(building)
    # Uncracked, on rigid supports, f = π/2·√(EI/mL⁴). Dunkerley's rule adds the carrying beam's 1/f².
    alone = math.pi / 2 * math.sqrt(93_750 / (5.25 / 9.81 * 4**4))
    expected = (alone**-2 + found["frequency", "A1-P.1"].value ** -2) ** -0.5
    assert found["frequency", "P-Q.1"].value == pytest.approx(expected, rel=0.03)


def test_what_the_patterns_miss_is_what_the_full_envelope_finds(block):
    keys = {"x_m": dict(zip("ABCDEF", range(0, 30, 5), strict=True)), "levels_m": [3, 6]}
    keys["floors"] = [{"span": "y", "loads_kn_m2": {"floor": 1, "use": 10}}]
    building, full = block(**keys), block(**keys, full_envelope=True)
    demand = action_effects(building)
    usual, worst = (
        moment_envelopes(establish_basis(each), action_effects(each), Situation("persistent"), ["B1-C1.1"])
        for each in (building, full)
    )
    place = next(place for place in demand.places if (place.member, place.name) == ("B1-C1.1", "start"))
    gain = worst["B1-C1.1"][1][0] / usual["B1-C1.1"][1][0] - 1
    assert gain > 0.005
    assert missed_shares(building, demand, [place]) == pytest.approx([gain], rel=0.02)


def test_a_lines_diagram_has_its_columns_moments_in_its_own_plane(block):
    building = block(floors=[{"span": "x", "loads_kn_m2": {"floor": 5}}])
    demand = action_effects(building)
    line = next(each.frame for each in grid_frames(demand.structure) if each.frame.name == "A1:A2")
    found = moment_envelopes(
        establish_basis(building), demand, Situation("persistent"), ["A1.1", "A1-A2.1"], line.planes
    )
    # The corner is in equilibrium.
    assert found["A1.1"][1][-1] == pytest.approx(found["A1-A2.1"][1][0], rel=1e-3)


def test_the_report_gives_its_loads_with_their_sources_and_its_moments(block, tmp_path):
    building = block(
        floors=[{"span": "y", "loads_kn_m2": {"floor": 5, "use": "code"}}],
        tables={"actions": {"wind": {"kind": "wind", "zone": "A", "roughness": "IV"}}},
    )
    result = assess(building, last_phase=1, options=False)
    assert (result.stability.verdict, result.serviceability.verdict) == ("adequate", "adequate")
    assert not [note for note in result.not_checked if note.en.endswith("for the structure.")]
    write_report(result, tmp_path, language="en")
    page = " ".join((tmp_path / "report.html").read_text(encoding="utf-8").split())
    for words in (
        "DB-SE-AE Table 3.1 (A1), unverified",
        "loads against its reactions",
        "at each level",
        "envelopes of M",
    ):
        assert words in page
