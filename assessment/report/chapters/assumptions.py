"""The assumptions, grouped by subject where there are too many to read as one list."""

import re

from assessment.core.text import Capitalised, Filled, Joined, Message, Text, Value
from assessment.core.wording import tr
from assessment.report.document import Block, Section
from assessment.report.findings import Findings
from assessment.report.page import listed

_TITLE = tr("Assumptions")
_ONE_LIST = 12
_MODEL, _LOADS, _EARTHQUAKE = tr("Structural model"), tr("Actions"), tr("Earthquake")
_RESISTANCE, _FURTHER = tr("Materials and resistance"), tr("Further analyses")
_SUBJECTS = {
    _EARTHQUAKE: re.compile(
        r"(?i)earthquake|seismic|spectrum|hazard|accidental torsion|horizontal component"
    ),
    _LOADS: re.compile(r"(?i)\bactions?\b|\bwind\b|\bsnow\b|reactions|act together|concentrated"),
}
"""A note does not say what it is about, so its English words do. A miss only files it under another title."""


def assumptions(findings: Findings) -> list[Block]:
    notes = list(dict.fromkeys(findings.assessment.assumptions))
    if len(notes) <= _ONE_LIST:
        return listed(_TITLE, notes)
    further = {note for outcome in findings.assessment.analyses.values() for note in outcome.assumptions}
    of_the_forces = set(findings.demand.assumptions)
    groups: dict[Text, list[Text]] = {
        title: [] for title in (_MODEL, _LOADS, _EARTHQUAKE, _RESISTANCE, _FURTHER)
    }
    for note in notes:
        subjects = (title for title, words in _SUBJECTS.items() if words.search(_own_words(note)))
        otherwise = _MODEL if note in of_the_forces else _RESISTANCE
        groups[_FURTHER if note in further else next(subjects, otherwise)].append(note)
    return [
        Section(
            _TITLE, [part for title, own in groups.items() for part in listed(title, own, numbered=False)]
        )
    ]


def _own_words(note: Value) -> str:
    """Without its values, which hold the user's names."""
    match note:
        case Message() | Filled(Message()):
            return note.english if isinstance(note, Message) else _own_words(note.template)
        case Joined(parts):
            return _own_words(parts[0])
        case Capitalised(inner):
            return _own_words(inner)
    return ""
