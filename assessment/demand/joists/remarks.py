"""What the check of one-way floors assumes, leaves out and doubts."""

from collections.abc import Callable, Iterator, Sequence

from assessment.building import Building
from assessment.building.joists import Joists
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand.joists.beam import Beam
from assessment.demand.joists.lines import JoistSpan
from assessment.demand.joists.reactions import reaction_excess
from assessment.demand.light_floors import Weighed, concrete_weight, doubt_light_floors, permanent_load
from assessment.demand.notes import Notes

HIGH_ALUMINA_YEARS = range(1950, 1978)
"""When precast joists of high-alumina cement were made in Spain. From memory, and not verified."""

_MODEL = tr(
    "A joist is a beam on the axes of its supports, and carries the width of one spacing. The beams that "
    "bear it neither settle nor restrain it."
)
_LOCAL = tr(
    "Joists also bear the concentrated imposed load, the load on a balcony's edge and that of vehicles "
    "(DB-SE-AE 3.1.1). Those values are not verified against its text; `concentrated_kn` and "
    "`balcony_edge_kn_m` replace them."
)
_LEFT_OUT = tr(
    "In one-way floors: the topping and the blocks between joists, the bond of the topping to a precast "
    "joist, the joists' bearings, and the earthquake."
)


def on_joists(building: Building, beams: Sequence[Beam], notes: Notes) -> None:
    _on_floors_without_joists(building, notes)
    _on_reactions(building, notes)
    if not beams:
        return
    spans = [span for beam in beams for span in beam.line.spans]

    def floors(holds: Callable[[Joists], object]) -> list[str]:
        return list(dict.fromkeys(host for span in spans if holds(span.joists) for host in span.hosts))

    imposed = {
        name for span in spans for name in span.loads_kn_m2 if building.actions[name].kind == "imposed"
    }
    notes.assumptions += [_MODEL, _LOCAL] if imposed else [_MODEL]
    notes.not_checked.append(_LEFT_OUT)
    if bare := [beam.line.name for beam in beams if beam.is_bare.any()]:
        notes.assumptions.append(
            phrase(
                "The top bars of {floors} stop in the span. Where a load would make the joist hog past their "
                "end, the span is checked with the smaller support moment that avoids it.",
                floors=names(bare),
            )
        )
    if simple := [beam.line.name for beam in beams if _lacks_top_bars(beam)]:
        notes.warnings.append(
            phrase(
                "The joists of {floors} have no top bars over their inner supports, so each span is taken as "
                "simply supported.",
                floors=names(simple),
            )
        )
    if rated := floors(lambda joists: joists.catalogue):
        notes.assumptions.append(
            phrase(
                "The resistances of {floors} are the catalogue's, and cores do not change them. Their "
                "scatter is assumed.",
                floors=names(rated),
            )
        )
    unnamed = [
        name
        for name, action in building.actions.items()
        if name in imposed and action.category in ("C", "D") and action.subcategory is None
        if any(name in span.loads_kn_m2 and name not in span.joists.concentrated_kn for span in spans)
    ]
    if unnamed:
        notes.not_checked.append(
            phrase(
                "The concentrated load of 7 kN of the uses C4 and D2: {actions} has no subcategory, and "
                "takes 4 kN.",
                actions=names(unnamed),
            )
        )
    if unknown := floors(lambda joists: joists.catalogue and not (joists.cement or joists.precast_year)):
        notes.not_checked.append(
            phrase("Whether the joists of {floors} are of high-alumina cement.", floors=names(unknown))
        )
    doubt_light_floors(_weighed(building, spans), notes)
    _doubt_the_cement(
        floors(lambda joists: joists.cement == "high-alumina"),
        floors(lambda joists: joists.cement is None and joists.precast_year in HIGH_ALUMINA_YEARS),
        notes,
    )


def _weighed(building: Building, spans: Sequence[JoistSpan]) -> Iterator[Weighed]:
    """The blocks between the joists are not counted, and a catalogue gives no weight."""
    for span in spans:
        if span.joists.section is not None:
            section = building.sections[span.joists.section]
            thickness_mm = section.area_mm2 / (1e3 * span.joists.spacing_m)
            own = concrete_weight(building, section.concrete, thickness_mm)
            load = permanent_load(building, span.loads_kn_m2)
            yield from ((host, load, own) for host in span.hosts)


def _on_reactions(building: Building, notes: Notes) -> None:
    if excess := reaction_excess(building):
        notes.assumptions.append(
            phrase(
                "Beams take half of each span of the joists. Continuous joists put up to {excess:.0%} more "
                "of the floor's load on an inner beam: a member or a footing that would then not pass raises "
                "a doubt, and the admissible loads allow for it.",
                excess=excess,
            ).with_id("beams-take-half-of-each-span-123e")
        )


def _lacks_top_bars(beam: Beam) -> bool:
    return all(span.joists.continuous for span in beam.line.spans) and not beam.hogs[1:-1].all()


def _on_floors_without_joists(building: Building, notes: Notes) -> None:
    panels = () if building.structure is None else building.structure.layout().floors
    if left := [panel.id for panel in panels if panel.span in ("x", "y") and panel.entry.joists is None]:
        notes.not_checked.append(
            phrase("The joists of {floors}: the file does not give them.", floors=names(left))
        )


def _doubt_the_cement(known: Sequence[str], suspected: Sequence[str], notes: Notes) -> None:
    if known:
        notes.doubts.append(
            Doubt(
                kind="high-alumina",
                situation="persistent",
                finding=phrase(
                    "The joists of {floors} are of high-alumina cement. It loses strength and bond with "
                    "time, and lets the steel corrode where it is damp.",
                    floors=names(known),
                ),
                remedy=tr(
                    "Measure the converted concrete's strength, its carbonation and the state of the steel, "
                    "above all under roofs and wet rooms, and assess with those values."
                ),
                figures=dict.fromkeys(known, 1.0),
            )
        )
    if suspected:
        notes.doubts.append(
            Doubt(
                kind="untested-cement",
                situation="persistent",
                finding=phrase(
                    "The joists of {floors} were precast between 1950 and 1977, when many were made of "
                    "high-alumina cement.",
                    floors=names(suspected),
                ),
                remedy=tr("Have samples tested, and give the result in `cement`."),
                figures=dict.fromkeys(suspected, 1.0),
            )
        )
