"""The owner's table of loads: each floor's use today, the uses proposed for it, and its limit."""

from collections.abc import Sequence

from assessment.core.text import Text, Words
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import capitalised, formula, join, phrase, plural, tr
from assessment.evaluation.answer.result import FloorUse, Loads, UseCheck
from assessment.report import terms
from assessment.report.document import Block, Cell, Paragraph, Table

_MOST_USES = 2
_ORDER = ("inadequate", "undetermined", "adequate")
_STATES: dict[Verdict, Text] = {
    "adequate": tr("admissible"),
    "inadequate": tr("not admissible"),
    "undetermined": tr("not shown to be safe"),
}
_KILOGRAMS = tr(
    "A load of 1 kN/m² is about 100 kg on each square metre: people, furniture, vehicles or goods, spread "
    "evenly."
)


def load_blocks(
    loads: Loads, *, has_other_uses: bool, is_clear: bool, is_retrofitted: bool, rows_shown: int
) -> list[Block]:
    """Only in a building that `is_clear` for use is an admissible load printed in green."""
    remarks: list[Block] = [Paragraph(join(loads.remarks, " "))] if loads.remarks else []
    if not loads.floors:
        return remarks
    shown = _worst(loads.floors, rows_shown)
    has_proposals = bool(loads.proposed)
    has_limits = any(floor.limit_kn_m2 is not None for floor in loads.floors)
    header = [tr("Where"), tr("Today's use") if has_other_uses else tr("Use assessed")]
    header += [tr("Proposed use")] * has_proposals + [tr("Limit")] * has_limits
    if is_retrofitted:
        header[1:] = (phrase("{heading}, with the retrofit", heading=heading) for heading in header[1:])
    rows = [
        [Cell(capitalised(floor.name)), _uses(floor.today, floor, is_clear)]
        + [_uses(floor.proposed, floor, is_clear)] * has_proposals
        + [Cell(_limit(floor.limit_kn_m2))] * has_limits
        for floor in shown
    ]
    notes = [_KILOGRAMS]
    if rest := len(loads.floors) - len(shown):
        words = plural(
            "These are the worst; one more row is not shown.",
            "These are the worst; {count} more rows are not shown.",
            rest,
        )
        notes.insert(0, words.format(count=rest))
    caption = tr("The load of use on each floor, apart from the earthquake")
    return [Table(caption, header, rows, note=join(notes, " ")), *remarks]


def _worst(floors: Sequence[FloorUse], count: int) -> list[FloorUse]:
    def severity(floor: FloorUse) -> tuple[int, bool, float]:
        verdict = worst_verdict(use.verdict for use in (*floor.today, *floor.proposed))
        return _ORDER.index(verdict), not floor.proposed, (floor.limit_kn_m2 or 0) - floor.today[0].kn_m2

    kept = sorted(floors, key=severity)[:count]
    return [floor for floor in floors if floor in kept]


def _uses(uses: Sequence[UseCheck], floor: FloorUse, is_clear: bool) -> Cell:
    if not uses:
        return Cell(tr("no change"), "muted")
    shown = sorted(uses, key=lambda use: _ORDER.index(use.verdict))[:_MOST_USES]
    lines: list[Words] = [
        formula(
            "{name}, {load:g}\u00a0kN/m²: {state}", name=use.name, load=use.kn_m2, state=_state(use, floor)
        )
        for use in shown
    ]
    if len(uses) > len(shown):
        lines.append(phrase("and {count} more", count=len(uses) - len(shown)))
    tone = terms.VERDICT_TONES[shown[0].verdict]
    return Cell(join(lines, "; "), "plain" if tone == "good" and not is_clear else tone)


def _state(use: UseCheck, floor: FloorUse) -> Text:
    is_over = floor.limit_kn_m2 is not None and use.kn_m2 > floor.limit_kn_m2
    return tr("over the limit") if is_over and use.verdict == "inadequate" else _STATES[use.verdict]


def _limit(kn_m2: float | None) -> Words:
    return tr("no load found") if kn_m2 is None else formula("**{load:.2f}\u00a0kN/m²**", load=kn_m2)
