"""What corrosion leaves of a section's steel, face by face, at any time (DB-SE D.4)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, Self

import numpy as np

from assessment.building.deterioration import Attack, Corrosion, Face
from assessment.building.sections import Section
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.evidence.estimate import Estimate
from assessment.evidence.models import ModelSet
from assessment.mechanics.corrosion import diameter_loss_mm, remaining_area
from reliability.distributions import Lognormal

PREFIX = "geometry_"
LOSS = f"{PREFIX}section_loss"
RATE = f"{PREFIX}corrosion_rate"
MODEL = f"{PREFIX}corroded"
FULL_LOSS = {"bending": 0.15, "shear": 0.30}
"""The loss of the bars, and of the stirrups, from which tests scatter no further."""


@dataclass(frozen=True, kw_only=True)
class _Attacked:
    """The steel that one attack reaches."""

    attack: Attack
    rate: str
    """The name of its current's variable."""
    start_years: float
    bar_diameter_mm: float
    stirrup_diameter_mm: float
    stirrup_loss: float

    def remaining(self, values: Mapping[str, Any], years: float) -> tuple[Any, Any]:
        """The part that is left of the bars, and of the stirrups."""
        attack, error = self.attack, values.get(LOSS, 1.0)
        lost_mm = diameter_loss_mm(values.get(self.rate, 0.0), years - self.start_years, attack.attack_factor)
        return (
            remaining_area(attack.section_loss * error, lost_mm / self.bar_diameter_mm),
            remaining_area(self.stirrup_loss * error, lost_mm / self.stirrup_diameter_mm),
        )


@dataclass(frozen=True)
class Corroding:
    faces: Mapping[Face, _Attacked]
    variables: dict[str, Estimate]
    is_by_face: bool
    """Otherwise every bar is as those of the worst face."""

    @classmethod
    def of(
        cls, entry: Corrosion, section: Section, models: ModelSet, *, is_column: bool, name: str, place: str
    ) -> Self:
        """`name` is the section's, and `place` the entry's in the file."""
        faces = {face: _attacked(entry, face, section, name, place) for face in entry.attacks}
        variables = {}
        if any(each.attack.section_loss or each.stirrup_loss for each in faces.values()):
            variables[LOSS] = Estimate(1.0, Lognormal(1.0, cov=entry.loss_cov))
        for each in faces.values():
            if (current := each.attack.current_ua_cm2) is not None:
                variables[each.rate] = Estimate(current, Lognormal(current, cov=entry.rate_cov))
        if entry.has_tested_model:
            for mode in FULL_LOSS if section.stirrups or section.inclined_bars else ["bending"]:
                row = models.rows[f"theta_R_corroded_{mode}"]
                variables[f"{MODEL}_{mode}"] = Estimate(1.0, row.lognormal)
        return cls(faces, variables, not is_column and section.shape != "circle")

    def changes(self, values: Mapping[str, Any], years: float) -> dict[str, Any]:
        """The fields of `Changes` that corrosion sets, `years` from now.

        The scatter of tests is a factor on the steel that is left, since bending and the stirrups' truss are
        nearly in proportion to it. It grows from nothing with the loss that is expected by then.
        """
        left = self._left(values, years)
        if f"{MODEL}_bending" in self.variables:
            for part, expected in self._left(self._representative, years).items():
                mode = "shear" if part == "stirrups" else "bending"
                weight = min((1 - float(expected)) / FULL_LOSS[mode], 1.0)
                left[part] = left[part] * values.get(f"{MODEL}_{mode}", 1.0) ** weight
        losses = {f"{face}_loss": left["all"] - left[face] for face in ("top", "bottom") if face in left}
        return {"bar_area_factor": left["all"], "stirrup_area_factor": left["stirrups"], **losses}

    @cached_property
    def _representative(self) -> dict[str, float]:
        return {name: estimate.representative for name, estimate in self.variables.items()}

    def _left(self, values: Mapping[str, Any], years: float) -> dict[str, Any]:
        """Of the stirrups, of all the bars, and of the bars of each face that has an attack of its own."""
        found = {face: each.remaining(values, years) for face, each in self.faces.items()}
        left = {"stirrups": reduce(np.minimum, (stirrups for _, stirrups in found.values()))}
        if not self.is_by_face:
            return left | {"all": reduce(np.minimum, (bars for bars, _ in found.values()))}
        left["all"] = found.pop("all")[0] if "all" in found else 1.0
        return left | {face: np.minimum(bars, left["all"]) for face, (bars, _) in found.items()}


def model_rows(variables: Iterable[str]) -> set[str]:
    """The rows of the model set that these variables of corroded sections come from."""
    return {name.replace(PREFIX, "theta_R_") for name in variables if name.startswith(MODEL)}


def _attacked(entry: Corrosion, face: Face, section: Section, name: str, place: str) -> _Attacked:
    attack = entry.attacks[face]
    own = [
        layer
        for layer in section.bars
        if face == "all" or layer.depth_mm is None or (layer.depth_mm < section.h_mm / 2) == (face == "top")
    ]
    drawn = [layer.least_diameter_mm for layer in own or section.bars]
    drawn += [each.least_diameter_mm for each in section.inclined_bars if each.kind == "bent"]
    # The thinnest bar loses the largest share, and that share is taken from them all.
    bar = attack.bar_diameter_mm or entry.bar_diameter_mm
    bar = bar or (min(filter(None, drawn)) if drawn and all(drawn) else None)
    stirrups = section.stirrups
    in_the_web = [each.least_diameter_mm for each in section.inclined_bars if each.kind == "stirrups"]
    in_the_web += [stirrups.diameter_mm] if stirrups else []
    stirrup = entry.stirrup_diameter_mm or min(in_the_web, default=None)
    if attack.current_ua_cm2 is not None:
        if bar is None and drawn:
            cause = phrase("is needed: section '{name}' gives its bars as areas", name=name)
            raise InputError(cause, f"{place}.bar_diameter_mm")
        if stirrup is None and stirrups is not None:
            cause = phrase("is needed: section '{name}' gives its stirrups as an area", name=name)
            raise InputError(cause, f"{place}.stirrup_diameter_mm")
    stirrup_loss = entry.stirrup_loss
    if stirrup_loss is None:
        stirrup_loss = attack.section_loss
        if bar and stirrup:
            # Stirrups lie outside the bars, so they have lost at least the same depth of steel.
            lost_mm = bar * (1 - np.sqrt(1 - attack.section_loss))
            stirrup_loss = max(stirrup_loss, 1 - float(remaining_area(0.0, lost_mm / stirrup)))
    return _Attacked(
        attack=attack,
        rate=RATE if face == "all" else f"{RATE}_{face}",
        start_years=attack.start_years(entry.age_years),
        bar_diameter_mm=bar or np.inf,
        stirrup_diameter_mm=stirrup or np.inf,
        stirrup_loss=stirrup_loss,
    )
