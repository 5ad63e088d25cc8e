"""What a calibration must tell its reader, as data, so that a report can word it in any language."""

from dataclasses import dataclass
from typing import Any, Literal

from reliability.sentences import translatable
from reliability.status import Status

NO_ROOT = "no_root"
ROOT_OUT_OF_RANGE = "root_out_of_range"
MEMBERS_NAMED = 5


CAUSES: dict[str, str] = {
    NO_ROOT: translatable("the design equation has no root"),
    ROOT_OUT_OF_RANGE: translatable(
        "the design equation has no root within the parameter's range (positive, unless set)"
    ),
    Status.BEYOND_LIMIT: translatable("FORM found no failure within its search radius"),
    Status.NOT_CONVERGED: translatable("FORM did not converge"),
    Status.NAN: translatable("the limit state is not a number where FORM needed it"),
    Status.FLAT: translatable("the limit state does not vary with the variables"),
}

Kind = Literal[
    "failed",
    "unweighted",
    "negative_beta",
    "no_influence",
    "not_identifiable",
    "at_bound",
    "blocked",
    "not_converged",
    "local_optima",
    "not_rounded",
    "simulation_differs",
]

SENTENCES: dict[Kind, str] = {
    "failed": translatable("With the initial factors, {cause} for {names}."),
    "unweighted": translatable("Left out of D, as their weight is 0: {names}."),
    "negative_beta": translatable("Beta is negative for {names}. Is g written so that failure is g < 0?"),
    "no_influence": translatable(
        "D does not depend on {names} near the optimum, so the value found means nothing."
    ),
    "not_identifiable": translatable(
        "The factors {names} are not separately identifiable: other values give almost the "
        "same beta for every member. Fix one of them, or add members that tell them apart."
    ),
    "at_bound": translatable("The optimum lies on a bound of {names}."),
    "blocked": translatable(
        "The search stopped short of an optimum: with factors next to its last ones there is no beta "
        "for {names}."
    ),
    "not_converged": translatable("The search for the optimum did not converge."),
    "local_optima": translatable(
        "D has several local minima. The least one found is given, and a lower one may exist."
    ),
    "not_rounded": translatable(
        "No multiple of the rounding step near the optimum meets the bounds and gives every member a beta."
    ),
    "simulation_differs": translatable(
        "Importance sampling differs from FORM by up to {value:.2f} in beta, for {names}. D rests on FORM."
    ),
}


@dataclass(frozen=True)
class Finding:
    kind: Kind
    """What was found; `SENTENCES` words each kind."""
    names: tuple[str, ...] = ()
    """The factors concerned, or the first few of the members."""
    more: int = 0
    """How many members there are beyond those named."""
    cause: str = ""
    """Why members have no β, as a key of `CAUSES`; empty for other kinds."""
    value: float | None = None
    """The difference in β, where simulation differs from FORM."""

    def __str__(self) -> str:
        names = ", ".join(self.names) + (f" and {self.more:,} more" if self.more else "")
        return SENTENCES[self.kind].format(names=names, cause=CAUSES.get(self.cause), value=self.value)

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "message": str(self)}
