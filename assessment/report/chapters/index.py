"""The seismic index: each storey's Is against Iso, the C–F plot, and the strengthening needed."""

from functools import partial
from itertools import pairwise

import numpy as np

from assessment.analyses.index import SeismicIndex, StoreyIndex
from assessment.analyses.index.result import governing
from assessment.core.text import Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.report import palette
from assessment.report.document import Annexed, Block, Cell, Figure, Note, Paragraph, Section, Table
from assessment.report.figures import Canvas
from assessment.report.terms import MEMBER, VERDICT_TONES

TITLE = tr("Seismic index")
_STOREY = tr("Storey")
_MEMBERS_SHOWN = 12
_TONES = {
    True: VERDICT_TONES["adequate"],
    False: VERDICT_TONES["inadequate"],
    None: VERDICT_TONES["undetermined"],
}
_KINDS = {
    "brace": tr("steel brace"),
    "wall": tr("concrete wall"),
}
_MODES = {
    "bending": tr("bending"),
    "shear": tr("shear"),
    "brittle": tr("extremely brittle"),
}


def chapter(result: SeismicIndex) -> Section:
    blocks: list[Block] = [
        Note(result.headline, VERDICT_TONES[result.verdict]),
        Paragraph(
            phrase(
                "By the HOKYO guide, I~s~ = E~0~·S~D~·T and E~0~ = φ·C·F, where C is a storey's strength "
                "over the weight above it and F its ductility. I~so~ = {Iso:.2f}: {source}.",
                Iso=result.Iso,
                source=result.Iso_source,
            )
        ),
        _storeys(result),
    ]
    details: list[Block] = [
        Figure(
            tr(
                "Strength C against ductility F in the weakest storey. It meets the index where it reaches "
                "the curve"
            ),
            partial(_draw, result),
            width_cm=17.0 if len(_weakest(result)) > 1 else 11.0,
            height_cm=6.5,
        ),
    ]
    if any(member.mode in _MODES for member in result.governing.members):
        details.append(_members(result.governing))
    blocks.append(Annexed("further", TITLE, details))
    if any(each.elements_needed is not None for each in result.storeys):
        blocks.append(_strengthening(result))
    return Section(TITLE, blocks)


def _label(storey: StoreyIndex) -> str:
    return f"{storey.storey}{storey.direction}"


def _weakest(result: SeismicIndex) -> list[StoreyIndex]:
    directions = dict.fromkeys(each.direction for each in result.storeys)
    return [governing(tuple(each for each in result.storeys if each.direction == own)) for own in directions]


def _storeys(result: SeismicIndex) -> Table:
    has_mechanism = any(each.mechanism_ratio is not None for each in result.storeys)
    has_bounds = any(each.is_lower_bound for each in result.storeys)
    header: list[Words] = [
        _STOREY,
        "ΣW (kN)",
        "φ",
        "C",
        "F",
        formula("S~D~"),
        "T",
        formula("I~s~"),
        formula("I~s~/I~so~"),
        "ΔQ (kN)",
    ]
    rows: list[list[Words | Cell]] = [
        [
            _label(each),
            number(each.weight_above_kn, ",.0f"),
            number(each.phi),
            number(each.C, ".3f"),
            *map(number, (each.F, each.SD, each.T)),
            join(["≥ " * each.is_lower_bound, number(each.Is)], ""),
            Cell(join(["≥ " * each.is_lower_bound, number(each.ratio)], ""), _TONES[each.passes]),
            number(None if each.passes is None else each.additional_strength_kn, ",.0f"),
            *[number(each.mechanism_ratio)] * has_mechanism,
        ]
        for each in result.storeys
    ]
    note = [tr("ΔQ is the additional strength needed (5.2.2).")]
    if has_bounds:
        note.append(
            tr(
                "≥ marks a storey that is still standing when another ends the pushover. It cannot fail "
                "on that bound."
            )
        )
    return Table(
        tr("Each storey along x and y (HOKYO guide, 4.4)"),
        header + [formula("ΣM~c~/ΣM~b~")] * has_mechanism,
        rows,
        note=join(note, " "),
        limit=len(rows),
    )


def _members(storey: StoreyIndex) -> Table:
    columns = sorted((each for each in storey.members if each.mode in _MODES), key=lambda each: each.F)
    return Table(
        phrase("The columns of storey {storey}, the least ductile first", storey=_label(storey)),
        [
            MEMBER,
            tr("Number"),
            tr("Failure"),
            formula("Q~mu~ (kN)"),
            formula("Q~su~ (kN)"),
            "F",
        ],
        [
            [
                each.name,
                number(each.count, "d"),
                Cell(_MODES[each.mode], "plain" if each.mode == "bending" else "bad"),
                number(each.Qmu_kn, ",.0f"),
                number(each.Qsu_kn, ",.0f"),
                number(each.F),
            ]
            for each in columns[:_MEMBERS_SHOWN]
        ],
        total=len(columns),
    )


def _strengthening(result: SeismicIndex) -> Table:
    elements = [
        phrase(
            "Along {direction}, each {kind} gives {Q:,.0f} kN with F = {F:g}.",
            direction=direction,
            kind=_KINDS[each.kind],
            Q=each.strength_kn,
            F=each.F,
        )
        for direction, each in result.strengthening.items()
    ]
    rows: list[list[Words | Cell]] = [
        [
            _label(each),
            number(each.F_strengthened),
            *(
                number(Q, ",.0f")
                for Q in (each.required_strength_kn, each.existing_strength_kn, each.additional_strength_kn)
            ),
            number(each.elements_needed, "d"),
            number(each.elements_placed, "d"),
            Cell(number(each.Is_after), "good" if each.elements_placed >= each.elements_needed else "bad"),
        ]
        for each in result.storeys
        if each.elements_needed is not None and each.elements_placed is not None
    ]
    return Table(
        tr("Braces or walls (HOKYO guide, 5.2.3)"),
        [
            _STOREY,
            "F",
            tr("Required (kN)"),
            tr("Existing (kN)"),
            "ΔQ (kN)",
            tr("Needed"),
            tr("Placed"),
            phrase("I~s~ after"),
        ],
        rows,
        note=join(elements, " "),
        limit=len(rows),
    )


def _draw(result: SeismicIndex, canvas: Canvas) -> None:
    storeys = _weakest(result)
    for position, storey in enumerate(storeys, start=1):
        axes = canvas.axes(
            tr("Ductility index F"),
            tr("Strength index C"),
            at=(1, len(storeys), position),
        )
        title = phrase("Storey {storey}, along {way}", storey=storey.storey, way=storey.direction)
        axes.set_title(canvas.say(title))
        widest = max(3.2, storey.curve[-1][0] + 0.3)
        F = np.linspace(0.5, widest, 60)
        needed = storey.Iso / (storey.phi * storey.SD * storey.T)
        axes.plot(
            F,
            needed / F,
            color=palette.BAD,
            label=canvas.say(tr("Required: Is = Iso")),
        )
        axes.plot(*_steps(storey.curve), color=palette.BLUE, label=canvas.say(tr("Existing")))
        axes.plot(storey.F, storey.C, "o", color=palette.BLUE)
        highest = max(C for _, C in storey.curve)
        if storey.elements_placed and storey.C_after is not None:
            after = (storey.F_strengthened, storey.C_after)
            label = canvas.say(tr("Strengthened"))
            axes.plot(*_steps((after,)), "--", color=palette.GOOD, label=label)
            axes.plot(*after, "s", color=palette.GOOD)
            highest = max(highest, storey.C_after)
        axes.set(xlim=(0, widest), ylim=(0, 1.15 * max(needed / 0.8, highest)))
        axes.legend(loc="upper right")


def _steps(curve: tuple[tuple[float, float], ...]) -> tuple[list[float], list[float]]:
    """Each strength holds up to its F, and then drops to the next."""
    ends = [0.0, *(F for F, _ in curve)]
    F = [each for pair in pairwise(ends) for each in pair]
    return [*F, ends[-1]], [*(C for _, C in curve for _ in range(2)), 0.0]
