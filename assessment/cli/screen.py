"""What `assess` prints: one screen with the answer, or with `--verbose` all that the engineer needs."""

import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from assessment.cli.console import figure, print_doubts, print_notes, print_table, tell
from assessment.cli.language import said
from assessment.core.doubts import still_open
from assessment.core.labels import labelled
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, phrase, plural, tr
from assessment.evaluation import Assessment
from assessment.evaluation.answer.reservations import shortest
from assessment.evaluation.answer.result import Answer
from assessment.evaluation.answer.situations import TOPICS
from assessment.evaluation.answer.urgency import NO_PROPS
from assessment.evaluation.answer.usability import QUESTION
from assessment.phases import Check
from assessment.report import terms
from assessment.report.cells import check_name, utilisation_words

LINES, COLUMNS = 24, 100
_LEAST_STEPS, _MOST_STEPS = 2, 4
_FLOORS_NAMED = 3
_CAVEAT_LETTERS = 165
_CHECKS_SHOWN = 8


def print_answer(result: Assessment, report: Path, closing: Sequence[Words] = ()) -> None:
    """It takes as many of the next steps as fit on the screen."""
    answer = result.answer
    opening = [result.building.title, result.headline, "", *_answer_lines(answer), ""]
    steps = [formula("{n}. {step}", n=n, step=step) for n, step in enumerate(answer.steps, start=1)]
    ending: list[Words] = ["", *_worst_check(result), *_caveats(result), _counts(result)]
    ending += [phrase("Report: {file}", file=str(report)), *closing]
    for count in range(_MOST_STEPS, _LEAST_STEPS - 1, -1):
        lines = [said(labelled(each, result.building.labels)) for each in (*opening, *steps[:count], *ending)]
        if len(_wrapped(lines, COLUMNS)) <= LINES:
            break
    else:
        lines = [line for line in lines if line]
    # A file or a pipe gets each sentence whole.
    tell(
        *(_wrapped(lines, min(shutil.get_terminal_size().columns, COLUMNS)) if sys.stdout.isatty() else lines)
    )


def _wrapped(lines: Sequence[str], columns: int) -> list[str]:
    wrapper = textwrap.TextWrapper(
        max(columns, 20), subsequent_indent="   ", break_long_words=False, break_on_hyphens=False
    )
    return [part for line in lines for part in wrapper.wrap(line) or [""]]


def _answer_lines(answer: Answer) -> Iterator[Words]:
    yield join([QUESTION, *answer.use], " ")
    for finding in answer.findings:
        stands = finding.as_it_stands
        if finding.topic in TOPICS.values() and stands.verdict is not None:
            title = phrase("{title}, as it stands", title=stands.title) if finding.before else stands.title
            yield formula("{title}: {words}", title=title, words=stands.words)
    if answer.loads.limits_suffice and all(finding.before is None for finding in answer.findings):
        yield _limits(answer)
    if answer.is_urgent is not False or len(answer.urgent) > 1:
        yield join((each for each in answer.urgent if each != NO_PROPS), " ")


def _limits(answer: Answer) -> Text:
    floors = [floor for floor in answer.loads.floors if floor.limit_kn_m2 is not None]
    if not floors:
        return answer.loads.remarks[0]
    if len(floors) > _FLOORS_NAMED:
        return tr("The report gives the limit of each floor's load.")
    limits = [formula("{name}: {load:.2f}", name=floor.name, load=floor.limit_kn_m2) for floor in floors]
    return phrase("Load limits in kN/m², with no earthquake: {limits}.", limits=join(limits, "; "))


def _worst_check(result: Assessment) -> Iterator[Text]:
    """The answer names no member, and the engineer needs one to start from."""
    for check in result.governing(1):
        if check.verdict == "inadequate":
            words = tr("Worst check: {check}; utilisation {utilisation}.")
            if result.retrofit is not None:
                words = tr("Worst with the retrofit: {check}; utilisation {utilisation}.")
            yield words.format(
                check=check_name(check), utilisation=utilisation_words(check.phase1.utilisation)
            )


def _caveats(result: Assessment) -> list[Text]:
    shown = shortest(result.caveats, _CAVEAT_LETTERS)
    if rest := len(result.caveats) - len(shown):
        shown.append(
            plural("({count} more in the report.)", "({count} more in the report.)", rest).format(count=rest)
        )
    return [formula("{label}: {words}", label=tr("Caveat"), words=join(shown, " "))] if shown else []


def _counts(result: Assessment) -> Text:
    doubts, warnings = len(still_open(result.doubts)), len(set(result.other_warnings))
    counts = [phrase("Open doubts: {doubts}.", doubts=doubts)] if doubts else []
    counts += [phrase("Warnings: {warnings}.", warnings=warnings)] if warnings else []
    if not counts:
        return tr("There are no open doubts and no warnings.")
    return join([*counts, tr("Read them in the report, or with --verbose.")], " ")


def print_everything(result: Assessment, report: Path, closing: Sequence[Words] = ()) -> None:
    """The worst checks, each doubt with the line that would answer it, and every note."""

    def named(notes: Sequence[Words]) -> list[Words]:
        return [labelled(note, result.building.labels) for note in notes]

    tell(result.building.title, result.headline, "", *named(list(_answer_lines(result.answer))), "")
    if result.checks:
        header = [tr("member"), tr("place"), tr("mode"), tr("situation"), tr("phase 1"), tr("phase 2")]
        header += [tr("beta"), tr("required"), tr("verdict")]
        print_table(header, map(_row, result.governing(_CHECKS_SHOWN)))
        note = phrase(
            "The worst of {count:,} checks. Phases 1 and 2 give the utilisation, E~d~/R~d~.",
            count=len(result.checks),
        )
        tell(note, "")
    print_doubts(result.doubts, with_remedies=False)
    print_notes(tr("Next"), named(result.measures.next_steps))
    print_notes(tr("Warning"), named(result.other_warnings))
    print_notes(tr("Caveat"), result.caveats)
    tell(
        "",
        phrase("Report, with the assumptions and what was not checked: {file}", file=str(report)),
        *closing,
    )


def _row(check: Check) -> tuple[Words, ...]:
    third = check.phase3
    beta = figure(third.beta if third else None, ".3f")
    if third is not None and third.status == "bound":
        beta = "> 8" if (third.beta or 0) > 0 else "< -8"
    return (
        check.member,
        terms.place_name(check.place),
        terms.mode_name(check.mode),
        terms.SITUATIONS[check.situation],
        figure(check.phase1.utilisation, ".3f"),
        figure(check.phase2.utilisation if check.phase2 else None, ".3f"),
        beta,
        figure(third.beta_required if third else None, ".3f"),
        terms.VERDICTS[check.verdict],
    )
