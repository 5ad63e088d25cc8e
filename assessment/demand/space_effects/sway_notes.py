"""What the analysis says of a structure's sway, of its buckling lengths and of its short columns."""

from collections.abc import Sequence

from assessment.core.doubts import Doubt
from assessment.core.wording import formula, names, phrase, tr
from assessment.demand.effects import Outline
from assessment.demand.notes import Notes
from assessment.demand.space.short_columns import Shortened
from assessment.demand.space.sway import SpaceSway
from assessment.demand.sway import LARGEST_THETA

_LONGER = 1.005


def note_sway(sway: SpaceSway, outlines: Sequence[Outline], notes: Notes) -> None:
    for axis, name in enumerate("xy"):
        if sway.is_amplified[axis]:
            words = tr(
                "Along {axis}, the storey below level {level} carries θ = {theta:.2f} of its buckling load, "
                "and {cracked:.2f} once cracked. The members take the second-order forces of the cracked "
                "structure, and where θ is above 0.1 the columns take their sway buckling lengths (Anejo "
                "19, 5.8 and H.2)."
            )
            figures = {"theta": sway.thetas[axis], "cracked": sway.cracked_thetas[axis]}
            notes.assumptions.append(words.format(axis=name, level=sway.level(axis), **figures))
            if sway.cracked_thetas[axis] > LARGEST_THETA:
                notes.doubts.append(_past_the_range(sway, axis))
        else:
            notes.assumptions.append(
                phrase(
                    "Along {axis}, no storey carries more than θ = {theta:.3f} of its buckling load, so "
                    "sway adds nothing (Anejo 19, 5.8.2).",
                    axis=name,
                    theta=sway.thetas[axis],
                )
            )
        if sway.leans[axis]:
            notes.assumptions.append(
                phrase(
                    "The structure is also checked out of plumb by 1/{n:.0f} either way along {axis} (Anejo "
                    "19, 5.2).",
                    n=1 / sway.inclination(axis),
                    axis=name,
                )
            )
    if plumb := [name for name, leans in zip("xy", sway.leans, strict=True) if not leans]:
        notes.not_checked.append(
            phrase(
                "A lean of the whole structure along {axes}, where it does not sway. Each column takes its "
                "own imperfection.",
                axes=names(plumb),
            )
        )
    _note_lengths(sway, outlines, notes)


def _past_the_range(sway: SpaceSway, axis: int) -> Doubt:
    theta, cracked = float(sway.thetas[axis]), float(sway.cracked_thetas[axis])
    return Doubt(
        kind="sway",
        situation="persistent",
        finding=phrase(
            "Along {axis}, the structure is too near buckling for its second-order forces to be trusted: "
            "below level {level} it carries θ = {theta:.2f} of its buckling load, and {cracked:.2f} once "
            "cracked, where the method ends at {most:g}.",
            axis="xy"[axis],
            level=sway.level(axis),
            theta=theta,
            cracked=cracked,
            most=LARGEST_THETA,
        ),
        remedy=tr("Add the supports that brace it, or check it by a nonlinear analysis (Anejo 19, 5.8.6)."),
        figures={"xy"[axis]: cracked},
        answerable=theta < 1,
    )


def _note_lengths(sway: SpaceSway, outlines: Sequence[Outline], notes: Notes) -> None:
    longer = []
    for member, outline in zip(sway.model.layout.members, outlines, strict=True):
        found = (outline.buckling_length_m or 0.0, outline.buckling_length_lateral_m or 0.0)
        if any(
            l0 > _LONGER * f * member.length_m for l0, f in zip(found, member.buckling_factors, strict=True)
        ):
            longer.append(
                (max(found), formula("{id} ({h:.2f} m; {b:.2f} m)", id=member.id, h=found[0], b=found[1]))
            )
    if longer:
        notes.assumptions.append(
            phrase(
                "The model gives longer buckling lengths than the file, and they are taken. In the planes "
                "of h and of b: {columns}.",
                columns=names(words for _, words in sorted(longer, key=lambda pair: -pair[0])),
            )
        )


def note_short_columns(short: Shortened, notes: Notes) -> None:
    members = short.model.layout.members
    if short.held_m:
        notes.assumptions.append(
            phrase(
                "Under wind and earthquakes, the structure is checked both bare and with {members} held in "
                "both directions from the floor up to the stated clear length, as by a rigid parapet.",
                members=names(members[index].id for index in short.held_m),
            )
        )
    if short.model.squat:
        notes.assumptions.append(
            phrase(
                "Under wind and earthquakes, the structure is also checked with the squat columns {members} "
                "as stiff as their clear length between the beams makes them.",
                members=names(members[index].id for index in short.model.squat),
            )
        )
