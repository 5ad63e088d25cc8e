"""`[structure]` as a structural model, and its references to the other tables."""

from collections.abc import Mapping
from typing import Self

from pydantic import PrivateAttr

from assessment.building.declared import Declared
from assessment.building.frames import check_case
from assessment.building.laid_out import LaidOut
from assessment.building.quantities import require_known
from assessment.building.space.expansion import lay_out
from assessment.building.space.layout import SpaceLayout, SpaceMember
from assessment.building.space.plan import PLACE
from assessment.building.space.tables import BY_THE_CODE, StructureTables
from assessment.building.structural import SectionNames, StructuralModel
from assessment.codes.dbse import imposed
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

_WALL_TOLERANCE_M = 0.5
"""A wall's points may be at its faces, or on the axes of the walls or columns at its ends."""


class SpaceStructure(StructureTables, StructuralModel):
    """A whole building in three dimensions, from its plan and its area loads."""

    _laid_out: LaidOut[SpaceLayout] = PrivateAttr(default_factory=LaidOut)
    _continuous_floors: frozenset[str] = PrivateAttr(default=frozenset())

    def layout(self) -> SpaceLayout:
        """The joints, members and floors that the tables stand for."""
        self._laid_out, layout = self._laid_out.of(self, lay_out)
        return layout

    def listed_members(self) -> tuple[SpaceMember, ...]:
        return self.layout().members

    @property
    def element_ids(self) -> list[str]:
        """The floors whose joists are checked."""
        return [panel.id for panel in self.layout().floors if panel.entry.joists and panel.span in ("x", "y")]

    def with_sections(self, sections: Mapping[str, SectionNames]) -> Self:
        own = {each.id: sections[each.id] for each in self.listed_members() if each.id in sections}
        return self.model_copy(update={"member_sections": self.member_sections | own}) if own else self

    def with_patterns(self) -> Self:
        return self if self.patterns else self.model_copy(update={"patterns": True})

    @property
    def continuous_floors(self) -> frozenset[str]:
        """The ids of the panels whose beams take the reactions of continuous joists. A file gives none."""
        return self._continuous_floors

    def with_continuous_floors(self, ids: frozenset[str]) -> Self:
        copy = self.model_copy()
        copy._continuous_floors = ids
        return copy

    def check_references(self, declared: Declared) -> None:
        self._check_sections(declared)
        self._check_actions(declared)
        for number, entry in enumerate(self.floors, start=1):
            if entry.joists is not None:
                entry.joists.check_joists(declared, f"{PLACE}.floors[{number}].joists")
        if declared.frames and any(action.kind == "seismic" for action in declared.actions.values()):
            raise InputError(tr("shares no earthquake with `frames`; give each its own file"), PLACE)
        for member in self.layout().members:
            section = declared.sections[member.sections[1]].original
            if member.wall_length_m and abs(section.h_mm / 1e3 - member.wall_length_m) > _WALL_TOLERANCE_M:
                cause = phrase(
                    "wall {id} is {wall_length_m:g} m long, but the `h_mm` of its section '{section}' "
                    "is {h_mm:g}; h is its length, and b its thickness",
                    id=member.id,
                    wall_length_m=member.wall_length_m,
                    section=member.sections[1],
                    h_mm=section.h_mm,
                )
                raise InputError(cause, f"{PLACE}.walls")

    def _check_sections(self, declared: Declared) -> None:
        for table in ("columns", "walls", "beams"):
            for number, entry in enumerate(getattr(self, table), start=1):
                for key in ("section", "support_section", "start_section", "end_section"):
                    if (name := getattr(entry, key)) is not None:
                        require_known(
                            name, declared.sections, tr("section"), f"{PLACE}.{table}[{number}].{key}"
                        )
        for member, names in self.member_sections.items():
            for name in names:
                require_known(name, declared.sections, tr("section"), f"{PLACE}.member_sections.{member}")

    def _check_actions(self, declared: Declared) -> None:
        for table, key in (("beams", "loads_kn_m"), ("floors", "loads_kn_m2"), ("floors", "edge_loads_kn_m")):
            for number, entry in enumerate(getattr(self, table), start=1):
                for name, value in getattr(entry, key).items():
                    place = f"{PLACE}.{table}[{number}].{key}.{name}"
                    _check_static(name, declared, place)
                    action = declared.actions[name]
                    if value == BY_THE_CODE and not imposed.row_of(action.category, action.subcategory):
                        cause = tr(
                            '"code" needs an imposed load, whose `category` is a row of DB-SE-AE Table '
                            "3.1 such as A1, B or C4"
                        )
                        raise InputError(cause, place)
        for number, load in enumerate(self.loads, start=1):
            _check_static(load.action, declared, f"{PLACE}.loads[{number}].action")
            check_case(load.case, declared.actions[load.action], f"{PLACE}.loads[{number}].case")


def _check_static(name: str, declared: Declared, place: str) -> None:
    require_known(name, declared.actions, tr("action"), place)
    if declared.actions[name].kind == "seismic":
        raise InputError(
            tr("a structure's earthquake is computed from `[earthquake.site]`, and has no loads"), place
        )
