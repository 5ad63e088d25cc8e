"""Joints in the assessment, the pushover, the risk and the index, against statics and ASCE 41-17 eq. 10-4."""

import json
from math import sqrt

import numpy as np
import pytest

from assessment import InputError, pushover, seismic_index, seismic_risk
from assessment.building import parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import verify
from assessment.phases.screening.joints import joint_shears

HOOPS = {"diameter_mm": 8, "spacing_mm": 100}
SHAKEN_COLUMN = ("A1", "shear", "earthquake")


def shears(tables):
    building = parse_building(tables)
    found = joint_shears(establish_basis(building), action_effects(building))
    return {each.joint.id: each for each in found}


def pushed_by(portal, H_kn, **earthquake):
    """On pinned feet, each knee takes H·h/2 whatever the stiffnesses."""
    portal["frames"][0] |= {
        "columns": [{"section": "column", "hinges": "start"}],
        "loads": [{"action": "earthquake", "lines": ["A", "B"], "H_kn": H_kn / 2}],
    }
    return portal | {"earthquake": earthquake}


def test_a_knee_takes_the_beams_chord_force_with_the_brittle_q(portal):
    knee = shears(pushed_by(portal, 40, q_ductile=3))["A1"]
    at_face = 2 * 40 * 3 / 2 * (1 - 0.15 / 3)
    assert knee.shear_kn == pytest.approx(at_face / (0.9 * 0.56), rel=1e-6)
    assert knee.joint.strength_kn == pytest.approx(0.083 * 4 * 5 * 300 * 300 / 1e3)


def test_it_takes_no_more_than_the_yielding_beam_delivers(portal):
    assert shears(pushed_by(portal, 400))["A1"].shear_kn == pytest.approx(1.25 * 1500 * 400 / 1e3)


def test_the_column_above_relieves_an_interior_joint(fault):
    tables = fault("joint-shear")
    tables["frames"][0] |= {"self_weight": False, "loads": [{"action": "quake", "levels": 3, "H_kn": 20}]}
    tables["earthquake"] = {}
    frame = action_effects(parse_building(tables)).frames[0]
    ids = [member.id for member in frame.layout.members]
    _, V, M = frame.solution.forces([ids.index(name) for name in ("AB1", "BC1", "B2")], [4.825, 0.175, 0])[0]
    expected = (abs(M[0]) + abs(M[1])) / (0.9 * 0.46) - abs(V[2])
    assert shears(tables)["B1"].shear_kn == pytest.approx(expected)


@pytest.mark.parametrize(
    ("detailing", "gammas"),
    [
        ({}, (6, 10, 6, 4)),
        ({"joints": [{"hoops": HOOPS}]}, (12, 15, 12, 8)),
        ({"joints": [{"hoops": HOOPS | {"spacing_mm": 180}}]}, (6, 10, 6, 4)),
        ({"joints": [{"hoops": HOOPS}, {"joints": "A*", "hoops": False}]}, (6, 15, 12, 4)),
        ({"members": [{"kind": "beam", "transverse_beams": True}]}, (8, 12, 8, 4)),
    ],
)
def test_the_stated_ties_and_transverse_beams_choose_the_row(fault, detailing, gammas):
    found = shears(fault("joint-shear") | {"detailing": {"zone": 2, **detailing}})
    strengths = [found[name].joint.strength_kn for name in ("A1", "B1", "B3", "A3")]
    assert strengths == pytest.approx([0.083 * gamma * sqrt(20) * 300 * 350 / 1e3 for gamma in gammas])


def joint_checks(tables, **options):
    checks = verify(parse_building(tables), **{"last_phase": 1} | options).checks
    return {check.member: check for check in checks if check.mode == "joint"}


def test_joints_without_ties_fail_in_the_three_phases(fault):
    found = verify(parse_building(fault("joint-shear")))
    failing = [check for check in found.checks if check.verdict != "adequate"]
    assert {(check.mode, check.situation, check.verdict) for check in failing} == {
        ("joint", "seismic", "inadequate")
    }
    worst = max(failing, key=lambda check: check.phase1.utilisation)
    # The range of the case's README.
    assert 1.4 < worst.phase1.utilisation < 2.1
    assert found.trace(worst)[-1].value == pytest.approx(worst.phase1.utilisation)
    assert not found.doubts
    assert {check.situation for check in found.checks if check.mode == "joint"} == {"seismic"}
    tied = joint_checks(fault("joint-shear") | {"joints": [{"ties": True}]}, last_phase=3)
    assert {check.verdict for check in tied.values()} == {"adequate"}


@pytest.mark.parametrize("H_kn", [40, 400])
@pytest.mark.parametrize("at_faces", [False, True])
def test_the_phases_take_the_elastic_shear_or_that_of_the_yielding_beam(portal, H_kn, at_faces):
    portal["frames"][0]["at_faces"] = at_faces
    knee = joint_checks(pushed_by(portal, H_kn, q_ductile=3))["A1"]
    shear_kn = min(2 * H_kn * 3 / 2 * (1 - 0.15 / 3) / (0.9 * 0.56), 1.25 * 1500 * 400 / 1e3)
    assert knee.phase1.utilisation == pytest.approx(shear_kn / (0.083 * 4 * 5 * 90), rel=1e-3)
    assert abs(knee.phase1.resistance["V_kn"]) == pytest.approx(0.083 * 4 * 5 * 90, rel=1e-3)


def test_a_columns_shear_resistance_is_given_with_its_design_axial_force(portal):
    """Anejo 19 eq. 6.2 takes σ_cp from N_Ed, so N does not grow with V."""
    checks = verify(parse_building(pushed_by(portal, 40, q_ductile=3)), last_phase=1).checks
    shear = next(each.phase1 for each in checks if (each.member, each.mode, each.event) == SHAKEN_COLUMN)
    assert shear.resistance["N_kn"] == shear.forces["N_kn"] != 0
    assert shear.resistance["V_kn"] == pytest.approx(shear.forces["V_kn"] / shear.utilisation)


def test_the_phases_agree_with_the_frames_own_statics(fault):
    """`shears` reads the solved frame at the faces, and the phases carry their stations' forces there."""
    tables = fault("joint-shear")
    expected = {name: each.ratio for name, each in shears(tables).items()}
    found = {name: check.phase1.utilisation for name, check in joint_checks(tables).items()}
    assert found == pytest.approx(expected, rel=0.03)


def test_corroding_ties_lose_their_share(fault):
    tables = fault("joint-shear") | {"joints": [{"at": ["A*"], "ties": True}]}
    rusty = tables | {"corrosion": [{"members": ["A1"], "stirrup_loss": 0.5}]}
    sound, corroded = (joint_checks(each)["A1"].phase1.utilisation for each in (tables, rusty))
    assert corroded / sound == pytest.approx(12 / 9)
    with pytest.raises(InputError, match=r"joints\[1\].at"):
        parse_building(tables | {"joints": [{"at": ["AB1"]}]})


def test_a_stored_answer_on_the_joints_still_holds(fault):
    """The id is the one that the last release printed for this file."""
    answer = {"joint-shear (seismic): 8 members #71edba worst 1.6, mean 1.31": "Ties were found."}
    found = verify(parse_building(fault("joint-shear") | {"justified": answer}), last_phase=1)
    assert (found.verdict, [doubt.justified for doubt in found.doubts]) == ("adequate", [True])
    lapsed = {key.replace("1.6", "1.5"): text for key, text in answer.items()}
    assert (
        verify(parse_building(fault("joint-shear") | {"justified": lapsed}), last_phase=1).verdict
        == "undetermined"
    )


def test_a_joint_that_is_known_to_fail_is_the_pushovers_limit(portal):
    portal["pushover"]["p_delta"] = False
    result = pushover(parse_building(portal | {"joints": [{"ties": False}]}))
    push, limit = result.governing, result.governing.limits["life_safety"]
    assert (result.acceptable, result.doubts, limit.mode) == (False, (), "joint")
    # Still elastic, the portal's shear and its joints' grow together.
    (first, _), at_limit = (
        push.joints,
        np.interp(limit.displacement_m, push.displacement_m, push.base_shear_kn),
    )
    assert first.fails_at_m == limit.displacement_m
    assert at_limit / push.peak_kn == pytest.approx(first.strength_kn / first.shear_kn, rel=0.15)


def test_the_exterior_joints_of_the_pavia_frame_crack_about_when_they_did(cases):
    """The test of 2002 reached 52 kN, and its exterior joints cracked at 36 to 48 mm."""
    for push in pushover(cases / "pavia" / "building.toml").pushes:
        cracks = [1e3 * each.cracks_at_m for each in push.joints if each.joint in ("A1", "D1")]
        assert (push.peak_kn, *cracks) == pytest.approx((52, 38, 38), rel=0.15)


def test_a_beam_that_is_hinged_there_loads_no_joint(portal):
    portal["frames"][0]["beams"][0]["hinges"] = "start"
    assert list(shears(portal)) == ["B1"]


def test_in_the_pushover_a_knee_takes_what_its_yielding_column_delivers(portal, tied_portal):
    portal["pushover"]["p_delta"] = False
    result = pushover(parse_building(portal))
    (doubt,) = result.doubts
    # Both columns yield at both faces, 2.7 m apart; the knee is 0.3 m above the upper one.
    at_face = result.pushes[0].peak_kn / 2 * (1.35 + 0.3) * (1 - 0.15 / 3)
    strength = 0.083 * 4 * sqrt(25 * 1.125 / sqrt(1 + 0.156**2) / 1.35) * 90
    assert sum(doubt.figures.values()) / 2 == pytest.approx(at_face / (0.9 * 0.56) / strength, rel=0.1)
    assert (result.acceptable, result.governing.acceptable) == (None, True)
    assert pushover(parse_building(tied_portal)).acceptable
    answered = pushover(parse_building(portal | {"justified": {doubt.id: "Haunches stiffen the knees."}}))
    assert answered.acceptable
    assert "justification" in answered.headline.en


def test_the_risk_is_not_acceptable_while_joints_may_fail_first(portal):
    portal["earthquake"]["site"]["agR_g"] = 0.05
    result = seismic_risk(parse_building(portal), samples=20)
    assert (result.acceptable, [doubt.kind for doubt in result.doubts]) == (None, ["risk-joint-shear"])


@pytest.mark.parametrize(
    ("Iso", "ties", "verdict"),
    [(0.5, False, "undetermined"), (0.5, True, "adequate"), (0.1, False, "adequate")],
)
def test_the_index_counts_on_a_column_only_if_its_joint_holds(portal, tied_portal, Iso, ties, verdict):
    tables = tied_portal if ties else portal
    tables["frames"].append(tables["frames"][0] | {"name": "Q", "prefix": "Q", "direction": "y"})
    result = seismic_index(parse_building(tables | {"index": {"Iso": Iso, "SD": 1.0, "T": 1.0}}))
    assert all(storey.passes for storey in result.storeys)
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("verb", "kind"), [("pushover", "pushover-joint-shear"), ("index", "index-joint-shear")]
)
def test_each_verb_shows_its_doubts(fiable, cases, tmp_path, verb, kind):
    run = fiable(verb, cases / "faults/verdict/joint-shear/building.toml", "--out", tmp_path)
    document = json.loads((tmp_path / f"{verb}.json").read_text())
    assert [(doubt["kind"], doubt["justified"]) for doubt in document["doubts"]] == [(kind, False)]
    assert "the joints at the heads of" in run.out
    assert "the joints at the heads of" in (tmp_path / f"{verb}.html").read_text("utf-8")
