"""After "floors 1 to 5.", a sentence that opens with "3 doubts" reads as a decimal."""

import re

from assessment.core.extraction import read_catalogue

OPENS_WITH_A_NUMBER = re.compile(r"(^|[\d}]\. )\{(n|count|total|\w+:[,.][^}]*)\}")
ALWAYS_FIRST = {
    "{count:,} member of {total:,} fails",
    "{count:,} footing of {total:,} would overload",
    "{count:,} of the {total:,} sampled pushovers",
    "{share:.1%} of the sampled buildings",
    "{share:.0%} of the {name} readings",
    "{samples:,} samples",
    "{samples:,} buildings were sampled",
    "{weight:,.0f} kN at or below",
    "{n} places",
}
"""These open a cell, a note or a paragraph, so that no sentence comes before them."""


def forms(words):
    return words if isinstance(words, tuple) else (words,)


def test_only_a_sentence_that_comes_first_opens_with_a_number():
    found = [
        words
        for message in read_catalogue("es")
        if forms(message.id)[0].rstrip("*").endswith(".")
        and not forms(message.id)[0].startswith(tuple(ALWAYS_FIRST))
        for words in (*forms(message.id), *forms(message.string))
        if OPENS_WITH_A_NUMBER.search(words.replace("**", ""))
    ]
    assert not found
