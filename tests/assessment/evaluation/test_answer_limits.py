"""What the owner may not be told. Each answer is set against the file that describes what it would clear."""

import tomllib

import pytest

from assessment import assess, parse_building
from assessment.building.evaluation import Qualitative
from assessment.cli.screen import print_answer
from assessment.report.chapters.owner_plans import owner_plans
from assessment.report.chapters.summary import summary
from assessment.report.findings import Findings
from tests.assessment.evaluation.test_answer import assert_no_more_reassuring, footings
from tests.assessment.small_block import section, small_block

JACKET = {"kind": "jacket", "concrete": "concrete", "steel": "steel", "b_mm": 600, "h_mm": 650, "edge_mm": 40}
JACKET |= {"bars": "12Ø20", "stirrups": {"diameter_mm": 10, "spacing_mm": 100}}
BEAMS = [JACKET | {"members": ["A1-B1.1", "A2-B2.1"]}]
MILD_QUAKE = {
    "actions": {"quake": {"kind": "seismic"}},
    "earthquake": {"mu": 1.0, "site": {"code": "ncse02", "ab_g": 0.04, "C": 1.0}},
}


def content(path):
    return {key: value for key, value in tomllib.loads(path.read_text("utf-8")).items() if key != "format"}


def with_joists(loads, **tables):
    """The block with its floors checked too, by a joist that is not what limits them."""
    joist = {"b_mm": 300, "h_mm": 350, "concrete": "concrete", "steel": "steel"}
    joist["bars"] = [{"area_mm2": 900, "depth_mm": 320}]
    floors = [{"joists": {"section": "joist", "spacing_m": 0.7}}]
    return small_block(loads, floors=floors, sections={"joist": joist}, **tables)


def verdict(building):
    return assess(building, last_phase=1, options=False).verdict


def use(kn_m2, **keys):
    return {"action": "use", "kn_m2": kn_m2, **keys}


def said(sentences):
    return " ".join(each.en for each in sentences)


def tone(result):
    return summary(Findings(result))[0].tone


def test_a_jacket_that_clamps_a_lap_does_not_clear_the_building_as_it_stands(cases):
    frame = content(cases / "faults/verdict/sound-in-earthquake/building.toml")
    frame["earthquake"]["site"]["ab_g"] = 0.12
    frame["detailing"] = {"zone": 2, "members": [{"kind": "column", "laps": {"length_mm": 100}}]}
    assert verdict(parse_building(frame)) == "undetermined"
    jackets = [JACKET | {"members": ["A1", "B1", "C1", "A2", "B2", "C2"]}]
    result = assess(parse_building(frame | {"retrofit": jackets}), last_phase=1, options=False)
    earthquake = result.answer.finding("earthquake")
    assert (result.verdict, earthquake.verdict, earthquake.before.verdict) == (
        "adequate",
        "adequate",
        "undetermined",
    )
    assert "without the retrofit it is undetermined" in result.headline.en
    assert result.answer.headline.en == "Structural safety is undetermined, as the building stands"


def test_todays_use_is_not_cleared_by_a_retrofit_that_is_not_built():
    assert verdict(with_joists((7.0,))) == "inadequate"
    result = assess(with_joists((2.0,), retrofit=BEAMS, uses=[use(7.0, when="today")]))
    assert_no_more_reassuring(result)
    assert result.measures.admissible_loads[0].uses[0].is_admissible
    assert (result.answer.usable, result.answer.is_urgent) == ("unknown", None)
    assert result.answer.headline.en.endswith("for the proposed use alone")
    assert "is admissible once the retrofit is built" in said(result.measures.next_steps)
    assert "can stay in use" not in said(result.measures.next_steps)


def test_a_use_that_needs_the_retrofit_must_wait_for_it():
    answer = assess(with_joists((2.0,), retrofit=BEAMS, uses=[use(7.0)]), last_phase=1).answer
    assert "only with the retrofit" in said(answer.use)
    assert answer.steps[0].en.startswith("Do not begin")
    assert "Have the proposed retrofit designed and built." in said(answer.steps)


def test_two_uses_that_pass_one_by_one_share_the_footings():
    assert verdict(with_joists((5.0, 5.0), footings=footings(0.95))) == "inadequate"
    uses = [use(5.0, levels=level) for level in (1, 2)]
    result = assess(with_joists((2.0, 2.0), footings=footings(0.95), uses=uses), last_phase=1)
    assert all(load.uses[0].is_admissible for load in result.measures.admissible_loads)
    assert {each.verdict for each in result.answer.loads.proposed} == {"undetermined"}


def test_a_floor_given_alone_admits_no_more_than_the_beam_in_the_same_file(cases):
    def floor_and_beam(kn_m2, **tables):
        file = content(cases / "floors/joists.toml")
        file["sections"]["joist"] |= {"b_mm": 250, "bars": [{"area_mm2": 600, "depth_mm": 245}]}
        file["sections"]["beam"] = section(300, 450, 500)
        file["joist_floors"][0]["loads_kn_m2"]["use"] = kn_m2
        forces = {"floor": {"M_knm": 30}, "use": {"M_knm": 7 * kn_m2}}
        return parse_building(file | {"members": [{"id": "V", "section": "beam", "forces": forces}]} | tables)

    result = assess(floor_and_beam(2.0, uses=[use(4.0)]), last_phase=1)
    (floor,) = result.answer.loads.floors
    assert result.measures.admissible_loads[0].uses[0].is_admissible
    assert (floor.proposed[0].verdict, verdict(floor_and_beam(4.0))) == ("undetermined", "inadequate")
    assert verdict(floor_and_beam(floor.limit_kn_m2)) == "adequate"
    assert verdict(floor_and_beam(floor.limit_kn_m2 + 0.1)) == "inadequate"


def test_a_heavier_use_is_not_said_to_pass_the_earthquake():
    result = assess(with_joists((2.0,), uses=[use(3.0)], **MILD_QUAKE))
    assert_no_more_reassuring(result)
    assert (result.answer.usable, tone(result)) == ("yes", "warning")
    assert "The earthquake was not assessed with the proposed use." in said(result.answer.use)


@pytest.mark.parametrize("is_sound", [True, False])
def test_a_calculation_does_not_hide_what_the_inspection_found(is_sound):
    findings = dict.fromkeys(Qualitative.model_fields, True) | {"inspection_shows_no_damage": is_sound}
    result = assess(small_block((2.0,), qualitative=findings), options=False)
    assert ("damage" in said(result.answer.use), tone(result)) == (
        not is_sound,
        "good" if is_sound else "warning",
    )


def test_a_plan_on_which_all_passes_owns_up_to_a_listed_member_that_fails():
    listed = [{"id": "V", "section": "weak", "forces": {"floor": {"M_knm": 90}}}]
    (figure,) = owner_plans(assess(small_block((2.0,), members=listed), last_phase=1, options=False), 10)
    assert "One more member does not pass" in figure.caption.en


def test_the_console_says_all_that_is_urgent(capsys, tmp_path):
    result = assess(small_block((25.0,), footings=footings(0.5)), options=False)
    print_answer(result, tmp_path)
    printed = " ".join(capsys.readouterr().out.split())
    assert "Act now." in printed
    assert "The risk from the footings that fail was not measured" in printed
    assert "4 footings do not meet their checks" in printed
