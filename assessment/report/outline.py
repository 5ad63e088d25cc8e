"""The whole report: a first page, the twelve headings of DB-SE D.7, the signature and the annexes."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from importlib.metadata import version

from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.evaluation.result import Assessment
from assessment.report.annexes import chosen, with_annexes
from assessment.report.chapters import deterioration, further, inputs, measures, objectives, surveys
from assessment.report.chapters.analysis import analysis
from assessment.report.chapters.check_list import check_list
from assessment.report.chapters.diagnosis import diagnosis
from assessment.report.chapters.qualitative import qualitative
from assessment.report.chapters.structure import structure
from assessment.report.chapters.summary import summary
from assessment.report.chapters.tables_read import tables_read
from assessment.report.chapters.verification import load_bearing_capacity
from assessment.report.chapters.worked_checks import worked_checks
from assessment.report.document import Block, Contents, Document, Paragraph, Section, Signature
from assessment.report.findings import Findings
from assessment.report.references import HEADINGS

_KIND = tr("Structural evaluation report · CTE DB-SE, Annex D")
NO_TEXT = tr("The engineer has given no text for this heading.")


def report_document(assessment: Assessment, annexes: bool | Collection[str] = True) -> Document:
    findings, own = Findings(assessment), assessment.building.report
    blocks = [
        *summary(findings),
        Contents(),
        *(replace(one, anchor=anchor) for one, anchor in zip(_headings(findings), HEADINGS, strict=True)),
        _signature(findings),
        *worked_checks(findings),
        *check_list(findings),
    ]
    subtitle = join(filter(None, (own.address, own.client, own.author, own.date)), " · ")
    return Document(
        assessment.building.name, with_annexes(blocks, chosen(annexes)), kind=_KIND, subtitle=subtitle
    )


def _headings(findings: Findings) -> list[Section]:
    """D.7.1, a to l. Other chapters refer to them by these numbers."""
    own = findings.building.report
    damage = _heading(tr("Symptoms and damage"), own.damage, deterioration.corrosion(findings))
    return [
        _heading(
            tr("Objectives of the evaluation"),
            own.objectives,
            objectives.objectives(findings),
        ),
        _heading(
            tr("The building and its structure; symptoms and damage"),
            own.description,
            [*structure(findings), damage],
        ),
        _heading(
            tr("Information and data gathered"),
            own.information,
            inputs.documented(findings),
        ),
        _heading(
            tr("Documents gathered and studied"),
            own.documents,
            [*inputs.sources(findings), *tables_read(findings.assessment.tables)],
        ),
        _heading(
            tr("Objectives and planning"),
            own.planning,
            objectives.procedure(findings),
        ),
        _heading(
            tr("Inspections, openings and tests"),
            own.inspections,
            surveys.campaign(findings),
        ),
        _heading(tr("Results"), own.results, surveys.adopted_values(findings)),
        _heading(tr("Analysis"), own.analysis, analysis(findings)),
        _heading(
            tr("Verification"),
            own.verification,
            [
                *load_bearing_capacity(findings),
                *deterioration.histories(findings),
                *deterioration.load_tests(findings),
                *further.further_checks(findings.assessment),
                *qualitative(findings),
            ],
        ),
        _heading(tr("Diagnosis"), own.diagnosis, diagnosis(findings)),
        _heading(
            tr("Options for intervention"),
            own.options,
            [*measures.options(findings), *further.proposed_retrofit(findings.assessment)],
        ),
        _heading(
            tr("Recommendations"),
            own.recommendations,
            [
                *measures.next_steps(findings),
                *further.further_tests(findings.assessment),
                *measures.inspections(findings),
            ],
        ),
    ]


def _heading(title: Text, own_words: Text | None, blocks: Sequence[Block]) -> Section:
    has_words = own_words is not None and any(map(str.strip, own_words.versions().values()))
    opening = Paragraph(own_words) if own_words and has_words else Paragraph(NO_TEXT, "muted")
    return Section(title, [opening, *blocks])


def _signature(findings: Findings) -> Section:
    own = findings.building.report
    standing = phrase(
        "Calculated with fiable {version} (seed {seed}). The figures hold for the data and assumptions "
        "stated here; the engineer who signs answers for them and for the conclusions.",
        version=version("fiable"),
        seed=findings.verification.seed,
    )
    fields = [
        (tr("Engineer"), own.author or ""),
        (tr("Date"), own.date or ""),
        (tr("Qualification and registration"), ""),
        (tr("Signature"), ""),
    ]
    return Section(tr("Signature"), [Paragraph(standing), Signature(fields)], numbered=False)
