"""The findings of the analyses beside the three phases."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from assessment.core.doubt_words import subjects
from assessment.core.doubts import Doubt, still_open
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import capitalised, join, names, phrase, plural, tr
from assessment.evaluation.analyses import Analysis
from assessment.evaluation.answer.grounds import Grounds
from assessment.evaluation.answer.result import Finding
from assessment.evaluation.answer.situations import NOT_STABLE
from assessment.phases.joist_reactions import ON_FOOTINGS, ON_MEMBERS

_OPENINGS: dict[Verdict, Text] = {
    "inadequate": tr("Not met: {names}."),
    "undetermined": tr("With no conclusion: {names}."),
    "adequate": tr("Met: {names}."),
}
_SAG, _SWAY, _SHAKE = (
    tr("the sag of floors or beams"),
    tr("the sideways movement"),
    tr("the floors' vibration"),
)


def study_findings(grounds: Grounds) -> Iterator[Finding]:
    """Those of the earthquake share one."""
    if seismic := {analysis.name: each.verdict for analysis, each in grounds.ran() if analysis.is_seismic}:
        yield Finding(
            topic="seismic_studies",
            title=tr("Further studies of the earthquake"),
            verdict=worst_verdict(seismic.values()),
            words=_by_verdict(seismic),
            decides=False,
        )
    for analysis, outcome in grounds.ran():
        if not analysis.is_seismic:
            finding = _OWN.get(analysis.key, _any_other)(grounds, analysis, outcome)
            yield _unless_doubted(finding, doubt_on(analysis.key, outcome, grounds.doubts, is_brief=True))


def doubt_on(key: str, outcome: Any, doubts: Iterable[Doubt], *, is_brief: bool = False) -> Text | None:
    """What to add to an analysis's pass while a doubt is open on a situation, and so maybe on its forces.

    If it `is_brief`, it does not name the doubts on the earthquake, which the earthquake's own finding does.
    """
    if key not in _OWN:
        return None
    situations = {getattr(check, "situation", "persistent") for check in outcome.checks}
    bearing = [
        doubt
        for doubt in still_open(doubts)
        if doubt.situation in situations and doubt.kind not in _BESIDE_THE_POINT.get(key, ())
    ]
    if not bearing:
        return None
    if any(doubt.situation != "seismic" for doubt in bearing):
        return _DOUBT.format(subjects=subjects(bearing))
    return _SEISMIC_IN_BRIEF if is_brief else _SEISMIC_DOUBT.format(subjects=subjects(bearing))


def _unless_doubted(finding: Finding, words: Text | None) -> Finding:
    if finding.verdict != "adequate" or words is None:
        return finding
    return replace(finding, verdict="undetermined", words=join([finding.words, words], " "))


def _by_verdict(verdicts: dict[Text, Verdict]) -> Text:
    sentences = (
        opening.format(names=names(own))
        for verdict, opening in _OPENINGS.items()
        if (own := [name for name in verdicts if verdicts[name] == verdict])
    )
    return join(sentences, " ")


def _any_other(_grounds: Grounds, analysis: Analysis, outcome: Any) -> Finding:
    return Finding(
        topic=analysis.key,
        title=capitalised(analysis.name),
        verdict=outcome.verdict,
        words=_by_verdict({analysis.name: outcome.verdict}),
        decides=analysis.weight is None,
    )


def _stability(grounds: Grounds, analysis: Analysis, outcome: Any) -> Finding:
    verdict, words = outcome.verdict, [NOT_STABLE, *_when(grounds, analysis.key)]
    if verdict == "adequate":
        words = [tr("The checks of balance that were made, such as tipping over, pass.")]
    return Finding(topic=analysis.key, title=tr("Stability"), verdict=verdict, words=join(words, " "))


def _footings(grounds: Grounds, analysis: Analysis, outcome: Any) -> Finding:
    total, failing = len(outcome.footings), len({check.footing for check in grounds.unmet(analysis.key)})
    if failing:
        words = plural(
            "{count:,} footing of {total:,} would overload the ground, lift, slide or tip.",
            "{count:,} footings of {total:,} would overload the ground, lift, slide or tip.",
            failing,
        )
    else:
        words = plural("The ground bears the one footing.", "The ground bears the {total:,} footings.", total)
    sentences = [words.format(count=failing, total=total), *_when(grounds, analysis.key)]
    if outcome.unfounded:
        sentences.append(tr("Other footings were not examined."))
    return Finding(
        topic=analysis.key,
        title=tr("Footings"),
        verdict=outcome.verdict,
        words=join(sentences, " "),
        checked=total,
        failing=failing,
    )


def _when(grounds: Grounds, key: str) -> list[Text]:
    return [_ONLY_SEISMIC] if {check.situation for check in grounds.unmet(key)} == {"seismic"} else []


def _serviceability(_grounds: Grounds, analysis: Analysis, outcome: Any) -> Finding:
    def subject(criterion: str) -> Text:
        return _SWAY if "drift" in criterion else _SHAKE if criterion == "frequency" else _SAG

    unmet = [subject(check.criterion) for check in outcome.checks if check.verdict != "adequate"]
    if unmet:
        words = phrase(
            "Past the code's limits in places: {subjects}. This may crack partitions or be felt.",
            subjects=names(unmet),
        )
    else:
        checked = (subject(check.criterion) for check in outcome.checks)
        words = phrase("Within the code's limits: {subjects}.", subjects=names(checked))
    return Finding(
        topic=analysis.key,
        title=tr("Comfort and appearance"),
        verdict=outcome.verdict,
        words=words,
        decides=False,
    )


_ONLY_SEISMIC = tr("That is in an earthquake alone.")
_DOUBT = tr("But this may change with what is in doubt: {subjects}.").with_id(
    "but-an-open-doubt-may-change-fc0f"
)
_SEISMIC_DOUBT = tr("But in an earthquake this may change with what is in doubt: {subjects}.")
_SEISMIC_IN_BRIEF = tr("But the doubts on the earthquake may change this.").with_id(
    "but-in-an-earthquake-an-open-d9b3"
)
_BESIDE_THE_POINT = {"footings": (ON_MEMBERS,), "stability": (ON_MEMBERS, ON_FOOTINGS)}
"""The footings are tried under the reactions of continuous joists, and have a doubt of their own for them.
Stability is that of the whole body, whichever beam takes a floor's load."""
_OWN = {"stability": _stability, "footings": _footings, "serviceability": _serviceability}
