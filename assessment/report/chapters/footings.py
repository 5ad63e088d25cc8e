"""The pad footings, against the ground."""

import math

from assessment.analyses.footings.results import CRITERIA, FootingCheck, FootingsResult
from assessment.core.text import Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.report import terms
from assessment.report.document import ROWS_SHOWN, Block, Cell, Note, Section, Table

_CONCLUSIONS = {
    "adequate": tr("The footings meet every check."),
    "inadequate": tr("Some footing does not meet its checks."),
}


def chapter(result: FootingsResult) -> Section:
    worst: dict[tuple[str, str], FootingCheck] = {}
    for check in result.checks:
        worst.setdefault((check.footing, check.situation), check)
    first = result.checks[0]
    conclusion = phrase(
        "**{conclusion}** The worst is {footing}, in {criterion}. The ground has no β: it is judged by the "
        "admissible pressure that the file gives, and by safety factors.",
        conclusion=_CONCLUSIONS[result.verdict],
        footing=first.footing,
        criterion=first.title,
    )
    header = [
        tr("Footing"),
        tr("Check"),
        terms.SITUATION,
        tr("Factors"),
        tr("Effect"),
        tr("Limit"),
        tr("Unit"),
    ]
    table = Table(
        tr("The worst check of each footing in each situation (DB-SE-C)."),
        [*header, terms.UTILISATION, terms.RESULT],
        [_row(check) for check in list(worst.values())[:ROWS_SHOWN]],
        note=tr("The pressure is the gross one, on the part of the base that is centred on the load."),
        total=len(worst),
    )
    blocks: list[Block] = [Note(conclusion, terms.VERDICT_TONES[result.verdict]), table]
    return Section(tr("Footings"), blocks)


def _row(check: FootingCheck) -> list[Words | Cell]:
    factors = (
        formula("{factor:.3g} {name}", factor=factor, name=name) for name, factor in check.combination.items()
    )
    return [
        check.footing,
        check.title,
        terms.SITUATIONS[check.situation],
        join(factors, " + "),
        number(check.effect, ".1f") if math.isfinite(check.effect) else tr("load outside the base"),
        number(check.limit, ".1f"),
        CRITERIA[check.criterion][1],
        number(check.utilisation),
        terms.verdict_cell(check.verdict),
    ]
