"""The search for the largest imposed load, on ties whose limits follow from eqs. 4.3 and 4.4 by hand."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest

from assessment.building import load_building
from assessment.decisions.measures import imposed_load, largest_imposed_load, load_trials
from assessment.decisions.measures.load_trials import LoadTrials
from assessment.jobs.examples import example_path
from assessment.phases import verify

RESISTANCE_KN = 1000 * 400 / 1.15 / 1e3
TIE = {"bars": [{"area_mm2": 500, "depth_mm": 50}, {"area_mm2": 500, "depth_mm": 450}]}


@pytest.fixture
def ties(one_member):
    """Each has its floor and its imposed load in kN. Phase 1 decides."""

    def build(*loads, **tables):
        members = [
            {"id": f"M{n}", "section": "main", "forces": {"floor": {"N_kn": floor}, "use": {"N_kn": use}}}
            for n, (floor, use) in enumerate(loads)
        ]
        return verify(one_member(members[0]["forces"], section=TIE, members=members, **tables), last_phase=1)

    return build


@pytest.mark.parametrize(
    "loads",
    [
        [(100, 141)],
        [(100, 142.5)],
        [(100, 47.4)],
        [(257, 100)],
        [(10, 400), (10, 410), (10, 420), (10, 430), (250, 10.5)],
        [(250, 2), (250, 2.1), (250, 2.2), (10, 150)],
    ],
)
def test_the_limit_is_the_least_of_any_member_rounded_down(ties, loads):
    limits = [(RESISTANCE_KN - 1.35 * floor) / (1.5 * use) for floor, use in loads]
    found = largest_imposed_load(ties(*loads))
    assert (found.factor, found.is_bound) == (math.floor(100 * min(limits)) / 100, False)
    assert found.governing_member == f"M{limits.index(min(limits))}"


def test_no_load_is_admissible_where_the_floor_alone_fails_or_overturns(ties):
    assert largest_imposed_load(ties((258, 100))).factor is None
    assert largest_imposed_load(ties((257, 100)), lambda _factor: False).factor is None


@pytest.mark.parametrize("last", [1.0, 1.01, 1.7])
def test_the_load_stops_before_the_first_doubt(ties, monkeypatch, last):
    monkeypatch.setattr(
        imposed_load, "is_in_doubt_under", lambda _verification, factor, _actions: factor > last
    )
    assert largest_imposed_load(ties((50, 10))).factor == last


def test_a_test_load_does_not_grow_with_the_imposed_load(ties, monkeypatch):
    tests = [
        {"members": ["M0"], "action": "use", "load_factor": 1.5, "status": status}
        for status in ("survived", "planned")
    ]
    verification, carried = ties((50, 10), load_tests=tests), []

    def watched(building, *, demand, **options):
        carried.extend(test.load_factor * demand.effects["use"].max() for test in building.load_tests)
        assert [test.status for test in building.load_tests] == ["survived"]
        return verify(building, demand=demand, **options)

    monkeypatch.setattr(load_trials, "verify", watched)
    assert largest_imposed_load(verification).factor == 3
    assert {round(load, 6) for load in carried} == {15}


@pytest.mark.parametrize(
    ("situation", "justified", "factor"),
    [("persistent", False, None), ("persistent", True, 1), ("seismic", False, 3)],
)
def test_a_doubt_on_the_persistent_situation_allows_no_more_load(ties, situation, justified, factor):
    limit = largest_imposed_load(
        ties((50, 10)), doubts=[SimpleNamespace(kind="sway", situation=situation, justified=justified)]
    )
    assert (limit and limit.factor) == factor


@pytest.mark.parametrize(("use", "last"), [(10, 100), (10, 150), (200, 40), (200, -1)])
def test_the_load_stops_before_it_rests_on_a_relief(ties, monkeypatch, use, last):
    monkeypatch.setattr(
        imposed_load, "_rests_on_a_relief", lambda _trials, step, _members: ["M0"] * (step > last)
    )
    assert largest_imposed_load(ties((50, use))).factor == (None if last < 0 else last / 100)


def test_the_load_stops_before_an_accident_breaks_the_tie(one_member):
    # Eq. 4.4: floor + impact + 0.5·use, against the bars with γ_s = 1.
    forces = {"floor": {"N_kn": 50}, "use": {"N_kn": 40}, "impact": {"N_kn": 312.5}}
    verification = verify(one_member(forces, section=TIE), last_phase=1)
    assert (
        largest_imposed_load(verification).factor
        == math.floor(100 * (1.15 * RESISTANCE_KN - 362.5) / 20) / 100
    )


def test_a_smaller_load_is_tried_on_every_member_that_fails(ties):
    # The three worst today recover sooner than the fourth, whose load is nearly all permanent.
    verification = ties((10, 400), (10, 410), (10, 420), (255, 10), (10, 10))
    found = largest_imposed_load(replace(verification, checks=verification.checks[::2]))
    assert found.factor == math.floor(100 * (RESISTANCE_KN - 1.35 * 255) / 15) / 100


def test_the_passes_under_another_load_are_searched_for_a_relief(ties, monkeypatch):
    doubt = SimpleNamespace(kind="relief", justified=False, figures={"M0": 1.1})
    verification = ties((50, 10), models={"imposed": {"cov": 0.1}})
    monkeypatch.setattr(LoadTrials, "under", lambda *_: SimpleNamespace(doubts=[doubt]))
    assert imposed_load._rests_on_a_relief(LoadTrials(verification, {"use"}), 150, None) == ["M0"]


@pytest.mark.parametrize(
    ("verdict", "margin", "is_clear"),
    [("adequate", 0.3, True), ("adequate", 0.2, False), ("inadequate", 1, False)],
)
def test_only_a_clear_pass_is_spared_a_smaller_load(verdict, margin, is_clear):
    assert (
        imposed_load._is_clear(SimpleNamespace(verdict=verdict, phase3=SimpleNamespace(margin=margin)))
        == is_clear
    )


def test_even_the_floor_alone_may_rest_on_a_relief(ties, monkeypatch):
    monkeypatch.setattr(imposed_load, "_rests_on_a_relief", lambda *_: ["M0"])
    assert largest_imposed_load(ties((257, 100))).factor is None


def test_a_test_load_of_another_action_stays_as_it_is(one_member):
    tests = [{"members": ["M1"], "action": "snow", "load_factor": 1.5, "status": "survived"}]
    building = one_member({"use": {"M_knm": 10}, "snow": {"M_knm": 10}}, load_tests=tests)
    lighter = LoadTrials(verify(building, last_phase=1), {"use"}).under(50, None)
    assert [test.load_factor for test in lighter.basis.building.load_tests] == [1.5]


def test_the_limit_of_some_members_ignores_the_others(ties):
    found = largest_imposed_load(ties((100, 200), (100, 80), (100, 60)), members={"M1", "M2"})
    assert found.factor == math.floor(100 * (RESISTANCE_KN - 135) / 120) / 100
    assert (found.governing_member, found.governing_place, found.governing_mode) == (
        "M1",
        "section",
        "bending",
    )


def test_the_limit_of_one_action_keeps_the_others_as_they_are(one_member):
    actions = {
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": "A"},
        "shop": {"kind": "imposed", "category": "D"},
    }
    forces = {"floor": {"N_kn": 50}, "use": {"N_kn": 40}, "shop": {"N_kn": 80}}
    members = [{"id": "M1", "section": "main", "forces": forces}]
    verification = verify(one_member({}, section=TIE, actions=actions, members=members), last_phase=1)
    by_hand = (RESISTANCE_KN - 1.35 * 50 - 1.5 * 0.7 * 40) / (1.5 * 80)
    assert largest_imposed_load(verification, actions=["shop"]).factor == math.floor(100 * by_hand) / 100


def test_the_stored_terms_forecast_the_limit_of_a_tie(ties):
    verification = ties((100, 80))
    forecast = LoadTrials(verification, {"use"}).forecast(verification.checks[0], 100)
    assert forecast == pytest.approx(100 * (RESISTANCE_KN - 135) / 120)


def test_a_trial_on_some_members_gives_what_the_whole_building_gives_them():
    """The trial of every member is the reference. The block has shifted stations, faces and joists."""
    verification = verify(load_building(example_path("block")), last_phase=1, situations=["persistent"])
    actions = {name for name, each in verification.basis.building.actions.items() if each.kind == "imposed"}
    trials = LoadTrials(verification, frozenset(actions))
    members = list(dict.fromkeys(check.member for check in verification.checks))[::7]
    some, whole = trials.under(170, members), trials.under(170, None)
    assert len(some.demand.x_m) < len(whole.demand.x_m) / 4
    expected = [check for check in whole.checks if check.member in members]
    for check, reference in zip(some.checks, expected, strict=True):
        assert (check.member, check.place, check.mode) == (reference.member, reference.place, reference.mode)
        assert check.phase1.utilisation == pytest.approx(reference.phase1.utilisation, rel=1e-9)
