"""The pad footings, against the ground."""

import math
from collections.abc import Iterator

from assessment.analyses.footings.results import CRITERIA, FootingCheck, FootingsResult
from assessment.analyses.footings.working import working
from assessment.core.text import Words
from assessment.core.wording import capitalised, join, number, phrase, tr
from assessment.report import terms
from assessment.report.cells import Numbered, combination_words, unit_words
from assessment.report.chapters.workings import step_lines
from assessment.report.document import ROWS_SHOWN, Annexed, Block, Cell, Formulas, Note, Section, Table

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
    combinations = Numbered()
    rows = [_row(check, combinations) for check in list(worst.values())[:ROWS_SHOWN]]
    gross = tr("The pressure is the gross one, on the part of the base that is centred on the load.")
    table = Table(
        tr("The worst check of each footing in each situation (DB-SE-C)."),
        [*header, terms.UTILISATION, terms.RESULT],
        rows,
        note=join([gross, combinations.key()], " "),
        total=len(worst),
    )
    by_criterion = {check.criterion: check for check in reversed(result.checks)}
    pressed = by_criterion["pressure"]
    briefly = [first] if first is pressed else [first, pressed]
    others = [check for check in by_criterion.values() if check not in briefly]
    blocks: list[Block] = [
        Note(conclusion, terms.VERDICT_TONES[result.verdict]),
        *_worked(briefly),
        Annexed("further", tr("Footings"), [table, *_worked(others)]),
    ]
    return Section(tr("Footings"), blocks)


def _worked(checks: list[FootingCheck]) -> Iterator[Block]:
    for check in checks:
        if steps := working(check):
            opening = phrase(
                "**{criterion} at footing {footing}**, in the {situation} situation: {combination}",
                criterion=capitalised(check.title),
                footing=check.footing,
                situation=terms.SITUATIONS[check.situation],
                combination=combination_words(check.combination, {}),
            )
            yield Formulas([(opening, ""), *step_lines(steps)])


def _row(check: FootingCheck, combinations: Numbered) -> list[Words | Cell]:
    return [
        check.footing,
        check.title,
        terms.SITUATIONS[check.situation],
        combinations.mark(combination_words(check.combination, {})),
        number(check.effect, ".1f") if math.isfinite(check.effect) else tr("load outside the base"),
        number(check.limit, ".1f"),
        unit_words(CRITERIA[check.criterion][1]),
        number(check.utilisation),
        terms.verdict_cell(check.verdict),
    ]
