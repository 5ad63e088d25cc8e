"""Running the analyses beside the three phases, and weighing their outcomes in the building's verdict."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from assessment.analyses.footings.joist_reactions import footing_doubts
from assessment.building import Building
from assessment.building.pushover import Pushover
from assessment.core.doubts import Doubt
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, worst_verdict
from assessment.core.wording import phrase
from assessment.demand.sources import unread
from assessment.evaluation.analyses import ANALYSES, Analysis, Setting, as_reported
from assessment.evaluation.behaviour import judge_behaviour, pushover_doubts
from assessment.evaluation.overturning import overturning_doubts
from assessment.evaluation.short_laps import short_lap_doubts
from assessment.phases import Verification

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult


@dataclass(frozen=True, kw_only=True)
class Parts:
    results: Mapping[str, Outcome]
    """Of the analyses that ran, by key, in the order of the report."""
    left_out: tuple[Text, ...] = ()
    assumptions: tuple[Text, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    """Those that bear on the building's verdict."""

    @property
    def side_doubts(self) -> list[Doubt]:
        """Those that stop only the pass of their own analysis."""
        return [doubt for each, outcome in self._ran() if not each.doubts_count for doubt in outcome.doubts]

    def verdict_of(self, key: str) -> Verdict | None:
        """Of one analysis, or None if it did not run."""
        return self.results[key].verdict if key in self.results else None

    def verdict(self, of_members: Verdict) -> Verdict:
        """The worst of the members' verdict and of what each outcome counts as."""
        weighed = (each.weight(outcome) if each.weight else outcome.verdict for each, outcome in self._ran())
        return worst_verdict([of_members, *weighed])

    def objections(self, of_members: Verdict) -> Iterator[Text]:
        """What the headline must add. Analyses that count as the members do come first, and always speak."""
        for each, outcome in sorted(self._ran(), key=lambda pair: pair[0].weight is not None):
            if each.weight is None or of_members == "adequate":
                yield from each.objections(outcome)

    def remedies(self) -> Iterator[Text]:
        """A next step for each analysis that counts as the members do, and is not met."""
        for each, outcome in self._ran():
            if each.weight is None and outcome.verdict != "adequate":
                yield each.remedy or phrase("Resolve what is not met in this check: {name}.", name=each.name)

    @property
    def at_one_load(self) -> list[Verdict]:
        """The verdicts that count, and that the search for the largest imposed load does not find again."""
        return [
            outcome.verdict
            for each, outcome in self._ran()
            if each.weight is None and not each.is_seismic and each.key != "stability"
        ]

    @property
    def beside_the_floors(self) -> list[Verdict]:
        """Those of them that the search for each floor's load does not find again either."""
        return [
            outcome.verdict
            for each, outcome in self._ran()
            if each.weight is None and not each.is_seismic and each.key not in ("stability", "footings")
        ]

    def _ran(self) -> list[tuple[Analysis, Outcome]]:
        return [(each, self.results[each.key]) for each in ANALYSES if each.key in self.results]


def run_parts(loaded: Building, verification: Verification, progress: Callable[[str, float], None]) -> Parts:
    """`loaded` still has its retrofit as a layer; the verified building has it built."""
    setting = Setting(loaded, verification.basis, verification.demand, verification.seed, progress)
    found, own_doubts = setting.results, list[Doubt]()
    for analysis in ANALYSES:
        if (outcome := analysis.run(setting)) is not None:
            found[analysis.key] = outcome
            own_doubts += outcome.doubts if analysis.doubts_count else ()
            setting.left_out.extend(unread(setting.building, analysis.name, analysis.reads))
        elif analysis.if_absent is not None:
            setting.left_out.append(analysis.if_absent)

    def push(terms: Pushover) -> "PushoverResult":
        from assessment.analyses.nonlinear import pushover

        return pushover(loaded.model_copy(update={"pushover": terms}), progress=progress)

    # The behaviour factor may need a pushover of its own, which is shown where the file asks for none.
    pushed = found.get("pushover")
    behaviour = judge_behaviour(verification, found.get("detailing"), pushed, push)
    if behaviour.pushover is not None:
        found.setdefault("pushover", behaviour.pushover)
        own_doubts += behaviour.pushover.doubts
    return Parts(
        results={each.key: found[each.key] for each in as_reported() if each.key in found},
        left_out=tuple(setting.left_out),
        assumptions=behaviour.assumptions,
        doubts=(
            *behaviour.doubts,
            *pushover_doubts(verification, pushed),
            *overturning_doubts(setting.building, verification.demand),
            *short_lap_doubts(verification, found.get("pushover")),
            *footing_doubts(found.get("footings"), verification.greater_reactions),
            *own_doubts,
        ),
    )
