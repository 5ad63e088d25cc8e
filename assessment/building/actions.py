"""`[actions.NAME]`: the kind of each action, which sets its factors and its probabilistic model."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import accumulate
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, StrictBool, WithJsonSchema, model_validator

from assessment.building.climate import Climate
from assessment.building.quantities import Name, plausible, require_known
from assessment.building.specimens import LoadSurvey
from assessment.codes.dbse import factors
from assessment.codes.dbse.concurrence import Concurrence
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number

ActionKind = Literal[
    "self-weight",
    "permanent",
    "earth-pressure",
    "water",
    "prestress",
    "imposed",
    "snow",
    "wind",
    "temperature",
    "variable-ground",
    "accidental",
    "seismic",
]
Category = Literal["A", "B", "C", "D", "E", "F", "G"]
Subcategory = Literal["A1", "A2", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "G1", "G2"]
"""DB-SE-AE Table 3.1."""


def _as_category(typed: Any) -> Any:
    """`c4` and `C 4` are C4, of which Table 4.2 reads the letter."""
    if not isinstance(typed, str):
        return typed
    name = "".join(typed.split()).upper()
    return name[0] if name in get_args(Subcategory) else name


def _one_of(*names: str) -> WithJsonSchema:
    return WithJsonSchema({"enum": sorted(names), "type": "string"})


_CATEGORIES = (*get_args(Category), *get_args(Subcategory))


class Action(Climate):
    kind: ActionKind
    """The kind of action, which sets its factors and its probabilistic model."""
    category: Annotated[Category, BeforeValidator(_as_category), _one_of(*_CATEGORIES)] | None = None
    """An imposed load's category of use (DB-SE Table 4.2), or a subcategory such as C4."""
    subcategory: Subcategory | None = None
    """The subcategory of DB-SE-AE Table 3.1. A `category` such as C4 gives it."""
    accessed_from: (
        Annotated[
            Literal["A", "B", "C", "D", "E"],
            BeforeValidator(_as_category),
            _one_of(*(name for name in _CATEGORIES if name < "F")),
        ]
        | None
    ) = None
    """For a roof of category F, the category of the use that leads to it."""
    altitude_m: Annotated[Number, plausible(-500, 5_000, "m")] | None = None
    """For snow, the site's height above sea level, in m."""
    measured: LoadSurvey | None = None
    """A survey of a permanent load."""
    independent: StrictBool = False
    """It varies apart from the other variable actions of its kind and category."""
    excludes: tuple[Name, ...] = ()
    """The variable actions that are never present with it."""
    gamma_unfavourable: Annotated[Number, Field(ge=1, le=2)] | None = None
    """γ_P of a prestress, where its effect is unfavourable."""
    gamma_favourable: Annotated[Number, Field(ge=0, le=1)] | None = None
    """γ_P of a prestress, where its effect is favourable."""

    @property
    def is_permanent(self) -> bool:
        return self.kind in factors.PERMANENT_KINDS

    @property
    def is_variable(self) -> bool:
        return self.kind in factors.VARIABLE_KINDS

    @property
    def gamma(self) -> factors.Gamma:
        """The partial factors of a permanent or variable action, in a check of resistance."""
        return self._with_own_factors(factors.gamma_resistance(self.kind))

    @property
    def gamma_stability(self) -> factors.Gamma:
        return self._with_own_factors(factors.gamma_stability(self.kind))

    @property
    def psi(self) -> factors.Psi:
        """ψ0, ψ1 and ψ2 of a variable action."""
        return factors.psi(
            self.kind, category=self.accessed_from or self.category, altitude_m=self.altitude_m
        )

    def _with_own_factors(self, usual: factors.Gamma) -> factors.Gamma:
        favourable = usual.favourable if self.gamma_favourable is None else self.gamma_favourable
        return factors.Gamma(self.gamma_unfavourable or usual.unfavourable, favourable)

    @model_validator(mode="before")
    @classmethod
    def _keep_the_subcategory(cls, table: Any) -> Any:
        if isinstance(table, dict) and isinstance(table.get("category"), str):
            name = "".join(table["category"].split()).upper()
            if name in get_args(Subcategory):
                if table.get("subcategory", name) != name:
                    raise ValueError(phrase("`subcategory` contradicts the category {name}", name=name))
                return {**table, "subcategory": name}
        return table

    @model_validator(mode="after")
    def _keys_fit_the_kind(self) -> Self:
        if (self.kind == "imposed") != (self.category is not None):
            raise ValueError(tr("an imposed load, and no other action, needs a `category` (DB-SE Table 4.2)"))
        if self.subcategory is not None and self.subcategory[0] != self.category:
            raise ValueError(
                phrase(
                    "the subcategory {subcategory} is not of this `category`", subcategory=self.subcategory
                )
            )
        if (self.category == "F") != (self.accessed_from is not None):
            raise ValueError(
                tr(
                    "a roof of category F, and no other action, needs `accessed_from`: the category of the "
                    "use that leads to it (DB-SE Table 4.2, note 1)"
                )
            )
        if (self.kind == "snow") != (self.altitude_m is not None):
            raise ValueError(tr("snow, and no other action, needs `altitude_m` (DB-SE Table 4.2)"))
        self.check_climate(self.kind, self.altitude_m)
        if self.measured is not None and not self.is_permanent:
            raise ValueError(
                tr("only a permanent action can be `measured`: a survey does not bound a future maximum")
            )
        if (self.independent or self.excludes) and not self.is_variable:
            raise ValueError(tr("only a variable action can be `independent`, or have `excludes`"))
        if self.kind != "prestress" and (self.gamma_unfavourable, self.gamma_favourable) != (None, None):
            raise ValueError(tr("only a prestress takes its own partial factors; Table 4.1 gives the others"))
        return self


MAX_TURNS = 500
"""Only several separate sets of exclusive actions come near it, as each set multiplies the choices."""


def concurrence(actions: Mapping[str, Action]) -> Concurrence:
    """Variable actions of one kind and category are parts of one action, unless declared independent."""
    alike = defaultdict(list)
    for name, action in actions.items():
        if action.is_variable and not action.independent:
            alike[action.kind, action.category].append(name)
    return Concurrence(
        families=tuple(tuple(parts) for parts in alike.values() if len(parts) > 1),
        exclusive=frozenset(
            frozenset((name, other)) for name, action in actions.items() for other in action.excludes
        ),
    )


def check_exclusions(actions: Mapping[str, Action]) -> None:
    variable = [name for name, action in actions.items() if action.is_variable]
    for name, action in actions.items():
        for other in action.excludes:
            if other == name:
                raise InputError(tr("an action cannot exclude itself"), f"actions.{name}.excludes")
            require_known(other, variable, tr("variable action"), f"actions.{name}.excludes")
    counts = accumulate(map(len, concurrence(actions).fullest_sets(variable)))
    if any(count > MAX_TURNS for count in counts):
        cause = phrase(
            "their exclusions leave over {limit:,} choices of a leading action and its companions; give "
            "alternatives as the cases of one action",
            limit=MAX_TURNS,
        )
        raise InputError(cause, "actions")
