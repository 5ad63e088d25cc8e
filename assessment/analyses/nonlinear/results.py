"""What a pushover finds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from assessment.analyses.nonlinear.placement import Part
from assessment.analyses.nonlinear.targets import CLAUSES, Oscillator, Target
from assessment.analyses.planes.doubts import PLANE_MODEL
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

Mode = Literal["bending", "shear", "axial", "joint"]
State = Literal["elastic", "yielded", "past damage", "past life_safety", "past collapse"]
Ending = Literal["reach", "hinge lost", "no strength", "unstable", "gravity", "event limit", "imported"]


@dataclass(frozen=True, kw_only=True)
class Event:
    """A hinge yields, drops to its residual strength, or is lost. A failure in shear is a drop."""

    kind: Literal["yield", "drop", "loss"]
    """Which of the three happens."""
    member: str
    """The id of the member that has the hinge."""
    place: Part
    """Where on the member the hinge is."""
    mode: Mode
    """The kind of failure that the hinge stands for."""
    displacement_m: float
    """The displacement of the control level when it happens, in m."""
    base_shear_kn: float
    """The base shear when it happens, in kN."""


@dataclass(frozen=True, kw_only=True)
class Limit:
    """The point of the curve at which a limit state is passed."""

    displacement_m: float
    """The displacement of the control level at that point, in m."""
    cause: Literal["member", "loss of strength", "end of the curve", "given"]
    """At the `end of the curve` nothing has failed, so the limit is only known to lie beyond."""
    member: str | None = None
    """The member that passes the limit state first, where a member is the cause."""
    mode: Mode | None = None
    """How that member fails."""
    intensity: float | None = None
    """The multiple of the design spectrum whose target, by N2, is this displacement."""


@dataclass(frozen=True, kw_only=True)
class HingeState:
    member: str
    """The id of the member that has the hinge."""
    place: Part
    """Where on the member the hinge is."""
    x_m: float
    """Its distance from the start of the member, in m."""
    mode: Mode
    """The kind of failure that the hinge stands for."""
    state: State
    """How far it has gone: elastic, yielded, or past a limit state."""
    deformation: float
    """Plastic rotation in rad; in shear, with the slip over the length; if axial, the mean strain."""
    limits: Mapping[LimitState, float]
    """The deformation at which it passes each limit state, in the unit of `deformation`."""


@dataclass(frozen=True, kw_only=True)
class JointState:
    joint: str
    """The id of the column at whose head it is."""
    strength_kn: float
    """Its strength in shear, in kN, with the ties and transverse beams that the file does not rule out."""
    shear_kn: float
    """The greatest shear that it takes, in kN."""
    has_ties: bool | None
    """Whether it has ties that conform. None where that is not stated."""
    cracks_at_m: float | None
    """The displacement at which it cracks diagonally, in m. None if it does not, or has ties."""
    fails_at_m: float | None
    """The control level's displacement when its shear passes its strength, in m. None if it never does."""


@dataclass(frozen=True, kw_only=True)
class MemberAcceptance:
    member: str
    """The member's id."""
    kind: MemberKind
    """The kind of member."""
    storey: int
    """The number of its storey, from 1 at the lowest."""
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
    """The storey's number, from 1 at the lowest."""
    top_m: float
    """The elevation of its top, in m."""
    height_m: float
    """Its height, in m."""
    weight_above_kn: float
    """The seismic weight that it carries, in kN."""
    shear_kn: float
    """The greatest shear that it takes, in kN."""
    yield_drift_m: float
    """The drift at which it is taken to yield, in m."""
    ultimate_drift_m: float
    """Its drift at the limit state of collapse, in m."""
    ductility: float
    """The ultimate drift over the drift at yield."""
    failure_mode: Literal[
        "column shear", "column axial", "column bending", "beam shear", "beam bending", "joint", "elastic"
    ]
    """An elastic storey has not shown its strength: `shear_kn` is then only a lower bound."""
    governs: bool
    """Whether this is the storey in which the frame fails."""
    drifts_m: Array
    """Its drift at each point of the curve, in m."""
    shears_kn: Array
    """Its shear at each point of the curve, in kN."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Push:
    """One capacity curve. Displacements are those of the control level, from its place under gravity."""

    direction: str
    """The direction in plan."""
    pattern: Literal["modal", "uniform", "imported"]
    """How the lateral load is spread over the height, or `imported` for another program's curve."""
    sense: int
    """1 for a push in the positive sense, and −1 for one in the negative sense."""
    displacement_m: Array
    """The displacement at each point of the curve, in m."""
    base_shear_kn: Array
    """The base shear at each point of the curve, in kN."""
    ending: Ending
    """Why the curve stops where it does."""
    ultimate_m: float
    """Beyond it, the base shear stays below 80% of its peak or the curve has ended."""
    oscillator: Oscillator
    """The single-degree system that stands for the frames under this pattern."""
    targets: Mapping[Method, Target]
    """The target displacement by each method."""
    target_m: float | None
    """Of the deciding method. None with no spectrum, or no performance point."""
    limits: Mapping[LimitState, Limit]
    """Where the curve passes each limit state."""
    acceptable: bool | None
    """Whether the target is within the limit state that is asked for. None where that is not known."""
    events: tuple[Event, ...] = ()
    """What happens to the hinges along the curve, in order."""
    checked_at_m: float | None = None
    """Where `members` and `hinges` were read: the target, or the end of the curve if that comes first."""
    members: tuple[MemberAcceptance, ...] = ()
    """The worst first."""
    hinges: tuple[HingeState, ...] = ()
    """Those that are no longer elastic."""
    joints: tuple[JointState, ...] = ()
    """Over the whole curve: those that fail, the first first, and then the most loaded."""
    storeys: tuple[Storey, ...] = ()
    """The shear, the drift and the mode of failure of each storey."""

    @property
    def peak_kn(self) -> float:
        return float(self.base_shear_kn.max())

    def to_dict(self) -> dict[str, Any]:
        by_method = {method: target.displacement_m for method, target in self.targets.items()}
        return {**vars(self), "peak_kn": self.peak_kn, "target_displacement_m": by_method}


@dataclass(frozen=True, kw_only=True, eq=False)
class NaturalMode:
    period_s: float
    """The period, in s."""
    mass_ratio: float
    """The fraction of the mass that the mode moves."""
    shape: Array
    """By level, with a largest value of 1."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Drawing:
    """The frames that were pushed. A member's ends are indices into `joints`."""

    joints: tuple[Joint, ...]
    """The joints of all the frames."""
    frame_of_joint: tuple[str, ...]
    """The name of the frame that each joint belongs to."""
    members: tuple[FrameMember, ...]
    """The members of all the frames."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Direction:
    name: str
    """The direction in plan."""
    frames: tuple[str, ...]
    """The names of the frames that are pushed together."""
    elevations_m: Array
    """The elevation of each level that sways, in m, the lowest first."""
    weights_kn: Array
    """The seismic weight of each of those levels, in kN."""
    control_level: int
    """The level whose displacement the capacity curves show, from 1 among those that sway."""
    modes: tuple[NaturalMode, ...]
    """The first modes of vibration, from the longest period."""
    main_mode: int = 1
    """From 1: the mode that moves the control level most, and gives the modal pattern."""
    pushes: tuple[Push, ...]
    """One capacity curve for each pattern of load and each sense."""
    drawing: Drawing | None = None
    """The geometry of the frames. None for a curve that was imported."""

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "drawing"}


@dataclass(frozen=True, kw_only=True)
class OtherHinges:
    """What the hinge model that was not chosen finds on the same frames. It does not decide."""

    hinges: HingeModel
    """The name of that hinge model."""
    acceptable: bool | None
    """Whether the frames would be acceptable by it. None where it cannot tell."""
    intensity: float | None
    """The multiple of the design spectrum that takes its governing push to the limit state."""
    disagrees: bool
    """Whether its conclusion differs from that of the chosen model."""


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


def is_unmodelled(doubts: Iterable[Doubt]) -> bool:
    """Whether the frames that were pushed may be weaker than the structure, as well as stronger."""
    return any(doubt.kind == PLANE_MODEL for doubt in still_open(doubts))


def standing(pushes: Iterable[Push], doubts: Sequence[Doubt]) -> bool | None:
    """The pushes' verdict, unless it is a pass and a doubt is open, or they do not stand for the building."""
    if is_unmodelled(doubts):
        return None
    return all_of([*(push.acceptable for push in pushes), None if still_open(doubts) else True])


def governing_push(pushes: Iterable[Push], limit_state: LimitState) -> Push:
    """Among those with the worst verdict, the one that the weakest earthquake takes to the limit state."""

    def rank(push: Push) -> tuple[int, float, float]:
        limit = push.limits.get(limit_state)
        intensity = limit.intensity if limit and limit.intensity else 0.0
        return (False, None, True).index(push.acceptable), intensity, push.peak_kn

    return min(pushes, key=rank)
