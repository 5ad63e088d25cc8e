"""The findings under gravity, under an earthquake and under an accident, each with its own counts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from assessment.core.doubt_words import subjects
from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import join, names, phrase, plural, tr
from assessment.evaluation.answer.grounds import Grounds, checks_with
from assessment.evaluation.answer.places import Places
from assessment.evaluation.answer.result import Finding
from assessment.phases.unshaken import tried_members

Statement = tuple[Verdict, Text]

TOPICS = {"persistent": "gravity", "seismic": "earthquake", "accidental": "accident"}
_NORMAL_LOADS = {
    "self-weight": tr("weight", context="a load"),
    "permanent": tr("weight", context="a load"),
    "imposed": tr("use", context="a load"),
    "wind": tr("wind", context="a load"),
    "snow": tr("snow", context="a load"),
}
_OTHER_LOADS = tr("others", context="a load")


def situation_findings(grounds: Grounds) -> Iterator[Finding]:
    """Gravity and the earthquake always have one, even if it is that they were not examined."""
    kinds = {action.kind for action in grounds.building.actions.values()}
    for situation in TOPICS:
        if situation == "accidental" and situation not in kinds:
            continue
        finding = _finding(grounds, situation, grounds.places)
        if grounds.before is not None:
            before = _finding(grounds.as_it_stands, situation, grounds.places_today)
            finding = replace(finding, before=before)
        yield finding


def _finding(grounds: Grounds, situation: str, places: Places) -> Finding:
    verification, doubts = places.verification, grounds.doubts
    checked = {
        name for each, own in tried_members(verification).items() if each.kind == situation for name in own
    }
    failing = {check.member for check in checks_with(verification, "inadequate", situation)}
    against = [
        *_members(places, situation, len(checked)),
        *_beside_the_members(grounds, situation),
        *(() if failing or situation != "seismic" else _seismic_studies(grounds)),
        *_doubts([doubt for doubt in still_open(doubts) if doubt.situation == situation]),
    ]
    # An event that moves no member has not been tried on them, though its situation has checks.
    is_tried = checked and (situation == "persistent" or situation in grounds.acting.values())
    verdict: Verdict | None = None
    if is_tried and all(
        check.verdict == "adequate" for check in verification.checks if check.situation == situation
    ):
        verdict, opening = "adequate", [_all_pass(len(checked), is_opposed=bool(against))]
    elif not checked and situation == "persistent" and grounds.qualitative and not verification.checks:
        verdict, opening = grounds.qualitative.capacity, [_QUALITATIVE[grounds.qualitative.capacity]]
    else:
        opening = [] if is_tried or failing else [tr("No member was calculated for this.")]
    if against:
        verdict = worst_verdict([verdict or "undetermined", *(each for each, _ in against)])
    elif verdict == "adequate" and any(doubt.situation == situation for doubt in doubts):
        opening.append(tr("This rests on the engineer's written answer to a doubt."))
    closing = []
    if failing and failing <= {each.member for each in grounds.histories if each.year_below_required}:
        closing = [_IN_TIME.format(years=verification.basis.years)]
    return Finding(
        topic=TOPICS[situation],
        title=_title(grounds, situation),
        verdict=verdict,
        words=join([*opening, *(words for _, words in against), *closing], " "),
        checked=len(checked),
        failing=len(failing),
    )


def _title(grounds: Grounds, situation: str) -> Text:
    if situation == "seismic":
        return tr("Earthquake")
    if situation == "accidental":
        events = (name for name, action in grounds.building.actions.items() if action.kind == situation)
        return phrase("Accident ({events})", events=names(events, 2))
    kinds = set(grounds.acting.values()) - {"seismic", "accidental"}
    loads = [words for kind, words in _NORMAL_LOADS.items() if kind in kinds]
    loads += [_OTHER_LOADS] * bool(kinds - _NORMAL_LOADS.keys())
    if not loads:
        return tr("Normal loads")
    if grounds.describes_a_proposal:
        return phrase("Normal loads ({loads}) with the proposed use", loads=names(loads))
    return phrase("Normal loads ({loads})", loads=names(loads))


def _all_pass(count: int, *, is_opposed: bool) -> Text:
    if is_opposed:
        return tr("The members pass their checks, but that is not enough.")
    words = plural("The one member calculated passes.", "All {count:,} members calculated pass.", count)
    return words.format(count=count)


def _members(places: Places, situation: str, total: int) -> Iterator[Statement]:
    failing = checks_with(places.verification, "inadequate", situation)
    ids = {check.member for check in failing}
    if failing:
        words = plural(
            "{count:,} member of {total:,} fails: {where}.",
            "{count:,} members of {total:,} fail: {where}.",
            len(ids),
        )
        if total == 1:
            words = tr("The one member calculated fails: {where}.")
        yield "inadequate", words.format(count=len(ids), total=total, where=places.words(failing))
    unknown = [
        each for each in checks_with(places.verification, "undetermined", situation) if each.member not in ids
    ]
    if unknown:
        yield "undetermined", phrase("There is no reliable result for {where}.", where=places.words(unknown))


def _beside_the_members(grounds: Grounds, situation: str) -> Iterator[Statement]:
    if footings := {check.footing for check in grounds.unmet("footings", situation)}:
        words = plural(
            "There is {count:,} footing that fails.", "There are {count:,} footings that fail.", len(footings)
        ).with_id("footing-fails-cb03")
        yield "inadequate", words.format(count=len(footings))
    if unstable := grounds.unmet("stability", situation):
        yield worst_verdict(check.verdict for check in unstable), NOT_STABLE


def _seismic_studies(grounds: Grounds) -> Iterator[Statement]:
    for analysis, outcome in grounds.ran():
        weight = analysis.weight(outcome) if analysis.weight else outcome.verdict
        if analysis.is_seismic and weight != "adequate":
            yield weight, phrase("A further study stands against a pass: {name}.", name=analysis.name)


def _doubts(doubts: Sequence[Doubt]) -> Iterator[Statement]:
    if doubts:
        words = plural(
            "A doubt is open, about {subjects}.",
            "There are {count} open doubts, about {subjects}.",
            len(doubts),
        )
        yield "undetermined", words.format(count=len(doubts), subjects=subjects(doubts))


_IN_TIME = tr("That is for the {years:g} years assessed, with the corrosion going on.")
NOT_STABLE = tr("It is not shown to be safe against tipping over, sliding or lifting.")
_QUALITATIVE = {
    "adequate": tr(
        "Nothing was calculated. The inspection and the building's past meet the code's conditions."
    ),
    "undetermined": tr("Nothing was calculated, and the inspection and the building's past are not enough."),
}
