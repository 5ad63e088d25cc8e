"""The examples that ask for an admissible load end in an answer. Phase 1 keeps them quick."""

from pathlib import Path

from assessment import assess, load_building
from assessment.analyses.admissible.floors import floors_of
from assessment.phases import verify

EXAMPLES = Path(__file__).parents[4] / "data" / "examples"


def test_the_car_park_does_not_admit_its_cars_to_the_end_of_its_life():
    result = assess(EXAMPLES / "car-park" / "building.toml", last_phase=1)
    steps = " ".join(step.en for step in result.measures.next_steps)
    assert result.verdict == "inadequate"
    assert "The assessed load is not admissible at level 1." in steps


def test_the_block_asks_about_its_first_floor_and_fails_there_under_the_gym():
    building = load_building(EXAMPLES / "block" / "building.toml")
    (asked,) = (floor for floor in floors_of(building) if floor.takes(building.uses[0]))
    assert (asked.where, asked.kn_m2, building.uses[0].uniform_kn_m2) == ("level 1", 5, 2)
    checks = verify(building, last_phase=1, situations=["persistent"]).checks
    assert max(checks, key=lambda check: check.phase1.utilisation).member.endswith(".1")
    assert any(check.verdict == "inadequate" for check in checks)
