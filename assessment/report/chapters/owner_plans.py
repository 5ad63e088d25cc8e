"""The owner's figure: where each result lies, in the room that the words leave on the page."""

from collections.abc import Iterator

from assessment.core.wording import join, phrase, tr
from assessment.evaluation.answer.situations import TOPICS
from assessment.evaluation.result import Assessment
from assessment.phases import Verification
from assessment.report.document import Block
from assessment.report.plans.results import Marks, marked_figure, member_marks
from assessment.report.plans.views import views_of
from assessment.report.view.marks import doubted_members

_TITLES = {"persistent": tr("Normal loads"), "seismic": tr("Earthquake"), "accidental": tr("Accident")}


def owner_plans(assessment: Assessment, room_cm: float) -> list[Block]:
    """The building as it stands, under normal loads and under the worst of its events."""
    today = assessment.retrofit.before if assessment.retrofit else assessment.verification
    every = list(_marks(assessment, today))
    dropped = (
        min(every[1:], key=lambda marks: [*marks.members.values()].count("inadequate"))
        if len(every) > 2
        else None
    )
    every = [marks for marks in every if marks is not dropped]
    views = views_of(today.basis.building) if every else []
    caption = [tr("Where each result lies.")]
    if assessment.retrofit is not None:
        caption = [tr("Where each result lies, as the building stands.")]
    if any(use.when == "today" for use in assessment.building.uses):
        caption.append(tr("The loads are those of the proposed use."))
    if any(view.level is not None for view in views):
        caption.append(tr("Each floor is seen from above, with the columns that are under it."))
    if any(view.level is None for view in views):
        caption.append(tr("A frame is a row of columns with its beams, seen from the side."))
    if dropped is not None:
        caption.append(phrase("Not drawn: {subject}.", subject=dropped.title or ""))
    return marked_figure(join(caption, " "), views, every, rows=2 if len(every) == 1 else 1, room_cm=room_cm)


def _marks(assessment: Assessment, today: Verification) -> Iterator[Marks]:
    stands = assessment.standing or assessment
    footings = getattr(stands.analyses.get("footings"), "checks", ())
    for kind, topic in TOPICS.items():
        situations = [each for each in today.ranking.members if each.kind == kind]
        finding = assessment.answer.finding(topic)
        if not situations or finding is None or finding.as_it_stands.verdict is None:
            continue
        doubts = [doubt for doubt in stands.doubts if doubt.situation == kind]
        doubted = [members for _, members in doubted_members(today.checks, doubts)] if doubts else []
        weak = {each.footing for each in footings if each.situation == kind and each.verdict != "adequate"}
        yield Marks(_TITLES[kind], member_marks(today, situations, set().union(*doubted)), weak)
