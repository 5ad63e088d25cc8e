"""The whole report: the owner's pages, the twelve headings of DB-SE D.7, the signature and the annexes."""

from collections.abc import Collection, Sequence
from importlib.metadata import version
from typing import NamedTuple

from assessment.core.text import Text, Words
from assessment.core.wording import join, names, phrase, plural, tr
from assessment.evaluation.result import Assessment
from assessment.report.annexes import chosen, with_annexes
from assessment.report.chapters import deterioration, further, inputs, measures, objectives, surveys
from assessment.report.chapters.analysis import analysis
from assessment.report.chapters.diagnosis import diagnosis
from assessment.report.chapters.particulars import particulars, photographs
from assessment.report.chapters.qualitative import qualitative
from assessment.report.chapters.structure import structure
from assessment.report.chapters.summary import summary
from assessment.report.chapters.tables_read import tables_read
from assessment.report.chapters.verification import load_bearing_capacity
from assessment.report.document import Annexed, Block, Contents, Document, Paragraph, Section, Signature
from assessment.report.file_notes import file_notes
from assessment.report.findings import Findings
from assessment.report.labels import relabelled
from assessment.report.own_labels import report_labels
from assessment.report.references import HEADINGS, ref

_KIND = tr("Structural evaluation report · CTE DB-SE, Annex D")


class _Heading(NamedTuple):
    key: str
    """Of the engineer's text and photographs, in `[report]`."""
    title: Text
    blocks: Sequence[Block]


def report_document(assessment: Assessment, annexes: bool | Collection[str] = True) -> Document:
    findings, building = Findings(assessment), assessment.building
    headings = dict(zip(HEADINGS, _headings(findings), strict=True))
    opening = [*summary(findings), Contents(), *_without_own_text(findings, headings)]
    keys = file_notes(
        [*opening, *(block for one in headings.values() for block in one.blocks)], assessment.doubts
    )
    documents = headings["documents"]
    headings["documents"] = documents._replace(blocks=[*documents.blocks, Annexed("file", None, keys)])
    blocks: list[Block] = [
        *opening,
        *(Section(one.title, _under(findings, one), anchor=anchor) for anchor, one in headings.items()),
        _signature(findings),
    ]
    blocks = with_annexes(blocks, chosen(annexes))
    own = building.report
    subtitle = join(filter(None, (own.address, own.client, own.author, own.date)), " · ")
    return relabelled(
        Document(building.name, blocks, kind=_KIND, subtitle=subtitle),
        report_labels(building, findings.basis.building.sections),
    )


def _headings(findings: Findings) -> list[_Heading]:
    """D.7.1, a to l."""
    assessment = findings.assessment
    symptoms = _Heading("damage", tr("Symptoms and damage"), deterioration.corrosion(findings))
    damage = [Section(symptoms.title, found)] if (found := _under(findings, symptoms)) else []
    read = [Annexed("data", section.title, section.blocks) for section in tables_read(assessment.tables)]
    return [
        _Heading("objectives", tr("Objectives of the evaluation"), objectives.objectives(findings)),
        _Heading(
            "description",
            tr("The building and its structure; symptoms and damage"),
            [*particulars(findings), *structure(findings), *damage],
        ),
        _Heading("information", tr("Information and data gathered"), inputs.documented(findings)),
        _Heading("documents", tr("Documents gathered and studied"), [*inputs.sources(findings), *read]),
        _Heading("planning", tr("Objectives and planning"), objectives.procedure(findings)),
        _Heading("inspections", tr("Inspections, openings and tests"), surveys.campaign(findings)),
        _Heading("results", tr("Results"), surveys.adopted_values(findings)),
        _Heading("analysis", tr("Analysis"), analysis(findings)),
        _Heading(
            "verification",
            tr("Verification"),
            [
                *load_bearing_capacity(findings),
                *deterioration.histories(findings),
                *deterioration.load_tests(findings),
                *further.further_checks(assessment),
                *qualitative(findings),
            ],
        ),
        _Heading("diagnosis", tr("Diagnosis"), diagnosis(findings)),
        _Heading(
            "options",
            tr("Options for intervention"),
            [*measures.options(findings), *further.proposed_retrofit(assessment)],
        ),
        _Heading(
            "recommendations",
            tr("Recommendations"),
            [
                *measures.next_steps(findings),
                *further.further_tests(assessment),
                *measures.inspections(findings),
            ],
        ),
    ]


def _own_text(findings: Findings, key: str) -> Text | None:
    words: Text | None = getattr(findings.building.report, key)
    return words if words is not None and any(map(str.strip, words.versions().values())) else None


def _under(findings: Findings, heading: _Heading) -> list[Block]:
    """The engineer's words and photographs come before fiable's."""
    words = _own_text(findings, heading.key)
    return [
        *([] if words is None else [Paragraph(words)]),
        *photographs(findings, heading.key),
        *heading.blocks,
    ]


def _without_own_text(findings: Findings, headings: dict[str, _Heading]) -> list[Block]:
    """Said once, under the contents, and not under each heading."""
    bare = [ref(anchor) for anchor, one in headings.items() if _own_text(findings, one.key) is None]
    sentences: list[Words] = []
    if bare:
        template = plural(
            "The engineer has added no text to section {numbers}.",
            "The engineer has added no text to sections {numbers}.",
            len(bare),
        )
        sentences.append(template.format(numbers=names(bare)))
    if _own_text(findings, "damage") is None:
        sentences.append(tr("The engineer has given no account of symptoms or damage."))
    return [Paragraph(join(sentences, " "), "muted")] if sentences else []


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
