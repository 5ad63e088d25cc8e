"""The chapter on the pushover: capacity, targets, and the members at the target."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from assessment.analyses.nonlinear.notes import (
    HINGE_CLAUSES,
    LIMIT_STATE_NAMES,
    MODE_NAMES,
    limit_cause,
    push_name,
)
from assessment.analyses.nonlinear.results import Direction, Push, PushoverResult, governing_push
from assessment.analyses.nonlinear.targets import CLAUSES, Target
from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.verdicts import verdict_of
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.report import terms
from assessment.report.chapters import pushover_figures as figures
from assessment.report.document import Annexed, Block, Cell, Figure, Note, Paragraph, Section, Table
from assessment.report.figures import Canvas

_PUSH = tr("Push")
_MEMBERS_SHOWN = 12
_MODES_SHOWN = 3
_WORKING = {
    "n2": "T* = {period_s:.2f} s; S~e~ = {Sa_m_s2:.2f} m/s²; F~y~*/m* = {Say_m_s2:.2f} m/s²; q~u~ = {qu:.2f}",
    "coefficient": "T~e~ = {period_s:.2f} s; S~a~ = {Sa_m_s2:.2f} m/s²; V~y~ = {Vy_kn:.0f} kN; "
    "C~0~ = {C0:.2f}; C~1~ = {C1:.2f}; C~2~ = {C2:.2f}; μ~R~ = {mu_strength:.2f}; μ~max~ = "
    "{mu_max:.1f}",
    "capacity_spectrum": "μ = {ductility:.2f}; T~eff~ = {period_s:.2f} s; β~eff~ = {damping_percent:.1f} %; "
    "B = {B:.2f}; M = {M:.2f}",
    "capacity_spectrum_atc40": "μ = {ductility:.2f}; T~sec~ = {period_s:.2f} s; "
    "β~eff~ = {damping_percent:.1f} %; SR~A~ = {SRA:.2f}; SR~V~ = {SRV:.2f}",
}


def chapter(result: PushoverResult) -> Section:
    blocks: list[Block] = [Note(result.headline, terms.VERDICT_TONES[result.verdict])]
    if result.before is not None:
        blocks.append(Paragraph(phrase("**Before retrofit.** {then}", then=result.before.headline)))
    details: list[Block] = [Paragraph(_description(direction)) for direction in result.directions]
    details += [block for direction in result.directions for block in _direction(result, direction)]
    title = tr("Pushover analysis")
    return Section(title, [*blocks, _summary(result), Annexed("further", title, details)], anchor="pushover")


def _description(direction: Direction) -> Text:
    modes = join(
        [
            formula("{T:.2f} s ({m:.0%})", T=mode.period_s, m=mode.mass_ratio)
            for mode in direction.modes[:_MODES_SHOWN]
        ],
        "; ",
    )
    what = tr("a curve from another program")
    if direction.frames:
        what = phrase("frame {names}", names=names(direction.frames))
    return phrase(
        "**Direction {name}:** {what}, with a seismic weight of {weight:,.0f} kN and its control at level "
        "{level}. Periods, and the mass that each mode moves: {modes}.",
        name=direction.name,
        what=what,
        weight=float(direction.weights_kn.sum()),
        level=direction.control_level,
        modes=modes,
    )


def _summary(result: PushoverResult) -> Table:
    def row(push: Push, name: Words) -> list[Words | Cell]:
        limit = push.limits.get(result.limit_state)
        return [
            name,
            number(push.peak_kn, ",.0f"),
            *(_millimetres(push.targets.get(method)) for method in CLAUSES),
            number(1e3 * limit.displacement_m if limit else None, ".0f"),
            limit_cause(limit) if limit else NO_VALUE,
            number(limit.intensity if limit else None),
            terms.verdict_cell(verdict_of(push.acceptable)),
        ]

    rows = [row(push, push_name(push)) for push in result.pushes]
    if result.before is not None:
        then = result.before.governing
        rows.append(row(then, phrase("{push}, before retrofit", push=push_name(then))))
    deciding = figures.METHOD_NAMES.get(result.method, tr("the largest"))
    return Table(
        phrase(
            "Target displacements (mm) by method, against the limit of {state}",
            state=LIMIT_STATE_NAMES[result.limit_state],
        ),
        [
            _PUSH,
            formula("V~max~ (kN)"),
            *figures.METHOD_NAMES.values(),
            tr("Limit"),
            tr("Set by"),
            "ζ",
            terms.RESULT,
        ],
        rows,
        note=phrase(
            "The target that decides is {deciding}. {dash}: no performance point, or no spectrum. *: beyond "
            "the usable curve. ζ: the multiple of the design spectrum that reaches the limit, by N2.",
            deciding=deciding,
            dash=NO_VALUE,
        ),
    )


def _millimetres(target: Target | None) -> Words:
    if target is None or target.displacement_m is None:
        return NO_VALUE
    return join([number(1e3 * target.displacement_m, ".0f"), "" if target.on_curve else "*"], "")


def _direction(result: PushoverResult, direction: Direction) -> Iterator[Block]:
    push = governing_push(direction.pushes, result.limit_state)
    others = [other for other in direction.pushes if other is not push]
    earlier = (
        [each for each in result.before.pushes if each.direction == direction.name] if result.before else []
    )
    before = governing_push(earlier, result.limit_state) if earlier else None

    def draw(canvas: Canvas) -> None:
        figures.draw_curves(canvas, push, others, before, 2 if push.targets else 1)
        if push.targets and result.spectrum is not None:
            figures.draw_spectral(canvas, push, result.spectrum)

    name = push_name(push)
    caption = phrase(
        "Capacity in {axis}, with the events of the governing push, {name}", axis=direction.name, name=name
    )
    if push.targets:
        beside = tr("at the right, its capacity spectrum and demands")
        caption = join([caption, beside], "; ")
    yield Figure(caption, draw, height_cm=9.5)
    if push.targets:
        yield _working(push)
    if direction.drawing is not None and result.hinges is not None:
        worst = next(member for member in direction.drawing.members if member.id == push.members[0].member)
        frame = direction.drawing.frame_of_joint[worst.start]
        layout = figures.frame_layout(direction.drawing, frame)
        width, height = np.ptp([(joint.x_m, joint.z_m) for joint in layout.joints], axis=0)
        reverse = [other for other in others if other.pattern == push.pattern and width < 2.2 * height]
        yield Figure(
            phrase(
                "Hinges of frame {frame} at the target, or at the end of the curve if that comes first",
                frame=frame,
            ),
            partial(figures.draw_hinges, layout=layout, pushes=[push, *reverse]),
            height_cm=float(np.clip(2 + 14 / (1 + len(reverse)) * height / max(width, 1.0), 4.5, 9.0)),
        )
        yield _members(result, push, HINGE_CLAUSES[result.hinges])
        if push.joints:
            yield _joints(push)


def _working(push: Push) -> Table:
    system = push.oscillator
    return Table(
        phrase("How each target of the push {name} is found", name=push_name(push)),
        [tr("Method"), terms.CLAUSE, tr("Quantities")],
        [
            [figures.METHOD_NAMES[method], CLAUSES[method], formula(_WORKING[method], **target.terms)]
            for method, target in push.targets.items()
        ],
        note=phrase(
            "m* = {mass:,.1f} t, Γ = {gamma:.2f}, and a torsion factor of {torsion:.2f}. Where there is no "
            "target on the curve, the quantities are those of its last usable point.",
            mass=system.mass_t,
            gamma=system.participation,
            torsion=system.torsion_factor,
        ),
    )


def _joints(push: Push) -> Table:
    rows: list[list[Words | Cell]] = [
        [
            each.joint,
            number(each.shear_kn, ".0f"),
            number(each.strength_kn, ".0f"),
            *(number(None if at is None else 1e3 * at, ".0f") for at in (each.cracks_at_m, each.fails_at_m)),
        ]
        for each in push.joints[:_MEMBERS_SHOWN]
    ]
    return Table(
        phrase(
            "Joints along the whole push {name} (ASCE 41-17 eq. 10-4; Circolare C8.7.2.3.5)",
            name=push_name(push),
        ),
        [
            tr("At the head of"),
            tr("Greatest shear (kN)"),
            tr("Strength (kN)"),
            tr("Cracks at (mm)"),
            tr("Fails at (mm)"),
        ],
        rows,
        note=tr("With the ties and transverse beams that the file does not rule out."),
        total=len(push.joints),
    )


def _members(result: PushoverResult, push: Push, clause: Text) -> Table:
    rows: list[list[Words | Cell]] = [
        [
            member.member,
            terms.PLACES[member.hinge.place],
            MODE_NAMES[member.hinge.mode],
            figures.STATE_NAMES[member.hinge.state],
            number(1e3 * member.hinge.deformation, ".1f"),
            number(1e3 * member.hinge.limits[result.limit_state], ".1f"),
            number(member.shear_ratio),
            terms.verdict_cell(verdict_of(member.acceptable)),
        ]
        for member in push.members[:_MEMBERS_SHOWN]
    ]
    return Table(
        phrase(
            "Members at {d:.0f} mm of the push {name}, by their worst hinge ({clause})",
            d=1e3 * (push.checked_at_m or 0.0),
            name=push_name(push),
            clause=clause,
        ),
        [
            terms.MEMBER,
            terms.PLACE,
            terms.MODE,
            tr("State"),
            formula("θ~pl~ (mrad)"),
            tr("Limit (mrad)"),
            formula("V/V~R~"),
            terms.RESULT,
        ],
        rows,
        total=len(push.members),
        note=None
        if push.checked_at_m == push.target_m
        else tr(
            "The curve ends before any target, so a member that is still within its limit is undetermined."
        ),
    )
