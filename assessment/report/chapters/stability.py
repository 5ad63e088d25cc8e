"""Static equilibrium: overturning, uplift and the engineer's own balances."""

from assessment.analyses.stability.results import Balance, StabilityResult
from assessment.core.text import Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.report import terms
from assessment.report.cells import Numbered, unit_words
from assessment.report.document import ROWS_SHOWN, Annexed, Block, Cell, Note, Section, Table

_UPLIFTS_SHOWN = 12
_CONCLUSIONS = {
    "adequate": tr("Equilibrium holds in every check."),
    "inadequate": tr("Equilibrium is not ensured."),
    "undetermined": tr("Equilibrium depends on foundations whose weight is not known."),
}


def chapter(result: StabilityResult) -> Section:
    worst = result.checks[0]
    conclusion = phrase(
        "**{conclusion}** The worst check is “{name}”, at a utilisation of {ratio:.2f}.",
        conclusion=_CONCLUSIONS[result.verdict],
        name=worst.name,
        ratio=worst.utilisation,
    )
    ratio = formula(
        "E~d,dst~/E~d,stb~ = {upsetting:,.1f}\u00a0{unit} / {holding:,.1f}\u00a0{unit} = {ratio:.2f}.",
        upsetting=worst.destabilising,
        holding=worst.stabilising,
        unit=unit_words(worst.unit),
        ratio=worst.utilisation,
    )
    factors = Numbered()
    rows = [_row(check, factors) for check in result.checks[:ROWS_SHOWN]]
    explained = tr(
        "Each action has one factor on its destabilising part and another on its stabilising part."
    )
    table = Table(
        tr("Destabilising and stabilising effects (DB-SE 4.2.1, eq. 4.1)"),
        [
            tr("Check"),
            terms.SITUATION,
            tr("Factors"),
            formula("E~d,dst~"),
            formula("E~d,stb~"),
            tr("Unit"),
            terms.UTILISATION,
            terms.RESULT,
        ],
        rows,
        note=join([explained, factors.key()], " "),
        total=len(result.checks),
    )
    blocks: list[Block] = [
        Note(join([conclusion, ratio], " "), terms.VERDICT_TONES[result.verdict]),
        Annexed("further", tr("Stability"), [table]),
    ]
    if result.uplifts:
        blocks.append(
            Table(
                tr("Supports that must be held down"),
                [
                    terms.FRAME,
                    tr("Support"),
                    terms.SITUATION,
                    tr("Uplift (kN)"),
                ],
                [
                    [each.frame, each.joint, terms.SITUATIONS[each.situation], number(each.force_kn, ".1f")]
                    for each in result.uplifts[:_UPLIFTS_SHOWN]
                ],
                total=len(result.uplifts),
            )
        )
    return Section(tr("Stability"), blocks)


def _row(check: Balance, numbered: Numbered) -> list[Words | Cell]:
    factors = (
        formula("{name} {up:.2f}/{down:.2f}", name=name, up=up, down=down)
        for name, (up, down) in check.factors.items()
    )
    return [
        check.name,
        terms.SITUATIONS[check.situation],
        numbered.mark(join(factors, "; ")),
        number(check.destabilising, ",.1f"),
        number(check.stabilising, ",.1f"),
        unit_words(check.unit),
        number(check.utilisation),
        terms.verdict_cell(check.verdict),
    ]
