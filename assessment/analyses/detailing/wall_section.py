"""One horizontal section of a wall: its bars, its load states and its state at failure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.analyses.detailing.terms import Terms
from assessment.analyses.detailing.unknown import Unknown
from assessment.building.bars import BarGroup, Layer, parse_bars
from assessment.building.detailing.bars import Mesh, bars_area_mm2
from assessment.building.detailing.walls import Wall
from assessment.building.members import Forces
from assessment.building.sections import Section
from assessment.codes.cirsoc103 import coupling_beams, walls
from assessment.core.arrays import Array
from assessment.modes import SectionCapacity
from reliability.sentences import assembled

_WEB_ROWS = 24
_EDGE_ROWS = 12


@dataclass(frozen=True)
class WallSection:
    terms: Terms
    wall: Wall
    z_mm: float
    b_w: float
    vertical: Mesh
    horizontal: Mesh
    edge_bars: str | None
    forces: Array | Unknown
    """(COMPONENTS, states)."""

    @property
    def l_w(self) -> float:
        return 1e3 * self.wall.length_m

    @property
    def H_w(self) -> float:
        return 1e3 * self.wall.height_m

    @property
    def place(self) -> str:
        return assembled("z = {z:g} m", z=self.z_mm / 1e3) if self.z_mm else "base"

    @property
    def edge_length(self) -> float:
        return self.wall.edge.length_mm if self.wall.edge else 0.0

    @cached_property
    def edge_groups(self) -> tuple[BarGroup, ...]:
        return parse_bars(self.edge_bars) if self.edge_bars else ()

    @cached_property
    def edge_area(self) -> float:
        """Of each edge."""
        return bars_area_mm2(self.edge_bars) if self.edge_bars else 0.0

    @property
    def web_area(self) -> float:
        return self.vertical.area_mm2_m * (self.l_w - 2 * self.edge_length) / 1e3

    @property
    def diameters(self) -> list[float]:
        """Of all the vertical bars."""
        return [self.vertical.diameter_mm, *(group.diameter_mm for group in self.edge_groups)]

    @cached_property
    def edge_rows(self) -> Array:
        """From the wall's end to each pair of edge bars."""
        if not self.wall.edge:
            return np.zeros(0)
        hoop = self.wall.edge.stirrups.diameter_mm if self.wall.edge.stirrups else 0.0
        inset = self.wall.edge.cover_mm + hoop + max(group.diameter_mm for group in self.edge_groups) / 2
        return np.linspace(
            inset, self.edge_length - inset, sum(group.count for group in self.edge_groups) // 2
        )

    @cached_property
    def capacity(self) -> SectionCapacity:
        """With β_R and β_S, and the bars where they are (6.5)."""
        web = self.edge_length + (self.l_w - 2 * self.edge_length) * (np.arange(_WEB_ROWS) + 0.5) / _WEB_ROWS
        rows = [(self.web_area / _WEB_ROWS, depth) for depth in web if self.web_area > 0]
        for part in (
            np.array_split(self.edge_rows, min(len(self.edge_rows), _EDGE_ROWS)) if self.edge_bars else ()
        ):
            area = self.edge_area * len(part) / len(self.edge_rows)
            rows += [(area, part.mean()), (area, self.l_w - part.mean())]
        # The wall's own table has been validated, and its rows of web bars are no real layers.
        layers = tuple(
            Layer.model_construct(area_mm2=float(area), depth_mm=float(depth)) for area, depth in rows
        )
        section = Section.model_construct(
            b_mm=self.b_w, h_mm=self.l_w, concrete=self.wall.concrete, steel=self.wall.steel, bars=layers
        )
        return SectionCapacity(self.terms.building, section, strengths=self.terms.design_strengths())

    def overstrength(self, forces: Array) -> Array:
        """M_ue/M_u in each load state, at its own axial force; 0 where that force alone is too much."""
        return np.nan_to_num(self.capacity.moment_knm(forces[0])) / np.maximum(np.abs(forces[2]), 1e-9)

    def neutral_axis(self, forces: Array) -> tuple[float, float]:
        """x at failure under the greatest compression (6.9.1 b), and the depth that shortens over 0.0015."""
        state = self.capacity.ultimate(forces[0].min())
        x = float(state.neutral_axis_mm)
        if not x < self.l_w:
            return (self.l_w, self.l_w) if forces[0].min() < 0 else (0.0, 0.0)
        return x, max(x - 1e3 * walls.HIGH_STRAIN / float(state.curvature_per_m), 0.0)


def wall_sections(terms: Terms, wall: Wall) -> Iterator[WallSection]:
    """From the base upwards."""
    place = f"detailing.walls[{wall.id!r}]"
    section = WallSection(
        terms,
        wall,
        0.0,
        wall.thickness_mm,
        wall.vertical,
        wall.horizontal,
        wall.edge.bars if wall.edge else None,
        terms.given_states(_with_coupling(terms, wall, 0.0, wall.forces), place),
    )
    yield section
    for number, upper in enumerate(wall.above, start=1):
        forces = _with_coupling(terms, wall, upper.z_m, upper.forces)
        section = replace(
            section,
            z_mm=1e3 * upper.z_m,
            b_w=upper.thickness_mm or section.b_w,
            vertical=upper.vertical or section.vertical,
            horizontal=upper.horizontal or section.horizontal,
            edge_bars=upper.edge_bars or section.edge_bars,
            forces=terms.given_states(forces, f"{place}.above[{number}]"),
        )
        yield section


def _with_coupling(terms: Terms, wall: Wall, z_m: float, forces: dict[str, Forces]) -> dict[str, Forces]:
    """6.3.3 b: in a ductile coupled wall, the earthquake's N is what the beams above can deliver."""
    delivered = 0.0
    for beam in terms.tables.coupling_beams:
        if wall.special_ductility and wall.id in beam.walls and beam.diagonals is not None:
            steel = terms.building.sections[beam.section].steel or wall.steel
            area, strength = bars_area_mm2(beam.diagonals.bars), terms.strengths.of()[steel]
            each = coupling_beams.diagonal_shear_strength(area, strength, beam.diagonals.angle_deg)
            above = sum(level > z_m for level in beam.levels_m)
            delivered += (1 if beam.walls[0] == wall.id else -1) * above * walls.COUPLING_OVERSTRENGTH * each
    return {
        name: each.model_copy(update={"N_kn": math.copysign(max(abs(delivered), abs(each.N_kn)), each.N_kn)})
        if name in terms.events
        else each
        for name, each in forces.items()
    }
