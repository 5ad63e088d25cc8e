"""What the seismic analysis of a structure assumes, what it changes of the file's, and what it leaves out."""

from collections.abc import Iterator

from assessment.codes.en1998 import LARGEST_AMPLIFIED_THETA
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.demand.notes import Notes
from assessment.demand.shaken_structure import ShakenStructure
from assessment.demand.space_earthquake.infills import at_the_formula_period, infill_warnings
from assessment.demand.space_earthquake.shaking import Shaking
from assessment.mechanics.space.vibration import MOST_MODES

_MUCH_MORE = 1.25


def on_method(shaking: Shaking, found: ShakenStructure, notes: Notes) -> None:
    notes.warnings += [*infill_warnings(shaking), *_changed(shaking, found)]
    notes.assumptions += [
        *_method(shaking, found),
        *shaking.earthquake.code.mass_remarks(),
        *_stiffness(found),
    ]
    notes.not_checked.append(tr("The vertical component of the earthquake, and the damage limit state."))


def _method(shaking: Shaking, found: ShakenStructure) -> Iterator[Text]:
    if found.method == "lateral-forces":
        yield tr("The earthquake is analysed by the code's lateral forces, on the whole structure.")
    else:
        yield phrase(
            "The earthquake is analysed by response spectrum, with {count} modes joined by the complete "
            "quadratic combination.",
            count=len(found.periods_s),
        )
        if len(found.periods_s) > MOST_MODES:
            yield tr("The mass that the longest modes leave out moves as one more mode in each direction.")
    yield tr(
        "Each horizontal component acts with 30% of the other. The axial force and the two moments take "
        "their peaks in every combination of signs, but for pairs of moments that the modes show cannot "
        "come together."
    )
    if found.accidental_eccentricity:
        yield phrase(
            "Accidental torsion is that of each level's lateral force, moved to either side by {part:.1%} "
            "of the level's width (EN 1998-1 4.3.3.3.3, unverified).",
            part=found.accidental_eccentricity,
        )
    if found.angle_deg:
        yield phrase(
            "The directions x and y of the earthquake are turned by {angle:.1f}°, to follow the beams.",
            angle=found.angle_deg,
        )


def _changed(shaking: Shaking, found: ShakenStructure) -> Iterator[Text]:
    earthquake, ratios = shaking.earthquake, at_the_formula_period(shaking)
    if earthquake.method == "lateral-forces" and found.method == "modal":
        yield phrase(
            "The lateral-force method does not serve, since {reasons}. The modes are used, with at least its "
            "base shear.",
            reasons=join(shaking.against_lateral_forces, "; "),
        )
    for each, ratio, (name, own) in zip(shaking.components, ratios, found.directions.items(), strict=True):
        if found.method == "modal" and each.for_the_stated_period > 1:
            yield phrase(
                "`period_s` is less favourable than the model's {model:.2f} s along {direction}, so the "
                "forces of the modes are multiplied by {factor:.2f}.",
                model=own.period_s,
                direction=name,
                factor=each.for_the_stated_period,
            )
        # Where the file states the walls, this is tested as a doubt.
        if ratio > _MUCH_MORE and not earthquake.infilled_storeys:
            yield phrase(
                "Along {direction} the bare structure has a period of {model:.2f} s, and the code's formula "
                "gives {formula:.2f} s, with {ratio:.1f} times the acceleration. Infill walls shorten the "
                "period: `period_s` allows for them.",
                direction=name,
                model=own.period_s,
                formula=own.formula_period_s,
                ratio=ratio,
            )


def _stiffness(found: ShakenStructure) -> Iterator[Text]:
    yield tr(
        "In an earthquake, a member with no `stiffness_factor` has half of its gross stiffness in bending "
        "and shear (EN 1998-1 4.3.1(7))."
    )
    for name, each in found.directions.items():
        if each.amplification > 1 and found.greatest_theta <= LARGEST_AMPLIFIED_THETA:
            yield phrase(
                "The seismic effects along {direction} are multiplied by {factor:.2f} for second-order "
                "effects.",
                direction=name,
                factor=each.amplification,
            )
