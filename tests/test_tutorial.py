"""The engineer's tutorial does what it says, and the Spanish pages keep step with the English ones.

The expected values are those that the tutorial prints.
"""

import re
import runpy
from pathlib import Path

import pytest

from assessment import assess, load_building
from assessment.core.extraction import read_catalogue

ROOT = Path(__file__).parent.parent


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, *languages):
    return re.findall(rf"^```(?:{'|'.join(languages)})\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


def house(folder, last_step):
    """The file as a reader has it after that step. The block of joists replaces its earlier line."""
    steps = page("tutorial-engineer.md").partition(f"\n## {last_step + 1}. ")[0]
    file = ""
    for block in blocks("tutorial-engineer.md", "toml"):
        if block in steps:
            is_replacement = block.startswith("joists = ")
            file = re.sub(r"(?m)^joists = .*\n", block, file) if is_replacement else f"{file}\n{block}"
    (cores,) = blocks("tutorial-engineer.md", "text")
    (folder / "testigos.csv").write_text(cores, encoding="utf-8")
    (folder / "casa.toml").write_text(file, encoding="utf-8")
    return load_building(folder / "casa.toml")


def test_the_house_first_meets_one_doubt(tmp_path):
    result = assess(house(tmp_path, last_step=8), last_phase=1, options=False)
    assert result.verdict == "undetermined"
    assert [doubt.kind for doubt in result.doubts] == ["untested-cement"]
    assert len({check.member for check in result.checks}) == 30


def test_the_finished_house_gives_the_three_answers(tmp_path):
    result = assess(house(tmp_path, last_step=10))
    assert result.verdict == "adequate"
    assert result.serviceability.verdict == "inadequate"
    first_floor = next(load for load in result.measures.admissible_loads if load.action == "vivienda")
    assert first_floor.kn_m2 == pytest.approx(2.5, abs=0.11)
    worst = result.governing(1)[0]
    assert (worst.member, worst.place, worst.mode) in {
        ("A1-B1.1", "end", "bending"),
        ("A2-B2.1", "end", "bending"),
    }
    assert (worst.phase1.utilisation, worst.phase2.utilisation) == pytest.approx((0.97, 0.96), abs=0.005)
    assert (worst.phase3.beta, worst.phase3.beta_required) == pytest.approx((4.7, 4.4), abs=0.06)


@pytest.mark.parametrize(
    ("english", "spanish"), [("tutorial-engineer.md", "es/tutorial.md"), ("quick-start.md", "es/inicio.md")]
)
def test_both_languages_have_the_same_steps_files_and_commands(english, spanish):
    assert page(english).count("\n## ") == page(spanish).count("\n## ")
    assert blocks(english, "toml", "text") == blocks(spanish, "toml", "text")
    commands = [
        [block.replace(" --lang es", "") for block in blocks(name, "sh", "bat")]
        for name in (english, spanish)
    ]
    assert commands[0] == commands[1] != []


def test_the_glossary_has_the_terms_of_the_catalogue():
    rows = re.findall(r"^\| ([a-z].*?) \| (.*?) \|", page("glossary.md"), re.MULTILINE)
    spanish = {term: translation for terms, translation in rows for term in terms.split(", ")}
    fixed = runpy.run_path(str(ROOT / "tests/assessment/core/test_glossary.py"))["GLOSSARY"]
    assert [term for term, (wanted, _) in fixed.items() if not re.search(wanted, spanish[term])] == []
    catalogue = " ".join(str(message.string) for message in read_catalogue("es")).lower()
    words = {word for _, terms in rows for word in re.findall(r"\w+", terms)}
    assert [word for word in words if word not in catalogue] == []
