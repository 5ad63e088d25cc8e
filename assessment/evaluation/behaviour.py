"""A behaviour factor above 1.5 has to be earned, by the detailing or by a pushover, if a pass rests on it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.building.grades import is_ribbed
from assessment.building.pushover import Pushover
from assessment.building.short_columns import short_columns
from assessment.building.stated import clear_lengths_m
from assessment.codes.en1998_3 import LOW_DUCTILITY_Q
from assessment.codes.ntc2008 import G_M_S2
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError, NoResultError
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.demand.effects import COMPONENTS
from assessment.demand.space.short_columns import Shortened
from assessment.demand.space.solved import SolvedStructure
from assessment.evaluation.pushed import held_by
from assessment.modes import failure_mode
from assessment.phases import Verification
from assessment.phases.low_ductility import verified_with
from assessment.phases.results import Check

if TYPE_CHECKING:
    from assessment.analyses.detailing import Detailing
    from assessment.analyses.nonlinear import PushoverResult

Push = Callable[[Pushover], "PushoverResult"]
_LATERAL_SHEAR = COMPONENTS.index("V_lateral_kn")
_MUCH_OF_IT = 0.3
"""A shear across a column above this part of that along it comes from shaking in the other direction."""
_MILD_ZONES, _MILD_GROUND_G = (1, 2), 0.2
"""The laxer rules of these zones of INPRES-CIRSOC 103 earn nothing where the ground shakes more than this."""


@dataclass(frozen=True, kw_only=True)
class Behaviour:
    """What the behaviour factors rest on."""

    assumptions: tuple[Text, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    pushover: "PushoverResult | None" = None
    """The one that was run for this, where the file's own could not serve."""


def judge_behaviour(
    verification: Verification, detailing: "Detailing | None", pushed: "PushoverResult | None", push: Push
) -> Behaviour:
    """`pushed` is the file's own pushover, and `push` runs one on other terms."""
    building = verification.basis.building
    earthquake = building.earthquake
    seismic = [check for check in verification.checks if check.situation == "seismic"]
    if earthquake is None or earthquake.q_ductile <= LOW_DUCTILITY_Q or not seismic:
        return Behaviour()
    if any(check.verdict == "inadequate" for check in seismic):
        return Behaviour()
    claim = _claim(earthquake)
    against_detailing = _against_detailing(verification, detailing)
    if against_detailing is None and earthquake.q_brittle <= LOW_DUCTILITY_Q:
        return _earned(claim, _BY_DETAILING)
    # No detailing makes a brittle mode ductile.
    q_ductile = LOW_DUCTILITY_Q if against_detailing else earthquake.q_ductile
    lowered = verified_with(verification, q_ductile)
    failing = [check for check in lowered.checks if check.verdict != "adequate"]
    raised = {doubt.kind for doubt in verification.doubts if doubt.situation == "seismic"}
    new = tuple(each for each in lowered.doubts if each.situation == "seismic" and each.kind not in raised)
    if not failing and not new:
        return _earned(claim, _NOT_NEEDED if against_detailing else _BRITTLE_NOT_NEEDED)

    evidence, cause = _pushover(verification, detailing, pushed, push)
    own = None if evidence is pushed else evidence
    unsound = _against_planes(evidence)
    if unsound is not None:
        cause = unsound
    elif evidence is not None and all(each.acceptable for each in evidence.pushes):
        failing, cause = _not_pushed(failing, evidence), _NOT_PUSHED
        if not failing:
            return replace(_earned(claim, _BY_PUSHOVER), pushover=own)
    if not failing:
        # With the factor that is not earned set aside, only these stand in the way.
        return Behaviour(doubts=new, pushover=own)
    is_refuted = evidence is not None and evidence.acceptable is False
    doubt = _unearned(claim, failing, [*filter(None, [against_detailing]), cause], is_refuted)
    return Behaviour(doubts=(doubt,), pushover=own)


def _pushover(
    verification: Verification, detailing: "Detailing | None", pushed: "PushoverResult | None", push: Push
) -> tuple["PushoverResult | None", Text]:
    """A pushover that can speak for the behaviour factor, with its finding; or else why there is none."""
    building = verification.basis.building
    terms = _strict_terms(building, detailing)
    if pushed is None or not (terms == building.pushover or _curve_covers(verification, pushed)):
        if (
            not (building.frames or building.structure)
            or building.earthquake is None
            or building.earthquake.site is None
        ):
            return None, _NOTHING_TO_PUSH
        try:
            pushed = push(terms)
        except (InputError, NoResultError) as error:
            return None, _NO_PUSHOVER.format(cause=error.why)
    return (pushed, pushed.headline) if pushed.spectrum is not None else (None, _NOTHING_TO_PUSH)


def _against_planes(pushed: "PushoverResult | None") -> Text | None:
    """Why a structure's pushover, which takes one direction at a time, cannot speak for it."""
    if pushed is None:
        return None
    from assessment.analyses.planes.doubts import PLAN_TORSION, PLANE_MODEL

    findings = [doubt.finding for doubt in pushed.doubts if doubt.kind in (PLANE_MODEL, PLAN_TORSION)]
    return join([_NO_PLANES, *findings], " ") if findings else None


def _claim(earthquake: Earthquake) -> Text:
    ductile = formula("{symbol} = {q:g}", symbol=earthquake.q_symbol, q=earthquake.q_ductile)
    if earthquake.q_brittle <= LOW_DUCTILITY_Q:
        return ductile
    return phrase("{ductile} ({q:g} for brittle modes)", ductile=ductile, q=earthquake.q_brittle)


def _against_detailing(verification: Verification, detailing: "Detailing | None") -> Text | None:
    """Why the detailing does not support `q_ductile`; None if it does."""
    if detailing is None:
        return _NO_DETAILING
    if not detailing.supports_q:
        return _OVERCLAIMED
    building, demand = verification.basis.building, verification.demand
    steels = {row[3] for place in demand.places for row in building.sections[place.section].layers_mm}
    if any(is_ribbed(building, steel) is False for steel in steels):
        return _PLAIN_BARS
    if any(getattr(building.materials[steel], "ductility_class", None) == "A" for steel in steels):
        return _CLASS_A
    for each in demand.seismic.values():
        if objection := (building.earthquake or Earthquake()).code.objection_to(each.q_ductile):
            return objection
        ground_g = float(each.spectrum.elastic(0.0)) / G_M_S2 if each.spectrum else 0.0
        if detailing.zone in _MILD_ZONES and ground_g > _MILD_GROUND_G:
            return _MILD_RULES.format(zone=detailing.zone, ground=ground_g)
    clear = clear_lengths_m(building)
    if any(short_columns(frame.layout, building.sections, clear) for frame in demand.frames):
        return _SHORT_COLUMNS
    return None if demand.structure is None else _against_structure(demand.structure)


def _against_structure(solved: SolvedStructure) -> Text | None:
    """The rules that were checked are those of frames with beams, and both directions are shaken."""
    if Shortened.of(solved.model) is not None:
        return _SHORT_COLUMNS
    layout, strips = solved.layout, solved.model.building.strips
    framing = {
        member.along
        for member in layout.members
        if member.kind == "beam"
        and any(
            layout.column_below(joint) and not is_hinged
            for joint, is_hinged in zip((member.start, member.end), member.hinges, strict=True)
        )
    }
    is_framed = len(framing) == 2 and not any(each.is_wall or each.id in strips for each in layout.members)
    return None if is_framed else _NOT_FRAMED


def _strict_terms(building: Building, detailing: "Detailing | None") -> Pushover:
    """The file's terms, without those that would let a pushover prove less than the linear checks claim."""
    terms, usual = building.pushover or Pushover(), Pushover()
    is_laxer = {
        "limit_state": terms.limit_state == "collapse",
        "patterns": set(terms.patterns) != set(usual.patterns),
        "conforming": detailing is not None and not detailing.supports_hinges,
        "p_delta": True,
        "hinges_at": True,
        "frames": True,
        "curve": True,
    }
    return terms.model_copy(update={key: getattr(usual, key) for key, applies in is_laxer.items() if applies})


def _curve_covers(verification: Verification, pushed: "PushoverResult | None") -> bool:
    """Whether a curve from another program speaks for all that is shaken. It has only one direction."""
    building, demand = verification.basis.building, verification.demand
    if pushed is None or pushed.hinges is not None or pushed.limit_state == "collapse":
        return False
    if building.structure is not None:
        return False
    if len(demand.seismic) > 1 or any(
        frame.direction != pushed.directions[0].name for frame in building.frames
    ):
        return False
    forces = abs(demand.effects[next(iter(demand.seismic))]).max(axis=(0, 2))
    return bool(forces[_LATERAL_SHEAR] <= _MUCH_OF_IT * forces[COMPONENTS.index("V_kn")])


def _not_pushed(checks: list[Check], pushed: "PushoverResult") -> list[Check]:
    is_held = held_by(pushed)
    return [
        check
        for check in checks
        if not (failure_mode(check.mode).is_in_pushover and (pushed.hinges is None or is_held(check)))
    ]


def _earned(claim: Text, how: Text) -> Behaviour:
    return Behaviour(assumptions=(how.format(claim=claim, low=LOW_DUCTILITY_Q),))


def _unearned(claim: Text, failing: list[Check], reasons: list[Text], is_refuted: bool) -> Doubt:
    ranked = sorted(failing, key=lambda check: check.phase1.utilisation)
    finding = phrase(
        "The seismic checks pass with {claim}, but with {low:g} they do not in {members}: the utilisation "
        "of {worst} is then {u:.2f}.",
        claim=claim,
        low=LOW_DUCTILITY_Q,
        members=names(check.member for check in reversed(ranked)),
        worst=ranked[-1].member,
        u=ranked[-1].phase1.utilisation,
    )
    return Doubt(
        kind="behaviour-factor",
        situation="seismic",
        finding=join([finding, *reasons], " "),
        remedy=_STRENGTHEN if is_refuted else _SHOW_IT,
        figures={check.member: check.phase1.utilisation for check in ranked},
        answerable=not is_refuted,
    )


def pushover_doubts(verification: Verification, pushed: "PushoverResult | None") -> Iterator[Doubt]:
    """Where the file asks for a pushover of a building that is shaken, and it neither passes nor fails."""
    if verification.basis.building.pushover is None or not verification.demand.seismic:
        return
    if pushed is None:
        finding, figures = _NO_RESULT, {}
    elif pushed.acceptable is None and (unsettled := [p for p in pushed.pushes if p.acceptable is None]):
        finding = pushed.headline
        ratios = [((each.target_m or 0.0) / each.ultimate_m, each.direction) for each in unsettled]
        figures = {direction: ratio for ratio, direction in sorted(ratios)}
    else:
        return
    yield Doubt(kind="pushover", situation="seismic", finding=finding, remedy=_FINISH_IT, figures=figures)


_BY_DETAILING = tr(
    "The behaviour factor {claim} rests on the detailing, which meets every rule on ductility."
)
_BY_PUSHOVER = tr(
    "The behaviour factor {claim} rests on a pushover: with {low:g} the seismic checks would not pass."
)
_NOT_NEEDED = tr("Nothing rests on the behaviour factor {claim}: the seismic checks also pass with {low:g}.")
_BRITTLE_NOT_NEEDED = tr(
    "The behaviour factor {claim} rests on the detailing, and the brittle modes also pass with {low:g}."
)
_NO_DETAILING = tr("The file has no `[detailing]`.")
_OVERCLAIMED = tr("The detailing breaks its rules on ductility, or lacks data for them.")
_PLAIN_BARS = tr("No detailing of plain bars supports it.")
_CLASS_A = tr("No detailing of bars of ductility class A supports it.")
_MILD_RULES = tr(
    "The detailing was checked by the rules of zone {zone}, which are not for a ground acceleration of "
    "{ground:.2f} g."
)
_SHORT_COLUMNS = tr("The frames have short columns, which no detailing makes ductile.")
_NOT_FRAMED = tr(
    "The detailing speaks only for a structure with beams in both directions, and with no wall or flat slab."
)
_NO_PLANES = tr("No pushover supports it.")
_NOTHING_TO_PUSH = tr(
    "A pushover needs `[[frames]]` and an `[earthquake.site]`, or a curve of the one direction that "
    "is shaken."
)
_NO_PUSHOVER = tr("The pushover gives no result: {cause}.")
_NOT_PUSHED = tr("They are in no frame that the pushover holds.")
_SHOW_IT = tr("Show the ductility by `[detailing]` or by a pushover, or take a factor of 1.5.")
_STRENGTHEN = tr("Strengthen what fails first in the pushover, or survey the detailing and state it.")
_NO_RESULT = tr("The pushover that the file asks for gave no result.")
_FINISH_IT = tr(
    "Give the pushover what it lacks, such as a site, a greater `max_drift` or the curve's `limits_m`; or "
    "settle it by a dynamic analysis."
)
