"""What the report says of continuous joists. The reactions are the textbook's, of equal continuous spans."""

import pytest

from assessment import assess
from assessment.report import document as model
from assessment.report.html import render_html
from tests.assessment.phases.test_joist_reactions import RESISTED_KN_M, at, bays

PAD = {"under": "*", "size_m": [1, 1], "thickness_m": 0.5, "strapped": True}
FLOOR = (0.97 * RESISTED_KN_M / 4 - 1.5 * 2) / 1.35


@pytest.fixture(scope="module")
def three_spans():
    """With half spans the beam on line 3 is at 0.97, and that on line 2, beside a heavier span, fails."""
    heavier = {"in": "A1:B2", "loads_kn_m2": {"floor": 1.2 * FLOOR, "use": 2.0}}
    return assess(bays([4] * 3, floor=FLOOR, more=[heavier]), last_phase=1, options=False)


def test_a_beam_in_doubt_is_named_with_those_to_strengthen(three_spans, read_report):
    # The third support takes −0.10, 0.55 and 0.65 of each span's load, and 1.2 with the worst spans loaded.
    utilisation = 4 * (1.35 * FLOOR * (-0.10 * 1.2 + 0.55 + 0.65) + 1.5 * 2 * 1.2) / RESISTED_KN_M
    reading = read_report(three_spans)
    failing, doubted = reading.rows("Members to strengthen")
    assert (failing["Members"], doubted["Members"], doubted["Mode"]) == ("A2-B2.1", "A3-B3.1", "in doubt")
    assert float(doubted["Largest E_d/R_d"]) == pytest.approx(utilisation, abs=0.015)
    assert "unless the doubt is cleared: A3-B3.1 would not pass" in reading.under("12").text
    (step,) = (each.en for each in three_spans.answer.steps if "strengthened" in each.en)
    assert step.endswith("in doubt, unless the engineer clears it: 1 beam of floor 1.")


def test_no_table_calls_a_beam_in_doubt_adequate(three_spans, read_report):
    reading = read_report(three_spans)
    for caption in ("The worst members", "Persistent situation, bending"):
        assert {row["Result"] for row in reading.rows(caption) if row["Member"] == "A3-B3.1"} == {"in doubt"}
    assert "In doubt: A3-B3.1." in reading.under("10").text
    assert "a doubt is open (section" in reading.under("10").text


@pytest.mark.parametrize(("reserve", "verdict"), [(1.02, "adequate"), (0.98, "undetermined")])
def test_the_footings_are_in_doubt_only_if_the_greater_reactions_would_fail_them(reserve, verdict):
    """A middle column bears 1.25 times 8 m² of floor, and its footing of 1 m² weighs 12.5 kN."""
    floor = (0.9 * RESISTED_KN_M / 4 - 1.5 * 2) / 1.35
    pad = PAD | {"admissible_kpa": reserve * (1.25 * 8 * (floor + 2) + 12.5)}
    result = assess(at(0.9, footings=[pad]), last_phase=1, options=False)
    footings = result.answer.finding("footings")
    assert "joist-reactions" in {doubt.kind for doubt in result.doubts}
    assert (footings.verdict, result.answer.finding("stability").verdict) == (verdict, "adequate")
    assert ("the load that the joists pass" in footings.words.en) == (verdict != "adequate")


@pytest.mark.parametrize(("today_kn_m2", "is_only_proposed"), [(0.5, True), (1.9, False)])
def test_the_risk_that_was_not_measured_is_named(today_kn_m2, is_only_proposed):
    """Under the greater reactions the beam admits 1 kN/m², and with half spans the file's 2."""
    floor = (RESISTED_KN_M / (1.25 * 4) - 1.5 * 1.0) / 1.35
    today = {"action": "use", "when": "today", "kn_m2": today_kn_m2}
    answer = assess(bays(floor=floor, joists=None, uses=[today])).answer
    (words,) = (each.en for each in answer.urgent)
    assert answer.is_urgent is None
    assert "from what is in doubt (the load that the joists pass to the beams)." in words
    assert ("That doubt concerns only the proposed use" in words) == is_only_proposed


def test_a_beam_is_not_broken_at_its_hyphen():
    page = render_html(model.Document("Report", [model.Paragraph("A2-B2.1 & <B2.1>")]), "en")
    assert '<span class="id">A2-B2.1</span> &amp; &lt;B2.1&gt;' in page
