"""An analysis is added by one registration, as docs/architecture.md describes."""

import sys
from dataclasses import dataclass
from types import SimpleNamespace

import pytest

from assessment import assess, write_report
from assessment.core.doubts import Doubt
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.evaluation.analyses import ANALYSES, Analysis, unless_adequate
from assessment.report.document import Section

words = Text.verbatim
DOUBT = Doubt(kind="cover", situation="persistent", finding=words("Thin."), remedy=words("Open."), figures={})


@dataclass(frozen=True, kw_only=True)
class Fire(Outcome):
    verdict: str

    def to_dict(self):
        return {"verdict": self.verdict, **self.notes_to_dict()}


@pytest.fixture
def assess_with(one_member, monkeypatch):
    def run(outcome):
        fire = Analysis(
            key="fire",
            name=words("fire resistance"),
            run=lambda _: outcome,
            objections=unless_adequate(words("it burns")),
            if_absent=words("No fire."),
        )
        ANALYSES.append(fire)
        return assess(one_member({"floor": {"M_knm": 20}, "use": {"M_knm": 20}}), last_phase=1)

    chapters = SimpleNamespace(chapter=lambda _: Section("The chapter on fire", []))
    monkeypatch.setitem(sys.modules, "assessment.report.chapters.fire", chapters)
    shipped = list(ANALYSES)
    yield run
    ANALYSES[:] = shipped


def test_it_reaches_the_verdict_the_notes_the_json_and_the_report(assess_with, tmp_path):
    result = assess_with(Fire(verdict="inadequate", warnings=(words("Hot."),)))
    document = result.to_dict()
    assert result.verdict == document["fire"]["verdict"] == "inadequate"
    assert "it burns" in document["headline"]
    assert "Hot." in document["warnings"]
    write_report(result, tmp_path, language="en")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The chapter on fire" in page
    assert "Not met: fire resistance" in page


@pytest.mark.parametrize(("doubts", "verdict"), [((), "adequate"), ((DOUBT,), "undetermined")])
def test_its_doubt_stops_a_pass(assess_with, doubts, verdict):
    assert assess_with(Fire(verdict="adequate", doubts=doubts)).verdict == verdict


def test_it_is_listed_as_not_checked_where_it_does_not_run(assess_with):
    document = assess_with(None).to_dict()
    assert document["fire"] is None
    assert "No fire." in document["not_checked"]


@pytest.mark.parametrize("verdict", ["inadequate", "undetermined"])
def test_where_it_is_not_met_there_is_a_next_step_and_no_admitted_load(assess_with, verdict):
    measures = assess_with(Fire(verdict=verdict)).measures
    assert "fire resistance" in measures.next_steps[0].en
    assert measures.imposed_load is None


def test_its_pass_admits_no_heavier_load_than_it_was_given(assess_with):
    assert assess_with(None).measures.imposed_load.factor > 2
    assert assess_with(Fire(verdict="adequate")).measures.imposed_load.factor == 1
