"""A column's strength, mode of failure and ductility index, at the first and second levels."""

import math
from dataclasses import dataclass, field

import numpy as np

from assessment.analyses.index.result import Mode, ResistingMember
from assessment.building import Building
from assessment.building.sections import Section
from assessment.codes import jbdpa
from assessment.evidence.as_built import Strengths
from assessment.evidence.changes import Changes
from assessment.modes import SectionCapacity
from assessment.modes.webs import ties

_THIN_BAR_MM = 1.0
"""Stands for a diameter that is not known, so that the cap for bars that buckle applies."""


@dataclass(frozen=True, kw_only=True)
class StandingColumn:
    name: str
    member: str | None = None
    """In a frame, whose zone may have its own strengths."""
    line: tuple[str, str] | None = None
    """Its frame and line. Those of one line and storey stand on one another, with a landing between."""
    sections: tuple[str, str, str]
    """At the foot, between the ends and at the head."""
    compression_kn: float
    clear_mm: float
    """h0: as shortened by any parapet."""
    standard_mm: float
    """H0: between the floor and the beam."""
    is_fixed: tuple[bool, bool] = (True, True)
    count: int = 1
    vital: bool = True


@dataclass(frozen=True, kw_only=True)
class StandingWall:
    """A wall of a structure, in one storey and along its own length."""

    name: str
    section: str
    compression_kn: float
    lever_m: float
    """From its foot to the resultant of the forces above."""
    vital: bool


@dataclass
class ColumnModels:
    """Evaluates columns, sharing what depends on a section alone."""

    building: Building
    strengths: Strengths
    constants: jbdpa.Constants
    without_diameters: set[str] = field(default_factory=set)
    """The sections whose bars are given only by their area."""
    _rectangles: dict[tuple[str, str | None, int], jbdpa.Column] = field(default_factory=dict)

    def first_level(self, column: StandingColumn) -> ResistingMember:
        c, models = self.constants, [self._rectangle(name, column.member, 1) for name in column.sections]
        ratio = column.clear_mm / max(model.D for model in models)
        each = min(jbdpa.concrete_factor(model.fc, c) * model.b * model.D for model in models)
        is_short = ratio <= c.short_ratio
        return ResistingMember(
            name=column.name,
            mode="short column" if is_short else "column",
            strength_kn=any(column.is_fixed) * column.count * jbdpa.column_stress(ratio, c) * each / 1e3,
            F=c.F_brittle if is_short else 1.0,
            vital=column.vital,
            count=column.count,
        )

    def second_level(self, column: StandingColumn) -> ResistingMember | None:
        """The worse of its two senses of sway. None for a strut, which neither resists nor fails."""
        if not any(column.is_fixed):
            return None
        return min(
            (self._swaying(column, sense) for sense in (1, -1)), key=lambda each: each.strength_kn * each.F
        )

    def wall(self, wall: StandingWall) -> ResistingMember:
        """With the first level's stress, or less if it yields first. Its end columns count by themselves."""
        c, model = self.constants, self._rectangle(wall.section, wall.name, 1)
        shear_kn = jbdpa.wall_stress(0, c) * jbdpa.concrete_factor(model.fc, c) * model.b * model.D / 1e3
        capacity = SectionCapacity(self.building, wall.section, strengths=self.strengths.of(wall.name))
        moment_knm = np.abs(np.nan_to_num(capacity.moment_knm(-wall.compression_kn, [1, -1]))).min()
        strength_kn = min(shear_kn, float(moment_knm) / wall.lever_m)
        return ResistingMember(name=wall.name, mode="wall", strength_kn=strength_kn, F=1.0, vital=wall.vital)

    def moment_knm(self, section: str, member: str | None, compression_kn: float, sign: int) -> float:
        """Mu by the standard's formula for a plain rectangle, and otherwise by strain compatibility."""
        own = self.building.sections[section]
        if own.shape == "rectangle" and not (own.core or own.angles or own.laminates):
            return jbdpa.ultimate_moment(self._rectangle(section, member, sign), 1e3 * compression_kn) / 1e6
        capacity = SectionCapacity(self.building, section, strengths=self.strengths.of(member))
        return max(sign * float(np.nan_to_num(capacity.moment_knm(-compression_kn, sign))), 0.0)

    def _swaying(self, column: StandingColumn, sense: int) -> ResistingMember:
        c, h0, N = self.constants, column.clear_mm, 1e3 * column.compression_kn
        signs = (sense, sense, -sense)
        models = [
            self._rectangle(name, column.member, sign)
            for name, sign in zip(column.sections, signs, strict=True)
        ]
        moments = [
            is_fixed
            * 1e6
            * self.moment_knm(column.sections[at], column.member, column.compression_kn, signs[at])
            for at, is_fixed in zip((0, 2), column.is_fixed, strict=True)
        ]
        Qmu = sum(moments) / h0
        Qsu = min(jbdpa.shear_strength(model, N, max(moments) / Qmu if Qmu else h0, c) for model in models)
        h0_over_D, shortening = h0 / max(model.D for model in models), min(h0 / column.standard_mm, 1.0)
        Rmy = max(shortening * jbdpa.member_yield_drift(h0_over_D), jbdpa.R250)
        mode: Mode
        if Qmu == 0 or (Qsu < Qmu and h0_over_D <= c.short_ratio):
            mode, F = "brittle", c.F_brittle
        elif Qsu < Qmu:
            mode, F = "shear", jbdpa.ductility_index(jbdpa.shear_failure_drift(Rmy, Qsu / Qmu), c)
        else:
            drift = min(jbdpa.member_ultimate_drift(models[at], N, h0, Qmu, Qsu, c) for at in (0, 2))
            mode, F = "bending", jbdpa.ductility_index(shortening * drift, c)
            self.without_diameters |= {
                column.sections[at] for at in (0, 2) if models[at].bar_diameter == _THIN_BAR_MM
            }
        return ResistingMember(
            name=column.name,
            mode=mode,
            strength_kn=column.count * min(Qmu, Qsu) / 1e3,
            F=F,
            vital=column.vital,
            count=column.count,
            Qmu_kn=Qmu / 1e3,
            Qsu_kn=Qsu / 1e3,
            yield_drift=Rmy,
        )

    def _rectangle(self, name: str, member: str | None, sign: int) -> jbdpa.Column:
        key = name, self.strengths.zone_of.get(member or ""), sign
        if key not in self._rectangles:
            self._rectangles[key] = _rectangle(self.building.sections[name], self.strengths.of(member), sign)
        return self._rectangles[key]


def _rectangle(section: Section, strengths: dict[str, float], sign: int) -> jbdpa.Column:
    """A circle counts as the square of its area, a T as its web, and a jacket with the weaker concrete."""
    b, D = (math.sqrt(section.area_mm2),) * 2 if section.shape == "circle" else (section.b_mm, section.h_mm)
    layers = [
        (area, sign * (depth / section.h_mm - 0.5), strengths[steel])
        for area, depth, _, steel in section.layers_mm
    ]
    in_tension = [(area, fy) for area, lever, fy in layers if lever >= 0.25]
    hoops = ties(section, Changes(), lateral=False)
    spacings = [section.stirrups.spacing_mm] if section.stirrups else [math.inf]
    spacings += [section.angles.battens.spacing_mm] if section.angles else []
    return jbdpa.Column(
        b=b,
        D=D,
        at_fy=sum(area * fy for area, fy in in_tension),
        ag_fy=sum(area * fy for area, _, fy in layers),
        pt_percent=100 * sum(area for area, _ in in_tension) / (b * D),
        fc=min(strengths[section.concrete], strengths[section.original.concrete]),
        pw=sum(each.area_per_mm for each in hoops) / b,
        pw_fy=sum(each.area_per_mm * strengths[each.material] for each in hoops) / b,
        spacing=min(spacings),
        bar_diameter=min(
            (layer.least_diameter_mm or _THIN_BAR_MM for layer in section.bars), default=_THIN_BAR_MM
        ),
    )
