"""What the owner is told. It is drawn from the assessment, and is never more reassuring than its verdict."""

from dataclasses import dataclass
from typing import Literal

from assessment.core.text import Text
from assessment.core.verdicts import Verdict

Usability = Literal["yes", "restricted", "no", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """The result on one subject."""

    topic: str
    """`gravity`, `earthquake`, `accident`, `seismic_studies`, or the key of an analysis."""
    title: Text
    """The subject in words."""
    verdict: Verdict | None
    """None if it was not examined. For the first three topics, whatever stands against a pass counts."""
    words: Text
    """What was found, and where."""
    decides: bool = True
    """Whether it counts in the building's verdict."""
    checked: int = 0
    """How many members, or footings, were checked."""
    failing: int = 0
    """How many of them fail."""
    before: "Finding | None" = None
    """The same without the retrofit, if the file has one."""

    @property
    def as_it_stands(self) -> "Finding":
        return self.before or self


@dataclass(frozen=True, kw_only=True)
class UseCheck:
    """One use of a floor, under every load but the earthquake."""

    name: Text
    """What the use is."""
    kn_m2: float
    """Its imposed load, in kN/m²."""
    verdict: Verdict
    """Adequate only if, with every floor within its limit, nothing fails that may carry this one."""


@dataclass(frozen=True, kw_only=True)
class FloorUse:
    """The floors that have the same uses and the same limit."""

    name: Text
    """The floors in words."""
    today: tuple[UseCheck, ...]
    """Their use today."""
    proposed: tuple[UseCheck, ...]
    """The uses that are proposed for them, if any."""
    limit_kn_m2: float | None
    """The imposed load that they admit while every other floor has its own limit. None if none was found."""


@dataclass(frozen=True, kw_only=True)
class Loads:
    """Under what load the building may be used. With a retrofit, this is once it is built."""

    floors: tuple[FloorUse, ...] = ()
    """Those whose load is known in kN/m²."""
    remarks: tuple[Text, ...] = ()
    """What must be read with the figures, or what stands in their place."""
    limits_suffice: bool = False
    """The loads of the file are not carried, but the limits are."""
    today_suffices: bool = False
    """The file describes a proposed use that is not carried, but today's use is."""

    @property
    def proposed(self) -> list[UseCheck]:
        return [use for floor in self.floors for use in floor.proposed]


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Whether the building can be used and under what load, what is urgent, and what to do."""

    headline: Text
    """The verdict with its conditions. With a retrofit, that of the building as it stands comes first."""
    usable: Usability
    """Whether what was examined can be used as it stands: `yes`, `restricted`, `no` or `unknown`."""
    use: tuple[Text, ...]
    """The same in sentences, of which the first is the short answer."""
    is_urgent: bool | None
    """Whether the risk to people calls for measures at once (D.8.1). None if that cannot be ruled out."""
    urgent: tuple[Text, ...]
    """The same in sentences."""
    findings: tuple[Finding, ...]
    """Gravity and the earthquake first, and then each other subject that was examined."""
    loads: Loads
    """The uses and the limit of each floor."""
    steps: tuple[Text, ...]
    """What to do, the most pressing first."""
    not_examined: tuple[Text, ...]
    """The main things that the answer says nothing about."""

    has_reservations: bool = False
    """Whether `use` warns of something that a "yes" does not cover, such as an earthquake with a new use."""

    def finding(self, topic: str) -> Finding | None:
        return next((finding for finding in self.findings if finding.topic == topic), None)
