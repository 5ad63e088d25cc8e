"""Redistribution (DB-SE D.5.1.2): the hinges, the checks before and after, and the plastic collapse."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from assessment.core.text import Text, Words
from assessment.core.wording import capitalised, formula, join, names, number, phrase, tr
from assessment.phases.redistribution.results import Hinge, ModelRedistribution
from assessment.phases.results import Check
from assessment.report import palette, terms
from assessment.report.annexes import shortened
from assessment.report.cells import beta_words, check_name, result_cell, utilisation_words
from assessment.report.document import Annexed, Block, Cell, Figure, Paragraph, Section, Table
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.frames import MEMBERS_LABELLED, View, draw_key, ends_m

_MODELS_DRAWN, _IN_THE_BODY = 3, 8
_OFF_THE_JOINT_CM = 0.16
_COLOURS = {"sagging": palette.BLUE, "hogging": palette.AMBER, "axial": palette.BAD}
_SENSES = {"sagging": tr("positive moment"), "hogging": tr("negative moment"), "axial": tr("axial force")}


def redistribution(findings: Findings) -> list[Block]:
    result = findings.verification.redistribution
    if not result.frames:
        return []
    models = sorted(result.frames, key=lambda each: (not each.applied, -each.elastic_utilisation))
    opening = tr(
        "A section that yields has not collapsed. Where an elastic check fails in the persistent situation, "
        "ductile sections may become plastic hinges and pass moment to others (D.5.1.2)."
    )
    method = tr(
        "The hinges turn as little as the design loads need, and the three phases run on the forces that "
        "they leave. Shear, columns and brittle sections take the worse of each hinge yielding or staying "
        "elastic."
    )
    blocks: list[Block] = [Paragraph(join([opening, *[method] * result.applied], " ")), _models(models)]
    details: list[Block] = [
        figure for model in models[:_MODELS_DRAWN] for figure in _drawing(findings, model)
    ]
    title = tr("Redistribution of moments")
    if not result.hinges:
        return [Annexed("further", title, [*blocks, *details])]
    blocks += shortened(_compared(findings), _IN_THE_BODY, "further", title)
    details += [_hinges(findings, result.hinges), _in_service(result.hinges)]
    return [Section(title, [*blocks, Annexed("further", title, details)])]


def _models(models: Sequence[ModelRedistribution]) -> Table:
    rows: list[list[Words | Cell]] = [
        [
            model.frame,
            utilisation_words(model.elastic_utilisation),
            utilisation_words(model.utilisation) if model.applied else "—",
            _factor(model),
            names(hinge.member for hinge in model.mechanism),
            tr("Applied") if model.obstacle is None else phrase("Not applied: {why}.", why=model.obstacle),
        ]
        for model in models
    ]
    header: list[Words] = [
        terms.FRAME,
        tr("Elastic"),
        tr("Redistributed"),
        "λ",
        tr("Mechanism"),
        tr("Redistribution"),
    ]
    note = tr(
        "λ is the factor on the design loads at which the members would collapse in bending, if they could "
        "turn without limit. It ignores shear, buckling and the axial force of beams, and decides nothing."
    )
    local = tr(
        "With ≤, only the mechanisms around the most loaded members were tried, and the whole may collapse "
        "under less."
    )
    notes = [note, *[local] * any(model.is_mechanism_local for model in models)]
    caption = tr("Greatest utilisation in phase 1, and plastic collapse.")
    return Table(caption, header, rows, note=join(notes, " "))


def _factor(model: ModelRedistribution) -> Text:
    if model.is_mechanism_local and model.plastic_factor is not None:
        return formula("≤\u00a0{factor:.2f}", factor=model.plastic_factor)
    return number(model.plastic_factor)


def _drawing(findings: Findings, model: ModelRedistribution) -> Iterator[Figure]:
    frame = next((each for each in findings.demand.frames if each.name == model.frame), None)
    panels: list[tuple[Text, Sequence[Any]]] = []
    if model.hinges:
        panels.append((tr("Hinges under the design loads"), model.hinges))
    if model.mechanism and model.is_mechanism_local:
        panels.append((tr("A mechanism around the most loaded members"), model.mechanism))
    elif model.mechanism:
        panels.append((phrase("Mechanism at λ = {factor:.2f}", factor=model.plastic_factor), model.mechanism))
    if frame is None or not panels:
        return
    view = View.of(frame, panels[-1][1][0].member, panels=len(panels), size=MEMBERS_LABELLED, tallest_cm=7.5)

    def draw(canvas: Canvas) -> None:
        for panel, (title, hinges) in enumerate(panels, start=1):
            labels = {hinge.member: hinge.member for hinge in hinges}
            _draw_hinges(
                view.draw(canvas, panel, title=title, labels=labels, width=1.4, key_cm=0.7), view, hinges
            )
        seen = {hinge.sense for _, hinges in panels for hinge in hinges}
        key = [(colour, _SENSES[sense]) for sense, colour in _COLOURS.items() if sense in seen]
        draw_key(canvas, None, key, len(key))

    caption = phrase("{frame}: plastic hinges.", frame=view.name)
    yield Figure(caption, draw, height_cm=view.height_cm + 0.8)


def _draw_hinges(axes: Any, view: View, hinges: Iterable[Any]) -> None:
    """One at the end of a member is drawn a little inside it, so that it is clear whose it is."""
    members = {member.id: member for member in view.members}
    for hinge in hinges:
        if (member := members.get(hinge.member)) is not None:
            start, end = ends_m(view.frame.layout, member)
            gap = min(_OFF_THE_JOINT_CM * view.metres_per_cm / member.length_m, 0.3)
            point = start + (end - start) * min(max(hinge.x_m / member.length_m, gap), 1 - gap)
            style = {"markersize": 6, "markeredgecolor": "white", "markeredgewidth": 0.6, "zorder": 5}
            axes.plot(*point, marker="o", color=_COLOURS[hinge.sense], **style)


def _where(hinge: Hinge) -> Text:
    return formula("{member}, x = {x:.2f} m", member=hinge.member, x=hinge.x_m)


def _hinges(findings: Findings, hinges: Sequence[Hinge]) -> Table:
    checks = {
        (each.member, each.place): each for each in findings.verification.checks if each.mode == "rotation"
    }
    rows: list[list[Words | Cell]] = [
        [
            _where(hinge),
            *(
                number(knm if hinge.sense == "sagging" else -knm, ".1f")
                for knm in (hinge.elastic_knm, hinge.moment_knm)
            ),
            number(hinge.delta),
            number(hinge.depth_ratio),
            *(number(1e3 * rad, ".1f") for rad in (hinge.rotation_rad, hinge.capacity_rad)),
            hinge.clause,
            result_cell([checks[hinge.member, hinge.place]]),
        ]
        for hinge in sorted(hinges, key=lambda each: -each.utilisation)
    ]
    symbols = ("M~el~ (kN·m)", "M~red~ (kN·m)", "δ", "x~u~/d", "θ (mrad)", "θ~Rd~ (mrad)")
    note = phrase(
        "θ is the plastic rotation with cracked members, and θ~Rd~ what the hinge admits. Under 5.5, δ has "
        "its own limit too. The result is that of the last phase, which may pass what phase 1 does not."
    )
    header = [capitalised(tr("plastic hinge")), *map(formula, symbols), terms.CLAUSE, terms.RESULT]
    return Table(tr("The hinges, at the design values of phase 1."), header, rows, note=note)


def _compared(findings: Findings) -> Table:
    """The checks that fail either way."""
    pairs = [
        (check.elastic, check)
        for check in findings.verification.checks
        if check.elastic is not None and {check.verdict, check.elastic.verdict} != {"adequate"}
    ]

    def cells(check: Check) -> list[Words | Cell]:
        beta = [beta_words(check.phase3.beta)] if check.phase3 else []
        return [utilisation_words(check.phase1.utilisation), *beta, result_cell([check])]

    rows = [
        [check_name(new), *cells(old), *cells(new)]
        for old, new in sorted(pairs, key=lambda pair: pair[0].severity)
    ]
    beta: list[Words] = ["β"] if findings.last_phase == 3 else []
    header = [tr("Check"), tr("Elastic"), *beta, terms.RESULT, tr("Redistributed"), *beta, terms.RESULT]
    caption = tr("Utilisation in phase 1 and result, with the elastic and with the redistributed forces.")
    return Table(caption, header, rows, note=tr("The redistributed result decides."))


def _in_service(hinges: Sequence[Hinge]) -> Table:
    rows: list[list[Words | Cell]] = []
    for hinge in sorted(hinges, key=lambda each: -each.cracking.steel_stress_mpa):
        found = hinge.cracking
        stress = Cell(number(found.steel_stress_mpa, ".0f"), "warning" if found.is_overstressed else "plain")
        width = found.crack_width_mm
        rows.append(
            [_where(hinge), stress, Cell(tr("the bars yield"), "warning") if width is None else number(width)]
        )
    notes = [
        phrase(
            "σ~s~ is under the characteristic combination, with the elastic moments; above 0.8·f~yk~ it is "
            "marked. w~k~ is under the quasi-permanent one (EN 1992-1-1 7.3.4, unverified). Neither changes "
            "the verdict."
        )
    ]
    if any(hinge.cracking.is_diameter_assumed for hinge in hinges):
        notes.append(tr("Bars that the file gives by their area are assumed to be of 16 mm."))
    header = [capitalised(tr("plastic hinge")), formula("σ~s~ (MPa)"), formula("w~k~ (mm)")]
    return Table(tr("Cracking at the hinges in service."), header, rows, note=join(notes, " "))
