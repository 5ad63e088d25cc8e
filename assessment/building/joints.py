"""`[[joints]]`: what is known of the joints between beams and columns."""

from typing import Annotated

from pydantic import Field, StrictBool

from assessment.building.quantities import Name, plausible
from assessment.files.toml import Number, Schema


class Joints(Schema):
    """Some joints. A later entry changes the keys that it gives."""

    at: Annotated[tuple[Name, ...], Field(min_length=1)] = ("*",)
    """The columns at whose heads they are, as ids or patterns. Left out, all."""
    ties: StrictBool | None = None
    """Whether closed ties cross the joint, at most half the column's depth apart. Left out, none count."""
    transverse_beams: StrictBool | None = None
    """Whether beams across the frame confine both its sides. Left out, only a structure's own count."""
    eccentricity_mm: Annotated[Number, plausible(0, 2000, "mm")] | None = None
    """From the beams' axis to the column's, in mm."""
