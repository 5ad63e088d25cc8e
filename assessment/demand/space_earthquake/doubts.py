"""What the seismic analysis of a structure cannot settle by calculation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from assessment.codes import en1998
from assessment.codes.en1998_3 import LOW_DUCTILITY_Q
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.levels import from_above
from assessment.demand.masses import code_masses, seismic_masses
from assessment.demand.regularity import ABRUPT
from assessment.demand.seismic_doubts import bracing_doubt, damping_excess, is_mostly_held, sway_doubt
from assessment.demand.shaken_structure import ShakenStructure
from assessment.demand.space.model import FRAME
from assessment.demand.space_earthquake.infills import open_storey_excess, shorter_period_excess
from assessment.demand.space_earthquake.masses import Bodies
from assessment.demand.space_earthquake.shaking import Shaking
from assessment.demand.weight_doubts import greater_forces

_IT = tr("the structure")
_NEGLIGIBLE = 1e-3
"""Of the greatest storey shear, or weight."""


def standing_doubts(shaking: Shaking, found: ShakenStructure) -> Iterator[Doubt]:
    """Those that stand however strong the members are."""
    if not found.greatest_theta <= en1998.LARGEST_AMPLIFIED_THETA:
        yield from sway_doubt({FRAME: found.greatest_theta}, _IT)
    bodies = shaking.bodies
    levels = bodies.storeys()
    weights = levels.by_storey(bodies.elevations_m, bodies.weights_kn)
    held = (levels.storey(bodies.elevations_m[each.is_held]).max(initial=-1) for each in shaking.components)
    if any(is_mostly_held(levels, weights, int(top)) for top in held):
        yield from bracing_doubt({FRAME: float(weights.sum())}, _IT)


def possible_excesses(shaking: Shaking) -> Iterator[Doubt]:
    """Those whose figures are the factors by which the forces may be greater."""
    yield from open_storey_excess(shaking)
    yield from shorter_period_excess(shaking)
    yield from _on_weights(shaking)
    yield from _on_stiffness(shaking)
    yield from damping_excess(shaking.earthquake, [FRAME], _IT)
    yield from _on_behaviour_factor(shaking)
    yield from _on_eccentricity(shaking)


def _on_weights(shaking: Shaking) -> Iterator[Doubt]:
    def above(bodies: Bodies) -> Array:
        return from_above(bodies.by_level(bodies.weights_kn))

    used, carried = above(shaking.bodies), above(shaking.carried)
    yield from _excess(
        "seismic-weight",
        _ratio(carried, used),
        phrase(
            "`weights_kn` adds up to {stated:,.0f} kN, and gives some storeys less than their loads, which "
            "add up to {carried:,.0f} kN.",
            stated=float(used[0]),
            carried=float(carried[0]),
        ),
        tr("Correct `weights_kn`, or leave it out."),
    )
    stated, usual = seismic_masses(shaking.model.building), code_masses(shaking.model.building)
    if lowered := {name: usual[name] for name in usual if stated[name] < usual[name]}:
        yield from _excess(
            "seismic-mass",
            _ratio(above(Bodies.of(shaking.model, stated | lowered)), np.maximum(used, carried)),
            phrase(
                "`mass_fractions` counts less of {actions} as mass than the code does.",
                actions=names(lowered),
            ),
            tr("Leave those fractions out."),
        )


def _on_stiffness(shaking: Shaking) -> Iterator[Doubt]:
    """A softer model has a longer period, and takes smaller forces."""
    least = float(shaking.model.stiffness_factors(en1998.CRACKED_STIFFNESS).min())
    if least < en1998.CRACKED_STIFFNESS - 1e-9:
        stiffer = replace(shaking, least_stiffness=en1998.CRACKED_STIFFNESS)
        needed, used = (np.array([own.shears_kn for own in each.used]) for each in (stiffer, shaking))
        yield from _excess(
            "seismic-stiffness",
            _ratio(needed, used),
            phrase(
                "Some members have {least:.2f} of their gross stiffness, which lengthens the periods more "
                "than the 0.5 of EN 1998-1 4.3.1(7).",
                least=least,
            ),
            tr(
                "Leave `stiffness_factor` and `Ec_mpa` out, or show that the members are as flexible as that."
            ),
        )


def _on_eccentricity(shaking: Shaking) -> Iterator[Doubt]:
    """The figure is what the code's eccentricity would add to the drift of the worst column."""
    stated = shaking.earthquake.accidental_eccentricity
    if stated >= en1998.ACCIDENTAL_ECCENTRICITY:
        return
    bodies, factor = shaking.bodies, 1.0
    at_levels = (
        each.widths_m * bodies.by_level(used.pushes[:, :2] @ each.direction)
        for each, used in zip(shaking.components, shaking.used, strict=True)
    )
    missing = [bodies.twisted((en1998.ACCIDENTAL_ECCENTRICITY - stated) * each) for each in at_levels]
    twisted = shaking.model.solve(
        bodies.masses.loads(shaking.solver.frame, np.array(missing)), shaking.solver
    )
    added, drifts = (shaking.columns.drifts(each.displacements) for each in (twisted, shaking.solution))
    for axis, each in enumerate(shaking.components):
        own = shaking.peaks(drifts @ each.direction)[axis].sizes
        if own.any():
            with_more = own + np.abs(added[axis] @ each.direction)
            factor = max(factor, _ratio(*map(shaking.columns.greatest, (with_more, own))))
    yield from _excess(
        "seismic-eccentricity",
        factor,
        phrase("The accidental eccentricity is {stated:.1%}, and the codes ask for 5%.", stated=stated),
        tr("Leave `accidental_eccentricity` out."),
    )


def _on_behaviour_factor(shaking: Shaking) -> Iterator[Doubt]:
    earthquake, regularity = shaking.earthquake, shaking.regularity
    q = earthquake.q_ductile
    reasons = [each.words for each in regularity.in_height]
    reasons += [tr("the file says so")] * (earthquake.regular_in_height is False)
    allowed = min(q, en1998.TORSIONALLY_FLEXIBLE_Q) if regularity.flexible else q
    allowed = en1998.irregular_behaviour_factor(allowed) if reasons else allowed
    # The damage gathers in a very soft storey, which an elastic analysis does not show.
    allowed = min(allowed, LOW_DUCTILITY_Q) if regularity.soft_ratio > ABRUPT else allowed
    yield from _excess(
        "seismic-irregular-q",
        q / allowed,
        phrase(
            "The building is not regular, since {reasons}. That lowers {symbol} from {q:g} to {allowed:.2f}.",
            reasons=names([*reasons, *filter(None, [regularity.flexible])]),
            symbol=earthquake.q_symbol,
            q=q,
            allowed=allowed,
        ),
        phrase("Lower `q_ductile`, or show that it allows for this."),
    )


def _excess(kind: str, factor: float, finding: Text, remedy: Text) -> Iterator[Doubt]:
    return greater_forces(kind, {FRAME: factor}, finding, remedy, _IT)


def _ratio(needed: Array, used: Array) -> float:
    matters = needed > _NEGLIGIBLE * needed.max()
    with np.errstate(divide="ignore"):
        return float((needed[matters] / used[matters]).max(initial=0.0))
