"""What puts a pushover's pass in question: its joints, its plain bars, and the model that it was given."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from assessment.analyses.nonlinear.joints import JOINTS_AT_TARGET, joint_shears
from assessment.analyses.nonlinear.model import PushBasis, PushModel
from assessment.analyses.nonlinear.reading import Reading
from assessment.analyses.nonlinear.results import Direction, governing_push
from assessment.analyses.planes.doubts import plane_doubts
from assessment.building import Building
from assessment.building.pushover import Pushover
from assessment.building.short_columns import SQUAT_DEPTHS
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand.masses import seismic_masses
from assessment.demand.space.model import StructureModel
from assessment.demand.space_earthquake.masses import Bodies
from assessment.demand.tied import TiedFrames
from assessment.demand.weight_doubts import TOLERANCE
from assessment.demand.weights import SeismicWeights, least_braced, seismic_weights
from assessment.phases.joints import JointShear, joint_doubt
from assessment.phases.shared_doubts import shared_doubts


def joint_shears_before_collapse(model: PushModel) -> Iterator[JointShear]:
    """In every push of the frames at their median strengths."""
    laws = model.members.laws()
    for case, history in zip(model.cases, model.recorded(laws), strict=True):
        collapse_m = min(float(history.limit_reached_m[0, -1]), float(history.displacement_m[-1, 0]))
        yield from joint_shears(Reading(model, case, laws, history), collapse_m)


def on_joints(shears: Iterable[JointShear], *, up_to_collapse: bool = False) -> Iterator[Doubt]:
    kind, when = (
        JOINTS_AT_TARGET,
        tr("In the pushover, up to its target"),
    )
    if up_to_collapse:
        kind, when = (
            "risk-joint-shear",
            tr("In the pushover, before collapse"),
        )
    if doubt := joint_doubt(kind, when, shears):
        yield doubt


def on_models(models: Sequence[PushModel], terms: Pushover) -> Iterator[Doubt]:
    yield from _on_plain_bars(models, terms)
    if terms.hinges_at == "centres":
        yield from _on_squat_columns(models)


def on_parapets(held: Sequence[Direction], bare: Sequence[Direction], terms: Pushover) -> Iterator[Doubt]:
    """Where the frames pass only while the walls that shorten their columns stand."""
    passing = {direction.name for direction in held if all(push.acceptable for push in direction.pushes)}
    worst = {
        each.name: governing_push(each.pushes, terms.limit_state) for each in bare if each.name in passing
    }
    figures = {
        name: 1 / max(push.limits[terms.limit_state].intensity or 0.0, 1e-3)
        for name, push in worst.items()
        if not push.acceptable
    }
    if figures:
        yield Doubt(
            kind="parapets",
            situation="seismic",
            finding=phrase(
                "Along {directions} the pushover passes with the walls that shorten its columns, and not "
                "without them. Their strength is not checked.",
                directions=names(figures),
            ),
            remedy=tr("Show that the walls carry the columns' shear, or strengthen the bare frames."),
            figures=figures,
        )


def on_the_building(setting: PushBasis, terms: Pushover, margin: float) -> Iterator[Doubt]:
    """`margin` is the factor by which the earthquake could grow before the analysis failed."""
    yield from _on_frames_left_out(setting.weights, terms)
    yield from shared_doubts(setting.basis, setting.demand, setting.weights, margin)
    if setting.planes is not None:
        yield from plane_doubts(setting.planes, margin)


def _on_frames_left_out(weights: SeismicWeights, terms: Pushover) -> Iterator[Doubt]:
    """Frames that are pushed alone move their own weight. Stiff ones also brace that of the others."""
    figures: dict[str, float] = {}
    for frames in weights.carried.values():
        pushed = [index for index, each in enumerate(frames) if each.name in (terms.frames or ())]
        if not 0 < len(pushed) < len(frames):
            continue
        base_m = weights.levels.base_m
        own = [weights.frames_kn[each.name] * np.maximum(each.z_m - base_m, 0.0) for each in frames]
        taken = TiedFrames.of(frames, weights.levels).taken(own)
        drawn, given = (sum(float(forces[index].sum()) for index in pushed) for forces in (taken, own))
        if drawn > TOLERANCE * given:
            figures |= {frames[index].name: drawn / given if given else np.inf for index in pushed}
    if figures:
        yield Doubt(
            kind="frames-left-out",
            situation="seismic",
            finding=phrase(
                "{frames} are pushed with their own weight. Tied to the frames that `pushover.frames` leaves "
                "out, they take {factor:.2f} times that force.",
                frames=names(figures),
                factor=max(figures.values()),
            ),
            remedy=tr("Push all the frames, or give `weights_kn` and shares that follow their stiffness."),
            figures=figures,
        )


def on_curve_weights(building: Building, direction: Direction) -> Iterator[Doubt]:
    """The model behind a curve from another program weighs no less than what it stands for."""
    carried = sum(building.earthquake.weights_kn or ()) if building.earthquake else 0.0
    if building.frames and direction.name in (weights := seismic_weights(building)).carried:
        carried = max(
            float(least_braced(weights.levels, weights.carried, direction.name).sum()),
            float(weights.direction_kn(direction.name).sum()),
        )
    if building.structure is not None:
        bodies = Bodies.of(StructureModel.of(building), seismic_masses(building))
        carried = max(carried, float(bodies.weights_kn.sum()))
    if (pushed := float(direction.weights_kn.sum())) * TOLERANCE < carried:
        yield Doubt(
            kind="curve-weights",
            situation="seismic",
            finding=phrase(
                "The imported curve is given a weight of {pushed:,.0f} kN, and the rest of the file moves "
                "{carried:,.0f} kN along {name}.",
                pushed=pushed,
                name=direction.name,
                carried=carried,
            ),
            remedy=tr("Give the `weights_kn` of the model that was pushed, in kN."),
            figures={direction.name: carried / pushed},
        )


def _on_plain_bars(models: Sequence[PushModel], terms: Pushover) -> Iterator[Doubt]:
    """Columns of plain bars were lapped at every floor, and their capacity turns on how."""
    # The hinges of EN 1998-3 fail a lap with no hooks themselves; those of ASCE 41 cannot tell it apart.
    needs_hooks = terms.lap_hooks is (None if terms.hinges == "en1998-3" else False)
    unknown = {
        member.id: 1.0
        for model in models
        for member, known in model.members.sections_by_member()
        if known.bond.is_plain
        and ((needs_hooks and known.bond.is_lapped) or (known.is_column and not known.bond.is_stated))
    }
    if unknown and needs_hooks and terms.lap_hooks is False:
        yield Doubt(
            kind="plain-bar-laps",
            situation="seismic",
            finding=phrase(
                "{members} have plain bars, lapped with no hooks. The hinges of ASCE 41 take no account of "
                "that, and the Circolare (C8.7.2.3.2) gives such a lap no capacity to rotate.",
                members=names(unknown),
            ),
            remedy=tr("Jacket those members."),
            figures=dict.fromkeys(unknown, 2.0),
        )
    elif unknown:
        yield Doubt(
            kind="plain-bar-laps",
            situation="seismic",
            finding=phrase(
                "{members} have plain bars, and the file does not say all that matters of their laps. The "
                "pushover takes a lap of unknown length as sound, and every lap as hooked. With no hooks, it "
                "has no capacity to rotate (Circolare C8.7.2.3.2).",
                members=names(unknown),
            ),
            remedy=tr("Open some laps, and give `lap_diameters` and `lap_hooks` in `[pushover]`."),
            figures=unknown,
        )


def _on_squat_columns(models: Sequence[PushModel]) -> Iterator[Doubt]:
    ratios = {
        member.id: member.length_m / clear_m
        for model in models
        for member, clear_m in zip(
            model.assembly.members, model.members.placement.clear_m.tolist(), strict=True
        )
        if member.kind == "column"
        and member.id not in model.assembly.held_m
        and clear_m
        < min(member.length_m, SQUAT_DEPTHS * model.members.building.sections[member.sections[1]].h_mm / 1e3)
    }
    ratios |= {name: 1.0 for model in models for name in model.assembly.held_m}
    if ratios:
        yield Doubt(
            kind="hinges-at-centres",
            situation="seismic",
            finding=phrase(
                "{members} are short columns, and hinges at the joints' centres understate their shear.",
                members=names(ratios),
            ),
            remedy=tr('Take `hinges_at = "faces"`.'),
            figures=ratios,
        )
