"""Each standard's resistance to shear as one function of a web. Units are N, mm and MPa.

In every rule, more shear reinforcement never gives less resistance.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from assessment.codes import ce2021, ehe08, truss45
from assessment.codes.en1992 import shear as en1992
from assessment.core.arrays import Array
from assessment.core.working import step

ShearModel = Literal["ce2021", "ehe08", "en1992", "truss45"]


@dataclass(frozen=True, kw_only=True)
class Web:
    fck: Array
    """The concrete's strength, in MPa: the characteristic one, or a sample."""
    gamma_c: Array
    """The partial factor on it, which is 1 for a sample."""
    b: Array
    """The width of the web, in mm."""
    d: Array
    """The effective depth, in mm."""
    As: Array
    """The area of the bars in tension, in mm²."""
    ties: Array
    """A_sw·f_ywd/s of the vertical stirrups, in N/mm."""
    inclined: tuple[en1992.Inclined, ...]
    """The inclined reinforcement, the flattest first."""
    sigma: Array
    """The mean stress on the section, in MPa, positive in compression."""
    sigma_on_concrete: Array
    """The same, less what the compressed bars carry."""
    V: Array
    """The size of the shear force, in N."""

    @property
    def ties_at_45_degrees(self) -> Array:
        """The vertical stirrups that would carry as much as all the reinforcement, across struts at 45°."""
        return sum((pull * (1 + cot_alpha) for pull, cot_alpha in self.inclined), self.ties)


@dataclass(frozen=True, kw_only=True)
class ShearRule:
    clause: str
    """The standard and clause that a check cites."""
    resistance: Callable[[Web], Array]
    """Gives a web's resistance, in N."""
    greatest_cot_theta: float
    """Of its flattest struts, which shift the tension force furthest."""
    greatest_stirrup_stress_mpa: float = math.inf
    """The greatest design stress that its stirrups may be given, in MPa."""
    is_of_the_eurocode: bool = False
    """Whether it is that of EN 1992-1-1 6.2, whose uncertainty fiable has measured."""


def _by_variable_struts(web: Web, cotangents: tuple[float, float]) -> Array:
    """6.2.1(3) and (5): the concrete alone, or else the truss alone."""
    shared = {"fck": web.fck, "gamma_c": web.gamma_c, "bw": web.b, "d": web.d}
    without = en1992.VRdc(**shared, Asl=web.As, sigma_cp=web.sigma)
    truss = en1992.VRd(**shared, Asw_fywd_per_s=web.ties, inclined=web.inclined, cotangents=cotangents)
    return np.maximum(without, truss)


def _by_ehe08(web: Web) -> Array:
    shared = {"fck": web.fck, "gamma_c": web.gamma_c, "b0": web.b, "d": web.d}
    ties = web.ties_at_45_degrees
    without = ehe08.Vu2_without_stirrups(**shared, As=web.As, sigma_cd=web.sigma)
    truss = ehe08.Vcu(**shared, As=web.As, sigma_cd=web.sigma) + ehe08.Vsu(d=web.d, Asw_fywd_per_s=ties)
    struts = _struts(web, lambda sigma: ehe08.Vu1(**shared, sigma_cd=sigma), web.sigma_on_concrete)
    # 44.2.3 checks no struts in a web without stirrups, and a web that has some can do without them.
    return np.maximum(without, np.minimum(truss, struts) * (ties > 0))


def _by_truss45(web: Web) -> Array:
    fcd = step("f~cd~", web.fck / web.gamma_c, "MPa", "4.1.2.1.1.1")
    struts = _struts(web, lambda sigma: truss45.VRcd(fcd=fcd, bw=web.b, d=web.d, sigma_cp=sigma), web.sigma)
    return np.minimum(truss45.VRsd(d=web.d, Asw_fywd_per_s=web.ties_at_45_degrees), struts)


def _struts(web: Web, under: Callable[[Array], Array], sigma: Array) -> Array:
    """The resistance of struts that is greatest `under` a compression of f_cd/2, and vanishes at f_cd.

    A demand that is past it there is measured along the ray of N and V. That leaves the boundary where it is,
    and an overloaded column with a finite utilisation, not with no resistance at all.
    """
    fcd = web.fck / web.gamma_c
    at_this_N, peak = under(sigma), under(fcd / 2)
    reach = web.V * fcd / (2 * peak) + np.maximum(web.sigma, fcd / 2)
    on_the_ray = web.V * (fcd + web.sigma - sigma) / reach
    return np.where(sigma > fcd / 2, np.clip(on_the_ray, at_this_N, peak), at_this_N)


def _variable_struts(clause: str, cotangents: tuple[float, float]) -> ShearRule:
    resistance = partial(_by_variable_struts, cotangents=cotangents)
    return ShearRule(
        clause=clause, resistance=resistance, greatest_cot_theta=cotangents[1], is_of_the_eurocode=True
    )


SHEAR_RULES: dict[ShearModel, ShearRule] = {
    "ce2021": _variable_struts("CE Anejo 19 6.2", ce2021.STRUT_COTANGENTS),
    "en1992": _variable_struts("EN 1992-1-1 6.2", en1992.STRUT_COTANGENTS),
    "ehe08": ShearRule(
        clause="EHE-08 44.2.3",
        resistance=_by_ehe08,
        # Its concrete term needs no stirrups, and so loads the bars as flatter struts would.
        greatest_cot_theta=2.0,
        greatest_stirrup_stress_mpa=ehe08.GREATEST_STIRRUP_STRESS_MPA,
    ),
    "truss45": ShearRule(clause="NTC 2008 4.1.2.1.3.2", resistance=_by_truss45, greatest_cot_theta=1.0),
}
