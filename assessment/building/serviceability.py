"""`[serviceability]`: what the floors carry, and the terms on which deformations are judged (DB-SE 4.3)."""

from typing import Annotated, Literal

from pydantic import Field

from assessment.building.declared import Declared
from assessment.building.frame_tables import Names
from assessment.building.quantities import Cov, Name, plausible, require_known
from assessment.core.wording import tr
from assessment.files.toml import Number, Schema

Divisor = Annotated[Number, plausible(50, 5_000, tr("(the 400 of 1/400)"))]
Criterion = Literal["integrity", "comfort", "appearance", "total_drift", "storey_drift", "drift_appearance"]


class Serviceability(Schema):
    partitions: Literal["brittle", "ordinary", "none"] = "ordinary"
    """What the floors carry. It limits their deflection to L/500, L/400 or, with none, L/300."""
    before_partitions: tuple[Name, ...] | None = None
    """The permanent actions there before the partitions. Left out, self weight and prestress."""
    limits: dict[Criterion, Divisor] = Field(default_factory=dict)
    """Agreed limits in place of those of DB-SE 4.3 (D.5.3.3), by criterion: 400 stands for 1/400."""
    creep: Annotated[Number, Field(ge=0, le=6)] = 2.0
    """The final creep coefficient."""
    shrinkage: Annotated[Number, Field(ge=0, le=0.002)] = 0.0004
    """The final shrinkage strain, as a ratio."""
    lateral_stiffness_factor: Annotated[Number, Field(ge=0.05, le=1)] = 0.5
    """The greatest fraction of its gross stiffness that a member has, for drift."""
    spans: Names | None = None
    """Beams of the force table that run from one support to the next."""
    rhythmic_use: dict[Literal["gymnasium", "dancing", "seated"], Names] = Field(default_factory=dict)
    """The frames' beams under each rhythmic use of DB-SE 4.3.4.4."""
    slab_frequency_hz: Annotated[Number, plausible(1, 100, "Hz")] | None = None
    """The slab's own frequency, in Hz, which is combined with the beams'."""
    model_cov: Cov = 0.2
    """The coefficient of variation of a computed deformation, as a ratio."""
    cracking_cov: Cov = 0.3
    """The coefficient of variation of the cracking moment, as a ratio."""
    target_beta: Annotated[Number, Field(ge=0, le=4)] | None = None
    """The target reliability index of irreversible states. Left out, it is 1.5 (DB-SE C.4.3.4)."""

    def check_references(self, declared: Declared) -> None:
        permanent = [name for name, action in declared.actions.items() if action.is_permanent]
        for name in self.before_partitions or ():
            require_known(name, permanent, tr("permanent action"), "serviceability.before_partitions")
