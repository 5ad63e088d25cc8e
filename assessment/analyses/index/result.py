"""What the seismic index finds."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from assessment.building.index import Level
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.files.output import plain

Mode = Literal["bending", "shear", "brittle", "column", "short column", "wall", "given"]
"""At the second level a column fails in one of the first three; the first level knows only its shape."""


@dataclass(frozen=True, kw_only=True)
class ResistingMember:
    """A column, a wall or a group of them, in one storey and direction."""

    name: str
    """The id of the member, or the name of the group."""
    mode: Mode
    """How it fails."""
    strength_kn: float
    """The horizontal strength of all `count` together, in kN."""
    F: float
    """Its ductility index."""
    vital: bool
    """Whether the storey counts as lost once it fails."""
    count: int = 1
    """How many equal members it stands for."""
    Qmu_kn: float | None = None
    """The shear at which one column reaches its strength in bending, in kN."""
    Qsu_kn: float | None = None
    """The strength of one column in shear, in kN."""
    yield_drift: float | None = None
    """Rmy, the drift at yield over the height. None in a wall."""


@dataclass(frozen=True, kw_only=True)
class Strengthening:
    """One brace, or one line of wall."""

    kind: Literal["brace", "wall"]
    """Which of the two it is."""
    strength_kn: float
    """The horizontal force that one of them resists, in kN."""
    F: float
    """Its ductility index."""
    steps: Mapping[str, float]
    """The values on the way to its strength."""


@dataclass(frozen=True, kw_only=True)
class StoreyIndex:
    storey: int
    """The storey's number, from 1 at the lowest."""
    direction: str
    """The direction in plan that is rated."""
    weight_above_kn: float
    """The weight that the storey carries, in kN."""
    phi: float
    """φ, the factor for the storey's position in the height of the building."""
    C: float
    """The strength index: the storey's strength over the weight that it carries."""
    F: float
    """The ductility index that goes with C."""
    E0: float
    """φ·C·F. Where groups of unequal ductility combine, C gives their E0 at the highest F."""
    SD: float
    """The irregularity index."""
    T: float
    """The index of age and deterioration."""
    Is: float
    """The seismic index, E0·SD·T. Like the other indices, it has no unit."""
    Iso: float
    """The index that is required."""
    passes: bool | None
    """None where Is is a lower bound that falls short of Iso, which proves nothing."""
    F_strengthened: float
    """The F at which the three strengths below are taken."""
    required_strength_kn: float
    """The storey shear at which Is would reach Iso, in kN."""
    existing_strength_kn: float
    """The storey shear that the existing members give, in kN."""
    additional_strength_kn: float
    """What the storey is shown to lack, in kN: zero unless it fails."""
    elements_needed: int | None = None
    """How many braces or walls would make up that lack. None where none is described."""
    elements_placed: int | None = None
    """How many of them the file places in this storey, if it places any."""
    C_after: float | None = None
    """The strength index with the braces or walls that are placed, or else with those needed."""
    Is_after: float | None = None
    """The seismic index with the same braces or walls."""
    is_lower_bound: bool = False
    """Another storey ends the pushover, or it stops short, so this one has not shown all that it can take."""
    failure_mode: str | None = None
    """Of the storey in the pushover."""
    mechanism_ratio: float | None = None
    """ΣMc/ΣMb at the median joint above the storey."""
    curve: tuple[tuple[float, float], ...] = ()
    """F and C at each F at which members fail, up to the first vital one."""
    members: tuple[ResistingMember, ...] = ()
    """The columns and walls that give the storey its strength."""

    @property
    def ratio(self) -> float:
        return self.Is / self.Iso


@dataclass(frozen=True, kw_only=True, repr=False)
class SeismicIndex(Outcome):
    """What `seismic_index` finds. The indices have no unit, and strengths are in kN."""

    level: Level
    """The level of the procedure that was used."""
    verdict: Verdict
    """Of the building without the braces or walls. It is `undetermined` where Is ≥ Iso proves too little."""
    headline: Text
    """The result in words."""
    Iso: float
    """The index that is required."""
    Iso_source: Text
    """Where `Iso` comes from."""
    storey_count: int
    """How many storeys the building has."""
    storeys: tuple[StoreyIndex, ...]
    """The index Is of each storey that was rated, in each direction."""
    strengthening: Mapping[str, Strengthening]
    """By direction."""

    def __repr__(self) -> str:
        return f"<SeismicIndex, {self.level} level: {self.verdict}, least Is/Iso {self.least_ratio:.2f}>"

    @property
    def governing(self) -> StoreyIndex:
        return governing(self.storeys)

    @property
    def least_ratio(self) -> float:
        """Is/Iso of the governing storey."""
        return self.governing.ratio

    def to_dict(self) -> dict[str, Any]:
        return {
            "level": self.level,
            "verdict": self.verdict,
            "headline": self.headline.en,
            "Iso": self.Iso,
            "Iso_source": self.Iso_source.en,
            "storey_count": self.storey_count,
            "least_ratio": self.least_ratio,
            "storeys": [asdict(storey) for storey in self.storeys],
            "doubts": [plain(doubt) for doubt in self.doubts],
            "strengthening": {direction: asdict(each) for direction, each in self.strengthening.items()},
            **self.notes_to_dict(),
        }


def governing(storeys: tuple[StoreyIndex, ...]) -> StoreyIndex:
    """The least Is/Iso. A lower bound that falls short of Iso governs only where there is nothing else."""
    return min(storeys, key=lambda each: (each.passes is None, each.ratio))


def least_proven(storeys: tuple[StoreyIndex, ...]) -> StoreyIndex:
    """The least Is/Iso among the storeys that fail, or else among those that are not shown to pass."""
    return min(storeys, key=lambda each: ((False, None, True).index(each.passes), each.ratio))
