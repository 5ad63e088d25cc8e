"""What the seismic analysis cannot settle by calculation."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.codes.en1998 import LARGEST_AMPLIFIED_THETA, LARGEST_THETA, irregular_behaviour_factor
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, tr
from assessment.demand.effects import SeismicDemand
from assessment.demand.levels import LIGHT, LOWEST_STOREY_M, Levels, from_above
from assessment.demand.regularity import ABRUPT
from assessment.demand.seismic import SeismicAction
from assessment.demand.weight_doubts import greater_forces, weight_doubts

_USUAL_DAMPING_PERCENT = 5.0
_NEGLIGIBLE = 1e-3
"""Of a frame's greatest storey shear."""


def seismic_doubts(action: SeismicAction, demands: Mapping[str, SeismicDemand]) -> Iterator[Doubt]:
    """Those that stand however strong the members are."""
    yield from _on_second_order(demands)
    yield from _on_regularity(action, demands)
    yield from _on_bracing(action)


def possible_excesses(action: SeismicAction) -> Iterator[Doubt]:
    """Those whose figures are the factors by which the frames' seismic forces may be greater."""
    if action.site.spectrum is not None:
        yield from weight_doubts(action.building, action.weights)
        yield from damping_excess(action.earthquake, action.weights.frames_kn)
        yield from _on_irregular_q(action)
    yield from _on_given_forces(action)


def _on_second_order(demands: Mapping[str, SeismicDemand]) -> Iterator[Doubt]:
    figures: dict[str, float] = {}
    for forces in (forces for demand in demands.values() for forces in demand.frames.values()):
        if not (theta := float(forces.drift_sensitivity.max())) <= LARGEST_AMPLIFIED_THETA:
            figures[forces.frame] = max(theta, figures.get(forces.frame, 0.0))
    yield from sway_doubt(figures)


def sway_doubt(figures: Mapping[str, float], subject: Text | None = None) -> Iterator[Doubt]:
    """For the frames whose θ is too high to be allowed for by a factor, if there are any."""
    if not figures:
        return
    theta = max(figures.values())
    remedy = tr("Import the forces of a second-order seismic analysis, or stiffen the building.")
    if theta > LARGEST_THETA:
        remedy = tr(
            "No analysis admits more than 0.3 (EN 1998-1 4.4.2.2): stiffen the building, or add the walls "
            "that brace it to the file."
        )
    yield Doubt(
        kind="seismic-sway",
        situation="seismic",
        finding=phrase(
            "With cracked members, θ = P·d/(V·h) reaches {theta:.2f} > 0.2 in {frames}, too much for the "
            "factor 1/(1 − θ).",
            theta=theta,
            frames=subject or names(figures),
        ),
        remedy=remedy,
        figures=figures,
        answerable=theta <= LARGEST_THETA,
    )


def _on_regularity(action: SeismicAction, demands: Mapping[str, SeismicDemand]) -> Iterator[Doubt]:
    computed = {each.frame for demand in demands.values() for each in demand.frames.values() if each.computed}
    figures: dict[str, float] = {}
    reasons: list[Text] = []
    for shaking in action.directions.values():
        abrupt = [each for each in shaking.irregularities if each.ratio > ABRUPT]
        frames = [each.name for each in shaking.frames if each.name in computed]
        if frames and (abrupt or action.earthquake.regular_in_height is False):
            figures |= dict.fromkeys(frames, max((each.ratio for each in abrupt), default=1.0))
            reasons += [each.words for each in abrupt]
    if figures:
        yield Doubt(
            kind="seismic-regularity",
            situation="seismic",
            finding=phrase(
                "The building is not regular in height: {reasons}. An elastic analysis of its plane "
                "frames misses the twist of the floors, and the damage that gathers in one storey.",
                reasons=join(dict.fromkeys(reasons or [tr("the file says so")]), "; "),
            ),
            remedy=tr("Import the forces of a modal analysis in three dimensions."),
            figures=figures,
        )


def _on_irregular_q(action: SeismicAction) -> Iterator[Doubt]:
    q, symbol = action.earthquake.q_ductile, action.earthquake.q_symbol
    irregular = [shaking for shaking in action.directions.values() if shaking.irregularities]
    yield from greater_forces(
        "seismic-irregular-q",
        {each.name: q / irregular_behaviour_factor(q) for shaking in irregular for each in shaking.frames},
        phrase(
            "The codes lower {q} by a fifth in a building that is not regular in height, and {reasons}.",
            q=symbol,
            reasons=names(each.words for shaking in irregular for each in shaking.irregularities),
        ),
        phrase("Lower `q_ductile`, or show that it allows for this."),
    )


def _on_bracing(action: SeismicAction) -> Iterator[Doubt]:
    """Basement walls hold the lowest floors. What holds the others is a core or a wall, which may govern."""
    figures, levels = {}, action.weights.levels
    for direction, shaking in action.directions.items():
        weights = levels.by_storey(levels.elevations_m, action.weights.direction_kn(direction))
        for each in shaking.frames:
            held = int(levels.storey(each.z_m[each.storeys.is_held]).max(initial=-1))
            if is_mostly_held(levels, weights, held):
                figures[each.name] = float(action.weights.frames_kn[each.name].sum())
    yield from bracing_doubt(figures)


def is_mostly_held(levels: Levels, weights_kn: Array, held: int) -> bool:
    """Whether supports up to the storey `held`, from 0, hold the top or most of the storeys above ground."""
    storeys = np.flatnonzero(weights_kn > 0)
    if len(storeys) > 1 and weights_kn[storeys[-1]] < LIGHT * weights_kn[storeys[-2]]:
        storeys = storeys[:-1]
    free = storeys > held
    # Elevations may be measured from the street, so a floor about zero or below may be buried.
    raised = ~free & (levels.storeys_m[storeys] >= LOWEST_STOREY_M)
    return bool(held >= 0 and (raised.sum() > free.sum() or not free.any()))


def bracing_doubt(figures: Mapping[str, float], subject: Text | None = None) -> Iterator[Doubt]:
    """For the frames that are mostly held, with their weights, if there are any."""
    if figures:
        yield Doubt(
            kind="seismic-bracing",
            situation="seismic",
            finding=phrase(
                "Supports hold the top of {frames}, or most of the storeys, so the earthquake on up to "
                "{weight:,.0f} kN goes to something that is not checked.",
                frames=subject or names(figures),
                weight=sum(figures.values()),
            ),
            remedy=tr("Put the walls or cores in the file in place of those supports, or check them apart."),
            figures=figures,
        )


def damping_excess(
    earthquake: Earthquake, frames: Iterable[str], subject: Text | None = None
) -> Iterator[Doubt]:
    if earthquake.damping_percent <= _USUAL_DAMPING_PERCENT:
        return
    spectrum = earthquake.site_action().spectrum
    usual = earthquake.site_action(_USUAL_DAMPING_PERCENT).spectrum
    assert spectrum is not None
    assert usual is not None
    factor = float(usual.elastic(usual.corner_period_s) / spectrum.elastic(usual.corner_period_s))
    yield from greater_forces(
        "seismic-damping",
        dict.fromkeys(frames, factor),
        phrase(
            "The damping is {damping:g}%, and the codes give a concrete frame 5%.",
            damping=earthquake.damping_percent,
        ),
        tr("Leave `damping_percent` out."),
        subject,
    )


def _on_given_forces(action: SeismicAction) -> Iterator[Doubt]:
    factors: dict[str, float] = {}
    for direction, shaking in action.directions.items():
        for event in action.events:
            given = [each.structure.frame for each in shaking.frames if event in each.structure.loads]
            forces = action.on_direction(direction, event) if given else {}
            shared = shaking.by_stiffness(forces) if given else {}
            for frame in given:
                by_code = shaking.shears_kn[frame.name] * frame.torsion_factor
                factor = _ratio(
                    np.maximum(by_code, shared[frame.name]), np.abs(from_above(forces[frame.name]))
                )
                # One event may be the lesser component that goes with another.
                factors[frame.name] = min(factor, factors.get(frame.name, np.inf))
    finding = tr(
        "The given seismic loads make smaller storey shears than the site, the weights and the stiffness do."
    )
    if action.site.spectrum is None:
        finding = tr(
            "With the floors tied, some frames take more of the given seismic loads than the file gives them."
        )
    remedy = tr("Correct the loads, or leave them out so that they are computed from `[earthquake.site]`.")
    yield from greater_forces("seismic-forces", factors, finding, remedy)


def _ratio(needed: Array, given: Array) -> float:
    matters = needed > _NEGLIGIBLE * needed.max()
    with np.errstate(divide="ignore"):
        return float((needed[matters] / given[matters]).max(initial=0.0))
