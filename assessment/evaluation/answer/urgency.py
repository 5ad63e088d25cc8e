"""What is urgent in the building as it stands. Nothing may wait unless its risk was measured."""

from collections.abc import Iterator, Mapping

from assessment.core.doubt_words import subjects
from assessment.core.doubts import still_open
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, tr
from assessment.evaluation.answer.grounds import Grounds, checks_with
from assessment.evaluation.answer.result import Finding, Loads
from assessment.phases import Check


def urgency(
    grounds: Grounds, findings: Mapping[str, Finding], loads: Loads
) -> tuple[bool | None, list[Text]]:
    """Whether measures are called for at once, or None if that cannot be ruled out; and the same in words."""
    sentences, grounds = [], grounds.as_it_stands
    if weak := at_risk(grounds, "persistent"):
        words = _RISK_OF_THE_PROPOSAL if is_only_proposed(grounds, loads) else _RISK_NOW
        sentences.append(words.format(where=grounds.places_today.words(weak)))
    if shaken := at_risk(grounds, "seismic"):
        sentences.append(_SEISMIC_RISK)
    unmeasured = list(_unmeasured(grounds, findings, loads))
    unmeasured += () if shaken else _unmeasured_in_an_earthquake(grounds, findings)
    if unmeasured:
        sentences.append(_unmeasured_words(grounds, loads, unmeasured, is_first=not sentences))
    elif not weak:
        sentences.append(NO_PROPS if shaken else _NOT_URGENT)
        failing = checks_with(grounds.today, "inadequate", "persistent")
        if not is_only_proposed(grounds, loads) and any(not check.ductile for check in failing):
            sentences.append(_NO_WARNING)
    return (True if weak or shaken else None if unmeasured else False), sentences


def at_risk(grounds: Grounds, situation: str) -> list[Check]:
    """The failing checks whose yearly risk to people is past the code's limit."""
    urgent = {(each.member, each.mode) for each in grounds.urgent if each.situation == situation}
    failing = checks_with(grounds.today, "inadequate", situation)
    return [check for check in failing if (check.member, check.mode) in urgent]


def is_only_proposed(grounds: Grounds, loads: Loads) -> bool:
    """Whether what fails under normal loads does so under the proposed use alone."""
    return loads.today_suffices and grounds.before is None


def _unmeasured_words(grounds: Grounds, loads: Loads, sources: list[Text], *, is_first: bool) -> Text:
    """Today's use passes whichever way a doubt goes, if it was found to suffice while that doubt is open."""
    step = _ASK
    if is_only_proposed(grounds, loads) and sources == list(_in_doubt(grounds, "persistent")):
        step = _ASK_IF_BEGUN
    opening = _UNMEASURED if is_first else _MORE_UNMEASURED
    return join([opening.format(sources=names(sources, _SOURCES_NAMED)), step], " ")


def _unmeasured(grounds: Grounds, findings: Mapping[str, Finding], loads: Loads) -> Iterator[Text]:
    """The sources of risk. Only phase 3 measures it, and only that of a member under the file's loads."""
    if grounds.is_unconfirmed:
        yield tr("members whose calculation was stopped early")
    yield from (lacking := list(_without_a_figure(grounds, "persistent")))
    gravity = findings["gravity"].as_it_stands.verdict
    if gravity is None or (gravity == "undetermined" and not lacking):
        yield tr("normal loads")
    if "accident" in findings and findings["accident"].as_it_stands.verdict not in (None, "adequate"):
        yield tr("the accident")
    for analysis, outcome in grounds.ran():
        is_told_apart = analysis.is_seismic or analysis.key in ("stability", "footings")
        if not is_told_apart and analysis.weight is None and outcome.verdict != "adequate":
            yield phrase("a check that is not met ({name})", name=analysis.name)
    is_heavier = grounds.before is not None and grounds.has_a_heavier_use("today")
    for floor in loads.floors if grounds.describes_a_proposal else ():
        assessed_kn_m2 = (floor.proposed or floor.today)[0].kn_m2
        is_heavier |= any(use.verdict != "adequate" and use.kn_m2 > assessed_kn_m2 for use in floor.today)
    if is_heavier:
        yield tr("today's heavier use")


def _unmeasured_in_an_earthquake(grounds: Grounds, findings: Mapping[str, Finding]) -> Iterator[Text]:
    yield from (lacking := list(_without_a_figure(grounds, "seismic")))
    is_unknown = findings["earthquake"].as_it_stands.verdict == "undetermined" and not lacking
    if is_unknown or ("risk" in grounds.analyses and grounds.analyses["risk"].verdict != "adequate"):
        yield tr("a collapse in an earthquake")
    if grounds.escapes_the_earthquake("today"):
        yield tr("an earthquake with today's load")


def _without_a_figure(grounds: Grounds, situation: str) -> Iterator[Text]:
    if checks_with(grounds.today, "undetermined", situation):
        yield tr("the members with no reliable result")
    if grounds.unmet("footings", situation):
        yield tr("the footings that fail")
    if grounds.unmet("stability", situation):
        yield tr("a loss of stability")
    yield from _in_doubt(grounds, situation)


def _in_doubt(grounds: Grounds, situation: str) -> Iterator[Text]:
    if doubts := [doubt for doubt in still_open(grounds.doubts) if doubt.situation == situation]:
        words = _SEISMIC_DOUBT if situation == "seismic" else _DOUBT
        yield words.format(subjects=subjects(doubts))


_SOURCES_NAMED = 3
_DOUBT = tr("what is in doubt ({subjects})")
_SEISMIC_DOUBT = tr("what is in doubt in an earthquake ({subjects})")
_RISK_NOW = tr("**Act now.** Under normal loads the risk to people is above the admissible limit in {where}.")
_RISK_OF_THE_PROPOSAL = tr(
    "**If the proposed use has begun, stop it now.** Under it the risk to people is above the admissible "
    "limit in {where}."
)
_SEISMIC_RISK = phrase("**The risk to people from an earthquake is above the admissible limit.**")
_UNMEASURED = tr(
    "**Urgency is not ruled out**, because these results do not measure the risk to people from {sources}."
).with_id("urgency-is-not-ruled-out-because-f777")
_MORE_UNMEASURED = tr("The risk from {sources} was not measured.").with_id(
    "other-risks-were-not-measured-ask-3612"
)
_ASK = tr("Ask the engineer now whether anything must be propped or closed.")
_ASK_IF_BEGUN = tr(
    "That doubt concerns only the proposed use: if it has begun, ask the engineer now whether anything "
    "must be propped or closed."
)
_NOT_URGENT = tr("Nothing that was examined calls for emergency measures.")
NO_PROPS = tr("Under normal loads, nothing that was examined needs to be propped or closed.")
_NO_WARNING = tr("But what fails could do so without warning, so do not put off the steps below.")
