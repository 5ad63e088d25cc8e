"""The owner's answer against the verdict, the checks and the doubts, and against assessing its own advice."""

import random
from dataclasses import replace

import pytest

from assessment import assess, load_building, parse_building
from assessment.building.evaluation import Qualitative
from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.verdicts import worst_verdict
from assessment.report.findings import Findings
from tests.assessment.small_block import small_block
from tests.spanish import foreign

SITUATIONS = {"gravity": "persistent", "earthquake": "seismic", "accident": "accidental"}
TODAY = [{"action": "use", "when": "today", "category": "A1", "levels": 1}]
WEAK_ROOF = [{"levels": 2, "in": "A1:B1", "section": "weak"}]
QUAKE = {
    "actions": {"quake": {"kind": "seismic"}},
    "earthquake": {"mu": 1.0, "site": {"code": "ncse02", "ab_g": 0.23, "C": 1.6}},
}


def footings(side_m):
    return [
        {
            "under": "*",
            "size_m": [side_m, side_m],
            "thickness_m": 0.5,
            "admissible_kpa": 200,
            "strapped": True,
        }
    ]


def sentences(answer):
    findings = [each for finding in answer.findings for each in (finding, finding.as_it_stands)]
    own = [answer.headline, *answer.use, *answer.urgent, *answer.steps, *answer.not_examined]
    return [*own, *answer.loads.remarks, *(words for each in findings for words in (each.title, each.words))]


def assert_no_more_reassuring(result):
    answer, doubts = result.answer, still_open(result.doubts)
    beside = [
        *getattr(result.stability, "checks", ()),
        *getattr(result.analyses.get("footings"), "checks", ()),
    ]
    for topic, situation in SITUATIONS.items():
        checks = [check for check in result.checks if check.situation == situation]
        verdicts = {each.verdict for each in (*checks, *beside) if each.situation == situation}
        if (finding := answer.finding(topic)) is None:
            assert not checks
            continue
        assert finding.failing == len({check.member for check in checks if check.verdict == "inadequate"})
        assert (finding.verdict == "inadequate") == ("inadequate" in verdicts)
        if "undetermined" in verdicts or any(doubt.situation == situation for doubt in doubts):
            assert finding.verdict in ("inadequate", "undetermined")
    if result.checks:
        assert (
            worst_verdict(each.verdict for each in answer.findings if each.decides and each.verdict)
            == result.verdict
        )
    if answer.usable == "yes":
        assert result.verdict == "adequate"
        assert result.verification.last_phase == 3 or not result.checks
        assert result.retrofit is None or result.retrofit.before.verdict == "adequate"
    if "is adequate" in answer.headline.en:
        assert result.verdict == "adequate"
    assert (answer.is_urgent is True) == bool(result.measures.urgent)
    if answer.is_urgent is False:
        assert not doubts
        assert all(each.verdict == "adequate" for each in beside)
        assert all(check.phase3 and check.verdict != "undetermined" for check in result.checks)
    own = [*result.building.actions, *{check.member for check in result.checks}]
    for words in sentences(answer):
        assert not set(words.en) & set("βθ~*_{") or any(name in words.en for name in own), words
        assert foreign(words.es, allowed=own) == []


def with_doubt(result, situation):
    words = Text.verbatim("A finding.")
    doubt = Doubt(kind="sway", situation=situation, finding=words, remedy=words, figures={})
    return replace(result, doubts=(doubt,), verdict="undetermined")


@pytest.fixture(scope="module")
def sound():
    return assess(small_block((2.0,), footings=footings(1.6), uses=[{"action": "use", "kn_m2": 2.5}]))


def test_a_sound_building_can_be_used_and_nothing_is_urgent(sound):
    answer = sound.answer
    assert_no_more_reassuring(sound)
    assert (sound.verdict, answer.usable, answer.is_urgent) == ("adequate", "yes", False)
    assert answer.finding("gravity").words.en == "All 8 members calculated pass."
    assert answer.finding("earthquake").verdict is None
    assert sound.to_dict()["answer"]["usable"] == "yes"


def test_a_floor_that_is_not_checked_is_cleared_for_nothing_heavier_than_today(sound):
    ((floor,), (load,)) = sound.answer.loads.floors, sound.measures.admissible_loads
    assert load.uses[0].is_admissible
    assert load.kn_m2 > 2.5
    assert (floor.today[0].verdict, floor.proposed[0].verdict, floor.limit_kn_m2) == (
        "adequate",
        "undetermined",
        2,
    )
    assert "A proposed use is not shown to be admissible." in [each.en for each in sound.answer.use]


def test_a_doubt_stops_the_pass_of_its_own_situation_alone(sound):
    for situation, gravity in (("persistent", "undetermined"), ("seismic", "adequate")):
        doubted = with_doubt(sound, situation)
        assert_no_more_reassuring(doubted)
        answer = doubted.answer
        assert answer.finding("footings").verdict == answer.finding("stability").verdict == gravity
        assert (answer.finding("gravity").verdict, answer.usable, answer.is_urgent) == (
            gravity,
            "unknown",
            None,
        )


def test_a_footing_stops_the_pass_under_gravity_though_every_member_passes():
    result = assess(small_block((2.0,), footings=footings(0.4)), options=False)
    assert_no_more_reassuring(result)
    gravity = result.answer.finding("gravity")
    assert (gravity.verdict, gravity.failing) == ("inadequate", 0)
    assert "There are 4 footings that fail" in gravity.words.en
    assert (result.answer.usable, result.answer.is_urgent) == ("no", None)


def test_the_earthquake_does_not_hide_what_fails_under_gravity():
    result = assess(small_block(beams=WEAK_ROOF, **QUAKE), last_phase=1, options=False)
    assert_no_more_reassuring(result)
    assert result.answer.finding("gravity").words.en.startswith("1 member of 16 fails: 1 beam of floor 2.")
    assert result.answer.finding("earthquake").failing > 1
    assert result.answer.usable == "no"


def test_joists_are_not_counted_under_the_earthquake():
    """Each of two storeys has 4 columns, 4 beams and a span of joists."""
    floors = [{"joists": {"section": "beam", "spacing_m": 0.7}}]
    result = assess(small_block(floors=floors, **QUAKE), last_phase=1, options=False)
    assert [result.answer.finding(topic).checked for topic in ("gravity", "earthquake")] == [18, 16]
    assert [len(members) for members in Findings(result).members.values()] == [18, 16]


@pytest.mark.parametrize(("beams", "is_enough"), [((), True), (WEAK_ROOF, False)])
def test_todays_use_is_enough_only_if_nothing_fails_elsewhere(beams, is_enough):
    """The search admits today's use of floor 1 in both, since the roof's beam does not carry it."""
    result = assess(small_block((12.0, 2.0), beams=beams, uses=TODAY), last_phase=1)
    assert_no_more_reassuring(result)
    assert result.measures.admissible_loads[0].uses[0].is_admissible
    today = assess(small_block((2.0, 2.0), beams=beams), last_phase=1, options=False)
    assert (today.verdict == "adequate") == is_enough
    loads, first = result.answer.loads, result.answer.loads.floors[0]
    assert loads.today_suffices == loads.limits_suffice == is_enough
    assert result.answer.usable == ("restricted" if is_enough else "no")
    assert first.today[0].verdict == ("adequate" if is_enough else "undetermined")
    assert first.proposed[0].verdict == "inadequate"
    assert any("not shown to remedy 1 beam of floor 2" in each.en for each in loads.remarks) != is_enough


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_a_building_that_keeps_to_limits_said_to_be_enough_passes(seed):
    chance = random.Random(seed)
    loads = [chance.choice([2.0, 9.0, 14.0]) for _ in range(2)]
    tables = {"footings": footings(chance.choice([1.1, 2.0])), "beams": WEAK_ROOF * (seed == 3)}
    result = assess(small_block(loads, **tables), last_phase=1)
    assert_no_more_reassuring(result)
    limits = [load.together_kn_m2 or 0.001 for load in result.measures.admissible_loads]
    limited = assess(small_block(limits, **tables), last_phase=1, options=False)
    assert (limited.verdict == "adequate") == (
        result.answer.loads.limits_suffice or result.verdict == "adequate"
    )


def test_with_a_retrofit_the_building_as_it_stands_comes_first(one_frame):
    jacket = {"kind": "jacket", "members": ["A1", "B1"], "concrete": "concrete", "steel": "steel"}
    jacket |= {
        "b_mm": 500,
        "h_mm": 700,
        "edge_mm": 40,
        "bars": "12Ø20",
        "stirrups": {"diameter_mm": 10, "spacing_mm": 100},
    }
    loads = [{"action": "floor", "lines": ["A", "B"], "P_kn": 3200}]
    result = assess(
        one_frame([0, 5], loads, columns=[{"section": "main"}], tables={"retrofit": [jacket]}), options=False
    )
    assert_no_more_reassuring(result)
    answer, gravity = result.answer, result.answer.finding("gravity")
    assert (result.verdict, gravity.verdict, gravity.before.verdict) == ("adequate", "adequate", "inadequate")
    assert answer.headline.en == "Structural safety is not adequate, as the building stands"
    assert (answer.usable, answer.is_urgent) == ("no", True)
    assert "2 columns under floor 1" in answer.urgent[0].en


@pytest.mark.parametrize(("is_met", "usable"), [(True, "yes"), (False, "unknown")])
def test_a_qualitative_answer_says_that_nothing_was_calculated(is_met, usable):
    result = assess(
        parse_building({"name": "Old", "qualitative": dict.fromkeys(Qualitative.model_fields, is_met)})
    )
    assert_no_more_reassuring(result)
    assert result.answer.usable == usable
    assert result.answer.finding("gravity").words.en.startswith("Nothing was calculated")


def test_sound_footings_alone_do_not_clear_a_building():
    footing = footings(2.0)[0] | {"under": None, "id": "Z1", "forces": {"floor": {"N_kn": -300}}}
    result = assess(
        parse_building({"name": "Z", "actions": {"floor": {"kind": "permanent"}}, "footings": [footing]})
    )
    assert_no_more_reassuring(result)
    assert (result.verdict, result.answer.usable) == ("adequate", "unknown")
    assert result.answer.headline.en.endswith("for the footings alone")


@pytest.mark.parametrize("name", ["beam.toml", "floors/joists.toml", "floors/car-park.toml"])
def test_an_early_stop_never_says_yes_and_rules_out_no_urgency(cases, name):
    result = assess(load_building(cases / name), last_phase=1)
    assert_no_more_reassuring(result)
    assert result.answer.usable != "yes"
    assert result.answer.is_urgent is None


def test_an_accident_has_its_own_finding(one_frame):
    loads = [{"action": "floor", "q_kn_m": 5}, {"action": "impact", "q_kn_m": 500}]
    result = assess(one_frame([0, 5], loads), options=False)
    assert_no_more_reassuring(result)
    answer = result.answer
    assert [answer.finding(topic).verdict for topic in SITUATIONS] == ["adequate", None, "inadequate"]
    assert (answer.usable, answer.is_urgent) == ("restricted", None)
