"""The whole answer, from its parts."""

from collections.abc import Iterator

from assessment.core.text import Text
from assessment.core.wording import capitalised, formula, names, tr
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.loads import loads_of
from assessment.evaluation.answer.result import Answer
from assessment.evaluation.answer.situations import situation_findings
from assessment.evaluation.answer.steps import owner_steps
from assessment.evaluation.answer.studies import study_findings
from assessment.evaluation.answer.urgency import urgency
from assessment.evaluation.answer.usability import headline, usability, use_sentences


def answer_of(grounds: Grounds) -> Answer:
    findings = {each.topic: each for each in (*situation_findings(grounds), *study_findings(grounds))}
    loads = loads_of(grounds, findings["gravity"])
    usable = usability(grounds, findings, loads)
    is_urgent, urgent = urgency(grounds, findings, loads)
    return Answer(
        headline=headline(grounds, findings, loads),
        usable=usable,
        use=tuple(use_sentences(grounds, findings, loads, usable)),
        is_urgent=is_urgent,
        urgent=tuple(urgent),
        findings=tuple(findings.values()),
        loads=loads,
        steps=tuple(owner_steps(grounds, findings, loads)),
        not_examined=tuple(_not_examined(grounds)),
        has_reservations=grounds.may_be_damaged or grounds.escapes_the_earthquake("proposed"),
    )


def _not_examined(grounds: Grounds) -> Iterator[Text]:
    yield capitalised(formula("{matters}.", matters=names(grounds.scope.leaves_out)))
    if grounds.verification.checks:
        yield tr("Stairs, any part that is not in the calculation, and how the bars are anchored and lapped.")
    if "stability" not in grounds.analyses:
        yield tr("Whether the whole building could tip over or slide.")
    if "serviceability" not in grounds.analyses:
        yield tr("Sagging, swaying and vibration.")
    yield tr("Fire, and any damage or defect that the data given do not show.")
