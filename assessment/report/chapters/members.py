"""Tables with one row for each member: its worst check in a situation."""

from collections.abc import Sequence

from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import join, phrase, tr
from assessment.phases.results import Check
from assessment.report import terms
from assessment.report.cells import phase_cells, phase_header, situation_name
from assessment.report.document import Cell, Table
from assessment.report.findings import Findings, situation_of

_ALSO_BRITTLE = tr("A member whose worst check is ductile has a second row if it also fails a brittle one.")
_BY_MARGIN = phrase("They are ranked by β − β~req~, so another may have a larger E~d~/R~d~.")


def member_table(
    findings: Findings,
    caption: Words,
    checks: Sequence[Check],
    *,
    notes: Sequence[Text] = (),
    total: int | None = None,
) -> Table:
    """A column that would say the same in every row is left out."""
    situations, count = list(findings.members), len(checks)
    checks = [each for check in checks for each in _with_brittle(findings, check)]
    columns: list[tuple[Words, Sequence[Words | Cell]]] = [
        (terms.MEMBER, [Cell(check.member, link=findings.anchor(check)) for check in checks])
    ]
    if len({situation_of(check) for check in checks}) > 1:
        columns.append((terms.SITUATION, [situation_name(situation_of(one), situations) for one in checks]))
    if any(check.place != "section" for check in checks):
        columns.append((terms.PLACE, [terms.place_name(check.place) for check in checks]))
    failures = [terms.DUCTILITY[one.ductile] for one in checks]
    columns += [(terms.MODE, [terms.mode_name(check.mode) for check in checks]), (terms.FAILURE, failures)]
    results = (phase_cells(one, findings.last_phase, is_doubted=findings.is_doubted(one)) for one in checks)
    by_phase = zip(*results, strict=True)
    columns += zip(phase_header(findings.last_phase), by_phase, strict=True)
    phases = _first_passing_phases(findings, checks)
    if set(phases) - {None, 1}:
        since: list[Words] = [NO_VALUE if n is None else phrase("phase {n}", n=n) for n in phases]
        columns.append((tr("Since"), since))
    footnotes = [*notes, *[_ALSO_BRITTLE] * (len(checks) > count), *check_notes(findings, checks)]
    if total is not None and total > count:
        footnotes.append(
            phrase("The worst {shown} of {total:,} members are shown.", shown=count, total=total)
        )
        footnotes += [_BY_MARGIN] * (findings.last_phase == 3)
    header, cells = zip(*columns, strict=True)
    rows = list(zip(*cells, strict=True))
    return Table(caption, header, rows, note=join(footnotes, " ") if footnotes else None)


def _with_brittle(findings: Findings, check: Check) -> list[Check]:
    brittle = findings.brittle.get((situation_of(check), check.member)) if check.ductile else None
    return [check] if brittle is None else [check, brittle]


def _first_passing_phases(findings: Findings, worst: Sequence[Check]) -> list[int | None]:
    """For each adequate member, the phase by which all its checks in that situation have passed."""
    phases = {(one.member, one.situation, one.event): 1 for one in worst if one.verdict == "adequate"}
    for check in findings.ranked:
        if (key := (check.member, check.situation, check.event)) in phases:
            phases[key] = max(phases[key], check.first_passing_phase or 1)
    return [phases.get((check.member, check.situation, check.event)) for check in worst]


def check_notes(findings: Findings, checks: Sequence[Check]) -> list[Text]:
    """What a reader would otherwise take for a slip in the table."""
    phases = [check.phase3 for check in checks if check.phase3]
    notes = []
    if any(map(findings.is_doubted, checks)):
        notes.append(tr("A check that is in doubt passes, but an open doubt names its member."))
    if any(phase.beta is None for phase in phases):
        notes.append(tr("A check has no β when it has no demand, no resistance, or no trustworthy result."))
    if any(phase.fails_life_safety for phase in phases):
        notes.append(
            phrase("A check that fails with β ≥ β~req~ exceeds the admissible risk to life (C.4.2.3).")
        )
    return notes
