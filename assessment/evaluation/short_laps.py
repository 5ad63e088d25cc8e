"""The phases give every bar its full strength. A lap that the file states may not develop it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from assessment.building.grades import is_ribbed
from assessment.building.pushover import Pushover
from assessment.building.stated import splices
from assessment.codes.asce41 import hinges as asce41
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.evaluation.pushed import held_by
from assessment.phases import Verification

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult


def short_lap_doubts(verification: Verification, pushed: "PushoverResult | None") -> Iterator[Doubt]:
    """Where an earthquake uses more of an end's bending resistance than the part that its lap develops."""
    building = verification.basis.building
    laps, terms = splices(building), building.pushover or Pushover()
    # A pushover has its own verdict on the laps of the frames that it holds.
    is_settled = held_by(pushed) if pushed and pushed.hinges else lambda _check: False
    figures: dict[str, float] = {}
    for check in verification.checks:
        lap = laps.get(check.member)
        if (check.situation, check.mode) != ("seismic", "bending") or check.place == "span" or lap is None:
            continue
        section = building.sections[check.section]
        if is_settled(check) or lap.length_mm is None or (lap.distance_mm or 0) >= section.h_mm:
            continue
        # A jacket or a cage clamps the old laps.
        if section.core is not None or section.angles is not None:
            continue
        bars = section.layers_mm
        diameter = max(filter(None, (row[2] for row in bars)), default=terms.bar_diameter_mm)
        is_plain = any(is_ribbed(building, row[3]) is False for row in bars)
        full = terms.full_lap_diameters * (asce41.PLAIN_BAR_LENGTH if is_plain else 1.0)
        part = asce41.lapped_stress_ratio(max(lap.length_mm / diameter, 1.0), full)
        if part < min(check.phase1.utilisation, 1.0):
            figures[check.member] = max(check.phase1.utilisation / part, figures.get(check.member, 0.0))
    if figures:
        yield Doubt(
            kind="short-laps",
            situation="seismic",
            finding=phrase(
                "The laps of {members} are too short for their bars to yield (ASCE 41-17 10.3.5, "
                "unverified). With the bending resistance lowered in that proportion, the utilisation "
                "reaches {u:.2f}.",
                members=names(figures),
                u=max(figures.values()),
            ),
            remedy=tr("Add `[pushover]`, whose hinges allow for the laps; or jacket those members."),
            figures=figures,
        )
