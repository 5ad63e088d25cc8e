"""The admissible load of each floor: against a hand calculation, and against the file with that load."""

import tomllib
from pathlib import Path

import pytest

from assessment import InputError, assess, check_building, parse_building, write_report
from assessment.analyses.admissible import procedure
from assessment.analyses.admissible.floors import floors_of
from assessment.analyses.admissible.linear import LinearEffects
from assessment.building.sections import Section
from assessment.demand import action_effects
from assessment.phases import verify

FLOORS = Path(__file__).parents[3] / "cases" / "floors"


def tables_of(name, **more):
    tables = tomllib.loads((FLOORS / name).read_text(encoding="utf-8"))
    del tables["format"]
    return tables | more


def joists(**keys):
    tables = tables_of("joists.toml")
    tables["joist_floors"][0] |= keys
    return tables


def test_a_joist_floor_admits_the_load_of_a_hand_calculation(tmp_path):
    uses = [{"action": "use", "category": "A2"}, {"action": "use", "category": "C3", "name": "A hall"}]
    result = assess(parse_building(joists() | {"uses": uses}))
    (load,) = result.to_dict()["measures"]["admissible_loads"]
    # M_Rd = 22.94 kNm, so (8·22.94/4.8²/0.7 − 1.35·4.5)/1.5 = 3.536.
    assert (load["action"], load["where"], load["kn_m2"]) == ("use", "F1", 3.5)
    assert (load["governing"]["mode"], load["deflection"]["limit_mm"]) == ("bending", 12)
    assert [use["is_admissible"] for use in load["uses"]] == [True, False]
    write_report(result, tmp_path, language="es")
    assert "(A hall, C3, 5\u00a0kN/m²) no es admisible" in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    ).replace("&nbsp;", "\u00a0")


def test_the_concentrated_load_is_not_scaled_with_the_uniform_one():
    (load,) = assess(
        parse_building(joists(concentrated_kn={"use": 5})), last_phase=1
    ).measures.admissible_loads
    assert load.kn_m2 == 3.5
    (load,) = assess(
        parse_building(joists(concentrated_kn={"use": 7})), last_phase=1
    ).measures.admissible_loads
    assert load.kn_m2 is None


def test_a_slab_support_admits_the_load_that_brings_it_to_its_limit():
    tables = tables_of("car-park.toml")
    support = tables["slab_supports"][0]
    support["loads_kn_m2"] = {"use": 4.0}
    (load,) = assess(parse_building(tables), last_phase=1).measures.admissible_loads
    for kn_m2, verdict in ((load.kn_m2, "adequate"), (load.kn_m2 + 0.05, "inadequate")):
        support["forces"]["use"] = {"V_kn": 55 * kn_m2, "M_knm": 6.25 * kn_m2}
        assert assess(parse_building(tables), last_phase=1, options=False).verdict == verdict


def two_storeys(first=2.0, second=2.0, *, admissible_kpa=1000, top_column="column", **more):
    layers = [{"bars": "4Ø20", "depth_mm": depth} for depth in (40, 360)]
    member = {"b_mm": 400, "h_mm": 400, "concrete": "concrete", "steel": "steel", "stirrups": "Ø10/100"}
    tables = joists()
    joist = tables.pop("joist_floors")[0]
    tables["sections"] |= {
        "column": member | {"bars": layers},
        "plain": member | {"bars": [], "stirrups": None},
    }
    floors = [{"span": "y", "joists": {"section": joist["section"], "spacing_m": 0.7}}]
    floors += [
        {"levels": n, "loads_kn_m2": {"floor": 4.5, "use": q}} for n, q in enumerate((first, second), 1)
    ]
    tables["structure"] = {
        "x_m": {"A": 0, "B": 4},
        "y_m": {"1": 0, "2": 4.8},
        "levels_m": [3, 6],
        "self_weight": False,
        "columns": [{"section": "column"}, {"in": "A1", "levels": 2, "section": top_column}],
        "beams": [{"section": "column"}],
        "floors": floors,
    }
    pad = {
        "under": "*",
        "size_m": [1, 1],
        "thickness_m": 0.4,
        "admissible_kpa": admissible_kpa,
        "strapped": True,
    }
    return parse_building(tables | {"footings": [pad]} | more)


def test_footings_limit_each_floor_alone_and_both_together():
    # Each footing bears 4.8 m² of each floor: 10 + 4.8·(9 + q₁ + q₂) ≤ 77.3 kN gives q₁ + q₂ ≤ 5.02.
    loads = assess(two_storeys(admissible_kpa=77.3), last_phase=1).measures.admissible_loads
    assert [(each.where, each.kn_m2, each.together_kn_m2) for each in loads] == [
        ("level 1", 3, 2.5),
        ("level 2", 3, 2.5),
    ]
    assert {(each.governing.kind, each.governing.mode) for each in loads} == {("footing", "pressure")}


def slender(first=2.0, second=2.0, **more):
    """Its beams and columns set the load, and not its joists."""
    building = two_storeys(first, second, **more)
    layers = [{"bars": "2Ø16", "depth_mm": depth} for depth in (35, 265)]
    keys = {"b_mm": 200, "h_mm": 300, "concrete": "concrete", "steel": "steel", "stirrups": "Ø6/150"}
    thin = Section.model_validate(keys | {"bars": layers})
    return building.model_copy(update={"sections": building.sections | {"column": thin}})


@pytest.mark.parametrize(("build", "last_phase"), [(slender, 1), (slender, 3), (two_storeys, 1)])
def test_each_load_passes_when_it_is_typed_in_and_fails_a_little_higher(build, last_phase):
    first, second = procedure.admissible_loads(verify(build(), last_phase=last_phase))
    for loads, verdict in (
        ((first.kn_m2, 2.0), "adequate"),
        ((first.kn_m2 + 0.15, 2.0), "inadequate"),
        ((2.0, second.kn_m2), "adequate"),
        ((2.0, second.kn_m2 + 0.15), "inadequate"),
        ((first.together_kn_m2, second.together_kn_m2), "adequate"),
    ):
        assert verify(build(*loads), last_phase=last_phase).verdict == verdict, loads


def test_linear_effects_are_those_of_an_analysis_under_the_same_loads():
    building = two_storeys()
    first, second = floors = floors_of(building)
    linear = LinearEffects(building, floors).under({first: 5.0, second: 0.5})
    analysed = action_effects(two_storeys(5.0, 0.5))
    for ours, theirs in zip(linear.places, analysed.places, strict=True):
        peaks = [
            abs(demand.effects["use"][..., place.stations]).max(axis=(0, 2))
            for demand, place in ((linear, ours), (analysed, theirs))
        ]
        assert peaks[0] == pytest.approx(peaks[1], rel=0.01, abs=0.01)


def test_a_column_that_fails_above_a_floor_does_not_take_away_its_answer():
    first, second = assess(two_storeys(top_column="plain"), last_phase=1).measures.admissible_loads
    assert (first.kn_m2, first.failing_elsewhere) == (3.5, ("A1.2",))
    assert (second.kn_m2, second.governing.member) == (None, "A1.2")


def test_a_large_structure_gets_loads_that_hold_together(monkeypatch):
    monkeypatch.setattr(procedure, "_MOST_SEARCHED", 0)
    loads = assess(two_storeys(admissible_kpa=77.3), last_phase=1).measures.admissible_loads
    assert [(each.kn_m2, each.together_kn_m2) for each in loads] == [(2.5, 2.5)] * 2


def test_a_use_of_a_floor_that_there_is_not_is_refused():
    with pytest.raises(InputError, match="level 3 has no load"):
        check_building(two_storeys(uses=[{"action": "use", "kn_m2": 3, "levels": 3}]))


def test_a_file_of_the_proposed_use_answers_for_it_and_for_todays():
    uses = [{"action": "use", "when": "today", "category": "A1"}]
    tables = joists(loads_kn_m2={"floor": 4.5, "use": 5.0}) | {"uses": uses}
    steps = " ".join(step.en for step in assess(parse_building(tables), last_phase=1).measures.next_steps)
    assert "Today's use of F1 (A1, 2\u00a0kN/m²) is admissible." in steps
    assert "The proposed use of F1 (use, 5\u00a0kN/m²) is not admissible, because of bending in F1." in steps


def test_other_uses_of_a_structures_floor_agree_with_its_admissible_load():
    # Its joists are those of the hand calculation, which admit 3.536 kN/m².
    uses = [{"action": "use", "category": category, "levels": 1} for category in ("A2", "C3")]
    first, _ = procedure.admissible_loads(verify(two_storeys(uses=uses), last_phase=1))
    assert [use.is_admissible for use in first.uses] == [True, False]
