"""`[[equilibrium]]`: a rigid-body check whose effects the engineer has worked out (DB-SE eq. 4.1)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from assessment.building.declared import Declared
from assessment.building.quantities import Name, require_known
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

Effects = dict[Name, Annotated[Number, Field(ge=0, le=1e9)]]


class Equilibrium(Schema):
    """Characteristic effects by action: moments for overturning, or forces for uplift and sliding."""

    name: Name
    """The name of this check."""
    destabilising_knm: Effects = Field(default_factory=dict)
    """Each action's characteristic overturning moment, in kNm."""
    stabilising_knm: Effects = Field(default_factory=dict)
    """Each action's characteristic moment against overturning, in kNm."""
    destabilising_kn: Effects = Field(default_factory=dict)
    """Each action's characteristic force that lifts or slides the body, in kN."""
    stabilising_kn: Effects = Field(default_factory=dict)
    """Each action's characteristic force that holds the body, in kN."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if (self.destabilising_knm or self.stabilising_knm) and (
            self.destabilising_kn or self.stabilising_kn
        ):
            raise ValueError(tr("mixes moments (`_knm`) and forces (`_kn`)"))
        if not any((self.destabilising_knm or self.destabilising_kn).values()):
            raise ValueError(tr("needs `destabilising_knm` or `destabilising_kn`, with an effect above zero"))
        return self

    def check_references(self, declared: Declared) -> None:
        for key, effects in self:
            for action in effects if key != "name" else ():
                require_known(
                    action, declared.actions, tr("action"), f"equilibrium[{self.name!r}].{key}.{action}"
                )
