"""What is urgent in the building as it stands. Nothing may wait unless its risk was measured."""

from collections.abc import Iterator, Mapping

from assessment.core.doubts import still_open
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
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
    is_unmeasured = any(_unmeasured(grounds, findings, loads))
    is_unmeasured |= not shaken and any(_unmeasured_in_an_earthquake(grounds, findings))
    if is_unmeasured:
        sentences.append(_MORE_UNMEASURED if sentences else _UNMEASURED)
    elif not weak:
        sentences.append(NO_PROPS if shaken else _NOT_URGENT)
        failing = checks_with(grounds.today, "inadequate", "persistent")
        if not is_only_proposed(grounds, loads) and any(not check.ductile for check in failing):
            sentences.append(_NO_WARNING)
    return (True if weak or shaken else None if is_unmeasured else False), sentences


def at_risk(grounds: Grounds, situation: str) -> list[Check]:
    """The failing checks whose yearly risk to people is past the code's limit."""
    urgent = {(each.member, each.mode) for each in grounds.urgent if each.situation == situation}
    failing = checks_with(grounds.today, "inadequate", situation)
    return [check for check in failing if (check.member, check.mode) in urgent]


def is_only_proposed(grounds: Grounds, loads: Loads) -> bool:
    """Whether what fails under normal loads does so under the proposed use alone."""
    return loads.today_suffices and grounds.before is None


def _unmeasured(grounds: Grounds, findings: Mapping[str, Finding], loads: Loads) -> Iterator[bool]:
    """Only phase 3 measures the risk, and only that of a member under the file's loads."""
    yield grounds.is_unconfirmed
    yield findings["gravity"].as_it_stands.verdict in (None, "undetermined")
    yield "accident" in findings and findings["accident"].as_it_stands.verdict not in (None, "adequate")
    yield _lacks_a_figure(grounds, "persistent")
    yield grounds.before is not None and grounds.has_a_heavier_use("today")
    for analysis, outcome in grounds.ran():
        is_told_apart = analysis.is_seismic or analysis.key in ("stability", "footings")
        yield not is_told_apart and analysis.weight is None and outcome.verdict != "adequate"
    for floor in loads.floors if grounds.describes_a_proposal else ():
        assessed_kn_m2 = (floor.proposed or floor.today)[0].kn_m2
        yield any(use.verdict != "adequate" and use.kn_m2 > assessed_kn_m2 for use in floor.today)


def _unmeasured_in_an_earthquake(grounds: Grounds, findings: Mapping[str, Finding]) -> Iterator[bool]:
    yield findings["earthquake"].as_it_stands.verdict == "undetermined"
    yield _lacks_a_figure(grounds, "seismic")
    yield grounds.escapes_the_earthquake("today")
    yield "risk" in grounds.analyses and grounds.analyses["risk"].verdict != "adequate"


def _lacks_a_figure(grounds: Grounds, situation: str) -> bool:
    doubts = [doubt for doubt in still_open(grounds.doubts) if doubt.situation == situation]
    unmet = [*grounds.unmet("stability", situation), *grounds.unmet("footings", situation)]
    return bool(doubts or unmet or checks_with(grounds.today, "undetermined", situation))


_RISK_NOW = tr("**Act now.** Under normal loads the risk to people is above the admissible limit in {where}.")
_RISK_OF_THE_PROPOSAL = tr(
    "**If the proposed use has begun, stop it now.** Under it the risk to people is above the admissible "
    "limit in {where}."
)
_SEISMIC_RISK = phrase("**The risk to people from an earthquake is above the admissible limit.**")
_UNMEASURED = phrase(
    "**Urgency is not ruled out**, because these results do not measure the whole risk to people. Ask the "
    "engineer now whether anything must be propped or closed."
)
_MORE_UNMEASURED = tr("Other risks were not measured: ask the engineer now what must be propped or closed.")
_NOT_URGENT = tr("Nothing that was examined calls for emergency measures.")
NO_PROPS = tr("Under normal loads, nothing that was examined needs to be propped or closed.")
_NO_WARNING = tr("But what fails could do so without warning, so do not put off the steps below.")
