"""A doubt's id, the written answers that cover it, and what both do to the verdict."""

import html
import json
import math
import re
import tomllib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment import InputError, assess
from assessment.core.doubts import Doubt, answered
from assessment.core.text import Text
from assessment.phases import screening

WHY = Text.verbatim("It is compatibility torsion.")
NAMES = st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=8)
FIGURES = st.dictionaries(NAMES, st.floats(1e-3, 1e5), min_size=1, max_size=9)


def doubt_of(figures, **fields):
    words = {"finding": Text.verbatim("A finding."), "remedy": Text.verbatim("A remedy.")}
    return Doubt(**{"kind": "torsion", "situation": "persistent", "figures": figures} | words | fields)


def is_answered(doubt, key):
    return answered([doubt], {key: WHY})[0].justified


def test_an_id_names_the_members_and_rounds_their_figures_up():
    assert doubt_of({"V2": 1.1, "V1": 2.341}).id == "torsion: V1 2.35, V2 1.1"
    assert doubt_of({"F": 1200.5}, situation="seismic").id == "torsion (seismic): F 1210"
    assert doubt_of({"F": math.nan}).id == "torsion: F inf"


@given(FIGURES, st.floats(0.1, 1))
def test_an_answer_holds_while_no_figure_grows(figures, factor):
    assert is_answered(doubt_of({name: factor * x for name, x in figures.items()}), doubt_of(figures).id)


@given(st.lists(st.floats(1, 3), min_size=1, max_size=9), st.data())
def test_an_answer_lapses_when_one_member_worsens_or_joins(values, data):
    figures = {f"V{number}": value for number, value in enumerate(values)}
    key, worse = doubt_of(figures).id, data.draw(st.sampled_from(sorted(figures)))
    assert not is_answered(doubt_of(figures | {worse: figures[worse] + 0.1}), key)
    assert not is_answered(doubt_of(figures | {"W": 0.5}), key)
    assert not is_answered(doubt_of({name.lower(): value for name, value in figures.items()}), key)


@pytest.mark.parametrize(
    "key", ["torsion", "torsion:", "torsion: V11 9", "punching: V1 9", "torsion (seismic): V1 9"]
)
def test_an_answer_must_name_the_doubt_its_members_and_their_figures(key):
    assert is_answered(doubt_of({"V1": 2}), "torsion: V1 9")
    assert not is_answered(doubt_of({"V1": 2}), key)


class TestInAnAssessment:
    @pytest.fixture
    def assessed(self, one_member, monkeypatch):
        def run(doubt, answers=None, M_knm=20):
            monkeypatch.setattr(screening, "SCREENS", [screening.Screen(lambda _basis, _demand: [doubt])])
            forces = {"floor": {"M_knm": M_knm}, "use": {"M_knm": 10}}
            return assess(one_member(forces, justified=answers or {}))

        return run

    def test_an_open_one_stops_the_pass_and_withholds_the_admissible_load(self, assessed):
        result = assessed(doubt_of({"M1": 2}))
        document = result.to_dict()
        assert (result.verdict, result.measures.imposed_load) == ("undetermined", None)
        assert [(each["id"], each["justified"]) for each in document["doubts"]] == [("torsion: M1 2", False)]
        assert "a doubt is open" in document["headline"]
        assert any("A remedy." in step for step in document["measures"]["next_steps"])
        assert not any("stay in use" in step for step in document["measures"]["next_steps"])

    def test_one_on_the_earthquake_leaves_the_admissible_load(self, assessed):
        result = assessed(doubt_of({"M1": 2}, situation="seismic"))
        assert (result.verdict, result.measures.imposed_load.factor) == ("undetermined", 3)

    def test_an_answered_one_is_said_to_carry_the_pass_and_allows_no_more_load(self, assessed):
        result = assessed(doubt_of({"M1": 2}), {"torsion: M1 2": WHY.en})
        document = result.to_dict()
        assert (result.verdict, document["rests_on_justification"]) == ("adequate", True)
        assert "rests on the engineer's justification" in document["headline"]
        assert (document["doubts"][0]["justified"], document["doubts"][0]["answer"]) == (True, WHY.en)
        assert result.measures.imposed_load.factor == 1

    @pytest.mark.parametrize(
        ("doubt", "words"),
        [(doubt_of({"M1": 2.1}), "has lapsed"), (doubt_of({"M1": 2}, answerable=False), "cannot override")],
    )
    def test_an_answer_that_does_not_count_says_why(self, assessed, doubt, words):
        result = assessed(doubt, {"torsion: M1 2": WHY.en})
        assert result.verdict == "undetermined"
        assert any(words in warning.en for warning in result.warnings)

    def test_neither_a_doubt_nor_its_answer_lifts_a_failure(self, assessed):
        for answers in ({}, {"torsion: M1 2": WHY.en}):
            result = assessed(doubt_of({"M1": 2}), answers, M_knm=200)
            assert (result.verdict, result.rests_on_justification) == ("inadequate", False)

    def test_an_empty_answer_is_refused(self, assessed):
        with pytest.raises(InputError, match="is empty"):
            assessed(doubt_of({"M1": 2}), {"torsion: M1 2": " ... "})

    def test_the_line_that_the_report_offers_answers_it(self, fiable, cases, tmp_path, monkeypatch):
        doubt = replace(doubt_of({'Viga "Ñ", 2': 2.345}), kind="trial")
        monkeypatch.setattr(screening, "SCREENS", [screening.Screen(lambda _basis, _demand: [doubt])])
        text = (cases / "beam.toml").read_text().replace('"cores.csv"', json.dumps(str(cases / "cores.csv")))
        (file := tmp_path / "b.toml").write_text(text)
        run = fiable("assess", file, "--out", tmp_path / "open")
        page = html.unescape((tmp_path / "open" / "report.html").read_text("utf-8"))
        line = re.search(r'>("trial.* = "\.\.\.")<', page)[1]
        assert (run.status, list(tomllib.loads(line))) == (3, [doubt.id])

        file.write_text(f"{text}\n[justified]\n{line.replace('...', '<b>Checked</b> by hand.')}\n", "utf-8")
        assert fiable("assess", file, "--out", tmp_path / "answered").status == 0
        page = (tmp_path / "answered" / "report.html").read_text("utf-8")
        assert "&lt;b&gt;Checked&lt;/b&gt; by hand." in page
