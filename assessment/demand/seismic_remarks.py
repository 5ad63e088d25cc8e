"""What the seismic analysis assumes, what it changes of the file's values, and what it leaves out."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.codes.en1998 import LARGEST_AMPLIFIED_THETA
from assessment.core.text import Text
from assessment.core.wording import join, names, number, phrase, tr
from assessment.demand.effects import DirectionDemand, LateralForces, SeismicDemand
from assessment.demand.notes import Notes
from assessment.demand.seismic import SeismicAction
from assessment.demand.seismic_doubts import seismic_doubts
from assessment.demand.weight_doubts import TOLERANCE

_LARGEST_Q_DUCTILE, _LARGEST_Q_BRITTLE = 3.0, 1.5
_WHOLE = 0.99


def on_earthquake(action: SeismicAction, demands: Mapping[str, SeismicDemand], notes: Notes) -> None:
    first = next(iter(demands.values()))
    frames = [forces for demand in demands.values() for forces in demand.frames.values()]
    notes.doubts += seismic_doubts(action, demands)
    on_behaviour(action.earthquake, notes)
    on_hazard(action.earthquake, first, notes)
    stated = action.earthquake.model_fields_set & {"accidental_eccentricity", "infilled_storeys"}
    if stated and action.building.structure is None:
        keys = names(f"`{key}`" for key in sorted(stated))
        notes.warnings.append(phrase("Only a `[structure]` reads {keys}, and the file has none.", keys=keys))
    if computed := [forces for forces in frames if forces.computed]:
        notes.warnings += _changed_values(action, first.directions)
        notes.assumptions += _method(action, first.directions, computed)
        notes.not_checked += _left_out(action, {forces.frame for forces in computed})
    notes.assumptions += _second_order(frames)
    notes.not_checked += _untested(action, frames)


def on_behaviour(earthquake: Earthquake, notes: Notes) -> None:
    notes.assumptions.append(
        phrase(
            "Seismic effects are those for {q} = {ductile:g} and act in both directions. Brittle failures, "
            "such as shear, take them for {q} = {brittle:g}.",
            q=earthquake.q_symbol,
            ductile=earthquake.q_ductile,
            brittle=earthquake.q_brittle,
        )
    )
    if earthquake.q_ductile > _LARGEST_Q_DUCTILE or earthquake.q_brittle > _LARGEST_Q_BRITTLE:
        notes.warnings.append(
            tr(
                "The behaviour factors are above those for existing buildings: 1.5 to 3.0 for ductile modes "
                "and 1.5 for brittle ones (Circolare, C8.7.2)."
            )
        )


def on_hazard(earthquake: Earthquake, demand: SeismicDemand, notes: Notes) -> None:
    if demand.hazard_is_assumed:
        notes.assumptions.append(
            phrase(
                "The design earthquake returns every {years:.0f} years, and the rate of others is assumed to "
                "fall as a power of their intensity, with k = {k:g}.",
                years=demand.design_return_period_years,
                k=earthquake.hazard_slope,
            )
        )
    else:
        years = f"{demand.return_periods_years[-1]:.0f}"
        notes.assumptions.append(
            phrase("The site's hazard is extrapolated beyond a return period of {years} years.", years=years)
        )
    notes.assumptions += earthquake.code.spectrum_remarks()


def _changed_values(action: SeismicAction, directions: Mapping[str, DirectionDemand]) -> Iterator[Text]:
    """Where the model is less favourable than the file, and so is used."""
    earthquake, stated, whole = action.earthquake, action.weights.stated_kn, action.weights.whole_kn
    if stated is not None and whole is not None and stated.sum() < _WHOLE * whole.sum():
        yield phrase(
            "`weights_kn` gives some storeys less weight than their frames carry, so the building is taken "
            "to weigh {whole:,.0f} kN and not {stated:,.0f}. Are the weights in kN, and of the whole floor?",
            whole=float(whole.sum()),
            stated=float(stated.sum()),
        )
    if whole is None:
        yield tr(
            "The seismic weight is that of the frames' loads. Any floor or wall that a frame braces but does "
            "not carry is missing, unless another frame carries it: give `weights_kn` and `seismic_share`."
        )
    for direction, each in directions.items():
        if whole is None and each.carried_kn < _WHOLE * each.weight_kn:
            yield phrase(
                "The frames along {direction} carry {carried:,.0f} kN, but are shaken with {weight:,.0f} kN: "
                "the floors that bear on the frames across them also move along {direction}.",
                direction=direction,
                carried=each.carried_kn,
                weight=each.weight_kn,
            )
        if whole is not None and each.weight_kn * TOLERANCE < each.carried_kn:
            yield phrase(
                "The frames along {direction} carry {carried:,.0f} kN, but their `seismic_share` shakes them "
                "with {weight:,.0f} kN. That holds only if frames or walls that are not in the file are "
                "stiff and strong enough to take the difference.",
                direction=direction,
                carried=each.carried_kn,
                weight=each.weight_kn,
            )
        if earthquake.period_s is not None and each.period_source != "stated":
            yield phrase(
                "`period_s` is {stated:.2f} s, but the model's period along {direction} is {model:.2f} s. "
                "The less favourable {used:.2f} s is used.",
                stated=earthquake.period_s,
                direction=direction,
                model=each.model_period_s,
                used=each.period_s,
            )
    factor = max(each.mass_factor or 0.0 for each in directions.values())
    if earthquake.mass_factor is not None and earthquake.mass_factor < factor:
        yield phrase(
            "`mass_factor` is {stated:g}, below the code's λ = {factor:g}, which is used.",
            stated=earthquake.mass_factor,
            factor=factor,
        )


def _method(
    action: SeismicAction, directions: Mapping[str, DirectionDemand], computed: Sequence[LateralForces]
) -> Iterator[Text]:
    levels = action.weights.levels
    if (landings := levels.elevations_m[~levels.is_floor]).size:
        yield phrase(
            "The levels at {elevations} m count as landings, not as storeys.",
            elevations=names(number(z) for z in landings.tolist()),
        )
    yield from action.earthquake.code.mass_remarks()
    if stiff := [forces.frame for forces in computed if "stiffness" in forces.sources]:
        yield phrase(
            "With the floors tied, {frames} take by their stiffness more than their weight or share gives "
            "them. No frame is relieved for it.",
            frames=names(stiff),
        )
    for direction, each in directions.items():
        if each.modal_reasons:
            yield phrase(
                "Along {direction} each storey takes the greater of its lateral-force shear and that of a "
                "modal analysis, since {reasons}.",
                direction=direction,
                reasons=join(each.modal_reasons, "; "),
            )
    if action.earthquake.regular_in_height is None:
        yield tr(
            "Regularity in height is judged from the frames alone. Infill walls that stop above an open "
            "storey are not in the model."
        )


def _left_out(action: SeismicAction, computed: set[str]) -> Iterator[Text]:
    frames = [frame for frame in action.building.frames if frame.name in computed]
    directions = dict.fromkeys(frame.direction for frame in frames)
    for direction in directions:
        braced = action.weights.direction_kn(direction)
        whole = braced if action.weights.whole_kn is None else action.weights.whole_kn
        share = float(np.min(braced[whole > 0] / whole[whole > 0], initial=1.0))
        if share < _WHOLE:
            yield phrase(
                "Whatever takes the rest of the earthquake along {direction}: the frames take as little as "
                "{share:.0%} of a level's force.",
                direction=direction,
                share=share,
            )
    if plain := [frame.name for frame in frames if frame.torsion_factor == 1]:
        yield phrase(
            "Torsion of the building in plan: the forces on {frames} are not raised for it.",
            frames=names(plain),
        )
    yield tr(
        "The vertical component of the earthquake, its two horizontal components acting together, and "
        "the damage limit state."
    )
    if len(action.directions) == 1:
        yield phrase(
            "The earthquake along {other}: no frame runs that way.", other="y" if "x" in directions else "x"
        )


def _second_order(frames: Sequence[LateralForces]) -> Iterator[Text]:
    for forces in frames:
        theta = float(forces.drift_sensitivity.max())
        if forces.amplification > 1 and theta <= LARGEST_AMPLIFIED_THETA:
            yield phrase(
                "The seismic effects on frame {frame} are multiplied by {factor:.2f} for second-order "
                "effects: with cracked members, P·d/(V·h) = {theta:.2f}.",
                frame=forces.frame,
                factor=forces.amplification,
                theta=theta,
            )


def _untested(action: SeismicAction, frames: Sequence[LateralForces]) -> Iterator[Text]:
    building, shaken = action.building, {forces.frame for forces in frames}
    if still := [frame.name for frame in building.frames if frame.name not in shaken]:
        yield phrase(
            "The earthquake on {frames}, with no columns or no share of the storey forces.",
            frames=names(still),
        )
    if building.members or (action.site.spectrum is None and frames):
        yield tr(
            "The size of the seismic forces that are given on members, or given with no `[earthquake.site]`."
        )
