"""The drift of a whole structure, and the frequency of its floors."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from assessment.analyses.serviceability.drift import Drift, Uprights, drifts_along
from assessment.analyses.serviceability.sections import Sections
from assessment.analyses.serviceability.service import Service
from assessment.analyses.serviceability.vibration import beams_frequency_hz
from assessment.demand.effects import SolvedFrame
from assessment.demand.space.model import FRAME
from assessment.demand.space.plan_axes import directions, plan_angle_deg
from assessment.demand.space.solved import SolvedStructure


def structure_drifts(solved: SolvedStructure, service: Service) -> Iterator[Drift]:
    """Along each of the two directions of its beams, at the worst column, so that a floor's twist counts."""
    model, layout = solved.model, solved.layout
    columns = [member for member in layout.members if member.kind == "column"]
    if not columns:
        return
    cracked = model.solver_with(1.0, most=service.terms.lateral_stiffness_factor)
    moved_m = model.solve(solved.loads, cracked).displacements[..., :2]
    for axis, direction in zip("xy", directions(plan_angle_deg(layout)), strict=True):
        uprights = Uprights(
            whole=f"{FRAME} ({axis})",
            names=[f"{column.id} ({axis})" for column in columns],
            levels=np.array([column.level for column in columns]),
            ends=model.frame.ends[: len(columns)],
            z_m=model.frame.coordinates_m[:, 2],
        )
        yield from drifts_along(uprights, solved.cases, moved_m @ direction, service)


def line_frequency_hz(
    solved: SolvedStructure,
    lines: Sequence[SolvedFrame],
    number: int,
    level: int,
    sections: Sections,
    service: Service,
) -> tuple[float, Mapping[str, float]]:
    """Of one level of one line of beams. Those that carry it lower its frequency, by Dunkerley's rule."""
    layout = solved.layout
    line_of = {
        layout.number[member.id]: index
        for index, line in enumerate(lines)
        for member in line.layout.members
        if member.kind == "beam" and member.level == level
    }
    frequency, factors = beams_frequency_hz(lines[number], level, sections, service)
    flexibility, seen, carried = frequency**-2, {number}, {number}
    while (
        carried := {
            line_of[index]
            for span in layout.spans
            if line_of.get(span.members[0]) in carried
            for index in span.bears_on
        }
        - seen
    ):
        flexibility += max(
            beams_frequency_hz(lines[each], level, sections, service)[0] ** -2 for each in carried
        )
        seen |= carried
    return flexibility**-0.5, factors
