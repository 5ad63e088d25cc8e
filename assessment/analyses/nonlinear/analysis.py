"""The nonlinear static analysis of a building, from its file to its verdict."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from assessment.analyses.nonlinear import doubts, notes
from assessment.analyses.nonlinear.imported import imported_direction
from assessment.analyses.nonlinear.joints import joint_shears, joint_states, with_joints
from assessment.analyses.nonlinear.judgement import end_of_curve, judge, site_of
from assessment.analyses.nonlinear.model import PushBasis, PushModel, bare_models, push_model, push_models
from assessment.analyses.nonlinear.reading import Reading
from assessment.analyses.nonlinear.results import (
    Direction,
    Drawing,
    Ending,
    NaturalMode,
    OtherHinges,
    Push,
    PushoverResult,
    all_of,
    governing_push,
)
from assessment.building import Building, Source, as_building
from assessment.building.grades import warnings_on_grades
from assessment.building.pushover import Pushover
from assessment.codes.spectrum import Spectrum
from assessment.core.doubts import Doubt, answered
from assessment.core.errors import InputError
from assessment.core.wording import translatable
from assessment.decisions.retrofit.layer import apply_retrofit, as_it_stands
from assessment.mechanics.pushover import Curves, End
from assessment.phases.joints import JointShear

_ENDINGS: dict[int, Ending] = {
    End.REACH: "reach",
    End.HINGE_LOST: "hinge lost",
    End.NO_STRENGTH: "no strength",
    End.UNSTABLE: "unstable",
    End.GRAVITY: "gravity",
    End.EVENT_LIMIT: "event limit",
}


def pushover(
    source: Building | Source, *, progress: Callable[[str, float], None] | None = None
) -> PushoverResult:
    """Push a building's frames or structure to collapse, and check their members under its design earthquake.

    The terms are those of the file's `[pushover]`, or the defaults. With a `[retrofit]`, the result is that
    of the strengthened building, and its `before` is that of the building as it stands.

    `source` is a building file, or what `load_building` read from one. `progress` is called with what is
    being done and the fraction of it, from 0 to 1, that is finished.
    """
    building = as_building(source)
    terms = building.pushover or Pushover()
    report = progress or (lambda _stage, _fraction: None)
    try:
        report(translatable("Pushover"), 0.0)
        result = _analyse(as_it_stands(building), terms)
        if building.retrofit and terms.curve is None:
            report(translatable("Pushover after retrofit"), 0.5)
            result = replace(_analyse(apply_retrofit(building), terms), before=result)
    except InputError as error:
        raise error.in_file(building.file) from None
    return result


def _analyse(building: Building, terms: Pushover) -> PushoverResult:
    site = site_of(building)
    spectrum = site.spectrum if site else None
    found: list[Doubt] = []
    other = None
    if terms.curve is None:
        (setting, models), shears = push_models(building, terms), list[JointShear]()
        directions = tuple(_direction(model, spectrum, terms, shears) for model in models)
        if spectrum is not None:
            found += [*doubts.on_joints(shears), *doubts.on_models(models, terms)]
            bare = [_direction(each, spectrum, terms, []) for each in bare_models(setting, models)]
            found += doubts.on_parapets(directions, bare, terms)
            found += doubts.on_the_building(setting, terms, _margin(directions, terms))
            other = _with_other_hinges(setting, models, spectrum, terms, directions)
    else:
        models, directions = [], (imported_direction(building, terms, spectrum),)
        found += doubts.on_curve_weights(building, directions[0])
    open_or_answered = answered(found, building.justified)
    return PushoverResult(
        name=building.name,
        hinges=terms.hinges if models else None,
        limit_state=terms.limit_state,
        method=terms.method,
        spectrum=spectrum,
        directions=directions,
        headline=notes.headline(directions, terms, open_or_answered, other),
        caveats=building.caveats,
        assumptions=notes.assumptions(terms, models),
        warnings=(
            *notes.on_bars(terms, models),
            *notes.warnings(directions, terms),
            *notes.on_other_hinges(other),
            *warnings_on_grades(building),
        ),
        not_checked=notes.not_checked(building, terms, models),
        doubts=open_or_answered,
        other_hinges=other,
    )


def _margin(directions: Sequence[Direction], terms: Pushover) -> float:
    """The factor by which the earthquake could grow before a push reached the limit state."""
    return min(
        min(limit.intensity or 0.0, limit.displacement_m / push.target_m) if push.target_m else 0.0
        for direction in directions
        for push in direction.pushes
        for limit in [push.limits[terms.limit_state]]
    )


def _with_other_hinges(
    setting: PushBasis,
    models: Sequence[PushModel],
    spectrum: Spectrum,
    terms: Pushover,
    chosen: Sequence[Direction],
) -> OtherHinges:
    terms = terms.model_copy(update={"hinges": "en1998-3" if terms.hinges == "asce41" else "asce41"})
    models = [push_model(setting.basis, setting.demand, terms, each.assembly) for each in models]
    pushes = [push for model in models for push in _direction(model, spectrum, terms, []).pushes]
    acceptable = all_of(push.acceptable for push in pushes)
    return OtherHinges(
        hinges=terms.hinges,
        acceptable=acceptable,
        intensity=governing_push(pushes, terms.limit_state).limits[terms.limit_state].intensity,
        disagrees=acceptable != all_of(push.acceptable for each in chosen for push in each.pushes),
    )


def _direction(
    model: PushModel, spectrum: Spectrum | None, terms: Pushover, shears: list[JointShear]
) -> Direction:
    """It adds those of each push's joints to `shears`."""
    assembly, laws = model.assembly, model.members.laws()
    pushes = []
    for case, history in zip(model.cases, model.recorded(laws), strict=True):
        reading = Reading(model, case, laws, history)
        pushes.append(_push(reading, spectrum, terms))
        # A joint that is known to fail is a limit, and no doubt.
        reached = joint_shears(reading, pushes[-1].checked_at_m or 0.0)
        shears += [each for each in reached if each.joint.best_strength_kn > each.joint.strength_kn]
    joints, members = assembly.as_drawn
    shapes = model.shapes @ assembly.level_means.T
    largest = shapes[np.arange(len(shapes)), np.abs(shapes).argmax(axis=1)]
    modes = zip(model.periods_s.tolist(), model.mass_ratios.tolist(), shapes, largest, strict=True)
    return Direction(
        name=assembly.direction,
        frames=assembly.frames,
        elevations_m=assembly.elevations_m,
        weights_kn=assembly.levels @ assembly.weights_kn,
        control_level=model.control_level,
        main_mode=model.main_mode + 1,
        modes=tuple(
            NaturalMode(period_s=period, mass_ratio=ratio, shape=shape / (scale or 1.0))
            for period, ratio, shape, scale in modes
        ),
        pushes=tuple(pushes),
        drawing=Drawing(
            joints=joints,
            frame_of_joint=tuple(assembly.frames[index] for index in assembly.frame_of_joint[: len(joints)]),
            members=members,
        ),
    )


def _push(reading: Reading, spectrum: Spectrum | None, terms: Pushover) -> Push:
    history, case = reading.history, reading.case
    curve, ending = Curves(history.displacement_m, history.base_shear_kn), _ENDINGS[history.end[0]]
    end = end_of_curve(curve, ending)
    joints = joint_states(reading)
    limits = with_joints(reading.limits(end), joints)
    judged = judge(curve, case.oscillator, limits, end, spectrum, terms)
    checked_at = min(judged["target_m"] or np.inf, float(curve.end[0]))
    members, hinges = reading.acceptance(checked_at, terms.limit_state)
    if checked_at != judged["target_m"]:
        # A member that is past its limit has failed, unless no earthquake has been asked of it.
        failing = None if spectrum is None and ending != "gravity" else False
        members = tuple(replace(each, acceptable=None if each.acceptable else failing) for each in members)
    return Push(
        direction=reading.model.assembly.direction,
        pattern=case.pattern,
        sense=case.sense,
        ending=ending,
        events=reading.events(),
        checked_at_m=checked_at,
        members=members,
        hinges=hinges,
        joints=joints,
        storeys=tuple(reading.storeys(limits["collapse"])),
        **judged,
    )
