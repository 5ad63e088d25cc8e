"""`[[uses]]`: another use of some floors than the one that the file assesses."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from assessment.building.declared import Declared
from assessment.building.frame_tables import Levels, Names
from assessment.building.quantities import Name, UserText, plausible, require_known
from assessment.codes.dbse import imposed
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

Row = Literal["A1", "A2", "B", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "E", "G1", "G2"]


class Use(Schema):
    """A use to set beside the admissible load. It does not change the verdict."""

    action: Name
    """The imposed action whose load it replaces."""
    when: Literal["proposed", "today"] = "proposed"
    """`proposed` if the file describes today's use, or `today` if the file describes the proposed one."""
    name: UserText | None = None
    """What the report calls it, such as a gymnasium."""
    category: Row | None = None
    """Its row of DB-SE-AE Table 3.1, which gives its loads and its ψ. Left out, those of `action` stay."""
    kn_m2: Annotated[Number, plausible(0, 100, "kN/m2")] | None = None
    """Its uniform load, in kN/m². Left out, it is that of `category`."""
    levels: Levels | None = None
    """The levels of a structure that take it, all at once."""
    floors: Names | None = None
    """The joist floors and slab supports that take it. With no `levels` either, every floor does."""

    @property
    def uniform_kn_m2(self) -> float:
        return imposed.LOADS[self.category or ""].uniform_kn_m2 if self.kn_m2 is None else self.kn_m2

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if self.category is None and self.kn_m2 is None:
            raise ValueError(tr("give its `category`, its `kn_m2`, or both"))
        return self

    def check_references(self, declared: Declared) -> None:
        known = [name for name, action in declared.actions.items() if action.kind == "imposed"]
        require_known(self.action, known, tr("imposed action"), "uses.action")
