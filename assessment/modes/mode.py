"""A failure mode: all that the phases, the decisions and the report need to know of one way of failing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.core.arrays import Array, Indices
from assessment.core.errors import ProgrammingError
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand.effects import COMPONENTS, FORCES, TORQUE, Demand, Place
from assessment.demand.element import ElementKind
from assessment.modes.resistance import Resistance
from assessment.modes.stack import Stack


def _everywhere(place: Place) -> bool:
    return True


@dataclass(frozen=True, kw_only=True)
class FailureMode:
    """One way in which a section fails. It is sent to workers, so its functions cannot be lambdas."""

    name: str
    """Its key in results and on the command line."""
    title: Text
    """Its name in a report."""
    resistance: Callable[[Stack, Indices, Sequence[Place], Evaluation], Resistance]
    """Builds it from some sections, the section of each place, the places and the file's `[evaluation]`."""
    forces: Mapping[str, float]
    """The forces that it reads, by their names in `FORCES`, each with its weight in the section's sides.

    Phase 3 pushes each both ways, in this order, and treats the two sides of a section apart: sagging and
    hogging, say. The weights bring the forces to one unit. A force of weight 0 only changes the resistance.
    """
    changes_face_with: tuple[str, ...] = ()
    """The resisted forces whose sign decides which bars count against the others, as a slab's reaction does.

    Phase 3 looks for a failure where they change sign, as it does for any force of weight 0 but N.
    """
    is_proportional: bool = False
    """Whether twice the resisted forces always give twice the utilisation. It spares phase 3 some trials."""
    held: tuple[str, ...] = ()
    """The forces at whose design value the resistance is found. The others grow in proportion to failure."""
    is_capped: bool = False
    """Whether its demand stops growing with the forces, because something else yields first."""
    resistance_model: str
    """The row of the model set that gives θ_R. Its name starts with `theta_R_`."""
    compressed_model: str | None = None
    """The row that takes its place in a member in compression, if there is one."""
    other_models: Mapping[str, Text] = field(default_factory=dict)
    """The rows that its resistance may choose instead, each with its name in a report."""
    is_brittle: bool
    """Whether it never gives warning (DB-SE D.5.1.2). If it may, the resistance says when."""
    remedies: Mapping[str, Text] = field(default_factory=dict)
    """The works that a report suggests, by the kind of the place. An element's kind has its own besides."""
    element: ElementKind | None = None
    """The kind of element that fails so. None stands for beams and columns."""
    applies_at: Callable[[Place], bool] = _everywhere
    """Narrows the places of that kind at which it is checked."""
    situations: tuple[str, ...] = ("persistent", "accidental", "seismic")
    """The kinds of design situation in which it is checked."""
    takes_shifted_moments: bool = False
    """Whether a place also bears the moments that inclined cracks shift onto it (EN 1992-1-1 9.2.1.3)."""
    is_in_pushover: bool = False
    """Whether a pushover models it, and so can earn its checks their behaviour factor."""
    uses_stirrups: bool = False
    """Whether a report describes the stirrups with the section."""

    def __post_init__(self) -> None:
        if unknown := [name for name in self.forces if name not in FORCES]:
            raise ProgrammingError(f"mode '{self.name}' reads {unknown}; the forces are {', '.join(FORCES)}")
        if not self.resisted:
            raise ProgrammingError(f"mode '{self.name}' needs a force with a weight")

    @cached_property
    def components(self) -> tuple[str, ...]:
        """The rows of the arrays of forces that its resistance is given."""
        return FORCES if TORQUE in self.forces else COMPONENTS

    @property
    def resisted(self) -> tuple[str, ...]:
        """The forces that it resists, in the order of `components`."""
        return tuple(name for name in self.components if self.forces.get(name))

    @cached_property
    def pushed(self) -> tuple[int, ...]:
        """The row of each force that it reads."""
        return tuple(map(FORCES.index, self.forces))

    @cached_property
    def side_weights(self) -> Array:
        """The weights of `components`, as a column."""
        return np.array([[self.forces.get(name, 0.0)] for name in self.components])

    def is_checked_at(self, place: Place) -> bool:
        """A mode of beams and columns reaches an element only if the element's kind asks for it."""
        kind = None if place.element is None else place.element.kind
        is_of_kind = kind == self.element or (kind is not None and self.name in kind.member_modes)
        return is_of_kind and self.applies_at(place)

    def remedy(self, place: Place) -> Text:
        """The works that a report suggests where it fails there."""
        if place.element is None:
            return self.remedies.get(place.kind, tr("strengthening"))
        return self.remedies.get(place.kind, place.element.kind.remedy)

    def stations(self, place: Place) -> slice:
        """The stations at which it is checked there."""
        return place.stations_with_shift if self.takes_shifted_moments else place.stations

    def acting(self, demand: Demand) -> Demand:
        """The demand with one row of effects for each of `components`."""
        return demand.with_torque_row() if TORQUE in self.forces else demand
