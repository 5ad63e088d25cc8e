"""`[[frames]]`: a plane frame on a grid of lines and levels. `layout.py` expands it to joints and members."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import PrivateAttr

from assessment.building.actions import Action
from assessment.building.declared import Declared
from assessment.building.frame_tables import Beams, Columns, FrameTables
from assessment.building.laid_out import LaidOut
from assessment.building.layout import FrameMember, Layout, lay_out
from assessment.building.quantities import require_known
from assessment.building.structural import SectionNames, StructuralModel
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

_KINDS_WITH_CASES = ("snow", "wind", "temperature", "variable-ground", "accidental")


def check_case(case: str | None, action: Action, place: str) -> None:
    if case and action.kind not in _KINDS_WITH_CASES:
        cause = phrase(
            "only actions of these kinds have alternative cases: {kinds_with_cases}",
            kinds_with_cases=", ".join(_KINDS_WITH_CASES),
        )
        raise InputError(cause, place)


class Frame(FrameTables, StructuralModel):
    """A plane frame on a grid of lines and levels."""

    _laid_out: LaidOut[Layout] = PrivateAttr(default_factory=LaidOut)

    def layout(self) -> Layout:
        """The joints, members and loads that the tables stand for."""
        self._laid_out, layout = self._laid_out.of(self, lay_out)
        return layout

    def listed_members(self) -> tuple[FrameMember, ...]:
        return self.layout().members

    def with_patterns(self) -> Self:
        return self if self.patterns else self.model_copy(update={"patterns": True})

    def with_sections(self, sections: Mapping[str, SectionNames]) -> Self:
        """The frame with other sections (start, span, end) in the members whose ids are given."""
        columns, beams = list(self.columns), list(self.beams)
        for member in self.layout().members:
            if member.id in sections:
                start, span, end = sections[member.id]
                keys: dict[str, Any] = {"start_section": start, "section": span, "end_section": end}
                if member.kind == "column":
                    columns.append(Columns(lines=(member.grid,), levels=(member.level,), **keys))
                else:
                    beams.append(Beams(bays=(member.grid,), levels=(member.level,), **keys))
        return self.model_copy(update={"columns": tuple(columns), "beams": tuple(beams)})

    def check_references(self, declared: Declared) -> None:
        place = f"frames[{self.name!r}]"
        for table, entries in (("columns", self.columns), ("beams", self.beams)):
            for number, entry in enumerate(entries, start=1):
                for key in ("section", "support_section", "start_section", "end_section"):
                    if (name := getattr(entry, key)) is not None:
                        require_known(
                            name, declared.sections, tr("section"), f"{place}.{table}[{number}].{key}"
                        )
        for number, load in enumerate(self.loads, start=1):
            require_known(load.action, declared.actions, tr("action"), f"{place}.loads[{number}].action")
            check_case(load.case, declared.actions[load.action], f"{place}.loads[{number}].case")
        supported = {joint.line: None for joint in self.layout().joints if joint.restraints[1]}
        for line in self.footings_kn:
            require_known(line, supported, tr("support on line"), f"{place}.footings_kn.{line}")
