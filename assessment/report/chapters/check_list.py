"""An annex: every check, with the section, combination, forces and clause behind it."""

from collections.abc import Sequence

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.modes import failure_mode
from assessment.phases.results import Check
from assessment.report import terms
from assessment.report.cells import (
    FORCES,
    clause_words,
    combination_words,
    phase_cells,
    phase_header,
    situation_title,
)
from assessment.report.chapters.members import check_notes
from assessment.report.document import Annexed, Block, Cell, Paragraph, Table
from assessment.report.findings import Findings, is_loaded, situation_of
from assessment.report.references import ref

MOST_CHECKS = 600
_LEAST_FORCE = 0.05
"""A column in which every force would be printed as 0.0 is left out."""


def check_list(findings: Findings) -> list[Block]:
    if not findings.detailed:
        return []
    checks, is_whole = _shown(findings)
    situations = list(findings.by_situation)
    groups: dict[tuple[int, str, str], list[Check]] = {}
    for check in checks:
        groups.setdefault((situations.index(situation_of(check)), check.mode, check.clause), []).append(check)
    combinations: dict[Text, str] = {}
    tables = [
        _table(findings, groups[key], combinations)
        for key in sorted(groups)
        if any(map(is_loaded, groups[key]))
    ]
    key = Table(
        tr("Combinations that govern in phase 1."),
        [
            tr("Comb."),
            tr("Factors on the representative values"),
        ],
        [[label, words] for words, label in combinations.items()],
        limit=len(combinations),
    )
    sentences = [
        phrase(
            "The forces are the design values of phase 1. The sections are in section {a}, the actions in "
            "section {b} and the strengths in section {c}.",
            a=ref("description"),
            b=ref("information"),
            c=ref("results"),
        )
    ]
    if any(one.brittle_scale != 1 for one in findings.demand.seismic.values()):
        sentences.append(
            phrase(
                "In shear, and in bending that is brittle, the earthquake has the brittle q (section {n}).",
                n=ref("analysis"),
            )
        )
    if len(tables) < len(groups):
        sentences.append(tr("A mode with no force in any member is left out."))
    if not is_whole:
        sentences.append(
            phrase(
                "Of {total:,} checks, the {shown:,} worst are listed, shared among the situations; "
                "result.json holds them all.",
                total=len(findings.ranked),
                shown=len(checks),
            )
        )
    return [Annexed("checks", None, [Paragraph(join(sentences, " ")), key, *tables])]


def _shown(findings: Findings) -> tuple[Sequence[Check], bool]:
    """All the checks in the file's order or, of a large building, the worst few hundred, worst first."""
    if len(findings.ranked) <= MOST_CHECKS:
        return findings.verification.checks, True
    each = max(1, MOST_CHECKS // 3 // len(findings.by_situation))
    return [check for ranked in findings.by_situation.values() for check in ranked[:each]], False


def _whereabouts(findings: Findings, checks: Sequence[Check]) -> list[tuple[Words, list[Words]]]:
    """The columns that say where each check is: the place of an element, and x where there is a length."""
    columns: list[tuple[Words, list[Words]]] = []
    if any(check.place not in terms.PLACES for check in checks):
        columns.append((terms.PLACE, [terms.place_name(check.place) for check in checks]))
    along = [check.phase1.x_m if findings.has_length(check) else None for check in checks]
    if any(x_m is not None for x_m in along):
        columns.append(("x (m)", [number(x_m) for x_m in along]))
    return columns


def _table(findings: Findings, checks: Sequence[Check], combinations: dict[Text, str]) -> Table:
    first, last_phase = checks[0], findings.last_phase
    shown = {"N_kn", *failure_mode(first.mode).resisted}
    forces = [
        name
        for name in FORCES
        if name in shown and any(abs(one.phase1.forces.get(name, 0.0)) >= _LEAST_FORCE for one in checks)
    ]
    where = _whereabouts(findings, checks)
    rows: list[list[Words | Cell]] = []
    for row, check in enumerate(checks):
        phase = check.phase1
        words = combination_words(phase.combination, phase.arrangements)
        rows.append(
            [
                Cell(check.member, link=findings.anchor(check)),
                *(cells[row] for _, cells in where),
                check.section,
                combinations.setdefault(words, str(len(combinations) + 1)) if is_loaded(check) else "",
                *(number(phase.forces.get(name, 0.0), ".1f") for name in forces),
                terms.DUCTILITY[check.ductile],
                *phase_cells(check, last_phase, is_doubted=findings.is_doubted(check)),
            ]
        )
    caption = formula(
        "{situation}, {mode} ({clause}).",
        situation=situation_title(situation_of(first), list(findings.by_situation)),
        mode=terms.mode_name(first.mode),
        clause=clause_words(first.clause),
    )
    header: list[Words] = [terms.MEMBER, *(title for title, _ in where), terms.SECTION, "Comb."]
    header += [*(FORCES[name] for name in forces), terms.FAILURE, *phase_header(last_phase)]
    notes = check_notes(findings, checks)
    return Table(caption, header, rows, note=join(notes, " ") if notes else None, limit=len(rows))
