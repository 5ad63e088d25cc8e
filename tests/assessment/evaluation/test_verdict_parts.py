"""Each part of the verdict by itself. Expected values are from docs/method.md and docs/doubts.md."""

import math
from dataclasses import fields, replace
from itertools import pairwise
from types import SimpleNamespace

import pytest

from assessment import InputError, assess, parse_building
from assessment.analyses.stability.results import Balance
from assessment.building.evaluation import Qualitative
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.evaluation.parts import Parts
from assessment.evaluation.qualitative import evaluate_qualitatively
from assessment.phases import screening, verify
from assessment.phases.results import Check, FactorCheck, ReliabilityCheck

WORDS = Text.verbatim("A finding.")
ALL_MET = dict.fromkeys(Qualitative.model_fields, True)


def made_up(kind, **values):
    """With None in every other field."""
    return kind(**dict.fromkeys(field.name for field in fields(kind)) | values)


def doubt_of(figures, situation="persistent"):
    return Doubt(kind="trial", situation=situation, finding=WORDS, remedy=WORDS, figures=figures)


@pytest.mark.parametrize(
    ("part", "finding", "verdict", "words"),
    [
        ("stability", {"verdict": "adequate"}, "adequate", None),
        ("stability", {"verdict": "undetermined"}, "undetermined", "stability is not proven"),
        ("stability", {"verdict": "inadequate"}, "inadequate", "stability is not met"),
        ("pushover", {"verdict": "adequate"}, "adequate", None),
        ("pushover", {"verdict": "inadequate"}, "undetermined", "the pushover does not confirm"),
        ("detailing", {"overclaims": (), "failing_panels": ("W",)}, "undetermined", "a wall"),
        ("detailing", {"overclaims": (WORDS,), "failing_panels": ()}, "adequate", "the ductility assumed"),
        ("risk", {"verdict": "inadequate"}, "adequate", "annual risk"),
        ("index", {"verdict": "undetermined"}, "adequate", "seismic index"),
        ("serviceability", {"verdict": "inadequate"}, "adequate", "serviceability"),
    ],
)
def test_what_each_analysis_does_to_a_pass_and_to_its_headline(part, finding, verdict, words):
    parts = Parts(results={part: SimpleNamespace(**finding)})
    assert (parts.verdict("adequate"), parts.verdict("inadequate")) == (verdict, "inadequate")
    assert [words in each.en for each in parts.objections("adequate")] == ([True] if words else [])


@pytest.mark.parametrize(("utilisation", "verdict"), [(1.0, "adequate"), (1.001, "inadequate")])
def test_eqs_4_1_and_4_2_hold_up_to_1(utilisation, verdict):
    assert made_up(FactorCheck, utilisation=utilisation).verdict == verdict
    assert made_up(Balance, destabilising=50 * utilisation, stabilising=50).verdict == verdict


def check_of(verdict, utilisation, beta=None, status="converged"):
    third = made_up(ReliabilityCheck, verdict=verdict, status=status, beta=beta, beta_required=4.0)
    phase1 = made_up(FactorCheck, utilisation=utilisation)
    return made_up(Check, verdict=verdict, phase1=phase1, phase3=third)


def test_the_worst_check_comes_first():
    ranked = [
        check_of("inadequate", 9),
        check_of("inadequate", 2, -8, "bound"),
        check_of("inadequate", 1.1, 2),
        check_of("inadequate", 1.2, 3),
        check_of("undetermined", 0.5),
        check_of("adequate", 0.8, 4.1),
        check_of("adequate", 0.9, 5),
        check_of("adequate", 0.1, 8, "bound"),
        check_of("adequate", 0),
    ]
    without_beta = [replace(check, phase3=None) for check in ranked[-2:]]
    for checks in (ranked, without_beta):
        assert all(worse.severity < better.severity for worse, better in pairwise(checks))
    assert [check.phase3.margin for check in ranked[2:5]] == [-2, -1, None]


def test_a_check_tells_which_phases_pass_it():
    overturned, rescued = check_of("inadequate", 0.9, 3), check_of("adequate", 1.1, 5)
    assert (overturned.passed_phases, overturned.phases_disagree) == ((True, False), True)
    assert (rescued.first_passing_phase, rescued.phases_disagree) == (2, False)


def test_an_answer_lapses_when_the_worst_of_many_grows_though_their_mean_does_not():
    even = {f"V{number}": 2.0 for number in range(6)} | {"V0": 1.0}
    assert not doubt_of(even | {"V1": 3.0, "V2": 1.0}).is_covered_by(doubt_of(even).id)


def test_a_figure_that_is_no_number_is_the_worst_of_many():
    figures = {f"V{number}": 2.0 for number in range(6)} | {"V5": math.nan}
    assert "worst inf" in doubt_of(figures).id


@pytest.mark.parametrize("last_phase", [1, 2])
def test_the_last_phase_that_is_asked_for_decides_and_the_screens_still_count(
    one_member, monkeypatch, last_phase
):
    monkeypatch.setattr(
        screening, "SCREENS", [screening.Screen(lambda _basis, _demand: [doubt_of({"M1": 2})])]
    )
    result = verify(one_member({"floor": {"M_knm": 20}}), last_phase=last_phase)
    assert (result.checks[0].passed_phases, result.verdict) == ((True,) * last_phase, "undetermined")


def test_a_pass_is_confirmed_by_simulation_unless_that_is_turned_off(one_member):
    assert verify(one_member({"floor": {"M_knm": 90}})).checks[0].phase3.simulation is not None


def test_a_file_with_nothing_to_assess_is_refused():
    with pytest.raises(InputError):
        assess(parse_building({"name": "Empty"}))


def test_d_6_clears_no_earthquake_and_no_vibration(one_member):
    def judged(findings, **tables):
        building = one_member({"floor": {"M_knm": 1}}, qualitative=findings).model_copy(update=tables)
        result = evaluate_qualitatively(building, is_calculated=False)
        return result.capacity, result.serviceability, len(result.warnings)

    assert judged(ALL_MET) == ("adequate", "adequate", 0)
    assert judged(ALL_MET | {"no_excessive_deformation_or_vibration": False}) == (
        "adequate",
        "undetermined",
        1,
    )
    for table in ("earthquake", "pushover", "index"):
        assert judged(ALL_MET, **{table: object()})[0] == "undetermined"


def test_what_has_no_result_is_listed_beside_what_was_not_asked_for(one_member):
    building = one_member({"quake": {"M_knm": 20}}, earthquake={"q_ductile": 3})
    listed = " ".join(note.en for note in assess(building, last_phase=1, options=False).not_checked)
    assert all(words in listed for words in ("the detailing gives", "Stability", "Deflection"))


def test_a_retrofit_does_not_clear_the_building_as_it_stands_of_what_stops_the_pass(one_member):
    jacket = {"kind": "jacket", "members": ["M1"], "b_mm": 500, "h_mm": 700, "bars": "12Ø20"}
    jacket |= {"concrete": "concrete", "steel": "steel", "stirrups": {"diameter_mm": 8, "spacing_mm": 150}}
    body = {"name": "body", "destabilising_knm": {"floor": 100}, "stabilising_knm": {"floor": 100}}
    # The body overturns with the jacket or without it.
    for M_knm, bodies, state in ((20, [body], "inadequate"), (170, [], "inadequate"), (20, [], "adequate")):
        building = one_member({"floor": {"M_knm": M_knm}}, retrofit=[jacket], equilibrium=bodies)
        headline = assess(building, last_phase=1, options=False).headline.en
        assert "with the retrofit built" in headline
        assert f"without the retrofit it is {state}" in headline


@pytest.mark.parametrize(
    ("answers", "outcome"), [({}, ("undetermined", False)), ({"trial: M1 2": "Why."}, ("adequate", True))]
)
def test_a_doubt_from_any_analysis_stops_the_pass_or_is_said_to_carry_it(
    one_member, monkeypatch, answers, outcome
):
    monkeypatch.setattr("assessment.evaluation.parts.pushover_doubts", lambda *_: [doubt_of({"M1": 2})])
    result = assess(one_member({"floor": {"M_knm": 20}}, justified=answers), last_phase=1, options=False)
    assert (result.verdict, result.rests_on_justification) == outcome
