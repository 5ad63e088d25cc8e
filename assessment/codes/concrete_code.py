"""The concrete code as one object, which the checks ask for its rules and its clauses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from assessment.codes import ce2021, ehe08
from assessment.codes.en1992 import shear, slenderness
from assessment.codes.shear_rules import SHEAR_RULES, ShearModel, ShearRule
from assessment.core.arrays import Array

CodeName = Literal["ce2021", "ehe08", "en1992"]


@dataclass(frozen=True, kw_only=True)
class ConcreteCode:
    title: str
    """As a clause cites it."""
    eurocode_title: str
    """The standard that gives the rules which are taken from EN 1992-1-1, under the same numbers."""
    bending_article: str = "6.1"
    eccentricity_article: str = "6.1(4)"
    minimum_eccentricity: Callable[[Array], Array] = slenderness.minimum_eccentricity
    """From the section's depth, both in mm."""
    is_eccentricity_verified: bool = True
    """Whether that rule was compared with the text of the standard."""
    greatest_slenderness: float = ehe08.GREATEST_SLENDERNESS
    """Of the approximate method. Anejo 19 and EN 1992-1-1 state none, so they keep that of EHE-08."""
    shear: ShearRule
    torsion_cotangents: tuple[float, float] = ce2021.STRUT_COTANGENTS
    """The least and the greatest cot θ of the truss in torsion (6.3.2(2); EHE-08 45.2.2 has Anejo 19's)."""
    shifts_tension: bool = True
    accidental_gamma: Mapping[str, float] = field(default_factory=dict)
    """γ_c and γ_s in an accident, by kind of material (Table A19.2.1; Table 2.1N). Unverified."""

    def cite(self, article: str) -> str:
        """A clause by its number in EN 1992-1-1, which is also its number in Anejo 19."""
        return f"{self.eurocode_title} {article}"

    @property
    def eccentricity_clause(self) -> str:
        return f"{self.title} {self.eccentricity_article}"

    def bending_clause(self, *, eccentric: bool = False, slender: bool = False, shifted: bool = False) -> str:
        """With the clauses of the least eccentricity, of slenderness and of the shift, where they apply."""
        articles = [f"{self.title} {self.bending_article}"] + [self.eccentricity_article] * eccentric
        for article in ["5.8.8"] * slender + ["9.2.1.3"] * shifted:
            articles.append(article if self.title == self.eurocode_title else self.cite(article))
        return ", ".join(articles)

    def shift_mm(self, d_mm: float, *, has_stirrups: bool) -> float:
        """How far inclined cracks move the tension force along a member: a_l of 6.2.2(5) and 9.2.1.3(2).

        It is that of the flattest struts that the shear check may count on.
        """
        if not self.shifts_tension:
            return 0.0
        by_truss = shear.shift(d=d_mm, cot_theta=self.shear.greatest_cot_theta)
        # A web without stirrups takes d, and never less than it would with them.
        return by_truss if has_stirrups else max(d_mm, by_truss)


_CODES: dict[CodeName, ConcreteCode] = {
    "ce2021": ConcreteCode(
        title="CE Anejo 19",
        eurocode_title="CE Anejo 19",
        shear=SHEAR_RULES["ce2021"],
        accidental_gamma={"concrete": 1.3, "rebar": 1.0},
    ),
    "en1992": ConcreteCode(
        title="EN 1992-1-1",
        eurocode_title="EN 1992-1-1",
        shear=SHEAR_RULES["en1992"],
        torsion_cotangents=shear.STRUT_COTANGENTS,
        accidental_gamma={"concrete": 1.2, "rebar": 1.0},
    ),
    "ehe08": ConcreteCode(
        title="EHE-08",
        eurocode_title="EN 1992-1-1",
        bending_article="42.1",
        eccentricity_article="42.2.1",
        minimum_eccentricity=ehe08.minimum_eccentricity,
        is_eccentricity_verified=False,
        shear=SHEAR_RULES["ehe08"],
        shifts_tension=False,
    ),
}


def concrete_code(name: CodeName, shear_model: ShearModel | None = None) -> ConcreteCode:
    """The code, with another's rule for shear if one is named."""
    code = _CODES[name]
    return code if shear_model is None else replace(code, shear=SHEAR_RULES[shear_model])
