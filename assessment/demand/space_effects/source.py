"""`[structure]` as a source of effects."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.effects import Demand
from assessment.demand.notes import Notes
from assessment.demand.source import EffectSource
from assessment.demand.space.model import StructureModel
from assessment.demand.space.reductions import imposed_reductions, reducer
from assessment.demand.space.short_columns import Shortened
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space.sway import SpaceSway
from assessment.demand.space_earthquake.action import SpaceEarthquake
from assessment.demand.space_effects import remarks
from assessment.demand.space_effects.climate_notes import note_climate
from assessment.demand.space_effects.effects import (
    Effects,
    at_stations,
    member_outlines,
    with_short_columns,
    with_sway,
)
from assessment.demand.space_effects.skeleton import space_skeleton
from assessment.demand.space_effects.sway_notes import note_short_columns, note_sway
from assessment.demand.survey import design_factors


class WholeStructure(EffectSource):
    key = "structure"
    title = tr("the structure")

    @cached_property
    def model(self) -> StructureModel:
        return StructureModel.of(self.building)

    def parts(self, notes: Notes) -> list[Demand]:
        model, solved = self.model, SolvedStructure(self.model)
        remarks.on_structure(solved, notes)
        note_climate(model, notes)
        sway = SpaceSway.of(model, design_factors(self.building))
        outlines = member_outlines(solved, sway)
        if sway is not None:
            note_sway(sway, outlines, notes)
        effects = with_sway(solved, sway).beside(_shaken(self._earthquake))
        sideways = [
            name for name in effects.arrangements if self.building.actions[name].kind in ("wind", "seismic")
        ]
        if sideways and (short := Shortened.of(model)) is not None:
            held = Effects.first_order(SolvedStructure(short.model)).beside(
                _shaken(SpaceEarthquake(short.model))
            )
            effects = with_short_columns(effects, held, short, sideways)
            note_short_columns(short, notes)
        if factors := imposed_reductions(model):
            remarks.on_reductions(factors, notes)
            effects = effects.changed(reducer(model, factors))
        return [
            replace(
                at_stations(solved, outlines, effects),
                skeletons=(space_skeleton(solved, outlines, effects, sway),),
            )
        ]

    def completed(self, demand: Demand, others: Sequence[Demand], notes: Notes) -> Demand:
        if (earthquake := self._earthquake).events:
            is_given = any(event in part.effects for part in others for event in earthquake.events)
            seismic = earthquake.demands(notes, is_all_computed=not is_given)
            demand = replace(demand, seismic=seismic, possible_excesses=earthquake.possible_excesses())
        return super().completed(demand, others, notes)

    def follows_the_spectrum(self, demand: Demand) -> bool:
        return True

    def base_shear_kn(self, event: str) -> float:
        shaking = self._earthquake.shaking
        directions = zip(shaking.used, shaking.amplifications, strict=True)
        return sum(float(used.shears_kn[0]) * amplification for used, amplification in directions)

    @cached_property
    def _earthquake(self) -> SpaceEarthquake:
        return SpaceEarthquake(self.model)

    def covers(self, demand: Demand) -> Text:
        # The strips of a flat slab are analysed as beams, but are counted with the elements.
        members = [member for member in self.model.layout.members if member.id not in self.building.strips]
        kinds = {"wall" if member.is_wall else member.kind for member in members}
        if not kinds:
            return self.title
        if "wall" in kinds and "beam" not in kinds:
            return tr("the columns and concrete walls of the whole structure")
        if "wall" in kinds:
            return tr("the beams, columns and concrete walls of the whole structure")
        if len(kinds) == 1:
            return phrase(
                "{members} of the structure",
                members=tr("the beams") if "beam" in kinds else tr("the columns"),
            )
        return tr("the beams and columns of the whole structure")

    def origin(self, demand: Demand) -> Text:
        return tr("Forces come from the analysis of the whole structure in three dimensions.")

    def is_linear_under(self, factors: Mapping[str, float]) -> bool:
        sway = SpaceSway.of(self.model, factors)
        return sway is None or not sway.is_amplified.any()


def _shaken(earthquake: SpaceEarthquake) -> Effects:
    return Effects(earthquake.arrangements, earthquake.effects_at)
