"""What a pushover finds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from assessment.analyses.nonlinear.placement import Part
from assessment.analyses.nonlinear.targets import CLAUSES, Oscillator, Target
from assessment.building.layout import FrameMember, Joint
from assessment.building.members import MemberKind
from assessment.building.pushover import HingeModel, LimitState, Method
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt, still_open
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, verdict_of
from assessment.files.output import plain
from assessment.files.toml import FORMAT

LIMIT_STATES: tuple[LimitState, ...] = ("damage", "life_safety", "collapse")

Mode = Literal["bending", "shear", "axial"]
State = Literal["elastic", "yielded", "past damage", "past life_safety", "past collapse"]
Ending = Literal["reach", "hinge lost", "no strength", "unstable", "gravity", "event limit", "imported"]


@dataclass(frozen=True, kw_only=True)
class Event:
    """A hinge yields, drops to its residual strength, or is lost. A failure in shear is a drop."""

    kind: Literal["yield", "drop", "loss"]
    member: str
    place: Part
    mode: Mode
    displacement_m: float
    base_shear_kn: float


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The point of the curve at which a limit state is passed."""

    displacement_m: float
    cause: Literal["member", "loss of strength", "end of the curve", "given"]
    """At the `end of the curve` nothing has failed, so the limit is only known to lie beyond."""
    member: str | None = None
    mode: Mode | None = None
    intensity: float | None = None
    """The multiple of the design spectrum whose target, by N2, is this displacement."""


@dataclass(frozen=True, kw_only=True)
class HingeState:
    member: str
    place: Part
    x_m: float
    mode: Mode
    state: State
    deformation: float
    """Plastic rotation; in shear, with the slip over the length; under axial force, the mean strain."""
    limits: Mapping[LimitState, float]


@dataclass(frozen=True, kw_only=True)
class MemberAcceptance:
    member: str
    kind: MemberKind
    storey: int
    hinge: HingeState
    """The member's worst."""
    shear_ratio: float
    """The greatest shear so far over the resistance that went with it."""
    acceptable: bool | None
    """None for a member that is within its limit where the curve ends, short of any target."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Storey:
    """A storey up to the point at which the frame passes the limit state of collapse."""

    storey: int
    top_m: float
    height_m: float
    weight_above_kn: float
    shear_kn: float
    yield_drift_m: float
    ultimate_drift_m: float
    ductility: float
    failure_mode: Literal[
        "column shear", "column axial", "column bending", "beam shear", "beam bending", "elastic"
    ]
    """An elastic storey has not shown its strength: `shear_kn` is then only a lower bound."""
    governs: bool
    drifts_m: Array
    shears_kn: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Push:
    """One capacity curve. Displacements are those of the control level, from its place under gravity."""

    direction: str
    pattern: Literal["modal", "uniform", "imported"]
    sense: int
    displacement_m: Array
    base_shear_kn: Array
    ending: Ending
    ultimate_m: float
    """Beyond it, the base shear stays below 80% of its peak or the curve has ended."""
    oscillator: Oscillator
    targets: Mapping[Method, Target]
    target_m: float | None
    """Of the deciding method. None with no spectrum, or no performance point."""
    limits: Mapping[LimitState, Limit]
    acceptable: bool | None
    events: tuple[Event, ...] = ()
    checked_at_m: float | None = None
    """Where `members` and `hinges` were read: the target, or the end of the curve if that comes first."""
    members: tuple[MemberAcceptance, ...] = ()
    """The worst first."""
    hinges: tuple[HingeState, ...] = ()
    """Those that are no longer elastic."""
    storeys: tuple[Storey, ...] = ()

    @property
    def peak_kn(self) -> float:
        return float(self.base_shear_kn.max())

    def to_dict(self) -> dict[str, Any]:
        by_method = {method: target.displacement_m for method, target in self.targets.items()}
        return {**vars(self), "peak_kn": self.peak_kn, "target_displacement_m": by_method}


@dataclass(frozen=True, kw_only=True, eq=False)
class NaturalMode:
    period_s: float
    mass_ratio: float
    shape: Array
    """By level, with a largest value of 1."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Drawing:
    """The frames that were pushed. A member's ends are indices into `joints`."""

    joints: tuple[Joint, ...]
    frame_of_joint: tuple[str, ...]
    members: tuple[FrameMember, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Direction:
    name: str
    frames: tuple[str, ...]
    elevations_m: Array
    weights_kn: Array
    """These two have a value for each level that sways, the lowest first."""
    control_level: int
    modes: tuple[NaturalMode, ...]
    main_mode: int = 1
    """From 1: the mode that moves the control level most, and gives the modal pattern."""
    pushes: tuple[Push, ...]
    drawing: Drawing | None = None

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "drawing"}


@dataclass(frozen=True, kw_only=True)
class OtherHinges:
    """What the hinge model that was not chosen finds on the same frames. It does not decide."""

    hinges: HingeModel
    acceptable: bool | None
    intensity: float | None
    """The multiple of the design spectrum that takes its governing push to the limit state."""
    disagrees: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class PushoverResult(Outcome):
    """What `pushover` finds. Forces are in kN and displacements in m."""

    NOTE_KINDS = ("caveats", *Outcome.NOTE_KINDS)

    name: str
    """The building's name."""
    hinges: HingeModel | None
    """None for a curve from another program."""
    limit_state: LimitState
    """The state that the design earthquake must not take the building past."""
    method: Method | Literal["envelope"]
    """The method whose target displacement decides, or the envelope of the methods."""
    spectrum: Spectrum | None
    """Of the design earthquake, or None if the file gives none."""
    directions: tuple[Direction, ...]
    """The pushes along each direction, with its levels and modes."""
    headline: Text
    """The result in words."""
    caveats: tuple[Text, ...]
    """The file's own reservations about its data."""
    other_hinges: OtherHinges | None = None
    """What the other hinge model finds, where it was run."""
    before: "PushoverResult | None" = None
    """The building without its retrofit."""

    @property
    def pushes(self) -> tuple[Push, ...]:
        return tuple(push for direction in self.directions for push in direction.pushes)

    @property
    def acceptable(self) -> bool | None:
        """Whether every push meets the limit state under the design earthquake.

        None if that is not known, or while a doubt is open.
        """
        return standing(self.pushes, self.doubts)

    @property
    def verdict(self) -> Verdict:
        """`acceptable`, in the words that every analysis shares."""
        return verdict_of(self.acceptable)

    @property
    def governing(self) -> Push:
        return governing_push(self.pushes, self.limit_state)

    @property
    def target_displacement_m(self) -> dict[Method, float | None]:
        """By method, the largest of all the pushes. None if one of them has no target."""
        found: dict[Method, float | None] = {}
        for method in CLAUSES:
            targets = [push.targets.get(method) for push in self.pushes]
            known = [each.displacement_m for each in targets if each and each.displacement_m is not None]
            found[method] = max(known) if len(known) == len(targets) else None
        return found

    def to_dict(self) -> dict[str, Any]:
        spectrum = self.spectrum and {"clause": self.spectrum.clause, **self.spectrum.parameters()}
        head = {
            "format": FORMAT,
            "verdict": self.verdict,
            "acceptable": self.acceptable,
            "target_displacement_m": self.target_displacement_m,
        }
        return plain({**head, **vars(self), "spectrum": spectrum, **self.notes_to_dict()})


def all_of(verdicts: Iterable[bool | None]) -> bool | None:
    found = set(verdicts)
    return False if False in found else None if None in found else True


def standing(pushes: Iterable[Push], doubts: Iterable[Doubt]) -> bool | None:
    """The pushes' verdict, unless it is a pass and a doubt is open."""
    return all_of([*(push.acceptable for push in pushes), None if still_open(doubts) else True])


def governing_push(pushes: Iterable[Push], limit_state: LimitState) -> Push:
    """Among those with the worst verdict, the one that the weakest earthquake takes to the limit state."""

    def rank(push: Push) -> tuple[int, float, float]:
        limit = push.limits.get(limit_state)
        intensity = limit.intensity if limit and limit.intensity else 0.0
        return (False, None, True).index(push.acceptable), intensity, push.peak_kn

    return min(pushes, key=rank)
