"""What the owner is to do, the most pressing first. The engineer's own list is in `advice`."""

from collections.abc import Iterator, Mapping

from assessment.core.doubts import still_open
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, plural, tr
from assessment.evaluation.advice import risky_tests
from assessment.evaluation.answer.grounds import Grounds, checks_with
from assessment.evaluation.answer.result import Finding, Loads
from assessment.evaluation.answer.urgency import at_risk, is_only_proposed
from assessment.evaluation.answer.usability import needs_the_retrofit
from assessment.phases.joist_reactions import would_not_pass

_MONTHS_A_YEAR = 12


def owner_steps(grounds: Grounds, findings: Mapping[str, Finding], loads: Loads) -> Iterator[Text]:
    yield from _of_the_use(grounds, findings, loads)
    if grounds.is_unconfirmed:
        yield tr("Have the calculation completed before relying on it.")
    yield from _works(grounds, findings, loads)
    yield from _studies(grounds, findings)
    yield from _upkeep(grounds, findings)


def _of_the_use(grounds: Grounds, findings: Mapping[str, Finding], loads: Loads) -> Iterator[Text]:
    if at_risk(grounds, "persistent") and not is_only_proposed(grounds, loads):
        yield tr("Today, keep people away from the parts at risk, and have them propped or unloaded.")
    if at_risk(grounds, "seismic"):
        yield tr(
            "Decide now with the engineer whether to restrict the use until the building is strengthened."
        )
    is_proposal_weak = needs_the_retrofit(grounds) or (
        grounds.describes_a_proposal
        and any(
            check.verdict != "adequate" for check in grounds.today.checks if check.situation == "persistent"
        )
    )
    if unmet := [use.name for use in loads.proposed if use.verdict != "adequate" or is_proposal_weak]:
        yield phrase("Do not begin the proposed use ({uses}) for now.", uses=names(unmet, 2))
    elif grounds.escapes_the_earthquake("proposed"):
        yield tr("Before the proposed use begins, have the earthquake assessed with its load.")
    if grounds.escapes_the_earthquake("today"):
        yield tr("Have the earthquake assessed with today's load.")
    yield from _of_the_load(grounds, findings["gravity"], loads)
    if risky_tests(grounds.verification):
        yield tr("Before the planned load test, clear the area and set props under it.")


def _of_the_load(grounds: Grounds, gravity: Finding, loads: Loads) -> Iterator[Text]:
    """The limits are those of the retrofitted building, if there is a retrofit."""
    if grounds.before is not None:
        if gravity.as_it_stands.verdict == "inadequate" or grounds.has_a_heavier_use("today"):
            yield tr("Until the retrofit is built, have the engineer say how far to restrict the use.")
        return
    over = [floor for floor in loads.floors if any(use.verdict == "inadequate" for use in floor.today)]
    if not loads.limits_suffice and any(floor.limit_kn_m2 is None for floor in over):
        yield tr(
            "Lighten the load. Where no safe limit was found, ask the engineer whether the use may go on."
        )
    elif over or (loads.limits_suffice and not loads.today_suffices):
        yield tr("Lighten the load, and have the engineer turn its limit into rules of use that are posted.")


def _works(grounds: Grounds, findings: Mapping[str, Finding], loads: Loads) -> Iterator[Text]:
    if grounds.before is not None and grounds.verdict != "adequate":
        yield tr("Have the proposed retrofit extended or studied further, and then build it.")
    elif grounds.before is not None:
        stands = {each.as_it_stands.verdict for each in findings.values() if each.decides}
        if stands - {None, "adequate"} or needs_the_retrofit(grounds) or grounds.has_a_heavier_use("today"):
            yield tr("Have the proposed retrofit designed and built.")
    elif failing := checks_with(grounds.verification, "inadequate", "persistent"):
        words = _STRENGTHEN
        if loads.today_suffices or loads.limits_suffice:
            words = _STRENGTHEN_FOR_THE_PROPOSAL if loads.today_suffices else _STRENGTHEN_TO_LIFT_THE_LIMIT
        if loads.today_suffices and findings["earthquake"].failing:
            yield _STRENGTHEN_FOR_AN_EARTHQUAKE
        yield join([words.format(where=grounds.places.words(failing)), *_in_doubt_too(grounds)], " ")
    if grounds.unmet("footings") or grounds.unmet("stability"):
        yield tr("Have the foundations and the ground surveyed, and strengthen or anchor what falls short.")
    if grounds.before is None and findings["earthquake"].failing and not loads.today_suffices:
        yield _STRENGTHEN_FOR_AN_EARTHQUAKE
    if grounds.before is None and "accident" in findings and findings["accident"].failing:
        yield tr("Protect or strengthen what would fail in the accident.")
    years = [each.year_below_required for each in grounds.histories if each.year_below_required]
    if years and not any(each.year_below_required == 0 for each in grounds.histories):
        yield phrase(
            "Stop the corrosion and repair its damage. If it goes on, the first corroding member falls "
            "short of the required safety in year {year:g} from now.",
            year=min(years),
        )
    elif grounds.building.corrosion:
        yield tr("Stop the corrosion and repair its damage.")


def _in_doubt_too(grounds: Grounds) -> Iterator[Text]:
    """Strengthening only what fails would leave these short under continuous joists."""
    members = would_not_pass(grounds.doubts, "persistent")
    checks = checks_with(grounds.verification, "adequate", "persistent")
    if doubted := [check for check in checks if check.member in members]:
        yield phrase(
            "Include what is in doubt, unless the engineer clears it: {where}.",
            where=grounds.places.words(doubted),
        )


def _studies(grounds: Grounds, findings: Mapping[str, Finding]) -> Iterator[Text]:
    if doubts := still_open(grounds.doubts):
        words = plural(
            "Have the engineer settle the open doubt.",
            "Have the engineer settle the {count} open doubts.",
            len(doubts),
        )
        yield words.format(count=len(doubts))
    if any(check.verdict == "undetermined" for check in grounds.verification.checks):
        yield tr("Treat the members with no reliable result as unsafe, until the engineer has reviewed them.")
    if findings["gravity"].verdict != "adequate" and not grounds.verification.checks:
        yield tr("Have the beams, columns and floors surveyed and calculated.")
    has_bare_floors = any("floor" in load.leaves_out for load in grounds.admissible_loads)
    if has_bare_floors and grounds.building.uses:
        yield tr("Have the floors themselves surveyed and calculated before any heavier use.")
    told = ("stability", "footings", "serviceability")
    unmet = [
        analysis.name
        for analysis, outcome in grounds.ran()
        if analysis.key not in told
        and outcome.verdict != "adequate"
        and not (analysis.is_seismic and findings["earthquake"].failing)
    ]
    if unmet:
        yield phrase("Ask the engineer what these results call for: {names}.", names=names(unmet))


def _upkeep(grounds: Grounds, findings: Mapping[str, Finding]) -> Iterator[Text]:
    if all(finding.verdict in (None, "adequate") for finding in findings.values() if finding.decides):
        if "serviceability" in findings and findings["serviceability"].verdict != "adequate":
            yield tr("Ask the engineer whether the sagging, swaying or vibration calls for repairs.")
        yield tr(
            "Ask an engineer before changing the use, adding weight, or altering walls or the structure."
        )
    years = min(each.interval_years for each in grounds.inspections)
    if years < 1:
        interval = phrase("every {months:.0f} months", months=years * _MONTHS_A_YEAR)
    else:
        interval = plural("every year", "every {years:g} years", 1 if years == 1 else 2).format(years=years)
    yield phrase(
        "Have it inspected {interval}, and at once if cracks, sagging or rust appear or grow.",
        interval=interval,
    )


_STRENGTHEN = tr("Have these strengthened: {where}.")
_STRENGTHEN_FOR_THE_PROPOSAL = tr("For the proposed use, have these strengthened first: {where}.")
_STRENGTHEN_TO_LIFT_THE_LIMIT = tr("To lift the limit, have these strengthened: {where}.")
_STRENGTHEN_FOR_AN_EARTHQUAKE = tr("Commission a design to strengthen the building against earthquakes.")
