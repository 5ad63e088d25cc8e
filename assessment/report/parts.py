"""The analyses beside the three phases: their results in a word."""

from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.evaluation.analyses import as_reported
from assessment.evaluation.answer.studies import doubt_on
from assessment.evaluation.result import Assessment

_OPENINGS = {
    "inadequate": tr("Not met"),
    "undetermined": tr("Undetermined"),
    "doubted": tr("In doubt"),
    "adequate": tr("Met"),
}


def verdicts(assessment: Assessment) -> dict[Text, Verdict]:
    """Of each analysis that ran, by its name."""
    found = assessment.analyses
    return {each.name: found[each.key].verdict for each in as_reported() if each.key in found}


def doubted(assessment: Assessment) -> dict[str, Text]:
    """The analyses that pass while a doubt is open on their forces, by key, with a sentence on it."""
    return {
        key: words
        for key, outcome in assessment.analyses.items()
        if outcome.verdict == "adequate" and (words := doubt_on(key, outcome, assessment.doubts)) is not None
    }


def verdicts_in_brief(assessment: Assessment) -> list[Text]:
    """One line with the worst results first, or none."""
    in_doubt = doubted(assessment)
    found: dict[Text, str] = {**verdicts(assessment)}
    found |= {each.name: "doubted" for each in as_reported() if each.key in in_doubt}
    sentences = [
        formula("{opening}: {names}.", opening=opening, names=names(named))
        for verdict, opening in _OPENINGS.items()
        if (named := [name for name in found if found[name] == verdict])
    ]
    line = phrase("**Other checks.** {all}", all=join(sentences, " "))
    return [line] if found else []
