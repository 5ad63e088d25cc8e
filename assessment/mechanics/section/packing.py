"""Sections as the compiled kernel reads them: one small table of numbers for each."""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array
from assessment.mechanics.section.model import Sections, poles


class Layout(NamedTuple):
    """What a batch of sections shares, and the row at which each kind of part starts in a section's table.

    The table starts with the blocks of concrete: top, bottom, half of the width, and strength times b·h.
    Positions are the kernel's `down` and `right`.
    """

    bars: int
    """Down, right, area times modulus, and the force at yield."""
    sheets: int
    """Down, right, area times modulus, and the strain at which it was bonded."""
    limits: int
    """Down, half of the width, and the greatest strain."""
    poles: int
    """One row: N and M in pure tension, and then in pure compression."""
    is_round: bool
    peak: float
    ultimate: float
    exponent: float
    """These three are the concrete's `Curve`."""


def packed(sections: Sections) -> tuple[Array, Layout]:
    """The tables, as (sections, parts, 4), and their layout."""
    blocks, bars, sheets, limits = sections.blocks, sections.bars, sections.sheets, sections.limits
    height, width = sections.height, sections.width

    def down(depth: Array) -> Array:
        return (depth - sections.centroid) / height

    kinds = [
        (
            down(blocks.top),
            down(blocks.bottom),
            blocks.width / (2 * width),
            blocks.strength * (height * width),
        ),
        (down(bars.depth), bars.offset / width, bars.area * bars.modulus, bars.area * bars.strength),
        ()
        if sheets is None
        else (down(sheets.depth), 0 * sheets.depth, sheets.stiffness, sheets.initial_strain),
        () if limits is None else (down(limits.depth), limits.half_width / width, limits.strain),
        tuple(poles(sections)[:, None]),
    ]
    ends = np.cumsum([len(kind[0]) if kind else 0 for kind in kinds]).tolist()
    tables = np.empty((len(height), ends[-1], 4))
    for kind, start, end in zip(kinds, [0, *ends], ends, strict=False):
        for column, values in enumerate(kind):
            tables[:, start:end, column] = values.T
    curve = sections.curve
    strains = float(curve.peak), float(curve.ultimate), float(curve.exponent)
    return tables, Layout(ends[0], ends[1], ends[2], ends[3], bool(sections.is_round), *strains)
