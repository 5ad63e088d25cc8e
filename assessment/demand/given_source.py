"""`[[members]]` as a source of effects: forces that are typed in the file, or read from a table."""

from collections.abc import Mapping, Sequence

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, plural, tr
from assessment.demand.effects import Demand
from assessment.demand.given import given_effects
from assessment.demand.imported import imported_effects
from assessment.demand.notes import Notes
from assessment.demand.source import EffectSource


class GivenForces(EffectSource):
    key = "members"
    title = tr("the members whose forces are given")

    @classmethod
    def is_in(cls, building: Building) -> bool:
        return bool(building.members) or (building.tables is not None and building.tables.forces is not None)

    def parts(self, notes: Notes) -> list[Demand]:
        building, parts = self.building, []
        if given := [member for member in building.members if member.forces]:
            parts.append(given_effects(building, given, notes))
        if building.tables is not None and building.tables.forces is not None:
            listed = [member for member in building.members if not member.forces]
            if not listed:
                cause = tr("no member takes its forces from it; list them in `tables.members`")
                raise InputError(cause, "tables.forces")
            parts.append(imported_effects(building, building.tables, listed, notes))
        return parts

    def completed(self, demand: Demand, others: Sequence[Demand], notes: Notes) -> Demand:
        """The readers of the forces have said what those leave out."""
        return demand

    def covers(self, demand: Demand) -> Text:
        members = self.building.members
        if all(member.forces for member in members):
            one = tr("the given cross-section of {name}")
            many = tr("the {count:,} given cross-sections")
        else:
            one = tr("member {name}, under the forces given")
            many = tr("the {count:,} members listed, under the forces given")
        words = one if len(members) == 1 else many
        return words.format(name=members[0].id, count=len(members))

    def origin(self, demand: Demand) -> Text:
        if len(self.building.structural_models) == 1:
            return tr("The engineer gives the forces.")
        count = len(self.member_ids)
        members = plural("{count:,} member", "{count:,} members", count).format(count=count)
        return phrase("The engineer gives those of {members}.", members=members)

    def is_linear_under(self, factors: Mapping[str, float]) -> bool:
        return True
