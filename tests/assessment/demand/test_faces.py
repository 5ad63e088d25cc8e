"""Checks at the faces of supports, against the statics of a span and CE Anejo 19 5.3.2.2(3) and 6.2.1(8)."""

import pickle

import pytest

from assessment import action_effects
from assessment.phases import verify

LOAD = [{"action": "floor", "q_kn_m": 20}]
W = 1.35 * 20


def portal(one_frame, column_h_mm, *, loads=LOAD, lines=(0, 6), columns=None, **keys):
    bars = [{"area_mm2": 900, "depth_mm": 40}, {"area_mm2": 900, "depth_mm": column_h_mm - 40}]
    column = {"b_mm": 300, "h_mm": column_h_mm, "concrete": "concrete", "steel": "steel", "bars": bars}
    columns = [{"section": "column", **(columns or {})}]
    return one_frame(lines, loads, columns=columns, tables={"sections": {"column": column}}, **keys)


def forces(building, member, place, mode):
    checks = verify(building, last_phase=1).checks
    return next(c.phase1.forces for c in checks if (c.member, c.place, c.mode) == (member, place, mode))


@pytest.mark.parametrize("place", ["start", "end"])
def test_the_moment_is_that_at_the_face(one_frame, place):
    on_axis = forces(portal(one_frame, 600), "AB1", place, "bending")["M_knm"]
    at_face = forces(portal(one_frame, 600, at_faces=True), "AB1", place, "bending")["M_knm"]
    assert at_face == pytest.approx(on_axis + W * 0.3 * (6 - 0.3) / 2)


@pytest.mark.parametrize("place", ["start", "end"])
def test_it_is_at_least_65_percent_of_the_fixed_end_moment(one_frame, place):
    found = forces(portal(one_frame, 400, at_faces=True), "AB1", place, "bending")
    assert found["M_knm"] == pytest.approx(-0.65 * W * 5.6**2 / 12)


@pytest.mark.parametrize("place", ["start", "end"])
def test_over_a_slender_column_it_is_no_more_than_on_centre_lines(one_frame, place):
    # A fixed-base portal: w·L²/(6·(k + 2)), with k = I_b·h/(I_c·L) = 4. The 65% would be 48 kN·m.
    found = forces(portal(one_frame, 250, at_faces=True), "AB1", place, "bending")
    assert found["M_knm"] == pytest.approx(-W * 36 / 36, rel=0.01)


def test_the_fixed_end_moments_of_a_point_load(one_frame):
    loads = [{"action": "floor", "bays": "AB", "P_kn": 100, "x_m": 2.25}]
    building = portal(one_frame, 500, loads=loads, at_faces=True)
    a, b = 2.0, 3.5
    expected = -0.65 * 135 * a * b**2 / 5.5**2
    assert forces(building, "AB1", "start", "bending")["M_knm"] == pytest.approx(expected, rel=2e-3)


def test_the_shear_is_that_at_d_from_the_face(one_frame):
    for place, sign in (("start", 1), ("end", -1)):
        found = forces(portal(one_frame, 600, at_faces=True), "AB1", place, "shear")
        assert found["V_kn"] == pytest.approx(sign * W * (3 - 0.3 - 0.45))


def test_a_point_load_within_d_keeps_the_shear_at_the_face(one_frame):
    loads = [*LOAD, *({"action": "floor", "bays": "AB", "P_kn": 50, "x_m": x} for x in (0.5, 5.5))]
    found = forces(portal(one_frame, 600, loads=loads, at_faces=True), "AB1", "start", "shear")
    assert found["V_kn"] == pytest.approx(W * 2.7 + 1.35 * 50)


def test_so_do_struts_that_are_near_crushing(one_frame):
    # Eq. 6.9 with cot θ = 2: 300·405·0.54·16.67/2.5 = 437 kN.
    building = portal(one_frame, 600, loads=[{"action": "floor", "q_kn_m": 110}], at_faces=True)
    assert forces(building, "AB1", "start", "shear")["V_kn"] == pytest.approx(1.35 * 110 * 2.7)


def test_columns_and_spans_keep_their_moments(one_frame):
    plain, trimmed = portal(one_frame, 600), portal(one_frame, 600, at_faces=True)
    for member, place in (("A1", "end"), ("AB1", "span")):
        assert forces(trimmed, member, place, "bending") == pytest.approx(
            forces(plain, member, place, "bending")
        )


def test_a_cantilever_has_its_face_and_no_least_moment(one_frame):
    building = portal(one_frame, 600, lines=(0, 6, 8), columns={"lines": ["A", "B"]}, at_faces=True)
    assert forces(building, "BC1", "start", "bending")["M_knm"] == pytest.approx(-W * 1.7**2 / 2)
    assert abs(forces(building, "BC1", "end", "bending")["M_knm"]) < W * 0.5**2 / 2 + 1e-6


def test_a_support_that_is_not_monolithic_has_no_face(one_frame):
    hinged = portal(one_frame, 600, lines=(0, 6, 12), columns={"hinges": "end"}, at_faces=True)
    for building in (hinged, one_frame([0, 6, 12], LOAD, at_faces=True)):
        assert forces(building, "AB1", "end", "bending")["M_knm"] == pytest.approx(-W * 36 / 8, rel=0.01)


def test_the_effects_can_still_be_sent_to_a_worker(one_frame):
    demand = action_effects(portal(one_frame, 600, at_faces=True))
    assert pickle.loads(pickle.dumps(demand)).places == demand.places
