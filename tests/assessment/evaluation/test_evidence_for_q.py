"""What may speak for a behaviour factor, by "Earning a behaviour factor" in docs/pushover.md.

The pushover and the detailing are made up, so that each finding stands alone.
"""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from assessment.building.earthquake import Earthquake
from assessment.building.pushover import Pushover
from assessment.codes import ncse02
from assessment.core.text import Text
from assessment.demand.effects import COMPONENTS
from assessment.evaluation import behaviour
from assessment.evaluation.behaviour import judge_behaviour, pushover_doubts
from assessment.phases import verify
from assessment.phases.low_ductility import verified_with

WORDS = Text.verbatim("A finding.")
SITE = {"code": "en1998", "agR_g": 0.1, "ground": "A"}
SOUND_DETAILING = SimpleNamespace(supports_q=True, supports_hinges=True, zone=4)


def pushed_with(*outcomes, frames=("F",), **fields):
    pushes = [
        SimpleNamespace(acceptable=outcome, target_m=0.06, ultimate_m=0.04, direction=direction)
        for outcome, direction in zip(outcomes, "xy", strict=False)
    ]
    directions = [
        SimpleNamespace(name=name, frames=own, drawing=None) for name, own in (("x", frames), ("y", ()))
    ]
    acceptable = False if False in outcomes else None if None in outcomes else True
    usual = {"hinges": "asce41", "limit_state": "life_safety", "spectrum": "a spectrum", "headline": WORDS}
    found = {"pushes": pushes, "directions": directions, "acceptable": acceptable, "doubts": ()}
    return SimpleNamespace(**found | usual | fields)


def kinds(verification, detailing=None, pushed=None, push=lambda _terms: pushed_with(False)):
    return [doubt.kind for doubt in judge_behaviour(verification, detailing, pushed, push).doubts]


@pytest.fixture(scope="module")
def checked_twice(one_frame):
    """A portal with q = 3, which passes, and with 1.5, which does not."""
    loads = [{"action": "floor", "q_kn_m": 10}, {"action": "quake", "lines": "A", "H_kn": 110}]
    tables = {"earthquake": {"q_ductile": 3, "site": SITE}, "joints": [{"ties": True}]}
    claimed = verify(one_frame([0, 5], loads, columns=[{"section": "main"}], tables=tables), last_phase=1)
    return claimed, verified_with(claimed, 1.5)


@pytest.fixture
def portal(checked_twice, monkeypatch):
    """That portal with other terms, which change none of its checks."""
    claimed, lowered = checked_twice
    monkeypatch.setattr(behaviour, "verified_with", lambda *_: lowered)

    def build(directions="x", pushover=None):
        building = claimed.basis.building
        frames = tuple(building.frames[0].model_copy(update={"direction": each}) for each in directions)
        terms = None if pushover is None else Pushover().model_copy(update=pushover)
        building = building.model_copy(update={"frames": frames, "pushover": terms})
        return SimpleNamespace(
            checks=claimed.checks,
            doubts=claimed.doubts,
            demand=claimed.demand,
            basis=replace(claimed.basis, building=building),
        )

    return build


@pytest.fixture
def member(one_member):
    def build(M_knm=100, earthquake=None, section=None, others=(), tables=None, **forces):
        forces = {"quake": {"M_knm": M_knm, **forces}} | dict(others)
        earthquake = {"q_ductile": 3} | (earthquake or {})
        stirrups = {"stirrups": {"diameter_mm": 8, "spacing_mm": 150}}
        building = one_member(
            forces, earthquake=earthquake, section=stirrups | (section or {}), **tables or {}
        )
        return verify(building, last_phase=1)

    return build


@pytest.mark.parametrize(
    ("pushed", "answerable"),
    [
        (pushed_with(True, True), []),
        (pushed_with(True, False), [False]),
        (pushed_with(True, None), [True]),
        (pushed_with(True, spectrum=None), [True]),
        (pushed_with(True, frames=("G",)), [True]),
        (pushed_with(True, True, doubts=[SimpleNamespace(kind="plan-torsion", finding=WORDS)]), [True]),
    ],
)
def test_every_push_must_pass_on_the_frame_that_needs_it(portal, pushed, answerable):
    found = judge_behaviour(portal(), None, None, lambda _terms: pushed)
    assert [doubt.answerable for doubt in found.doubts] == answerable
    assert found.pushover is (pushed if pushed.spectrum else None)


@pytest.mark.parametrize(
    "lenient",
    [
        {"limit_state": "collapse"},
        {"patterns": ["modal"]},
        {"p_delta": False},
        {"hinges_at": "centres"},
        {"frames": ["F"]},
        {"curve": "curve.csv"},
        {"conforming": True},
    ],
)
def test_each_lenient_term_has_the_frames_pushed_again_without_it(portal, lenient):
    asked, detailing = [], SimpleNamespace(supports_q=False, supports_hinges=False)

    def push(terms):
        asked.append(terms)
        return pushed_with(False)

    assert kinds(portal(pushover=lenient), detailing, pushed_with(True), push) == ["behaviour-factor"]
    assert asked == [Pushover()]


def test_the_files_own_pushover_serves_where_its_terms_are_strict(portal):
    assert kinds(portal(pushover={"limit_state": "damage"}), pushed=pushed_with(True)) == []


@pytest.mark.parametrize(
    ("directions", "limit_state", "events", "across", "serves"),
    [
        ("x", "life_safety", 1, 0.29, True),
        ("x", "life_safety", 1, 0.31, False),
        ("x", "life_safety", 2, 0, False),
        ("x", "collapse", 1, 0, False),
        ("xy", "life_safety", 1, 0, False),
    ],
)
def test_a_curve_serves_only_at_life_safety_and_in_the_one_direction_that_is_shaken(
    portal, directions, limit_state, events, across, serves
):
    verification = portal(directions)
    demand, effects = verification.demand, np.zeros((1, len(COMPONENTS), 2))
    effects[0, COMPONENTS.index("V_kn")], effects[0, COMPONENTS.index("V_lateral_kn"), 0] = 10, 10 * across
    seismic = dict.fromkeys(["quake", "other"][:events], demand.seismic["quake"])
    verification.demand = replace(demand, seismic=seismic, effects=dict.fromkeys(seismic, effects))
    curve = pushed_with(True, hinges=None, limit_state=limit_state)
    assert kinds(verification, pushed=curve) == ([] if serves else ["behaviour-factor"])


def test_one_bar_that_is_plain_or_of_class_a_undoes_sound_detailing(member):
    def with_top_bars(**steel):
        materials = {
            "concrete": {"kind": "concrete", "fck_mpa": 25},
            "steel": {"kind": "rebar", "fyk_mpa": 400, "ribbed": True},
            "old": {"kind": "rebar", "fyk_mpa": 400, **steel},
        }
        bars = [{"area_mm2": 1000, "depth_mm": 50, "steel": "old"}, {"area_mm2": 1000, "depth_mm": 450}]
        return kinds(member(section={"bars": bars}, tables={"materials": materials}), SOUND_DETAILING)

    assert with_top_bars(ribbed=True) == []
    assert with_top_bars(ribbed=False) == with_top_bars(ductility_class="A") == ["behaviour-factor"]


def test_so_does_one_frame_with_a_short_column(portal, monkeypatch):
    two = portal()
    two.demand = replace(two.demand, frames=two.demand.frames * 2)
    assert kinds(two, SOUND_DETAILING) == []
    is_short = iter([False, True])
    monkeypatch.setattr(behaviour, "short_columns", lambda *_: next(is_short))
    assert "behaviour-factor" in kinds(two, SOUND_DETAILING)


@pytest.mark.parametrize("detailing", [None, SOUND_DETAILING])
@pytest.mark.parametrize(
    ("T_knm", "shedding", "doubts"),
    [(25, ["M1"], ["torsion"]), (25, [], ["behaviour-factor"]), (14, ["M1"], []), (14, [], [])],
)
def test_a_doubt_that_arises_only_with_1_5_stands(member, detailing, T_knm, shedding, doubts):
    # By hand, from 6.3.2: the stirrups resist 2 · 80 000 mm² · 50.3 mm² · 348 MPa / 150 mm = 18.7 kNm times
    # cot θ. That is above 28 kNm with cot θ = 2, and below 50 kNm even with 2.5.
    tables = {"evaluation": {"compatibility_torsion": shedding}}
    verification = member(10, {"q_brittle": 3}, tables=tables, T_knm=T_knm)
    assert {check.verdict for check in verification.checks} == {"adequate"}
    assert (verification.doubts, kinds(verification, detailing)) == ((), doubts)


def test_a_failure_under_gravity_does_not_hide_an_unearned_q(member):
    assert kinds(member(others={"wind": {"M_knm": 300}})) == ["behaviour-factor"]


def test_given_forces_and_torques_grow_by_q_over_1_5_and_gravity_stays(member, checked_twice):
    before = member(T_knm=3, others={"floor": {"M_knm": 5, "T_knm": 2}})
    after = verified_with(before, 1.5).demand
    assert {name: np.abs(torque).max() for name, torque in after.torques.items()} == {"quake": 6, "floor": 2}
    claimed, lowered = (each.demand.effects["quake"] for each in checked_twice)
    assert lowered == pytest.approx(2 * claimed)


@pytest.mark.parametrize(
    ("pushed", "figures"),
    [
        (pushed_with(True, None), [{"y": 1.5}]),
        (None, [{}]),
        (pushed_with(True), []),
        (pushed_with(False), []),
    ],
)
def test_a_pushover_that_neither_passes_nor_fails_is_a_doubt_with_its_figure(portal, pushed, figures):
    assert [doubt.figures for doubt in pushover_doubts(portal(pushover={}), pushed)] == figures


@pytest.mark.parametrize(
    ("zone", "ground_g", "mu", "is_earned"),
    [(4, 0.3, 4, True), (4, 0.1, 4.1, False), (2, 0.19, 3, True), (2, 0.21, 3, False), (1, 0.21, 3, False)],
)
def test_detailing_earns_no_mu_above_4_and_nothing_by_a_milder_zones_rules(
    portal, zone, ground_g, mu, is_earned
):
    verification = portal()
    spectrum = ncse02.Spectrum(ab_g=ground_g, K=1, C=1.25)
    shaking = replace(verification.demand.seismic["quake"], spectrum=spectrum, q_ductile=mu)
    verification.demand = replace(verification.demand, seismic={"quake": shaking})
    site = {"code": "ncse02", "ab_g": ground_g, "K": 1, "C": 1.25}
    earthquake = Earthquake.model_validate({"q_ductile": mu, "site": site})
    building = verification.basis.building.model_copy(update={"earthquake": earthquake})
    verification.basis = replace(verification.basis, building=building)
    detailing = SimpleNamespace(**vars(SOUND_DETAILING) | {"zone": zone})
    assert kinds(verification, detailing) == ([] if is_earned else ["behaviour-factor"])


def test_a_doubt_under_gravity_does_not_stand_in_for_one_in_the_earthquake(portal, monkeypatch):
    verification, in_gravity = portal(), SimpleNamespace(kind="torsion", situation="persistent")
    shaken = SimpleNamespace(kind="torsion", situation="seismic")
    verification.doubts, lowered = (in_gravity,), SimpleNamespace(checks=(), doubts=(in_gravity, shaken))
    monkeypatch.setattr(behaviour, "verified_with", lambda *_: lowered)
    assert judge_behaviour(verification, None, None, lambda _terms: pushed_with(False)).doubts == (shaken,)


def test_given_forces_grow_even_beside_a_frame_whose_forces_are_computed(checked_twice):
    claimed, lowered = checked_twice
    shaking = claimed.demand.seismic["quake"]
    mixed = replace(shaking, frames={**shaking.frames, "G": replace(shaking.frames["F"], computed=True)})
    found = verified_with(replace(claimed, demand=replace(claimed.demand, seismic={"quake": mixed})), 1.5)
    assert found.demand.effects["quake"] == pytest.approx(lowered.demand.effects["quake"])
