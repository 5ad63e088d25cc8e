"""A calibration's warnings, in any language."""

from assessment.core.borrowed import text_of
from assessment.core.text import Message, Text
from assessment.core.wording import join, phrase
from reliability.calibration.findings import CAUSES, SENTENCES, Finding


def cause_words(cause: str) -> Text:
    return Message(CAUSES[cause])


def finding_words(finding: Finding) -> Text:
    names = join(map(text_of, finding.names))
    if finding.more:
        names = phrase("{first} and {more:,} more", first=names, more=finding.more)
    cause = cause_words(finding.cause) if finding.cause in CAUSES else None
    return Message(SENTENCES[finding.kind]).format(names=names, cause=cause, value=finding.value)
