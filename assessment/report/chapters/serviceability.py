"""Deflection, drift and vibration against their limits."""

from collections.abc import Sequence

from assessment.analyses.serviceability.results import CLAUSES, ServiceabilityResult, ServiceCheck
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.report import terms
from assessment.report.document import Annexed, Block, Cell, Note, Section, Table

_ROWS_SHOWN = 20
_NEAR_THE_LIMIT = 0.7
_CRITERIA = {
    "integrity": tr("deflection: partitions"),
    "comfort": tr("deflection: comfort"),
    "appearance": tr("deflection: appearance"),
    "total_drift": tr("total drift"),
    "storey_drift": tr("storey drift"),
    "drift_appearance": tr("drift: appearance"),
    "frequency": tr("floor frequency"),
}
_TITLE = tr("Serviceability")
_CRITERION = tr("Criterion")
_COLUMNS = (
    terms.MEMBER,
    tr("Value"),
    tr("Limit"),
    terms.UTILISATION,
    "β",
    terms.RESULT,
)


def chapter(result: ServiceabilityResult) -> Section:
    worst: dict[str, ServiceCheck] = {}
    for check in result.checks:
        worst.setdefault(check.criterion, check)
    governing = [worst[criterion] for criterion in _CRITERIA if criterion in worst]
    blocks: list[Block] = [
        Note(_conclusion(result), terms.VERDICT_TONES[result.verdict]),
        Table(
            tr("The worst check of each criterion (DB-SE 4.3 and D.5.3)"),
            [_CRITERION, terms.CLAUSE, *_COLUMNS],
            [[_CRITERIA[c.criterion], _clause(c, result), *_cells(c)] for c in governing],
            note=_key(result.checks),
        ),
    ]
    others = [c for c in result.checks if c.utilisation > _NEAR_THE_LIMIT and c is not worst[c.criterion]]
    if others:
        table = Table(
            phrase("Other checks with a utilisation above {least:.1f}", least=_NEAR_THE_LIMIT),
            [_CRITERION, *_COLUMNS],
            [[_CRITERIA[check.criterion], *_cells(check)] for check in others[:_ROWS_SHOWN]],
            total=len(others),
        )
        blocks.append(Annexed("further", _TITLE, [table]))
    return Section(_TITLE, blocks)


def _conclusion(result: ServiceabilityResult) -> Text:
    failed = sum(check.verdict != "adequate" for check in result.checks)
    worst = result.checks[0]
    counts = {"failed": failed, "total": len(result.checks)}
    opening = (
        phrase("Not met in {failed:,} of {total:,} checks.", **counts)
        if failed
        else phrase("Met in all {total:,} checks.", **counts)
    )
    return phrase(
        "**{opening}** The worst is {member} ({criterion}), at a utilisation of {ratio:.2f}.",
        opening=opening,
        member=worst.member,
        criterion=_CRITERIA[worst.criterion],
        ratio=worst.utilisation,
    )


def _clause(check: ServiceCheck, result: ServiceabilityResult) -> Words:
    if check.criterion not in result.limits:
        return CLAUSES[check.criterion]
    return formula(
        "{clause}\u00a0(1/{n:g})", clause=CLAUSES[check.criterion], n=result.limits[check.criterion]
    )


def _cells(check: ServiceCheck) -> list[Words | Cell]:
    unit = "Hz" if check.criterion == "frequency" else "mm"
    beta = number(check.beta) if check.beta is None or check.beta < 8 else "> 8"
    return [
        check.member,
        *(formula("{value:.1f}\u00a0{unit}", value=value, unit=unit) for value in (check.value, check.limit)),
        number(check.utilisation),
        Cell(beta, "warning" if check.is_reliable is False else "plain"),
        terms.verdict_cell(check.verdict),
    ]


def _key(checks: Sequence[ServiceCheck]) -> Text:
    combinations = tr(
        "Appearance takes the quasi-permanent combination (4.8), the mass of a floor the frequent one (4.7), "
        "and the rest the characteristic one (4.6)."
    )
    required = next((check.beta_required for check in checks if check.beta_required is not None), None)
    if required is None:
        return combinations
    reliability = phrase(
        "An irreversible state is met if it is within its limit, or if its β over the remaining life reaches "
        "{beta:g} (D.5.3.4 and C.4.3.4).",
        beta=required,
    )
    return join([combinations, reliability], " ")
