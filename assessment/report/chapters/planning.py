"""Which test to pay for next."""

from assessment.core.text import Text
from assessment.core.wording import formula, number, phrase, tr
from assessment.decisions.planning.result import WORTH_TRYING, Plan
from assessment.report import terms
from assessment.report.document import Annexed, Block, Note, Paragraph, Section, Table

_CAMPAIGN = tr("Campaign")
_CHECKS_SHOWN = 12
_PROMISING = 0.25


def chapter(plan: Plan) -> Section:
    title = tr("Which tests could change the verdict")
    if not plan.campaigns:
        return Section(title, [Paragraph(_nothing_to_rank(plan))])
    blocks: list[Block] = [_campaigns(plan)]
    if plan.within_reach and plan.failing > 1:
        blocks.append(_within_reach(plan))
    return Section(title, [_conclusion(plan), Annexed("further", title, blocks)])


def _nothing_to_rank(plan: Plan) -> Text:
    if not plan.failing:
        return tr("No check fails, so no test is proposed.")
    if plan.not_checked:
        return tr("Tests were not planned.")
    return tr("No core, coupon or weighing bears on the checks that fail.")


def _chance(value: float) -> Text:
    """A simulation shows neither certainty nor impossibility."""
    if 0.01 <= value <= 0.99:
        return number(value, ".0%")
    return formula("< {p:.0%}", p=0.01) if value < 0.5 else formula("> {p:.0%}", p=0.99)


def _conclusion(plan: Plan) -> Note:
    best = plan.campaigns[0]
    single = next(campaign for campaign in plan.campaigns if len(campaign.tests) == 1)
    if best.chance >= WORTH_TRYING:
        words = phrase(
            "The best single campaign is **{label}**: the chance that the building then passes is {p}.",
            label=single.label,
            p=_chance(single.chance),
        )
        if best is not single:
            words = phrase(
                "{one} With all kinds of test together it is {p}.", one=words, p=_chance(best.chance)
            )
        return Note(words, "plain" if best.chance >= _PROMISING else "warning")
    words = phrase(
        "**Further tests are unlikely to make the building adequate**: the chance is below {p:.0%} for every "
        "campaign.",
        p=WORTH_TRYING,
    )
    if plan.within_reach:
        words = phrase(
            "{one} They may still clear {n} of the {total:,} failing checks, and so narrow the intervention.",
            one=words,
            n=len(plan.within_reach),
            total=plan.failing,
        )
    return Note(words)


def _campaigns(plan: Plan) -> Table:
    return Table(
        tr("Campaigns, by their chance of turning the verdict (DB-SE D.3.2)"),
        [
            _CAMPAIGN,
            tr("Tests"),
            tr("Chance that all pass"),
            tr("Checks cleared"),
            tr("Checks lost"),
        ],
        [
            [
                campaign.label,
                number(sum(campaign.tests.values()), "d"),
                _chance(campaign.chance),
                number(campaign.cleared, ".1f"),
                number(campaign.lost, ".1f"),
            ]
            for campaign in plan.campaigns
        ],
        note=phrase(
            "Preposterior analysis: {n:,} results of each campaign are drawn from what is believed today, "
            "and phase 3 is updated with each. The last two columns are averages: a test may also bring bad "
            "news. The chances are estimates, and rest on the probabilistic models.",
            n=plan.outcomes,
        ),
    )


def _within_reach(plan: Plan) -> Table:
    return Table(
        tr("Failing checks that tests may clear"),
        [
            terms.MEMBER,
            terms.PLACE,
            terms.MODE,
            terms.SITUATION,
            tr("β lacking"),
            _CAMPAIGN,
            tr("Chance"),
        ],
        [
            [
                found.check.member,
                terms.place_name(found.check.place),
                terms.mode_name(found.check.mode),
                terms.SITUATIONS[found.check.situation],
                number(found.shortfall, ".2f"),
                found.campaign,
                _chance(found.chance),
            ]
            for found in plan.within_reach[:_CHECKS_SHOWN]
        ],
        total=len(plan.within_reach),
    )
