"""What a newcomer met on a first building: each message must lead to its cure, and no limit may flatter."""

import pytest

from assessment import InputError, assess, load_building
from assessment.cli.screen import print_answer
from tests.assessment.small_block import small_block

WEAK = [{"levels": 1, "in": "A1:B1", "section": "weak"}]


@pytest.mark.parametrize(
    ("lines", "cure"),
    [
        ('[footings]\nunder = "*"', "double brackets"),
        ('[[report]]\nauthor = "A"', "single brackets"),
        ("[evaluation]\nnobody_at_risk = sí", "`true` or `false`"),
    ],
)
def test_a_slip_of_syntax_names_its_cure(tmp_path, lines, cure):
    (file := tmp_path / "a.toml").write_text(f'format = 1\nname = "A"\n{lines}\n', encoding="utf-8")
    with pytest.raises(InputError, match=cure):
        load_building(file)


def test_a_load_in_kilograms_is_not_told_to_be_a_word():
    with pytest.raises(InputError, match="420") as error:
        small_block([420])
    assert "'code'" not in str(error.value)


def test_a_floor_with_no_safe_load_is_not_told_to_post_its_limit(capsys):
    result = assess(small_block(beams=WEAK), last_phase=1)
    steps = " ".join(step.en for step in result.answer.steps)
    assert "no safe limit was found" in steps
    assert "posted" not in steps
    assert not any("fails elsewhere" in step.en for step in result.measures.next_steps)
    print_answer(result, "report.html")
    assert "Worst check: A1-B1.1" in capsys.readouterr().out


def test_the_limits_of_a_retrofit_do_not_pass_for_today_s(read_report):
    jacket = {
        "kind": "jacket",
        "members": "A1-B1.1",
        "thickness_mm": 80,
        "concrete": "concrete",
        "steel": "steel",
        "bars": "8Ø20",
        "edge_mm": 40,
        "stirrups": "Ø10/100",
    }
    result = assess(small_block([2.0], beams=WEAK, retrofit=[jacket]), last_phase=1)
    assert any(step.en.startswith("Until the retrofit is built") for step in result.answer.steps)
    assert "Limit, with the retrofit" in read_report(result, "en").text
