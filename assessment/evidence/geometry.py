"""How a real section differs from its drawings: surveyed dimensions (DB-SE D.3.1 b) and corrosion (D.4)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from assessment.building.sections import Section
from assessment.evidence.changes import Changes
from assessment.evidence.corroding import PREFIX as PREFIX
from assessment.evidence.corroding import Corroding
from assessment.evidence.estimate import Estimate
from assessment.evidence.insitu import update_dimensions


@dataclass(frozen=True)
class Geometry:
    """With no variable, the section is as drawn."""

    variables: Mapping[str, Estimate] = field(default_factory=dict)
    corroding: Corroding | None = None

    def changes(self, values: Mapping[str, Any], years: float) -> Changes | None:
        """The section `years` from now, with its variables at `values`."""
        if not self.variables:
            return None
        corroding = () if self.corroding is None else self.corroding.variables
        changes = {
            name.removeprefix(PREFIX): values[name] for name in self.variables if name not in corroding
        }
        if self.corroding is not None:
            bars, stirrups = (changes.get(key, 1.0) for key in ("bar_area_factor", "stirrup_area_factor"))
            for key, part in self.corroding.changes(values, years).items():
                changes[key] = part * (stirrups if key == "stirrup_area_factor" else bars)
        return Changes(**changes)


def real_geometry(drawn: Section, corroding: Corroding | None) -> Geometry:
    """Of a section with its survey, if it has one, and that corrosion."""
    section, variables = drawn.original, {}
    if section.measured is not None:
        for key, estimate in update_dimensions(section.measured, section).items():
            variables[PREFIX + key] = Estimate(*estimate)
    return Geometry(variables | (corroding.variables if corroding else {}), corroding)
