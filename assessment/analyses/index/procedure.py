"""Is = E0·SD·T against Iso, for every storey and direction."""

from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from assessment.analyses.index import notes
from assessment.analyses.index.columns import ColumnModels
from assessment.analyses.index.detailed import pushed_storeys
from assessment.analyses.index.joints import joint_doubts
from assessment.analyses.index.levels import first_level, second_level
from assessment.analyses.index.mechanism import Mechanism
from assessment.analyses.index.rating import Rating
from assessment.analyses.index.requirement import required_index
from assessment.analyses.index.result import SeismicIndex, StoreyIndex, least_proven
from assessment.analyses.index.storeys import Storeys
from assessment.analyses.index.strengthening import strengthening_element
from assessment.analyses.planes.doubts import plane_doubts
from assessment.building import Building, Source, as_building
from assessment.building.grades import warnings_on_grades
from assessment.building.index import Index, Level
from assessment.codes import jbdpa
from assessment.core.doubts import answered, still_open
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.decisions.retrofit import apply_retrofit
from assessment.demand import Demand, action_effects
from assessment.evidence.as_built import Strengths
from assessment.evidence.basis import Basis, establish_basis
from assessment.phases.shared_doubts import shared_doubts

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult


def seismic_index(
    source: Building | Source,
    *,
    level: str | None = None,
    basis: Basis | None = None,
    demand: Demand | None = None,
    pushed: "PushoverResult | None" = None,
) -> SeismicIndex:
    """Rate a building by the HOKYO guide's seismic index, with its `[[retrofit]]` if it has one.

    `level` is "first", "second" or "detailed", in place of that of `[index]`. `basis`, `demand` and the
    pushover `pushed` spare computing them again.

    `source` is a building file, or what `load_building` read from one.
    """
    building = as_building(source)
    try:
        if level not in (None, *get_args(Level)):
            raise InputError(
                phrase("must be first, second or detailed, not {level}", level=repr(level)), "level"
            )
        terms = (building.index or Index()).model_copy(update={"level": level} if level else {})
        building = apply_retrofit(building)
        return _evaluate(
            building, terms, action_effects(building) if demand is None else demand, basis, pushed
        )
    except InputError as error:
        raise error.in_file(building.file) from None


def _evaluate(
    building: Building, terms: Index, demand: Demand, basis: Basis | None, pushed: "PushoverResult | None"
) -> SeismicIndex:
    storeys, constants = Storeys(building, terms, demand), jbdpa.Constants(**terms.constants)
    if not storeys.frames and (terms.level == "detailed" or not terms.storeys):
        cause = phrase(
            "the {level} level needs `[[frames]]` or a `[structure]` with columns", level=terms.level
        )
        if terms.level != "detailed":
            cause = phrase("{cause}, or `[[index.storeys]]`", cause=cause)
        raise InputError(cause, "index")
    if 0 < storeys.count < len(storeys.elevations_m):
        raise InputError(
            phrase("the frames have {count} storeys", count=len(storeys.elevations_m)), "index.storey_count"
        )
    Iso, source = required_index(building, terms, demand, storeys)
    plans = {} if terms.level == "first" else terms.strengthening
    elements = {str(direction): strengthening_element(plan) for direction, plan in plans.items()}
    rating = Rating(terms, constants, storeys.count, Iso, elements)
    models = ColumnModels(storeys.building, Strengths(building, demand.places, basis), constants)
    mechanism = Mechanism(models, storeys.compression_kn)
    if terms.level == "detailed":
        from assessment.analyses.nonlinear import pushover

        pushed = pushover(building) if pushed is None else pushed
        rows = _detailed(rating, storeys, pushed)
    else:
        rows, pushed = _by_members(rating, storeys, mechanism), None
    if not rows:
        raise InputError(tr("no storey has any weight above it"), "index")

    evaluated = {(each.storey, each.direction) for each in rows}
    missing = [(i, way) for way in "xy" for i in range(1, storeys.count + 1) if (i, way) not in evaluated]
    gaps = [notes.left_out(missing)] if missing else []
    gaps += [notes.STRUCTURE_LEFT_OUT] if building.structure and not storeys.planes else []
    limits = list(notes.outside_the_method(terms, storeys.count, rows))
    limits += [notes.taken_as_one(symbol) for symbol in rating.taken_as_one(rows)]
    limits += notes.on_lower_bounds(rows)
    found = list(joint_doubts(storeys, mechanism, rows))
    if storeys.frames:
        basis = models.strengths.basis or establish_basis(building)
        margin = min(each.ratio for each in rows)
        found += shared_doubts(basis, demand, storeys.weights, margin)
        if storeys.planes is not None and pushed is None:
            found += plane_doubts(storeys.planes, margin, is_pushed=False)
    if pushed is not None:
        from assessment.analyses.nonlinear.joints import JOINTS_AT_TARGET

        # The index has tested the joints for itself, at its own forces.
        found += [doubt for doubt in pushed.doubts if doubt.kind != JOINTS_AT_TARGET]
    doubts = answered(found, building.justified)
    fails, is_proven = any(each.passes is False for each in rows), not (limits or gaps or still_open(doubts))
    warnings = [*limits, *notes.unverified(terms, rows), *notes.on_strengthening(elements, rows)]
    warnings += notes.on_weights(storeys.too_light)
    originals = storeys.planes.along[0].originals if storeys.planes else {}
    undrawn = {originals[name][0] if name in originals else name for name in models.without_diameters}
    assumptions = notes.assumptions(building, terms, bool(storeys.frames), undrawn)
    return SeismicIndex(
        level=terms.level,
        verdict="inadequate" if fails else "adequate" if is_proven else "undetermined",
        headline=notes.headline(terms, least_proven(rows), limits + gaps, doubts),
        Iso=Iso,
        Iso_source=source,
        storey_count=storeys.count,
        storeys=rows,
        strengthening=elements,
        assumptions=(*map(notes.sentence, assumptions), *(pushed.assumptions if pushed else ())),
        warnings=(
            *map(notes.sentence, warnings),
            *(pushed.warnings if pushed else warnings_on_grades(building)),
        ),
        doubts=doubts,
        not_checked=tuple(map(notes.sentence, [*gaps, *notes.not_checked(bool(elements))])),
    )


def _by_members(rating: Rating, storeys: Storeys, mechanism: Mechanism) -> tuple[StoreyIndex, ...]:
    models = mechanism.models
    if rating.terms.level == "first":
        return tuple(rating.rate(each, first_level(each, models)) for each in storeys.contents())
    return tuple(
        replace(rating.rate(each, second_level(each, models)), mechanism_ratio=mechanism.typical_ratio(each))
        for each in storeys.contents()
    )


def _detailed(rating: Rating, storeys: Storeys, pushed: "PushoverResult") -> tuple[StoreyIndex, ...]:
    if any(
        each.groups or each.columns or each.walls or each.weight_above_kn for each in rating.terms.storeys
    ):
        cause = tr(
            "the detailed level pushes the frames alone, so it cannot count the members or weights given here"
        )
        raise InputError(cause, "index.storeys")
    return tuple(
        least_proven(
            tuple(
                replace(
                    rating.rate(each.contents, each.capacity, is_lower_bound=each.is_lower_bound),
                    failure_mode=each.failure_mode,
                    members=(),
                )
                for each in senses
            )
        )
        for senses in pushed_storeys(pushed, storeys, rating.constants)
    )
