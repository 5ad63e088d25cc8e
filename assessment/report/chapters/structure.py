"""The structure as the building file describes it: frames, members and sections."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.demand.element_sources import ELEMENTS
from assessment.demand.flat_slabs import STRIP
from assessment.demand.joists.kinds import JOIST
from assessment.demand.sources import sources_of
from assessment.report import palette, terms
from assessment.report.annexes import shortened
from assessment.report.cells import counted
from assessment.report.chapters.maps import worst_frames
from assessment.report.document import ROWS_SHOWN, Annexed, Block, Figure, Note, Paragraph, Table
from assessment.report.figures import Canvas
from assessment.report.findings import Findings
from assessment.report.frames import View, draw_label
from assessment.report.plans import floor_plans
from assessment.report.references import ref
from assessment.report.section_words import bars_words, element_words, shape_words, stirrups_words
from assessment.report.view.blocks import explorer

_FRAMES = 2
_SECTIONS_IN_THE_BODY = 8
_AMONG_OTHERS = tr("It is among the frames with the worst checks.")
_STRIPS = tr("A slab's section is named by its direction, and by its width over its column strip's, in m.")
_RETROFITTED = phrase(
    "The sections, forces and checks in this report are those of the structure with its retrofit built. "
    "Section {n} compares them with the building as it stands.",
    n=ref("options"),
)


def structure(findings: Findings) -> list[Block]:
    places = findings.demand.all_places
    if not places:
        return []
    strips = findings.building.strips
    own = {(place.member, place.kind) for place in places if place.element or place.member not in strips}
    kinds: Counter[str] = Counter(kind for _, kind in own | {(member, STRIP.name) for member in strips})
    plurals = {"beam": tr("beams"), "column": tr("columns", context="member")}
    words = {kind: (terms.KINDS[kind], plural) for kind, plural in plurals.items()}
    words |= {kind.name: (kind.title, kind.plural) for kind in ELEMENTS}
    members = names([counted(kinds[kind], *words[kind]) for kind in words if kinds[kind]])
    frames = findings.demand.frames
    sentences = [phrase("The evaluation covers {members} of reinforced concrete.", members=members)]
    sentences += [source.origin(findings.demand) for source in sources_of(findings.building)]
    drawings = [
        _drawing(View.of(*worst, tallest_cm=7.5))
        for worst in worst_frames(findings, findings.ranked, _FRAMES)
    ]
    retrofitted = [] if findings.assessment.retrofit is None else [Note(_RETROFITTED)]
    plans = floor_plans(findings)
    in_body = 0 if plans else 1
    if len(drawings) < len(frames) or (drawings and findings.demand.structure):
        drawings = [replace(each, caption=join([each.caption, _AMONG_OTHERS], " ")) for each in drawings]
    title = tr("Frames, sections and elements")
    blocks: list[Block] = [Paragraph(join(sentences, " ")), *retrofitted, *plans]
    blocks += [*drawings[:in_body], Annexed("data", title, drawings[in_body:])]
    if findings.demand.places:
        blocks += shortened(_sections(findings), _SECTIONS_IN_THE_BODY, "data", title)
    if findings.demand.element_places:
        elements = _elements(findings)
        is_all = not findings.demand.places
        blocks += (
            shortened(elements, _SECTIONS_IN_THE_BODY, "data", title)
            if is_all
            else [Annexed("data", title, [elements])]
        )
    return [*blocks, *explorer(findings)]


def _drawing(view: View) -> Figure:
    joints = [view.frame.layout.joints[end] for member in view.members for end in (member.start, member.end)]
    lines = {joint.line: joint.x_m for joint in sorted(joints, key=lambda joint: joint.x_m)}
    levels = sorted({joint.z_m for joint in joints if joint.level})
    (left, low), (right, high) = view.corners_m
    cm = view.metres_per_cm

    def draw(canvas: Canvas) -> None:
        everyone = {member.id: member.id for member in view.members}
        axes = view.draw(canvas, colours=dict.fromkeys(everyone, palette.BLUE), labels=everyone, width=1.8)
        style = {"color": palette.MUTED, "fontsize": 7}
        for line, x_m in _spaced(lines, 0.9 * cm).items():
            words = canvas.say(formula("{line}\n{x:.2f}", line=canvas.say(line, 8), x=x_m))
            draw_label(axes, x_m, low - 0.25 * cm, words, va="top", **style)
        for label, z_m in _spaced({canvas.say(number(z, "+.2f")): z for z in levels}, 0.35 * cm).items():
            draw_label(axes, left - 0.3 * cm, z_m, label, ha="right", **style)
        axes.update_datalim([(left - 0.6 * cm, low - 0.7 * cm), (right, high)])

    caption = phrase("{frame}: lines and levels, in metres.", frame=view.name)
    return Figure(caption, draw, height_cm=view.height_cm + 0.5)


def _spaced(marks: dict[str, float], gap_m: float) -> dict[str, float]:
    """Those that leave each other room for a label."""
    kept, last = {}, -math.inf
    for label, position in marks.items():
        if position - last >= gap_m:
            kept[label] = last = position
    return kept


def _sections(findings: Findings) -> Table:
    """The sections of the worst members come first, should there be too many to show."""
    members: dict[str, dict[str, None]] = defaultdict(dict)
    joists = [
        place for place in findings.demand.element_places if place.element and place.element.kind == JOIST
    ]
    for place in (*findings.demand.places, *joists):
        members[place.section][place.member] = None
    of_members = (check for check in findings.ranked if check.section in members)
    shown = set(list(dict.fromkeys(check.section for check in of_members))[:ROWS_SHOWN])
    rows = [
        [
            name,
            shape_words(section),
            bars_words(section),
            stirrups_words(section),
            join(section.material_names),
            names(list(members[name]), 2),
        ]
        for name, section in findings.building.sections.items()
        if name in shown
    ]
    return Table(
        tr("Sections. Dimensions in mm."),
        [
            terms.SECTION,
            "b × h",
            tr("Bars, at depth"),
            tr("Stirrups"),
            tr("Materials"),
            terms.MEMBERS,
        ],
        rows,
        note=join(
            [
                tr("Depths are from the top face to the bars' axis."),
                *[_STRIPS] * bool(findings.building.slabs),
            ],
            " ",
        ),
        total=len(members),
    )


def _elements(findings: Findings) -> Table:
    """Those that are alike share a row, and the worst come first."""
    alike: dict[tuple[Text, Text, tuple[str, ...]], dict[str, None]] = defaultdict(dict)
    for place in map(findings.place, findings.ranked):
        if (element := place.element) is not None:
            materials = tuple(dict.fromkeys((*element.section.material_names, *element.other_materials)))
            alike[element.kind.title, element_words(element), materials][place.member] = None
    rows: list[list[Words]] = [
        [kind, words, join(materials), names(ids, 6)] for (kind, words, materials), ids in alike.items()
    ]
    return Table(
        tr("Other elements. Dimensions in mm."),
        [tr("Kind"), tr("Description"), tr("Materials"), terms.MEMBERS],
        rows[:ROWS_SHOWN],
        total=len(rows),
    )
