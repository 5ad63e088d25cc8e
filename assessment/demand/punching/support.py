"""A slab's support as an element: its column, its edges, its holes and its reinforcement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from assessment.building.bars import InclinedBars, Layer, Stirrups
from assessment.building.sections import Section
from assessment.building.slab_supports import Opening, PunchingBars
from assessment.codes.punching import OPENINGS_WITHIN, REINFORCED_REACH, Position
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import formula, join, phrase, tr
from assessment.demand.element import Element, ElementKind

SLAB_SUPPORT = ElementKind(
    name="slab support",
    title=tr("slab support"),
    plural=tr("slab supports"),
    remedy=tr("a capital or a steel collar, or bolts through the slab"),
    places={"slab": tr("slab")},
)
_POSITIONS: dict[Position, Text] = {
    "interior": tr("interior column"),
    "edge": tr("edge column"),
    "corner": tr("corner column"),
}
_STRIP_MM, _EDGE_MM = 1000.0, 40.0
"""The width of the strip that stands for a slab, and the distance from its top face to its bars."""
_BENT_ROW = 0.67
"""6.4.5(1): d/s_r of a single row of bent-up bars."""
_POINTS = 2000


class SlabSection(Section):
    """A metre of slab. Punching does not read the strength of its top bars, so they may name no steel."""

    def steel_of(self, part: Layer | Stirrups | InclinedBars) -> str:
        return part.steel or self.steel or ""


@dataclass(frozen=True, kw_only=True)
class Support:
    """What punching needs besides the slab's section. Lengths are in mm."""

    position: Position
    c1: float
    c2: float
    """For a circle, these two are the sides of the square with its perimeter."""
    is_round: bool = False
    beyond: tuple[float, float] = (0.0, 0.0)
    """How far the slab goes past the column's outer faces."""
    least_beta: float = 1.0
    rho_scale: float = 1.0
    """The ratio of the bars over the column, over that of the section's web."""
    rho_across: float | None = None
    """The ratio of the bars across the section, as drawn. None where it is as along it."""
    effective_share: float = 1.0
    """The part of the control perimeter that no opening shades."""
    leg_share: float = 1.0
    """The legs that cross the cone, times sin α, over those of the section's stirrups."""
    reach: float = math.inf
    """From the column's face to the last perimeter of reinforcement."""

    def within_edges(self, d: float) -> "Support":
        """6.4.2(4): an edge counts only where it gives a shorter control perimeter."""
        if self.position == "interior":
            return self
        l1, l2, arc = self.c1 + self.beyond[0], self.c2 + self.beyond[1], math.pi * d
        lengths: dict[Position, float] = {
            "interior": 2 * (self.c1 + self.c2) + 4 * arc,
            "edge": self.c2 + 2 * l1 + 2 * arc,
        }
        if self.position == "corner":
            # Where the second edge alone gives less, the slab past the first counts only up to that length.
            shortest = min(l1 + l2 + arc, self.c1 + 2 * l2 + 2 * arc)
            if shortest < min(lengths.values()):
                return replace(self, beyond=(min(self.beyond[0], l2 + arc), self.beyond[1]))
        return replace(self, position=min(lengths, key=lengths.__getitem__))

    def with_openings(self, openings: Sequence[Opening], d: float, place: str) -> "Support":
        """6.4.2(3): without the part of the perimeter between the tangents from the column's centre."""
        if not openings:
            return self
        points, lengths = self._control_perimeter(d)
        is_shaded = np.zeros(len(points), dtype=bool)
        for number, opening in enumerate(openings, start=1):
            gaps = np.abs(opening.centre_mm) - np.add(opening.size_mm, self._outer_sides) / 2
            if (gaps < -1).all():
                raise InputError(tr("overlaps the column"), f"{place}.openings[{number}]")
            if np.hypot(*np.maximum(gaps, 0)) <= OPENINGS_WITHIN * d:
                is_shaded |= _shade(opening, points)
        return replace(self, effective_share=float(lengths[~is_shaded].sum() / lengths.sum()))

    def with_bars(self, bars: PunchingBars | None, d: float) -> "Support":
        """Only the perimeters within 2d of the column cross the cone, and eq. 6.52 counts 1.5d of them."""
        if bars is None:
            return self
        spacing = _spacing_mm(bars, d)
        crossed = min(bars.perimeters, max(math.floor((2 * d - bars.first_mm) / spacing) + 1, 0))
        share = min(crossed * spacing / (REINFORCED_REACH * d), 1.0)
        # A crack passes between perimeters, or before the first, as it does between a beam's stirrups.
        gap = max(bars.spacing_mm or 0.0, bars.first_mm)
        share *= min(max(4 * (1 - gap / d), 0.0), 1.0)
        reach = bars.first_mm + (bars.perimeters - 1) * spacing
        return replace(self, leg_share=share * math.sin(math.radians(bars.angle_deg)), reach=reach)

    @property
    def _outer_sides(self) -> tuple[float, float]:
        scale = 4 / math.pi if self.is_round else 1.0
        return scale * self.c1, scale * self.c2

    def _control_perimeter(self, d: float) -> tuple[Array, Array]:
        """Points of u1 as complex numbers, with the edges on the negative sides, and the length of each."""
        turn = np.exp(2j * math.pi * (np.arange(_POINTS) + 0.5) / _POINTS)
        edges = ("interior", "edge", "corner").index(self.position)
        if self.is_round and not edges:
            return (self._outer_sides[0] / 2 + 2 * d) * turn, np.ones(_POINTS)
        low = [-c / 2 - self.beyond[axis] * (axis < edges) for axis, c in enumerate((self.c1, self.c2))]
        corners = np.where(turn.real > 0, self.c1 / 2, low[0]) + 1j * np.where(
            turn.imag > 0, self.c2 / 2, low[1]
        )
        outline = np.append(corners + 2 * d * turn, corners[0] + 2 * d * turn[0])
        along = np.append(0.0, np.abs(np.diff(outline)).cumsum())
        points = np.interp((np.arange(_POINTS) + 0.5) * along[-1] / _POINTS, along, outline)
        is_outside = (points.real < low[0]) & (edges > 0) | (points.imag < low[1]) & (edges > 1)
        return points, 1.0 * ~is_outside


def _shade(opening: Opening, points: Array) -> Array:
    """Figure 6.14: a hole that is longer radially, l₁, than across, l₂, is taken to be √(l₁·l₂) wide."""
    centre, size = complex(*opening.centre_mm), list(opening.size_mm)
    radial = int(abs(centre.imag) > abs(centre.real))
    size[1 - radial] = max(size[1 - radial], math.sqrt(size[0] * size[1]))
    corners = [centre + complex(i * size[0], j * size[1]) / 2 for i in (-1, 1) for j in (-1, 1)]
    tangents, angles = np.angle(np.divide(corners, centre)), np.angle(points / centre)
    return (tangents.min() <= angles) & (angles <= tangents.max())


def _spacing_mm(bars: PunchingBars, d: float) -> float:
    return bars.spacing_mm if bars.perimeters > 1 and bars.spacing_mm else d / _BENT_ROW


def links(bars: PunchingBars, d: float) -> Stirrups:
    """The reinforcement as a section's stirrups, so that it corrodes as they do."""
    return Stirrups.model_construct(
        diameter_mm=bars.diameter_mm, spacing_mm=_spacing_mm(bars, d), legs=bars.legs, steel=bars.steel
    )


def slab_section(*, d: float, rho: float, concrete: str, stirrups: Stirrups | None) -> Section:
    """With top bars at that ratio, and an effective depth of `d` mm."""
    top = Layer.model_construct(given_area_mm2=rho * _STRIP_MM * d, depth_mm=min(_EDGE_MM, d / 4))
    return SlabSection.model_construct(
        given_b_mm=_STRIP_MM,
        given_h_mm=d + min(_EDGE_MM, d / 4),
        concrete=concrete,
        bars=(top,),
        stirrups=stirrups,
    )


def support_element(
    support: Support, section: Section, *, d: float, rho: float, hosts: tuple[str, ...] = ()
) -> Element:
    """`d` and `rho` are as drawn, for the report."""
    sides = formula("{c1:.0f} × {c2:.0f}", c1=support.c1, c2=support.c2)
    if support.is_round:
        sides = formula("Ø{D:.0f}", D=4 * support.c1 / math.pi)
    parts = [
        formula("{position} {sides}", position=_POSITIONS[support.position], sides=sides),
        formula("d = {d:.0f}; ρ = {rho:.2%}", d=d, rho=rho),
    ]
    if support.effective_share < 1:
        parts.append(phrase("openings take {lost:.0%} of the perimeter", lost=1 - support.effective_share))
    if (stirrups := section.stirrups) is not None:
        parts.append(
            phrase(
                "{legs:.3g} effective legs Ø{size:g} every {spacing:.0f}",
                legs=support.leg_share * stirrups.legs,
                size=stirrups.diameter_mm,
                spacing=stirrups.spacing_mm,
            )
        )
    return Element(
        kind=SLAB_SUPPORT,
        section=section,
        description=join(parts, "; "),
        details=support,
        hosts=hosts,
        rests_on_top_bars=True,
    )
