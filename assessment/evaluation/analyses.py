"""The analyses beside the three phases, each registered once. docs/architecture.md has the recipe."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from assessment.analyses.footings import check_footings
from assessment.analyses.serviceability import check_serviceability
from assessment.analyses.stability import check_stability
from assessment.building import Building
from assessment.codes.en1998_3 import LOW_DUCTILITY_Q
from assessment.core.errors import NoResultError
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import phrase, plural, tr
from assessment.demand import Demand
from assessment.demand.sources import ANY_MODEL, FRAMES_AND_FORCES, SHIPPED_MODELS, Readable
from assessment.evidence.basis import Basis

if TYPE_CHECKING:
    from assessment.analyses.detailing import Detailing


@dataclass(frozen=True)
class Setting:
    """What an analysis is given, and where it says that it was left out."""

    loaded: Building
    """The file's building, which still has its retrofit as a layer."""
    basis: Basis
    demand: Demand
    seed: int = 0
    progress: Callable[[str, float], None] | None = None
    results: dict[str, Any] = field(default_factory=dict)
    """Of the analyses that have run so far, by key."""
    left_out: list[Text] = field(default_factory=list)

    @property
    def building(self) -> Building:
        """The building that was verified, with its retrofit built."""
        return self.basis.building

    def attempt(self, name: Text, analysis: Callable[[], Outcome]) -> Outcome | None:
        """Run an analysis that the verdict can do without. With no result, it is listed as left out."""
        try:
            return analysis()
        except NoResultError as error:
            self.left_out.append(phrase("{name}: no result ({cause}).", name=name, cause=error.why))
            return None


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """How an analysis runs, and what its outcome does to the building's."""

    key: str
    """Its key in `Assessment.analyses` and in the JSON, and the name of its module in `report/chapters`."""
    name: Text
    run: Callable[[Setting], Outcome | None]
    """Gives None where the file gives no cause for it."""
    objections: Callable[[Any], Iterable[Text]]
    """What the headline must add to a pass of the members, given the outcome."""
    weight: Callable[[Any], Verdict] | None = None
    """What the outcome counts as in the building's verdict. Without it, it counts as the members do."""
    remedy: Text | None = None
    """The next step where it counts as the members do, and is not met. Without it, a general one is given."""
    doubts_count: bool = True
    """False where its doubts stop only its own pass, and not the building's."""
    if_absent: Text | None = None
    """Listed as not checked when it does not run."""
    reads: Readable = FRAMES_AND_FORCES
    """The structural models that it can read. For any other it is listed as not checked."""
    is_slow: bool = False
    """`check_building`, which runs the others to find faults in the file, skips it."""
    is_seismic: bool = False
    """The report has the seismic analyses after the others."""


def unless_adequate(words: Text) -> Callable[[Outcome], list[Text]]:
    """The `objections` of an analysis that has only one."""
    return lambda outcome: [] if outcome.verdict == "adequate" else [words]


def _weak_footings(outcome: Any) -> list[Text]:
    count = len({check.footing for check in outcome.checks if check.verdict != "adequate"})
    words = plural("a footing does not meet its checks", "{count:,} footings do not meet their checks", count)
    return [words.format(count=count)] if count else []


def only_informs(_outcome: Outcome) -> Verdict:
    """The `weight` of an analysis that never changes the building's verdict."""
    return "adequate"


# The seismic analyses are slow to import, so each loads only when it runs.
def _pushover(setting: Setting) -> Outcome | None:
    if setting.loaded.pushover is None:
        return None
    from assessment.analyses.nonlinear import pushover

    return setting.attempt(tr("The pushover"), lambda: pushover(setting.loaded, progress=setting.progress))


def _risk(setting: Setting) -> Outcome | None:
    pushed, terms = setting.results.get("pushover"), setting.loaded.pushover
    if pushed is None or pushed.spectrum is None or terms is None or terms.curve is not None:
        return None
    from assessment.analyses.nonlinear import seismic_risk

    return setting.attempt(
        tr("The annual seismic risk"),
        lambda: seismic_risk(setting.loaded, seed=setting.seed, progress=setting.progress),
    )


def _index(setting: Setting) -> Outcome | None:
    if setting.building.index is None:
        return None
    from assessment.analyses.index import seismic_index

    pushed = setting.results.get("pushover")
    return setting.attempt(
        tr("The seismic index"),
        lambda: seismic_index(setting.building, basis=setting.basis, demand=setting.demand, pushed=pushed),
    )


def _detailing(setting: Setting) -> Outcome | None:
    building = setting.building
    if building.detailing is None:
        if building.earthquake is not None and building.earthquake.q_ductile > LOW_DUCTILITY_Q:
            setting.left_out.append(
                tr("Whether the detailing gives the ductility that the behaviour factor assumes.")
            )
        return None
    from assessment.analyses.detailing import check_detailing

    return check_detailing(building, basis=setting.basis, demand=setting.demand)


def _detailing_objections(detailing: "Detailing") -> Iterator[Text]:
    if detailing.overclaims:
        yield tr("the detailing does not support the ductility assumed")
    if detailing.failing_panels:
        yield tr("but a wall, coupling beam or diaphragm fails its rules")


def _stability_objections(stability: Outcome) -> Iterator[Text]:
    if stability.verdict == "inadequate":
        yield tr("stability is not met")
    if stability.verdict == "undetermined":
        yield tr("stability is not proven")


ANALYSES = [
    Analysis(
        key="pushover",
        reads=SHIPPED_MODELS,
        name=tr("pushover"),
        run=_pushover,
        objections=unless_adequate(tr("but the pushover does not confirm it")),
        weight=lambda pushed: "undetermined" if pushed.verdict == "inadequate" else "adequate",
        is_seismic=True,
    ),
    Analysis(
        key="risk",
        reads=SHIPPED_MODELS,
        name=tr("annual seismic risk"),
        run=_risk,
        objections=unless_adequate(
            tr("the annual risk of collapse by earthquake is not shown to meet C.4.1")
        ),
        weight=only_informs,
        doubts_count=False,
        is_slow=True,
        is_seismic=True,
    ),
    Analysis(
        key="index",
        reads=SHIPPED_MODELS,
        name=tr("seismic index"),
        run=_index,
        objections=unless_adequate(tr("the seismic index is not shown to be enough")),
        weight=only_informs,
        doubts_count=False,
        is_seismic=True,
    ),
    Analysis(
        key="detailing",
        reads=SHIPPED_MODELS,
        name=tr("seismic detailing"),
        run=_detailing,
        objections=_detailing_objections,
        weight=lambda detailing: "undetermined" if detailing.failing_panels else "adequate",
        is_seismic=True,
    ),
    Analysis(
        key="stability",
        name=tr("stability"),
        run=lambda setting: check_stability(setting.building, setting.demand),
        objections=_stability_objections,
        remedy=tr(
            "Secure the building's stability: survey its foundations, and add weight or anchorage where they "
            "lack it."
        ),
        if_absent=tr("Stability against overturning and sliding (4.2.1)."),
        reads=SHIPPED_MODELS,
    ),
    Analysis(
        key="footings",
        name=tr("footings"),
        run=lambda setting: check_footings(setting.building, setting.demand),
        objections=_weak_footings,
        remedy=tr(
            "Confirm the size of the footings that fail and the ground's admissible pressure; then widen, "
            "strap or underpin them."
        ),
        reads=ANY_MODEL,
    ),
    Analysis(
        key="serviceability",
        name=tr("serviceability"),
        run=lambda setting: check_serviceability(
            setting.building, setting.demand, basis=setting.basis, progress=setting.progress
        ),
        objections=unless_adequate(tr("serviceability is not shown to be met")),
        weight=only_informs,
        if_absent=tr("Deflection, drift and vibration (4.3)."),
        reads=SHIPPED_MODELS,
    ),
]
"""In the order in which they run, so each may read the results of those above it."""


def as_reported() -> list[Analysis]:
    """The analyses in the order of the report and of the JSON."""
    return sorted(ANALYSES, key=lambda analysis: analysis.is_seismic)
