"""The measures of DB-SE D.8, and the inspection programme of D.7.2."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from assessment.core.doubts import still_open
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.decisions.measures import ImposedLoadLimit
from assessment.demand.joists.kinds import has_joists
from assessment.evaluation.floor_loads import WITH_RETROFIT, clears_todays_use
from assessment.modes import failure_mode
from assessment.phases.joist_reactions import ON_MEMBERS
from assessment.phases.results import Check
from assessment.report import parts, terms
from assessment.report.annexes import shortened
from assessment.report.cells import situation_name, utilisation_cell, utilisation_words, years_words
from assessment.report.chapters.floor_loads import floor_loads
from assessment.report.document import Block, Bullets, Cell, Note, Paragraph, Section, Table
from assessment.report.findings import Findings, situation_of
from assessment.report.references import ref

_URGENT_IN_THE_BODY, _URGENT_SHOWN = 5, 20


def options(findings: Findings) -> list[Block]:
    blocks = [*_safeguards(findings), *_restrictions(findings), *_works(findings)]
    assessment = findings.assessment
    all_pass = {assessment.verdict, *parts.verdicts(assessment).values()} == {"adequate"}
    all_pass &= clears_todays_use(assessment.measures.admissible_loads, is_retrofitted=False)
    if not all_pass or assessment.retrofit or findings.last_phase < 3:
        return blocks
    nothing = tr("What was checked needs no intervention beyond the conditions stated in this report.")
    return [Paragraph(nothing), *blocks]


def _safeguards(findings: Findings) -> list[Block]:
    by_situation = defaultdict(list)
    for member in sorted(findings.assessment.measures.urgent, key=lambda member: -member.annual_pf):
        by_situation[member.situation].append(member)
    # The situations take turns, so that the earthquake does not push a danger under gravity off the table.
    urgent = [member for turn in zip_longest(*by_situation.values()) for member in turn if member is not None]
    if not urgent:
        return []
    limit, retrofit = findings.basis.life_safety.individual_pf, findings.assessment.retrofit
    today = findings.verification if retrofit is None else retrofit.before
    brittle: dict[tuple[str, str], Text] = {
        (one.member, one.situation): join(
            [terms.mode_name(one.mode), terms.place_name(one.place)][: 1 + (one.place != "section")]
        )
        for one in reversed(today.ranking.ranked)
        if one.verdict == "inadequate" and not one.ductile
    }
    alarm = phrase(
        "In these members the annual probability of failure exceeds the {limit:.1e} that eq. C.6 admits. "
        "People must be protected without waiting for the works: by restricting use, shoring, closing or "
        "evacuating, as the case requires.",
        limit=limit,
    )
    if retrofit is not None:
        alarm = phrase("**As the building stands, until the retrofit is built.** {alarm}", alarm=alarm)
    table = Table(
        tr("Members whose risk is past the admissible one."),
        [
            terms.MEMBER,
            terms.SITUATION,
            tr("Likeliest failure"),
            phrase("Annual P~f~"),
            tr("Times the limit"),
            tr("Brittle check that fails"),
        ],
        [
            [
                member.member,
                terms.SITUATIONS[member.situation],
                terms.mode_name(member.mode),
                number(member.annual_pf, ".1e"),
                number(member.annual_pf / limit, ",.1f"),
                brittle.get((member.member, member.situation), tr("none", context="check")),
            ]
            for member in urgent[:_URGENT_SHOWN]
        ],
        total=len(urgent),
    )
    shown = shortened(table, _URGENT_IN_THE_BODY, "results", tr("Members past the admissible risk"))
    return [Section(tr("Safeguards (D.8.1)"), [Note(alarm, "bad"), *shown])]


def _restrictions(findings: Findings) -> list[Block]:
    limit = findings.assessment.measures.imposed_load
    title = tr("Limits on use (D.8.2)")
    by_floor = floor_loads(findings)
    # The one factor would lower the joists' concentrated loads too, and says less than their own loads do.
    if by_floor and (limit is None or has_joists(findings.demand)):
        return [Section(title, [*by_floor, *map(Paragraph, _provisos(findings))])]
    if limit is None:
        is_doubted = any(doubt.situation == "persistent" for doubt in still_open(findings.assessment.doubts))
        words = tr("No admissible load is given while a doubt on the persistent situation is open.")
        return [Section(title, [Paragraph(words)])] if is_doubted else []
    sentences = [_imposed_load(limit)]
    if limit.governing_member is not None and not limit.is_bound:
        sentences.append(phrase("The member that governs is {member}.", member=limit.governing_member))
    if limit.stability_governs:
        sentences.append(tr("Stability governs."))
    if limit.factor is not None and limit.factor > 1 and not by_floor:
        sentences.append(
            tr(
                "This margin does not permit a heavier use: it covers neither floors, foundations, "
                "serviceability nor the earthquake."
            )
        )
    return [Section(title, [*by_floor, Paragraph(join([*sentences, *_provisos(findings)], " "))])]


def _provisos(findings: Findings) -> Iterator[Text]:
    if findings.assessment.retrofit is not None:
        yield WITH_RETROFIT
    if any(check.event is not None and check.verdict != "adequate" for check in findings.ranked):
        yield tr("A limit on the load does not remedy the seismic or accidental situations.")


def _imposed_load(limit: ImposedLoadLimit) -> Text:
    if limit.factor is None:
        return tr("No limit on the imposed load makes the persistent situation adequate.")
    # Rounded down, as a rounded limit must still be adequate.
    share = math.floor(100 * limit.factor + 1e-9) / 100
    return phrase(
        "In the persistent situation the members are adequate with {bound} **{share:.0%}** of the imposed "
        "loads in section {n}.",
        n=ref("information"),
        bound=tr("at least") if limit.is_bound else tr("up to"),
        share=share,
    )


def _works(findings: Findings) -> list[Block]:
    groups: dict[tuple[object, ...], list[Check]] = {}
    for situation, checks in findings.by_situation.items():
        for check in checks:
            if check.verdict == "inadequate":
                is_corroding = findings.as_built(check).corrosion is not None
                key = situation, findings.place(check).kind, check.mode, is_corroding
                groups.setdefault(key, []).append(check)
    if not groups:
        return []
    rows: list[list[Words | Cell]] = [
        [
            situation_name(situation_of(checks[0]), list(findings.by_situation)),
            _mode_words(findings, checks[0], [own[0] for own in groups.values()]),
            names(list(dict.fromkeys(check.member for check in checks)), 6),
            utilisation_cell(max((check.phase1 for check in checks), key=lambda phase: phase.utilisation)),
            _remedy(findings, checks[0]),
        ]
        for checks in groups.values()
    ]
    rows += _rows_in_doubt(findings)
    notes = [
        tr(
            "A guide, not a design. Strengthening changes the stiffness and so the forces: the strengthened "
            "structure must be evaluated again."
        )
    ]
    if findings.verification.greater_reactions.excess:
        notes.append(
            tr(
                "The members that fail were checked with half of each span of the joists. Design their "
                "strengthening for the greater reactions of continuous joists."
            )
        )
    table = Table(
        tr("Members to strengthen, and the usual means."),
        [
            terms.SITUATION,
            terms.MODE,
            terms.MEMBERS,
            phrase("Largest E~d~/R~d~"),
            tr("Usual means"),
        ],
        rows,
        note=join(notes, " "),
    )
    return [Section(tr("Works (D.8.3)"), [table])]


def _mode_words(findings: Findings, check: Check, firsts: Sequence[Check]) -> Text:
    """With the kind of member, where another row has the same situation and mode."""
    mode, kind = terms.mode_name(check.mode), findings.place(check).kind
    alike = (one for one in firsts if (situation_of(one), one.mode) == (situation_of(check), check.mode))
    if kind in terms.KINDS and any(findings.place(one).kind != kind for one in alike):
        return formula("{mode} ({kind})", mode=mode, kind=terms.KINDS[kind])
    return mode


def _rows_in_doubt(findings: Findings) -> Iterator[list[Words | Cell]]:
    for position, doubt in enumerate(findings.assessment.doubts, start=1):
        if doubt.kind == ON_MEMBERS and not doubt.justified:
            yield [
                terms.SITUATIONS[doubt.situation],
                terms.IN_DOUBT,
                names(doubt.figures, 6),
                Cell(utilisation_words(max(doubt.figures.values())), "warning"),
                phrase(
                    "strengthening for the reactions of continuous joists, unless doubt {n} is cleared",
                    n=position,
                ),
            ]


def _remedy(findings: Findings, check: Check) -> Text:
    means = failure_mode(check.mode).remedy(findings.place(check))
    if findings.as_built(check).corrosion is None:
        return means
    return phrase("stop the corrosion and repair; if that is not enough, {means}", means=means)


def next_steps(findings: Findings) -> list[Block]:
    return [Bullets(findings.assessment.measures.next_steps, numbered=True)]


def inspections(findings: Findings) -> list[Block]:
    programme = findings.assessment.measures.inspections
    if not programme:
        return []
    whole = tr("the whole building")
    table = Table(
        tr("Inspection programme (D.3.4 and D.7.2)."),
        [tr("What"), tr("Where"), tr("Every")],
        [
            [one.what, names(one.members, 6) if one.members else whole, years_words(one.interval_years)]
            for one in programme
        ],
    )
    return [Section(tr("Inspection and maintenance"), [table])]
