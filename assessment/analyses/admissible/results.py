"""What the search for the admissible load finds."""

from dataclasses import dataclass
from typing import Any, Literal

from assessment.analyses.serviceability.results import ServiceCheck
from assessment.core.text import Text
from assessment.files.output import plain


@dataclass(frozen=True, kw_only=True)
class Limit:
    """What stops a heavier load."""

    kind: Literal["check", "footing", "stability", "doubt"]
    """A check of the three phases, one of a footing, the building's stability, or a doubt that arises."""
    member: str
    """The id of the member or the footing. Empty for stability."""
    place: str = ""
    """The place of a check of the phases."""
    mode: str
    """The failure mode, the footing's criterion, or the kind of doubt."""


@dataclass(frozen=True, kw_only=True)
class OtherUse:
    """A use of `[[uses]]`, checked with its own loads on every floor that it names."""

    when: Literal["proposed", "today"]
    """Whether it is the proposed use or today's. The file's own is then the other."""
    name: Text | None
    """The file's name for it."""
    category: str | None
    """Its row of DB-SE-AE Table 3.1, if the file gives one."""
    kn_m2: float
    """Its uniform load, in kN/m²."""
    fails: Limit | None
    """What fails under it. None if it is admissible."""

    @property
    def is_admissible(self) -> bool:
        return self.fails is None

    def to_dict(self) -> dict[str, Any]:
        return plain({**vars(self), "is_admissible": self.is_admissible})


@dataclass(frozen=True, kw_only=True)
class AdmissibleLoad:
    """The greatest characteristic load of one imposed action on one floor. It leaves out the earthquake."""

    action: str
    """The imposed action."""
    where: str
    """The id of a joist floor or a slab support, or a structure's level, as in "level 2"."""
    name: Text
    """The same in words."""
    kn_m2: float | None
    """In kN/m², rounded down, with every other load as in the file. None if it fails even with none."""
    together_kn_m2: float | None
    """What it may carry while every other floor and action has its own `together_kn_m2`."""
    is_bound: bool
    """The search stopped at `kn_m2`, which is still adequate."""
    governing: Limit | None
    """The check that sets the limit."""
    assessed_kn_m2: float
    """The load that the file gives it, in kN/m²."""
    covers: Literal["joists", "punching", "structure"]
    """What was checked: the joists alone, the punching of one support, or the whole structure."""
    panels: tuple[str, ...] = ()
    """The floors of a structure that bear the load."""
    leaves_out: tuple[Literal["floor", "footings"], ...] = ()
    """What the file does not describe on the way from this floor of a structure to the ground."""
    failing_elsewhere: tuple[str, ...] = ()
    """The members of the structure that fail under the file's loads, and do not carry this floor."""
    deflection: ServiceCheck | None = None
    """The floor's worst deflection under `kn_m2`, where one is checked. It does not set the limit."""
    uses: tuple[OtherUse, ...] = ()
    """The other uses that the file asks about."""

    def to_dict(self) -> dict[str, Any]:
        return plain(vars(self))
