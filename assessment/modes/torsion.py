"""The mode `torsion`: a torque that equilibrium needs, with the shears, N and the moments that go with it.

The web holds if it stays uncracked (EN 1992-1-1:2004 and Anejo 19, eq. 6.31), or else as a space truss whose
stirrups, struts and bars share one angle θ (6.3.2). Forces are in N and N·mm.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.building.sections import Section
from assessment.codes import torsion
from assessment.codes.en1992.concrete import FCTK_OVER_FCTM, fctm
from assessment.codes.en1992.shear import LEVER_ARM, VRdc, nu
from assessment.codes.shear_rules import ShearRule, Web
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, solved, step
from assessment.demand.effects import Place
from assessment.demand.torsion import is_closed
from assessment.evidence.changes import Changes
from assessment.modes import outline, webs
from assessment.modes.bending import Bending
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance
from assessment.modes.shear import Shear
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues, Table, choose

_NO_RESISTANCE = 1e-9
"""Stands for none, in N or N·mm, so that a force of zero over it is zero."""


def _uncracked(web: Web) -> Array:
    return VRdc(fck=web.fck, gamma_c=web.gamma_c, bw=web.b, d=web.d, Asl=web.As, sigma_cp=web.sigma)


def _stirrups_at_45_degrees(web: Web) -> Array:
    return LEVER_ARM * web.d * web.ties_at_45_degrees


def _struts_at_45_degrees(web: Web) -> Array:
    return LEVER_ARM * web.d * web.b * nu(web.fck) * web.fck / web.gamma_c / 2


class _Shares(NamedTuple):
    """The utilisations under the torque and the shears together."""

    wall: torsion.Tube
    T: Array
    threshold: Array
    cracking: Array
    stirrups: Array
    struts: Array
    """These two are with θ = 45°."""


class Torsion(Resistance):
    not_checked = (
        tr("In torsion: whether the stirrups are closed and anchored, as is assumed; flanges; and warping."),
    )

    def __init__(
        self, stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation
    ) -> None:
        super().__init__(stack, section_of_row)
        self._code, self.clause = terms.code, terms.code.cite("6.3.2")
        self._cotangents = terms.code.torsion_cotangents
        rules = (_uncracked, _stirrups_at_45_degrees, _struts_at_45_degrees)
        self._shears = [
            Shear(stack, section_of_row, places, ShearRule(clause="", resistance=rule, greatest_cot_theta=1))
            for rule in rules
        ]
        # A column's bow is left to the check in bending, where no tension relieves it.
        straight = [
            replace(place, kind="beam", buckling_length_m=None, buckling_length_lateral_m=None)
            for place in places
        ]
        self._bars = Bending(stack, section_of_row, straight, terms.code, minimum_eccentricity=False)
        self._walls = Table(stack.sections, self._wall)

    def _wall(self, section: Section, changes: Changes) -> list[tuple[float, ...]]:
        """The web's sides, the distance to its bars' axis, and one outer stirrup leg with its steel."""
        size, stirrups = outline.size(section, changes), section.stirrups
        edge = min((min(at, section.h_mm - at) for _, at, _, _ in section.layers_mm), default=0.0)
        leg, steel = 0.0, 0
        if (
            stirrups is not None
            and is_closed(section)
            and (ties := webs.ties(section, changes, lateral=False))
        ):
            leg = ties[0].area_per_mm / stirrups.legs / (math.pi / 4 if section.shape == "circle" else 1)
            steel = self._stack.steels.index(ties[0].material)
        return [(size.web, size.height, edge + (0 if section.core else changes.cover_shift_mm), leg, steel)]

    def _shares(
        self, rows: Indices, forces: Array, batch: SectionValues, named: Callable[[str, Any], Any]
    ) -> _Shares:
        N, V, M, V_lateral, M_lateral, torque = forces
        b, h, edge, leg, steel = self._walls.draw(batch)[:, 0]
        stresses = [batch.design(name) for name in self._stack.steels] or [0 * N]
        leg_force = np.maximum(leg * choose(stresses, steel), _NO_RESISTANCE)
        _, fck, fcd = self._stack.concrete_of(batch)
        wall = torsion.tube(
            b=named("b", b), h=named("h", h), edge=named("a", edge), is_round=self._stack.is_round
        )
        T = named("|T~Ed~|", np.abs(torque))

        def in_shear(kind: int, symbol: str, combine: np.ufunc) -> Any:
            ratios = [
                named(f"|V~Ed{mark}~|", np.abs(shear))
                / named(
                    f"V~{symbol}{mark}~",
                    np.maximum(
                        self._shears[kind].resistance(rows, batch, N, shear, moment, lateral=bool(mark)),
                        _NO_RESISTANCE,
                    ),
                )
                for mark, shear, moment in (("", V, M), (",lat", V_lateral, M_lateral))
                if shear.any()
            ]
            return combine(*ratios) if len(ratios) > 1 else sum(ratios)

        T_Rdc = torsion.TRdc(wall, fctd=named("f~ctd~", FCTK_OVER_FCTM * fctm(fck) * fcd / fck))
        T_Rds = torsion.TRds_at_45_degrees(wall, leg_force_per_s=named("(A~t~·f~ywd~/s)", leg_force))
        T_Rdmax = torsion.TRdmax_at_45_degrees(
            wall, fck=named("f~ck~", fck), gamma_c=named("γ~c~", fck / fcd)
        )
        return _Shares(
            wall,
            T,
            threshold=T / (torsion.NEGLIGIBLE * T_Rdc),
            cracking=step("u~c~", T / T_Rdc + in_shear(0, "Rd,c", np.hypot), "", "6.3.2(5)"),
            # Each shear loads its own pair of walls.
            stirrups=T / T_Rds + in_shear(1, "Rd,s,45", np.maximum),
            struts=T / T_Rdmax + in_shear(2, "Rd,max,45", np.hypot),
        )

    def _in_bars(self, rows: Indices, forces: Array, batch: SectionValues, pull: Array) -> Array:
        pulled = forces[:5].copy()
        pulled[0] += pull
        return self._bars._failure(rows, pulled, batch)[0]

    def _truss(
        self, rows: Indices, forces: Array, batch: SectionValues, shares: _Shares
    ) -> tuple[Array, Array]:
        """cot θ, and the bars' utilisation with it."""
        per_cot = torsion.pull(shares.wall, T=shares.T, cot_theta=1.0)
        steep, flat = (self._in_bars(rows, forces, batch, per_cot * each) for each in self._cotangents)
        web, (low, high) = {"stirrups": shares.stirrups, "struts": shares.struts}, self._cotangents
        cot = torsion.best_cot_theta(**web, bars=(steep, flat), cotangents=(low, high))
        # The bars' utilisation is not quite linear, so the better side of that angle is tried again.
        bars = self._in_bars(rows, forces, batch, per_cot * cot)
        is_flatter = shares.stirrups / cot > bars
        cot = torsion.best_cot_theta(
            **web,
            bars=(np.where(is_flatter, bars, steep), np.where(is_flatter, flat, bars)),
            cotangents=(np.where(is_flatter, cot, low), np.where(is_flatter, high, cot)),
        )
        return cot, self._in_bars(rows, forces, batch, per_cot * cot)

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        shares = self._shares(rows, forces, batch, _as_it_is)
        utilisation = np.minimum(shares.threshold, shares.cracking)
        # The bars are solved only where the truss may give less.
        may_help = np.maximum(shares.stirrups / self._cotangents[1], shares.struts) < utilisation
        if (some := np.flatnonzero(may_help)).size:
            own = _Shares(
                torsion.Tube(*(each[some] for each in shares.wall)), *(each[some] for each in shares[1:])
            )
            cot, bars = self._truss(rows[some], forces[:, some], batch.take(some), own)
            utilisation[some] = np.minimum(utilisation[some], _of_the_truss(own, cot, bars))
        return utilisation, np.zeros(len(rows), dtype=bool)

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        shares, plain = (self._shares(rows, forces, batch, each) for each in (given, _as_it_is))
        utilisation = np.minimum(step("u~0~", shares.threshold), shares.cracking)
        if plain.stirrups.item() < 1e3 * plain.cracking.item():
            cot, bars = self._truss(rows, forces, batch, plain)
            cot = solved("cot θ", cot, "", "6.3.2(2)", tr("the angle that resists most"))
            pull = torsion.pull(shares.wall, T=shares.T, cot_theta=cot)
            bars = solved(
                "u~sl~", bars, "", "6.3.2(3)", tr("that in bending, with ΔN added to N"), after=[pull]
            )
            utilisation = np.minimum(utilisation, _of_the_truss(shares, cot, bars))
        return step("u", utilisation)

    def _cite(self, article: str) -> str:
        return self._code.cite(article)


def _as_it_is(_symbol: str, value: Any) -> Any:
    return value


def _of_the_truss(shares: _Shares, cot: Array, bars: Array) -> Array:
    stirrups = step("u~sw~", shares.stirrups / cot, "", "6.3.2(2)")
    struts = step("u~c,max~", shares.struts * (cot + 1 / cot) / 2, "", "6.3.2(4)")
    return np.maximum(np.maximum(stirrups, struts), bars)


def _is_needed(place: Place) -> bool:
    return place.torsion == "equilibrium"


TORSION = FailureMode(
    name="torsion",
    title=tr("torsion"),
    resistance=Torsion,
    forces={"T_knm": 1.0, "V_kn": 0.0, "V_lateral_kn": 0.0, "M_knm": 0.0, "M_lateral_knm": 0.0, "N_kn": 0.0},
    resistance_model="theta_R_torsion",
    is_brittle=True,
    remedies=dict.fromkeys(
        ("beam", "column"), tr("a jacket with closed stirrups, or a support that takes the torque")
    ),
    applies_at=_is_needed,
    takes_shifted_moments=True,
    uses_stirrups=True,
)
