"""`[materials.NAME]`: what the documents say of each material, and the tests made on it."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from assessment.building.designations import IN_ANY_UNIT, with_grade, with_kind
from assessment.building.quantities import ConcreteStrength, SteelStrength, plausible
from assessment.building.specimens import Prior, Tests
from assessment.codes.grades import DuctilityClass
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

PartialFactor = Annotated[Number, Field(ge=1, le=5)]


class _Tested(Schema):
    tests: Tests | None = None
    """Strength tests: a file, a list of files, a list of results in MPa, or a table of options."""
    prior: Prior | None = None
    """What is believed of the strength before the tests. Left out, it follows the grade, if any."""

    @property
    def grade_mpa(self) -> float | None:
        """The documented characteristic strength, if there is one."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if self.grade_mpa is None and self.tests is None:
            raise ValueError(tr("give the documented characteristic strength or `grade`, `tests`, or both"))
        return self


class Concrete(_Tested):
    kind: Literal["concrete"]
    """The kind of material. A `grade` implies it."""
    grade: str | None = None
    """The grade on the drawings, such as HA-25, H-175 or C25/30. `fck_mpa` overrides it."""
    fck_mpa: Annotated[ConcreteStrength, IN_ANY_UNIT] | None = None
    """The documented characteristic strength, in MPa, or a text with its unit: "175 kp/cm2"."""
    Ec_mpa: Annotated[Number, plausible(5_000, 60_000, "MPa")] | None = None
    """The modulus of elasticity, in MPa. Left out, it follows from the grade."""
    weight_kn_m3: Annotated[Number, plausible(10, 40, "kN/m3")] = 25.0
    """The unit weight, in kN/m³."""
    gamma: PartialFactor = 1.5
    """The partial factor on the strength."""
    gamma_accidental: PartialFactor | None = None
    """The partial factor in an accidental situation, in place of the concrete code's."""

    @property
    def grade_mpa(self) -> float | None:
        return self.fck_mpa

    @model_validator(mode="before")
    @classmethod
    def _apply_grade(cls, table: Any) -> Any:
        return with_grade(table, "fck_mpa")


class Steel(_Tested):
    """Reinforcement (`rebar`), or the rolled angles and battens of a retrofit (`steel`)."""

    kind: Literal["rebar", "steel"]
    """`rebar` for reinforcement, or `steel` for angles and battens. A `grade` implies it."""
    grade: str | None = None
    """The grade on the drawings, such as B 500 S, AEH-400 or AE-215 L. The other keys override it."""
    fyk_mpa: Annotated[SteelStrength, IN_ANY_UNIT] | None = None
    """The documented characteristic yield stress, in MPa, or a text with its unit: "4100 kp/cm2"."""
    ductility_class: DuctilityClass | None = None
    """The bars' class in EN 1992-1-1 Annex C. Unknown unless given here or by `grade`."""
    ribbed: StrictBool | None = None
    """False for plain bars. Unknown unless given here or by `grade`."""
    Es_mpa: Annotated[Number, plausible(150_000, 230_000, "MPa")] = 200_000.0
    """The modulus of elasticity, in MPa."""
    gamma: PartialFactor = 1.15
    """The partial factor on the yield stress."""
    gamma_accidental: PartialFactor | None = None
    """The partial factor in an accidental situation, in place of the concrete code's."""

    @property
    def grade_mpa(self) -> float | None:
        return self.fyk_mpa

    @model_validator(mode="before")
    @classmethod
    def _apply_grade(cls, table: Any) -> Any:
        return with_grade(table, "fyk_mpa")

    @model_validator(mode="after")
    def _only_bars_have_a_class(self) -> Self:
        for key in ("ductility_class", "ribbed"):
            if self.kind != "rebar" and getattr(self, key) is not None:
                raise ValueError(
                    phrase("`{key}` is for a material of kind rebar, not {kind}", key=key, kind=self.kind)
                )
        return self


class Cfrp(_Tested):
    kind: Literal["cfrp"]
    """The kind of material: carbon-fibre reinforced polymer."""
    ffk_mpa: Annotated[Number, plausible(300, 7_000, "MPa")]
    """The characteristic tensile strength, in MPa."""
    Ef_mpa: Annotated[Number, plausible(20_000, 700_000, "MPa")]
    """The modulus of elasticity, in MPa."""
    gamma: PartialFactor = 1.5
    """The partial factor on the strength."""

    @property
    def grade_mpa(self) -> float | None:
        return self.ffk_mpa


_OfAKind = Annotated[Concrete | Steel | Cfrp, Field(discriminator="kind")]
Material = Annotated[_OfAKind, BeforeValidator(with_kind, json_schema_input_type=_OfAKind | str)]
