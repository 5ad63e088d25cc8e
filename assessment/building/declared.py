"""What a building file declares by name, for each table to check its references against."""

from collections.abc import Mapping
from dataclasses import dataclass

from assessment.building.actions import Action
from assessment.building.materials import Material
from assessment.building.sections import Section


@dataclass(frozen=True, kw_only=True)
class Declared:
    materials: Mapping[str, Material]
    actions: Mapping[str, Action]
    sections: Mapping[str, Section]
    frames: tuple[str, ...]
    has_force_table: bool
    has_structure: bool = False

    def materials_of(self, kind: str) -> list[str]:
        """The names of the materials of that kind."""
        return [name for name, material in self.materials.items() if material.kind == kind]
