"""The spans whose deflection can be found from their moments, cut into equal cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from assessment.analyses.serviceability.sections import Sections
from assessment.building.layout import FrameMember
from assessment.core.arrays import Array, Indices
from assessment.demand.effects import ImportedForces, Outline, SolvedFrame

CELLS = 40
CENTRES = (np.arange(CELLS) + 0.5) / CELLS
_SPANS_AT_ONCE = 500


@dataclass(frozen=True, kw_only=True)
class Spans:
    """A cantilever's cells run from its root."""

    names: list[str]
    lengths_m: Array
    sections: Indices
    """(spans, cells): numbers in `Sections`."""
    moments: Mapping[str, Array]
    """By action, (arrangements, spans, cells)."""
    is_cantilever: bool = False
    root_drops: Mapping[str, Array] = field(default_factory=dict)
    """By action, (arrangements, spans): how far its root's elastic rotation lowers a cantilever's tip."""
    elastic_EI_knm2: Array | None = None
    """(spans, cells), in the analysis that gave that rotation."""

    def take(self, rows: list[int]) -> "Spans":
        return Spans(
            names=[self.names[row] for row in rows],
            lengths_m=self.lengths_m[rows],
            sections=self.sections[rows],
            moments={name: each[:, rows] for name, each in self.moments.items()},
            is_cantilever=self.is_cantilever,
            root_drops={name: each[:, rows] for name, each in self.root_drops.items()},
            elastic_EI_knm2=None if self.elastic_EI_knm2 is None else self.elastic_EI_knm2[rows],
        )


def joined(groups: Sequence[Spans]) -> Iterator[Spans]:
    """The same spans in fewer groups, since a search takes little longer for many spans than for a few."""
    for is_cantilever in (False, True):
        alike = [each for each in groups if each.is_cantilever == is_cantilever]
        run_of = np.cumsum([len(each.names) for each in alike]) // _SPANS_AT_ONCE
        for number in np.unique(run_of):
            run = [each for each, own in zip(alike, run_of, strict=True) if own == number]
            stiffnesses = [each.elastic_EI_knm2 for each in run if each.elastic_EI_knm2 is not None]
            yield Spans(
                names=[name for each in run for name in each.names],
                lengths_m=np.concatenate([each.lengths_m for each in run]),
                sections=np.concatenate([each.sections for each in run]),
                moments=_side_by_side(run, [each.moments for each in run]),
                is_cantilever=is_cantilever,
                root_drops=_side_by_side(run, [each.root_drops for each in run]),
                elastic_EI_knm2=np.concatenate(stiffnesses) if stiffnesses else None,
            )


def _side_by_side(groups: Sequence[Spans], effects: Sequence[Mapping[str, Array]]) -> dict[str, Array]:
    """(arrangements, spans, ...), by action. A group with fewer arrangements repeats its own."""
    found = {}
    for name in dict.fromkeys(name for own in effects for name in own):
        count, _, *cells = max(own[name].shape for own in effects if name in own)
        padded = (
            np.resize(own.get(name, 0.0), (count, len(group.names), *cells))
            for group, own in zip(groups, effects, strict=True)
        )
        found[name] = np.concatenate(list(padded), axis=1)
    return found


def frame_spans(frame: SolvedFrame, sections: Sections) -> tuple[list[Spans], list[str]]:
    """Those on two supports and the cantilevers, and then the names of those that are neither."""
    layout, carried = frame.layout, frame.layout.carried_joints()
    held: dict[int, list[tuple[list[int], bool]]] = defaultdict(list)
    others = []
    for span in layout.spans():
        members = [layout.members[index] for index in span]
        at_start, at_end = members[0].start in carried, members[-1].end in carried
        hinges = [hinge for member in members for hinge in member.hinges]
        if any(hinges[1:-1]) or not (at_start or at_end):
            others.append(_name(members))
        elif at_start and at_end:
            held[2].append((span, False))
        elif hinges[0 if at_start else -1]:
            others.append(_name(members))
        else:
            held[1].append((span, at_end))
    return [_of_frame(frame, spans, sections, supports == 1) for supports, spans in held.items()], others


def imported_spans(imported: ImportedForces, chosen: Sequence[int], sections: Sections) -> Spans:
    """Each is taken between its first and last stations, which stand on its supports."""
    members = [imported.members[index] for index in chosen]
    starts, ends, lengths = np.array([(member.from_m, member.to_m, member.length_m) for member in members]).T
    x_m = starts[:, None] + (ends - starts)[:, None] * CENTRES
    effects = imported.effects_at(np.repeat(chosen, CELLS), x_m.ravel())
    rows = np.repeat(np.arange(len(members))[:, None], CELLS, axis=1)
    return Spans(
        names=[member.id for member in members],
        lengths_m=ends - starts,
        sections=section_numbers(members, rows, x_m / lengths[rows], sections),
        moments={name: forces[:, 2].reshape(-1, *x_m.shape) for name, forces in effects.items()},
    )


def section_numbers(
    members: Sequence[FrameMember | Outline], rows: Indices, along: Array, sections: Sections
) -> Indices:
    """At the fractions `along` the length of `members[rows]`."""
    numbers, zones = np.zeros((len(members), 3), np.intp), np.zeros(len(members))
    for index in np.unique(rows).tolist():
        member = members[index]
        numbers[index] = [sections.number(member.id, section) for section in member.sections]
        zones[index] = member.support_zone
    return numbers[rows, (along >= zones[rows]).astype(np.intp) + (along > 1 - zones[rows])]


def _name(members: Iterable[FrameMember]) -> str:
    return "+".join(member.id for member in members)


def _of_frame(
    frame: SolvedFrame, spans: Sequence[tuple[list[int], bool]], sections: Sections, is_cantilever: bool
) -> Spans:
    """Each of `spans` is its members, and whether it runs from its far end."""
    model, members = frame.model, frame.layout.members
    on, x_m = np.zeros((len(spans), CELLS), np.intp), np.zeros((len(spans), CELLS))
    lengths, roots, senses = np.zeros(len(spans)), [], []
    for row, (span, is_reversed) in enumerate(spans):
        own = model.lengths_m[span]
        ends = np.cumsum(own)
        x = ends[-1] * (CENTRES[::-1] if is_reversed else CENTRES)
        which = np.searchsorted(ends, x)
        on[row], x_m[row], lengths[row] = np.array(span)[which], x - (ends - own)[which], ends[-1]
        roots.append(members[span[-1]].end if is_reversed else members[span[0]].start)
        senses.append(1.0 if is_reversed else -1.0)
    moments = frame.solution.forces(on, x_m)[:, 2].reshape(-1, *on.shape)
    drops = frame.solution.displacements[:, roots, 2] * senses * lengths
    cases = {action: list(own.values()) for action, own in frame.cases.items()}
    return Spans(
        names=[_name(members[index] for index in span) for span, _ in spans],
        lengths_m=lengths,
        sections=section_numbers(members, on, x_m / model.lengths_m[on], sections),
        moments={action: moments[own] for action, own in cases.items()},
        is_cantilever=is_cantilever,
        root_drops={action: drops[own] for action, own in cases.items()} if is_cantilever else {},
        elastic_EI_knm2=model.EI_knm2[on] if is_cantilever else None,
    )
