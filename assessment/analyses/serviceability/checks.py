"""Every check of serviceability that a building's description allows, and the list of those it does not."""

from collections.abc import Collection, Container, Iterator, Sequence

from assessment.analyses.serviceability.deflection import deflection_checks
from assessment.analyses.serviceability.drift import frame_drifts, with_betas
from assessment.analyses.serviceability.joists import joist_spans
from assessment.analyses.serviceability.results import ServiceabilityResult, ServiceCheck
from assessment.analyses.serviceability.sections import Sections
from assessment.analyses.serviceability.service import Service
from assessment.analyses.serviceability.spans import Spans, frame_spans, imported_spans, joined
from assessment.analyses.serviceability.structure import line_frequency_hz, structure_drifts
from assessment.analyses.serviceability.vibration import beams_frequency_hz
from assessment.building import Building
from assessment.building.model import matching_members
from assessment.building.serviceability import Serviceability
from assessment.codes.dbse.serviceability import LEAST_FREQUENCY_HZ
from assessment.core.errors import InputError
from assessment.core.progress import ANALYSING, Progress, reported, unreported, within
from assessment.core.wording import listed, phrase, tr
from assessment.demand import Demand
from assessment.demand.effects import SolvedFrame
from assessment.demand.joists.kinds import has_joists
from assessment.demand.notes import Notes
from assessment.demand.space_effects.grid_frames import grid_frames
from assessment.evidence.basis import Basis, establish_basis

_PARTITIONS = {
    "brittle": tr("brittle partitions"),
    "ordinary": tr("ordinary partitions"),
    "none": tr("no partitions"),
}
_SPANS_BETWEEN = 0.35, 0.85
"""For the progress: the part of the other analyses' time that goes to the deflections."""


def check_serviceability(
    building: Building, demand: Demand, *, basis: Basis | None = None, progress: Progress | None = None
) -> ServiceabilityResult | None:
    """None where there is nothing to check: no frame or structure, no joist, and no span of a force table."""
    if not _has_a_model(demand) and building.serviceability is None and not has_joists(demand):
        return None
    try:
        service = Service(basis or establish_basis(building), building.serviceability or Serviceability())
        return _check(service, demand, progress or unreported)
    except InputError as error:
        raise error.in_file(building.file) from None


def worst_deflection(basis: Basis, demand: Demand, members: Collection[str]) -> ServiceCheck | None:
    """Of the spans that hold any of `members`. None where none is checked."""
    service = Service(basis, basis.building.serviceability or Serviceability())
    sections, chosen = Sections(service, demand), set(members)
    lines = [each.frame for each in grid_frames(demand.structure)] if demand.structure else []
    checks: list[ServiceCheck] = []
    for group in _spans(service, demand, lines, sections, Notes(), chosen):
        if own := [row for row, name in enumerate(group.names) if chosen.intersection(name.split("+"))]:
            checks += deflection_checks(group.take(own), sections.table(), service)
    return min(checks, key=_worst_first, default=None)


def _worst_first(check: ServiceCheck) -> tuple[bool, float]:
    return check.verdict == "adequate", -check.utilisation


def _has_a_model(demand: Demand) -> bool:
    return bool(demand.frames or demand.structure)


def _check(service: Service, demand: Demand, progress: Progress) -> ServiceabilityResult | None:
    notes = Notes()
    sections = Sections(service, demand)
    lines = [each.frame for each in grid_frames(demand.structure)] if demand.structure else []
    spans = _spans(service, demand, lines, sections, notes)
    checks = list(_frequencies(service, demand, lines, sections))
    if service.permanent or service.psi:
        for group in reported(spans, len(spans), ANALYSING, within(progress, *_SPANS_BETWEEN)):
            checks += deflection_checks(group, sections.table(), service)
        drifts = [drift for frame in demand.frames for drift in frame_drifts(frame, service)]
        drifts += structure_drifts(demand.structure, service) if demand.structure else ()
        checks += with_betas(drifts, service)
    if not checks:
        return None
    _remark(service, demand, checks, notes)
    return ServiceabilityResult(
        checks=tuple(sorted(checks, key=_worst_first)),
        limits=service.limits,
        assumptions=tuple(notes.assumptions),
        warnings=tuple(notes.warnings),
        not_checked=tuple(notes.not_checked),
    )


def _spans(
    service: Service,
    demand: Demand,
    lines: Sequence[SolvedFrame],
    sections: Sections,
    notes: Notes,
    joists: Container[str] | None = None,
) -> list[Spans]:
    """With only these `joists`, if they are given."""
    spans, left_out = [], []
    for frame in (*demand.frames, *lines):
        groups, others = frame_spans(frame, sections)
        spans += groups
        left_out += others
    imported = () if demand.imported is None else demand.imported.members
    beams = {m.id: index for index, m in enumerate(imported) if m.kind == "beam" and m.to_m > m.from_m}
    chosen = matching_members(service.terms.spans or (), beams, "serviceability.spans")
    if demand.imported is not None and chosen:
        spans.append(imported_spans(demand.imported, sorted(beams[name] for name in chosen), sections))
    spans += joist_spans(service.basis.building, demand, sections, notes, joists)
    left_out += [m.id for m in service.basis.building.members if m.kind == "beam" and m.id not in chosen]
    if names := listed(left_out):
        notes.not_checked.append(
            phrase("The deflection of {names}, not known to be a whole span or a cantilever.", names=names)
        )
    return list(joined(spans))


def _frequencies(
    service: Service, demand: Demand, lines: Sequence[SolvedFrame], sections: Sections
) -> Iterator[ServiceCheck]:
    """`lines` are those of the structure's beams."""
    frames = [*lines, *demand.frames]
    beams = {
        member.id: (number, member.level)
        for number, frame in enumerate(frames)
        for member in frame.layout.members
        if member.kind == "beam"
    }
    for use, patterns in service.terms.rhythmic_use.items():
        floors: dict[tuple[int, int], list[str]] = {}
        for name in sorted(matching_members(patterns, beams, f"serviceability.rhythmic_use.{use}")):
            floors.setdefault(beams[name], []).append(name)
        for (number, level), names in floors.items():
            if demand.structure is not None and number < len(lines):
                frequency, factors = line_frequency_hz(
                    demand.structure, lines, number, level, sections, service
                )
            else:
                frequency, factors = beams_frequency_hz(frames[number], level, sections, service)
            if (slab := service.terms.slab_frequency_hz) is not None:
                frequency = (frequency**-2 + slab**-2) ** -0.5  # Dunkerley
            yield ServiceCheck(
                criterion="frequency",
                member=listed(names),
                value=frequency,
                limit=LEAST_FREQUENCY_HZ[use],
                combination=factors,
            )


def _remark(service: Service, demand: Demand, checks: Sequence[ServiceCheck], notes: Notes) -> None:
    terms = service.terms
    notes.assumptions += [
        phrase(
            "Deflections take {partitions}, a creep coefficient of {creep:g} and a shrinkage of "
            "{shrinkage:g}‰, on the moments of the linear analysis ({clause}). Drift takes at most "
            "{factor:.0%} of the gross stiffness.",
            clause=service.basis.building.evaluation.code.cite("7.4.3"),
            partitions=_PARTITIONS[terms.partitions],
            creep=terms.creep,
            shrinkage=1e3 * terms.shrinkage,
            factor=terms.lateral_stiffness_factor,
        ),
        phrase(
            "The reliability of deformations assumes coefficients of variation of {model:g} for the model "
            "and {cracking:g} for the cracking moment.",
            model=terms.model_cov,
            cracking=terms.cracking_cov,
        ),
    ]
    notes.not_checked.append(
        tr("Crack widths, the deflection of the slabs between beams, and unequal shortening of the columns.")
    )
    if not terms.rhythmic_use:
        notes.not_checked.append(tr("Vibration: no floor is declared to have a rhythmic use (DB-SE 4.3.4)."))
    elif terms.slab_frequency_hz is None:
        notes.warnings.append(
            tr(
                "Floor frequencies are those of the beams alone. A flexible slab lowers them: give its own "
                "in `slab_frequency_hz`."
            )
        )
    if not _has_a_model(demand) and (demand.imported is not None or not has_joists(demand)):
        notes.not_checked.append(tr("Drift: a force table has no displacements."))
    elif _has_a_model(demand) and not any(
        service.basis.building.actions[name].kind == "wind" for name in service.psi
    ):
        notes.not_checked.append(tr("Drift under wind: there is no wind action."))
    if names := listed(c.member for c in checks if c.utilisation <= 1 and c.is_reliable is False):
        notes.warnings.append(
            phrase(
                "The deformation of {names} is within the limit of DB-SE 4.3, but its β is below {beta:g}.",
                names=names,
                beta=service.beta_required,
            )
        )
    if names := listed(c.member for c in checks if c.beta_required is not None and c.beta is None):
        notes.warnings.append(
            phrase(
                "No β was found for the deformation of {names}; the limit of DB-SE 4.3 alone decides.",
                names=names,
            )
        )
