"""The failure modes that every building is checked for."""

from assessment.core.errors import InputError, ProgrammingError
from assessment.core.wording import phrase
from assessment.modes.bending import BENDING
from assessment.modes.catalogue import CATALOGUE_BENDING, CATALOGUE_SHEAR
from assessment.modes.joint import JOINT_SHEAR
from assessment.modes.mode import FailureMode
from assessment.modes.punching import PUNCHING
from assessment.modes.rotation import ROTATION
from assessment.modes.shear import SHEAR
from assessment.modes.torsion import TORSION

MODES: list[FailureMode] = [
    BENDING,
    ROTATION,
    SHEAR,
    TORSION,
    PUNCHING,
    JOINT_SHEAR,
    CATALOGUE_BENDING,
    CATALOGUE_SHEAR,
]
"""In the order of a place's checks in results and reports."""


def failure_mode(name: str) -> FailureMode:
    """The mode of that name. Any other name is an `InputError`."""
    found = [mode for mode in MODES if mode.name == name]
    if len(found) > 1:
        # The second would silently take the first one's resistance.
        raise ProgrammingError(f"{len(found)} failure modes are registered as '{name}'")
    if found:
        return found[0]
    known = ", ".join(mode.name for mode in MODES)
    raise InputError(
        phrase("'{name}' is no failure mode; the modes are {known}", name=name, known=known), "mode"
    )
