"""The building as it stands, beside its members' checks, where the file also has a retrofit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from assessment.core.doubts import Doubt, answered, still_open, unless_doubted
from assessment.core.outcome import Outcome
from assessment.core.progress import unreported
from assessment.core.verdicts import Verdict
from assessment.evaluation.parts import Parts, run_parts
from assessment.phases import Verification


@dataclass(frozen=True, kw_only=True)
class Standing:
    """The building without its retrofit."""

    verdict: Verdict
    """Its own verdict, with every analysis and doubt below."""
    analyses: Mapping[str, Outcome]
    """Its own where its members may pass. Otherwise those with the retrofit, as the others are dear."""
    doubts: tuple[Doubt, ...]
    """Its own, and those that are open with the retrofit."""


def standing_of(today: Verification, parts: Parts, doubts: Sequence[Doubt]) -> Standing:
    """`parts` and `doubts` are those with the retrofit, which may be what earns a q or clamps a short lap."""
    building, own_doubts = today.basis.building, list(today.doubts)
    if _may_pass(today):
        parts = run_parts(building, today, unreported)
        own_doubts += parts.doubts
    own = answered(own_doubts, building.justified)
    raised = {(each.kind, each.situation) for each in still_open(own)}
    every = (*own, *(each for each in still_open(doubts) if (each.kind, each.situation) not in raised))
    verdict = unless_doubted(parts.verdict(today.verdict_of_checks), every)
    return Standing(verdict=verdict, analyses=parts.results, doubts=every)


def _may_pass(today: Verification) -> bool:
    """Whether no member fails, or none in the earthquake, which is what most of the analyses are about."""
    failing = {check.situation for check in today.checks if check.verdict == "inadequate"}
    return not failing or "seismic" in {check.situation for check in today.checks} - failing
