"""The retrofit: its measures, and every member before and after."""

from collections.abc import Sequence
from typing import Any

from assessment.building.retrofit import Bonding
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.decisions.retrofit import Comparison
from assessment.decisions.retrofit.comparison import Change
from assessment.decisions.retrofit.layer import Applied
from assessment.decisions.retrofit.notes import describe
from assessment.phases import Check
from assessment.report import cells, palette, terms
from assessment.report.annexes import shortened
from assessment.report.document import ROWS_SHOWN, Block, Cell, Figure, Note, Section, Table
from assessment.report.figures import Canvas

_MEMBERS_DRAWN, _IN_THE_BODY = 30, 8
_GREATEST_DRAWN = 6.0
_BEFORE, _AFTER = tr("before"), tr("after")
_CLAUSES = {
    "jacket": "Circolare 2019 C8.7.4.2.1",
    "cut": "",
    "angles": "Circolare 2019 C8.7.4.2.2",
    "cfrp": "ACI 440.2R-08 10.1.1",
}


def chapter(result: Comparison) -> Section:
    blocks: list[Block] = [_conclusion(result), _measures(result.measures)]
    notable = [
        change
        for change in result.changes
        if change.is_treated or {change.before.verdict, change.after.verdict} != {"adequate"}
    ]
    title = tr("The retrofit, before and after")
    if notable:
        table = _side_by_side(notable, result.after.last_phase)
        blocks += [_figure(notable), *shortened(table, _IN_THE_BODY, "results", title)]
    return Section(title, blocks)


def _conclusion(result: Comparison) -> Note:
    if result.verdict == "adequate" and not result.failing_before:
        opening = phrase("**Every member is adequate, with and without the retrofit.**")
    elif result.verdict == "adequate":
        opening = phrase(
            "**The retrofit makes every member adequate.** Without it, these are not: {members}.",
            members=names(result.failing_before),
        )
    elif not result.still_failing:
        opening = phrase(
            "**The retrofit cannot be shown to be enough.** Every check passes, but see the warnings on the "
            "analysis."
        )
    else:
        opening = phrase(
            "**{headline}** Members not shown to be adequate: {before:,} before it and {after:,} after "
            "({members}).",
            headline=tr("The retrofit is not enough.")
            if result.verdict == "inadequate"
            else tr("The retrofit cannot be shown to be enough."),
            before=len(result.failing_before),
            after=len(result.still_failing),
            members=names(result.still_failing),
        )
    return Note(opening, terms.VERDICT_TONES[result.verdict])


def _measures(measures: Sequence[Applied]) -> Table:
    def words(applied: Applied) -> Text:
        if not isinstance(applied.measure, Bonding):
            return describe(applied.measure)
        return phrase(
            "{measure}; initial strain {strain} ‰",
            measure=describe(applied.measure),
            strain=cells.value_range([1e3 * strain for strain in applied.initial_strains]),
        )

    return Table(
        tr("Measures, in the order in which they are built (DB-SE D.8.3)"),
        ["#", terms.MEMBERS, tr("Measure"), terms.CLAUSE],
        [
            [number(position, "d"), names(each.members), words(each), _CLAUSES[each.measure.kind]]
            for position, each in enumerate(measures[:ROWS_SHOWN], start=1)
        ],
        total=len(measures),
    )


def _side_by_side(changes: Sequence[Change], last_phase: int) -> Table:
    def figures(check: Check) -> list[Cell]:
        ratio = cells.utilisation_cell(check.phase2 if last_phase == 2 else check.phase1)
        return [ratio, *(cells.beta_cells(check.phase3) if last_phase == 3 else [])]

    def header(when: Text) -> list[Words]:
        titles: list[Words] = [formula("E~d~/R~d~"), "β", terms.BETA_REQUIRED]
        return [join([title, when], " ") for title in titles[: 3 if last_phase == 3 else 1]]

    rows = [
        [
            formula("{member} *", member=change.after.member) if change.is_treated else change.after.member,
            terms.mode_name(change.after.mode),
            terms.SITUATIONS[change.after.situation],
            *figures(change.before),
            *figures(change.after),
            terms.verdict_cell(change.after.verdict),
        ]
        for change in changes[:ROWS_SHOWN]
    ]
    return Table(
        tr("The worst place of each member, before and after the retrofit (DB-SE D.5.2)"),
        [terms.MEMBER, terms.MODE, terms.SITUATION, *header(_BEFORE), *header(_AFTER), terms.RESULT],
        rows,
        note=phrase(
            "* Has a measure. E~d~/R~d~ is that of phase {phase}. Checks of other members that pass both "
            "before and after are left out.",
            phase=2 if last_phase == 2 else 1,
        ),
        total=len(changes),
    )


def _figure(changes: Sequence[Change]) -> Figure:
    worst: dict[str, list[float]] = {}
    for change in changes:
        pair = worst.setdefault(change.after.member + " *" * change.is_treated, [0.0, 0.0])
        pair[:] = map(max, pair, (change.before.phase1.utilisation, change.after.phase1.utilisation))
    drawn = sorted(worst.items(), key=lambda item: -max(item[1]))[:_MEMBERS_DRAWN]

    def draw(canvas: Canvas) -> None:
        axes: Any = canvas.axes(y=tr("Utilisation in phase 1"))
        for side, (label, colour) in enumerate(((_BEFORE, palette.RULE), (_AFTER, palette.BLUE))):
            values = [pair[side] for _, pair in drawn]
            places = [index + 0.38 * (side - 0.5) for index in range(len(drawn))]
            heights = [min(value, _GREATEST_DRAWN) for value in values]
            bars = axes.bar(places, heights, 0.38, color=colour, edgecolor=palette.MUTED, lw=0.4)
            bars.set_label(canvas.say(label))
            axes.bar_label(
                bars, [canvas.say(number(v, ".1f")) if v > _GREATEST_DRAWN else "" for v in values]
            )
        axes.axhline(1, color=palette.BAD, linewidth=0.9)
        labels = [canvas.say(name if len(name) <= 16 else f"{name[:7]}…{name[-8:]}") for name, _ in drawn]
        axes.set_xticks(range(len(drawn)), labels, rotation=90 if len("".join(labels)) > 70 else 0)
        middle, half = (len(drawn) - 1) / 2, max(len(drawn), 6) / 2 + 0.2
        axes.set_xlim(middle - half, middle + half)
        axes.grid(axis="x", visible=False)
        axes.legend(loc="upper right")

    caption = phrase(
        "The highest utilisation of each member that fails or has a measure (*); {count} of {total:,}",
        count=len(drawn),
        total=len(worst),
    )
    return Figure(caption, draw, height_cm=6.5)
