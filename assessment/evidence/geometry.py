"""How a real section differs from its drawings: surveyed dimensions (DB-SE D.3.1 b) and corrosion (D.4)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from assessment.building import Building
from assessment.building.deterioration import Corrosion
from assessment.building.sections import Section
from assessment.core.errors import InputError
from assessment.evidence.changes import Changes
from assessment.evidence.estimate import Estimate
from assessment.evidence.insitu import update_dimensions
from assessment.mechanics.corrosion import diameter_loss_mm, remaining_area
from reliability.distributions import Lognormal

PREFIX = "geometry_"
LOSS = f"{PREFIX}section_loss"
RATE = f"{PREFIX}corrosion_rate"


@dataclass(frozen=True)
class _Corroding:
    entry: Corrosion
    bar_diameter_mm: float
    stirrup_diameter_mm: float
    stirrup_loss: float

    def remaining(self, values: Mapping[str, Any], years: float) -> dict[str, Any]:
        entry, error = self.entry, values.get(LOSS, 1.0)
        lost_mm = diameter_loss_mm(values.get(RATE, 0.0), years - entry.starts_in_years, entry.attack_factor)
        return {
            "bar_area_factor": remaining_area(entry.section_loss * error, lost_mm / self.bar_diameter_mm),
            "stirrup_area_factor": remaining_area(
                self.stirrup_loss * error, lost_mm / self.stirrup_diameter_mm
            ),
        }


@dataclass(frozen=True)
class Geometry:
    """With no variable, the section is as drawn."""

    variables: Mapping[str, Estimate] = field(default_factory=dict)
    corroding: _Corroding | None = None

    def changes(self, values: Mapping[str, Any], years: float) -> Changes | None:
        """The section `years` from now, with its variables at `values`."""
        if not self.variables:
            return None
        surveyed = [name for name in self.variables if name not in (LOSS, RATE)]
        changes = {name.removeprefix(PREFIX): values[name] for name in surveyed}
        if self.corroding is not None:
            for key, remaining in self.corroding.remaining(values, years).items():
                changes[key] = remaining * changes.get(key, 1.0)
        return Changes(**changes)


def real_geometry(
    building: Building, name: str, corrosion: int | None, drawn: Section | None = None
) -> Geometry:
    """Of the file's section of that name, or of an element's `drawn` one, under that corrosion entry."""
    section = (drawn or building.sections[name]).original
    variables = {}
    if section.measured is not None:
        for key, estimate in update_dimensions(section.measured, section).items():
            variables[PREFIX + key] = Estimate(*estimate)
    if corrosion is None:
        return Geometry(variables)
    entry = building.corrosion[corrosion]
    if entry.section_loss or entry.stirrup_loss:
        variables[LOSS] = Estimate(1.0, Lognormal(1.0, cov=entry.loss_cov))
    if entry.rate_ua_cm2 is not None:
        variables[RATE] = Estimate(entry.rate_ua_cm2, Lognormal(entry.rate_ua_cm2, cov=entry.rate_cov))
    return Geometry(variables, _corroding(entry, section, name, f"corrosion[{corrosion + 1}]"))


def _corroding(entry: Corrosion, section: Section, name: str, place: str) -> _Corroding:
    drawn = [layer.least_diameter_mm for layer in section.bars]
    drawn += [each.least_diameter_mm for each in section.inclined_bars if each.kind == "bent"]
    # The thinnest bar loses the largest share, and that share is taken from them all.
    bar = entry.bar_diameter_mm or (min(filter(None, drawn)) if drawn and all(drawn) else None)
    stirrups = section.stirrups
    in_the_web = [each.least_diameter_mm for each in section.inclined_bars if each.kind == "stirrups"]
    in_the_web += [stirrups.diameter_mm] if stirrups else []
    stirrup = entry.stirrup_diameter_mm or min(in_the_web, default=None)
    if entry.rate_ua_cm2 is not None:
        if bar is None and drawn:
            raise InputError(
                f"is needed: section '{name}' gives its bars as areas", f"{place}.bar_diameter_mm"
            )
        if stirrup is None and stirrups is not None:
            cause = f"is needed: section '{name}' gives its stirrups as an area"
            raise InputError(cause, f"{place}.stirrup_diameter_mm")
    stirrup_loss = entry.stirrup_loss
    if stirrup_loss is None:
        stirrup_loss = entry.section_loss
        if bar and stirrup:
            # Stirrups lie outside the bars, so they have lost at least the same depth of steel.
            lost_mm = bar * (1 - np.sqrt(1 - entry.section_loss))
            stirrup_loss = max(stirrup_loss, 1 - float(remaining_area(0.0, lost_mm / stirrup)))
    return _Corroding(entry, bar or np.inf, stirrup or np.inf, stirrup_loss)
