"""What every structural model of a building file offers, whether it is a frame, a member or anything else."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Protocol, Self

from assessment.files.toml import Schema

SectionNames = tuple[str, str, str]
"""The names of a member's sections at its start, in its span and at its end."""


class ListedMember(Protocol):
    """A member as zones, corrosion, load tests and a retrofit see it."""

    @property
    def id(self) -> str: ...

    @property
    def kind(self) -> str: ...

    @property
    def sections(self) -> SectionNames: ...


class StructuralModel(Schema):
    """A table of the file that has members. Its source in `demand/sources.py` finds their forces."""

    @abstractmethod
    def listed_members(self) -> Sequence[ListedMember]:
        """Its members, whose ids must be unique in the building."""

    @abstractmethod
    def with_sections(self, sections: Mapping[str, SectionNames]) -> Self:
        """A copy with other sections in the members whose ids are given. Other ids are ignored."""

    def with_patterns(self) -> Self:
        """A copy with the imposed load on alternate spans too, if the file turns that off; or else itself."""
        return self
