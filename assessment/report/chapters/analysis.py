"""What the analysis rests on: its assumptions, its design situations and its probabilistic models."""

from assessment.core.text import Words
from assessment.core.wording import formula, join, number, tr
from assessment.evaluation.model_names import model_name
from assessment.evidence.corroding import model_rows
from assessment.evidence.models import ModelRow
from assessment.report import terms
from assessment.report.cells import situation_name
from assessment.report.chapters.assumptions import assumptions
from assessment.report.chapters.earthquake import earthquake
from assessment.report.chapters.moments import moments
from assessment.report.chapters.surveys import COV
from assessment.report.document import Annexed, Block, Cell, Paragraph, Section, Table
from assessment.report.findings import Findings
from assessment.report.page import listed

_COMBINATIONS = {
    "persistent": ("4.3", formula("Σ γ~G~·G~k~ + γ~Q~·Q~k,1~ + Σ γ~Q~·ψ~0~·Q~k,i~")),
    "accidental": ("4.4", formula("Σ G~k~ + A~d~ + ψ~1~·Q~k,1~ + Σ ψ~2~·Q~k,i~")),
    "seismic": ("4.5", formula("Σ G~k~ + A~d~ + Σ ψ~2~·Q~k,i~")),
}
_STANDINGS = {
    "verified": Cell(tr("verified")),
    "unverified": Cell(tr("unverified"), "warning"),
    "assumed": Cell(tr("assumed"), "warning"),
}


def analysis(findings: Findings) -> list[Block]:
    assessment = findings.assessment
    choices = tr("Choices of method that the code leaves open")
    return [
        *assumptions(findings),
        *_situations(findings),
        *earthquake(findings),
        *listed(choices, assessment.choices),
        *moments(findings),
        *_models(findings),
    ]


def _situations(findings: Findings) -> list[Block]:
    situations = list(findings.by_situation)
    rows: list[list[Words]] = [
        [situation_name(one, situations), _COMBINATIONS[one.kind][1], f"({_COMBINATIONS[one.kind][0]})"]
        for one in situations
    ]
    table = Table(
        tr("Combinations of actions (DB-SE 4.2.2)."),
        [terms.SITUATION, tr("Combination"), tr("Equation")],
        rows,
        note=tr("Each variable action leads in turn, and is also taken as absent."),
    )
    return [Section(tr("Design situations"), [table])] if rows else []


def _models(findings: Findings) -> list[Block]:
    if findings.last_phase == 1 or not findings.ranked:
        return []
    building, models = findings.building, findings.basis.models
    kinds = {action.kind for action in building.actions.values()}
    used = {"theta_E", *kinds, *(f"theta_Q_{kind}" for kind in kinds)}
    used |= {material.kind for material in building.materials.values()}
    used |= {check.resistance_model for check in findings.ranked}
    used |= model_rows(findings.verification.variables)
    rows = {name: row for name, row in models.rows.items() if name in used}
    sources = list(dict.fromkeys(row.source for row in rows.values()))
    table = Table(
        tr("Models implicit in the code (D.5.2.3 b)."),
        [
            tr("Variable"),
            tr("Distribution"),
            tr("Mean / nominal"),
            COV,
            tr("Standing"),
            tr("Source"),
        ],
        [_model_row(name, row, sources.index(row.source) + 1) for name, row in rows.items()],
        note=join(
            (formula("[{n}] {source}.", n=n, source=source) for n, source in enumerate(sources, start=1)), " "
        ),
    )
    opening = tr(
        "These models describe the strict design, and the real building wherever no test replaces them. "
        "A variable action's is its maximum in 50 years; each θ is the uncertainty of a calculation model."
    )
    return [Annexed("analysis", tr("Probabilistic models"), [Paragraph(opening), table])]


def _model_row(name: str, row: ModelRow, source: int) -> list[Words | Cell]:
    distribution = "Gumbel" if row.distribution == "gumbel" else row.distribution
    spread = [number(row.bias, ".3f"), number(row.cov, ".3f")]
    return [model_name(name), distribution, *spread, _STANDINGS[row.standing], f"[{source}]"]
