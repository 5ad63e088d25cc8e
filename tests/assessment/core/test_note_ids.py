"""A note's id and values, as docs/building-file.md describes them."""

import json
import math
import re
from collections import defaultdict

import numpy as np

from assessment import assess
from assessment.core.extraction import source_sentences
from assessment.core.notes import note_id, note_to_dict
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, plural, tr


def note(text):
    return note_to_dict("warnings", text)


def test_the_id_is_the_same_whatever_the_values():
    one, other = (
        note(phrase("Too few cores in {zones}: {n}.", zones=names(zones), n=len(zones)))
        for zones in ("A", "AB")
    )
    assert re.fullmatch(r"too-few-cores-in-[0-9a-f]{4}", one["id"])
    assert other == {**one, "text": "Too few cores in A and B: 2.", "values": {"zones": "A and B", "n": 2}}
    assert (
        note(plural("It fails.", "They fail.", 1))["id"] == note(plural("It fails.", "They fail.", 3))["id"]
    )


def test_a_label_or_a_further_sentence_leaves_the_id():
    bare = phrase("Low: {f:.1f}.", f=1.25)
    labelled = note(formula("{name}: {note}", name="C25", note=bare))
    assert labelled["id"] == note(join([bare, tr("Test it.")], " "))["id"] == note(bare)["id"]
    assert labelled["values"] == {"name": "C25", "f": 1.25}


def test_only_new_words_change_the_id():
    opening = "One two three four five six"
    assert note_id(opening + ": {f:.1f}.") == note_id(opening + " ({f:.2f})") != note_id(opening + " is {f}.")


def test_a_users_words_have_one_id_and_no_values():
    found = note(Text.verbatim("No {drawings}."))
    assert (found["id"], found["values"]) == ("own-words", {})


def test_values_are_strict_json():
    found = note(phrase("{a} {b} {c}", a=np.int64(3), b=math.inf, c=None))
    assert json.dumps(found["values"], allow_nan=False) == '{"a": 3, "b": null, "c": null}'


def test_no_two_sentences_with_different_words_share_an_id():
    words = defaultdict(set)
    for message in filter(lambda message: message.id, source_sentences()):
        english = message.id[0] if message.pluralizable else message.id
        words[note_id(english)].add(tuple(re.findall(r"\w+", re.sub(r"{.*?}", " ", english).lower())))
    assert [key for key, found in words.items() if len(found) > 1] == []


def test_the_result_has_each_note_in_its_list_and_in_notes(one_member):
    document = assess(one_member({"floor": {"M_knm": 20}}), last_phase=1, options=False).to_dict()
    kinds = ("caveats", "assumptions", "choices", "warnings", "not_checked")
    listed = [(kind, text) for kind in kinds for text in document[kind]]
    assert [(each["kind"], each["text"]) for each in document["notes"]] == listed
    by_id = {each["id"]: each for each in document["notes"]}
    assert by_id[
        note_id("Unconfirmed: the run stopped at phase {phase}, which can pass what phase 3 fails.")
    ]["values"] == {"phase": 1}


def test_a_reworded_sentence_keeps_the_id_that_it_is_given():
    before = note(phrase("Only {n} cores.", n=2))
    after = note(phrase("There are just {n} cores.", n=2).with_id(before["id"]))
    assert after == {**before, "text": "There are just 2 cores."}
    assert note(tr("Just {n}.").with_id("kept").format(n=2))["id"] == "kept"
