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
    height, width, centroid, curve = sections.height, sections.width, sections.centroid, sections.curve
    first_bar = len(blocks.top)
    first_sheet = first_bar + len(bars.area)
    first_limit = first_sheet + (0 if sheets is None else len(sheets.depth))
    last = first_limit + (0 if limits is None else len(limits.depth))
    tables = np.empty((len(height), last + 1, 4))
    columns = tables.T

    top, bottom = (blocks.top - centroid) / height, (blocks.bottom - centroid) / height
    columns[:, :first_bar] = top, bottom, blocks.width / (2 * width), blocks.strength * (height * width)
    down, right = (bars.depth - centroid) / height, bars.offset / width
    columns[:, first_bar:first_sheet] = down, right, bars.area * bars.modulus, bars.area * bars.strength
    if sheets is not None:
        depth = (sheets.depth - centroid) / height
        columns[:, first_sheet:first_limit] = depth, 0 * depth, sheets.stiffness, sheets.initial_strain
    if limits is not None:
        columns[:3, first_limit:last] = (
            (limits.depth - centroid) / height,
            limits.half_width / width,
            limits.strain,
        )
    columns[:, last] = poles(sections)
    strains = float(curve.peak), float(curve.ultimate), float(curve.exponent)
    return tables, Layout(first_bar, first_sheet, first_limit, last, bool(sections.is_round), *strains)
