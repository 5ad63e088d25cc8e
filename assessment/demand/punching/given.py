"""The supports of `[[slab_supports]]`, whose forces are typed in the file."""

import math
from collections.abc import Iterator

from assessment.building import Building
from assessment.building.slab_supports import SlabSupport
from assessment.codes.punching import APPROXIMATE_BETA
from assessment.core.wording import names, phrase, tr
from assessment.demand.element import Element
from assessment.demand.loaded_elements import LoadedElement
from assessment.demand.notes import Notes
from assessment.demand.punching.support import Support, links, slab_section, support_element

APPROXIMATE = tr(
    "In punching at {names}, β is at least 1.15 inside, 1.4 at an edge and 1.5 at a corner. These values are "
    "unverified: the text of Anejo 19 that was read lacks Figure 6.21."
)


def given_supports(building: Building, notes: Notes) -> Iterator[LoadedElement]:
    _remark(building.slab_supports, notes)
    for entry in building.slab_supports:
        forces = {action: each.model_dump() for action, each in entry.forces.items()}
        yield LoadedElement(id=entry.id, element=_element(entry), forces=forces)


def _element(entry: SlabSupport) -> Element:
    d, bars = entry.d_mm, entry.reinforcement
    c1, c2 = entry.column_mm or (math.pi / 4 * (entry.diameter_mm or 0.0),) * 2
    support = Support(
        position=entry.position,
        c1=c1,
        c2=c2,
        is_round=entry.column_mm is None,
        beyond=entry.overhang_mm,
        least_beta=APPROXIMATE_BETA[entry.position] if entry.approximate_beta else 1.0,
    )
    support = support.within_edges(d).with_bars(bars, d)
    support = support.with_openings(entry.openings, d, f"slab_supports[{entry.id!r}]")
    rho = math.sqrt(math.prod(entry.rho_percent)) / 100
    section = slab_section(d=d, rho=rho, concrete=entry.concrete, stirrups=links(bars, d) if bars else None)
    return support_element(support, section, d=d, rho=rho)


def _remark(entries: tuple[SlabSupport, ...], notes: Notes) -> None:
    if not entries:
        return
    notes.not_checked.append(
        tr(
            "At the slab supports that the file lists: the slab in bending, any ribs in shear, the column, "
            "and other arrangements of the loads. The slab is taken as solid to 2d from the column."
        )
    )
    if approximate := [entry.id for entry in entries if entry.approximate_beta]:
        notes.assumptions.append(APPROXIMATE.format(names=names(approximate)))
    centred = [
        entry.id
        for entry in entries
        if not entry.approximate_beta
        and not any(each.M_knm or each.M_lateral_knm for each in entry.forces.values())
    ]
    if centred:
        notes.warnings.append(
            phrase(
                "No moment is given at {names}, so punching is checked with none. A slab nearly always "
                "passes some to its column: give it, or set `approximate_beta = true`.",
                names=names(centred),
            )
        )
