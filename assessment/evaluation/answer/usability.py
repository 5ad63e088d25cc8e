"""Whether the building can be used as it stands, and the verdict in large type."""

from collections.abc import Iterator, Mapping

from assessment.core.text import Text, Words
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import join, names, phrase, tr
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.result import Finding, Loads, Usability

Findings = Mapping[str, Finding]
"""By topic."""

QUESTION = phrase("**Can the building be used?**")
HEADLINES: dict[Verdict, Text] = {
    "adequate": tr("Structural safety is adequate"),
    "inadequate": tr("Structural safety is not adequate"),
    "undetermined": tr("Structural safety is undetermined"),
}
_SHORT_ANSWERS: dict[Usability, Text] = {
    "yes": phrase("**Yes, as far as the parts and loads examined go.**"),
    "restricted": phrase("**Not without measures.**"),
    "no": phrase("**Not as it is.**"),
    "unknown": phrase("**That is not established.**"),
}


def verdict_today(grounds: Grounds, findings: Findings) -> Verdict:
    """That of the building as it stands. What stops a pass with the retrofit also stops one without it."""
    if grounds.before is None:
        return grounds.verdict
    found = worst_verdict(
        each.as_it_stands.verdict or "adequate" for each in findings.values() if each.decides
    )
    return "undetermined" if found == "adequate" != grounds.verdict else found


def headline(grounds: Grounds, findings: Findings, loads: Loads) -> Text:
    """A condition of the verdict stands in the large type, where it cannot be missed."""
    verdict = verdict_today(grounds, findings)
    parts: list[Words] = [HEADLINES[verdict]]
    if grounds.before is not None:
        parts.append(tr("as the building stands"))
    is_today_weak = todays_use(grounds, loads) != "adequate" or grounds.escapes_the_earthquake("today")
    if verdict == "adequate" and grounds.describes_a_proposal and is_today_weak:
        parts.append(tr("for the proposed use alone"))
    if verdict == "adequate" and not grounds.verification.checks:
        parts.append(tr("by qualitative evaluation") if grounds.qualitative else tr("for the footings alone"))
    if verdict != "undetermined" and grounds.is_unconfirmed:
        parts.append(tr("not confirmed by the full calculation"))
    if verdict == "adequate" and (grounds.doubts or grounds.as_it_stands.doubts):
        parts.append(tr("on the engineer's justification"))
    return join(parts)


def usability(grounds: Grounds, findings: Findings, loads: Loads) -> Usability:
    gravity, verdict = findings["gravity"].as_it_stands.verdict, verdict_today(grounds, findings)
    has_a_way = grounds.before is None and (loads.limits_suffice or loads.today_suffices)
    if gravity == "inadequate":
        return "restricted" if has_a_way else "no"
    if gravity != "adequate":
        return "unknown"
    today = todays_use(grounds, loads)
    if "inadequate" in (verdict, today):
        return "restricted"
    is_shown = verdict == today == "adequate" and not grounds.is_unconfirmed
    is_shown &= not grounds.escapes_the_earthquake("today")
    return "yes" if is_shown else "unknown"


def use_sentences(grounds: Grounds, findings: Findings, loads: Loads, usable: Usability) -> Iterator[Text]:
    """The short answer, and then its reasons with the worst first."""
    yield _SHORT_ANSWERS[usable]
    gravity = findings["gravity"].as_it_stands
    others = list(_other_subjects(findings))
    own = list(_under_normal_loads(grounds, gravity, loads))
    is_good_news = gravity.verdict == "adequate" or (loads.today_suffices and grounds.before is None)
    yield from [*others, *own] if is_good_news and usable != "yes" else [*own, *others]
    if usable == "yes" and findings["earthquake"].as_it_stands.verdict == "adequate":
        yield tr("With the loads assessed, it meets the code in an earthquake.")
    if grounds.may_be_damaged:
        yield tr("The inspection does not rule out damage, which the calculation may not allow for.")
    if grounds.before is not None:
        yield _WITH_RETROFIT[grounds.verdict]
    if grounds.is_unconfirmed:
        yield tr("The calculation was stopped early, and its last stage may change this.")


def todays_use(grounds: Grounds, loads: Loads) -> Verdict:
    """Where the file's loads pass as the building stands. A heavier use was tried only with the retrofit."""
    is_untried = grounds.before is not None and grounds.has_a_heavier_use("today")
    verdicts = (use.verdict for floor in loads.floors for use in floor.today)
    return worst_verdict(["undetermined" if is_untried else "adequate", *verdicts])


def _under_normal_loads(grounds: Grounds, gravity: Finding, loads: Loads) -> Iterator[Text]:
    stands = grounds.before is None
    if gravity.verdict is None:
        yield tr("No beam, column or floor was calculated under normal loads.")
    elif gravity.verdict == "undetermined":
        yield tr("It is not shown to carry its normal loads safely.")
    elif gravity.verdict == "adequate":
        yield from _carried(grounds, loads)
    elif stands and loads.today_suffices:
        yield tr("Under normal loads it carries today's use, but not the proposed one.")
    elif stands and loads.limits_suffice:
        yield tr("It carries normal loads with enough safety only if the load is limited.")
    elif grounds.describes_a_proposal:
        yield tr("It does not carry the proposed use safely enough, and is not shown to carry today's.")
    else:
        yield tr("It does not carry its normal loads safely enough.")


def _carried(grounds: Grounds, loads: Loads) -> Iterator[Text]:
    if not grounds.verification.checks:
        yield tr(
            "It may keep its present use and no heavier one. That is judged by inspection, not calculated."
        )
        return
    if todays_use(grounds, loads) == "adequate" or not grounds.describes_a_proposal:
        yield phrase(
            "Under normal loads, what was calculated is safe enough for {years:g} more years.",
            years=grounds.verification.basis.years,
        )
    else:
        yield tr("It carries the proposed use, but is not shown to carry today's.")
        return
    verdicts = {use.verdict for use in loads.proposed}
    if verdicts == {"adequate"} and needs_the_retrofit(grounds):
        yield tr("The proposed use is shown to be admissible only with the retrofit.")
    elif verdicts == {"adequate"}:
        yield tr("That includes the proposed use.")
    elif "inadequate" in verdicts:
        yield tr("A proposed use is not admissible.")
    elif verdicts:
        yield tr("A proposed use is not shown to be admissible.")
    if grounds.escapes_the_earthquake("today"):
        yield tr("The earthquake was not assessed with today's heavier use.")
    if grounds.escapes_the_earthquake("proposed") and "adequate" in verdicts:
        yield tr("The earthquake was not assessed with the proposed use.")


def needs_the_retrofit(grounds: Grounds) -> bool:
    """Whether a proposed use was tried only with the retrofit built."""
    return grounds.before is not None and grounds.has_a_heavier_use("proposed")


def _other_subjects(findings: Findings) -> Iterator[Text]:
    earthquake = findings["earthquake"].as_it_stands.verdict
    for topic, sentences in _EVENTS.items():
        if topic in findings and (verdict := findings[topic].as_it_stands.verdict) in sentences:
            yield sentences[verdict or "undetermined"]
    studies = findings.get("seismic_studies")
    if studies and studies.verdict != "adequate" and earthquake in (None, "adequate"):
        yield tr("A further study of the earthquake is not favourable.")
    told = ("gravity", *_EVENTS, "stability", "footings", "seismic_studies", "serviceability")
    if unmet := [
        each.title for each in findings.values() if each.topic not in told and each.verdict != "adequate"
    ]:
        yield phrase("These checks are not shown to be met: {names}.", names=names(unmet))


_EVENTS: dict[str, dict[Verdict, Text]] = {
    "earthquake": {
        "inadequate": tr("It is not safe enough in an earthquake."),
        "undetermined": tr("It is not shown to be safe in an earthquake."),
    },
    "accident": {
        "inadequate": tr("It is not safe enough in the accident that was assessed."),
        "undetermined": tr("It is not shown to be safe in the accident that was assessed."),
    },
}
_WITH_RETROFIT: dict[Verdict, Text] = {
    "adequate": tr("Once the proposed retrofit is built, what was examined would be adequate."),
    "inadequate": tr("It would not be adequate with the proposed retrofit."),
    "undetermined": tr("The proposed retrofit is not shown to be enough."),
}
