"""The mode `punching`: the reaction of a column, with its moments, over what the slab around it resists."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from assessment.building.evaluation import Evaluation
from assessment.building.sections import Section
from assessment.codes import punching
from assessment.codes.punching import Position
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.wording import tr
from assessment.core.working import given, step
from assessment.demand.effects import Place
from assessment.demand.punching.support import SLAB_SUPPORT, Support
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.modes import webs
from assessment.modes.mode import FailureMode
from assessment.modes.resistance import Resistance, by_name
from assessment.modes.stack import Stack
from assessment.modes.table import SectionValues, Table, choose

_CODE_GAMMA_S = 1.15
_FAR_MM = 10_000.0
"""Past this eccentricity the worse sense of the reaction takes over, so that the resistance has no step where
the reaction changes sign. 6.4.3 says nothing of a moment with next to no reaction."""
_SHAPES: tuple[tuple[Position, bool], ...] = (
    ("interior", False),
    ("interior", True),
    ("edge", False),
    ("corner", False),
)
"""The position, and whether the perimeter is a circle."""

Named = Callable[[str, Any], Any]
"""Gives a formula its inputs: as they are, or under their symbols for a trace."""


class Punching(Resistance):
    def __init__(
        self, stack: Stack, section_of_row: Indices, places: Sequence[Place], terms: Evaluation
    ) -> None:
        super().__init__(stack, section_of_row)
        self._code, self.clause = terms.code, terms.code.cite("6.4")
        supports: list[Support] = [place.element.details for place in places if place.element]
        self._shape = np.array(
            [
                _SHAPES.index((each.position, each.is_round and each.position == "interior"))
                for each in supports
            ]
        )
        self._sizes = np.array([_sizes(each) for each in supports]).T
        self._slabs = Table(stack.sections, _slab)
        self._has_links = any(section.stirrups for section in stack.sections)
        self._links = Table(stack.sections, self._legs, blank=(0, 0))

    def _legs(self, section: Section, changes: Changes) -> list[tuple[float, float]]:
        if (stirrups := section.stirrups) is None:
            return []
        area = stirrups.area_mm2 * changes.stirrup_area_factor / stirrups.spacing_mm
        return [(area, self._stack.steels.index(section.steel_of(stirrups)))]

    def _failure(self, rows: Indices, forces: Array, batch: SectionValues) -> tuple[Array, Mask]:
        count, doubt = len(rows), _doubt_of_sense(forces)
        # The rows whose reaction may as well act the other way come again at the end.
        item = np.concatenate([np.arange(count), doubted := np.flatnonzero(doubt)])
        sense, shapes, ratio = _sense(forces)[item], self._shape[rows[item]], np.empty(len(item))
        sense[count:] *= -1
        with np.errstate(divide="ignore", invalid="ignore"):
            for shape in set(shapes.tolist()):
                own = item[is_own := shapes == shape]
                ratio[is_own] = self._ratio(
                    rows[own], forces[:, own], sense[is_own], batch.take(own), lambda _, x: x
                )
            ratio[doubted] = _towards_the_worse(ratio[doubted], ratio[count:], doubt[doubted])
        return np.where(forces.any(axis=0), ratio[:count], 0.0), np.zeros(count, dtype=bool)

    def _working(self, rows: Indices, forces: Array, batch: SectionValues) -> Any:
        sense, doubt = _sense(forces), _doubt_of_sense(forces)
        # The rounding left in a moment that is nil would be printed.
        forces = np.where(np.abs(forces) < 0.01, 0.0, forces)
        own, other = (self._ratio(rows, forces, each, batch, given) for each in (sense, -sense))
        if not (doubt.item() and other > own):
            return step("u", own)
        return step("u", _towards_the_worse(step("u~1~", own), step("u~2~", other), given("k~e~", doubt)))

    def _cite(self, article: str) -> str:
        return self._code.cite(article)

    def _ratio(self, rows: Indices, forces: Array, sense: Array, batch: SectionValues, named: Named) -> Array:
        """For rows of one shape. A reaction whose `sense` is −1 pulls the slab down, onto its bottom bars."""
        position, is_round = _SHAPES[self._shape[rows[0]]]
        c1, c2, beyond1, beyond2, k1, k2, least_beta, rho_scale, rho_across, share, legs, reach = self._sizes[
            :, rows
        ]
        acting = by_name(forces)
        bottom, top = self._slabs.draw(batch).swapaxes(0, 1)
        width, depth, area, drawn_area = np.where(sense > 0, top, bottom)
        depth, area = np.maximum(depth, 1.0), np.maximum(area, 0.0)
        rho = rho_scale * area / (width * depth)
        # The bars across corrode as those along.
        across = np.where(np.isnan(rho_across), rho, rho_across * area / np.maximum(drawn_area, 1e-9))
        _, fck, fcd = self._stack.concrete_of(batch)
        concrete = {"fck": named("f~ck~", fck), "gamma_c": named("γ~c~", fck / fcd)}
        d, V = named("d", depth), named("V~Ed~", np.abs(acting["V_kn"]))

        if is_round:
            around = punching.round_perimeters(D=named("D", 4 * c1 / math.pi), d=d)
        else:
            beyond = (
                named("a~1~", beyond1) if beyond1.any() else 0,
                named("a~2~", beyond2) if beyond2.any() else 0,
            )
            around = punching.perimeters(
                position, c1=named("c~1~", c1), c2=named("c~2~", c2), d=d, beyond=beyond
            )
        force = punching.beta_V(
            position,
            around,
            k1=named("k~1~", k1),
            k2=named("k~2~", k2),
            V=V,
            M1=named("M~1~", sense * acting["M_knm"]),
            M2=named("M~2~", sense * acting["M_lateral_knm"]),
        )
        if (least_beta > 1).any():
            force = np.maximum(force, named("β~min~", least_beta) * V)
        force = step("β·V~Ed~", force, "N", "6.4.3")

        effective = named("η", share) if (share < 1).any() else 1
        v_Rdc = punching.vRdc(**concrete, d=d, rho=named("ρ~l~", np.sqrt(rho * across)))
        resistance = step("V~Rd,c~", v_Rdc * effective * around.u1 * d, "N", "6.4.4(1)")
        if self._has_links and (pull := legs * self._pull(batch, depth)).any():
            v_Rdcs = punching.vRdcs(
                v_Rdc=v_Rdc, u1=around.u1, pull=named("(A~sw~·f~ywd,ef~·sin α/s~r~)", pull)
            )
            flow = v_Rdcs * around.u1
            if np.isfinite(reach).any():
                outer = punching.u_out(position, u1=around.u1, d=d, reach=named("r~n~", reach))
                flow = np.minimum(flow, v_Rdc * outer)
            resistance = np.maximum(resistance, step("V~Rd,cs~", flow * effective * d, "N", "6.4.5"))
        crushing = step("V~Rd,max~", punching.vRdmax(**concrete) * effective * around.u0 * d, "N", "6.4.5(3)")
        return force / np.minimum(resistance, crushing)

    def _pull(self, batch: SectionValues, d: Array) -> Array:
        """A_sw·f_ywd,ef/s_r of the section's stirrups, in N/mm."""
        stresses = []
        for name in self._stack.steels:
            # The code limits a design stress. That is a stress over its γ_s, so a greater γ lowers it.
            gamma = 1.0 if batch.gamma is None else max(batch.gamma[name], _CODE_GAMMA_S)
            stresses.append(np.minimum(batch.design(name), punching.fywd_ef(d=d) * _CODE_GAMMA_S / gamma))
        area, which = self._links.draw(batch)
        return np.maximum(area * choose(stresses or [0 * d], which), 0).sum(axis=0)


def _sense(forces: Array) -> Array:
    return np.where(by_name(forces)["V_kn"] < 0, -1.0, 1.0)


def _doubt_of_sense(forces: Array) -> Array:
    """It grows from 0 at an eccentricity of `_FAR_MM` to 1 with no reaction at all."""
    acting = by_name(forces)
    moment = np.hypot(acting["M_knm"], acting["M_lateral_knm"])
    return np.maximum(moment - np.abs(acting["V_kn"]) * _FAR_MM, 0.0) / np.maximum(moment, 1e-300)


def _towards_the_worse(own: Array, other: Array, doubt: Array) -> Array:
    return np.where(other > own, own + doubt * (other - own), own)


def _sizes(support: Support) -> tuple[float, ...]:
    return (
        support.c1,
        support.c2,
        *support.beyond,
        *punching.moment_shares(support.position, c1=support.c1, c2=support.c2),
        support.least_beta,
        support.rho_scale,
        support.rho_across or math.nan,
        support.effective_share,
        support.leg_share,
        support.reach,
    )


def _slab(section: Section, changes: Changes) -> list[tuple[float, ...]]:
    """With the bottom face in tension, and then the top one: width, d, and the bars as built and drawn."""
    pairs = zip(*(webs.chords(section, each, lateral=False) for each in (changes, AS_DRAWN)), strict=True)
    return [(built.width, built.d, built.area, drawn.area) for built, drawn in pairs]


PUNCHING = FailureMode(
    name="punching",
    title=tr("punching"),
    resistance=Punching,
    # A moment counts as a force at about a metre.
    forces={"V_kn": 1.0, "M_knm": 1.0, "M_lateral_knm": 1.0},
    changes_face_with=("V_kn",),
    is_proportional=True,
    resistance_model="theta_R_punching",
    is_brittle=True,
    element=SLAB_SUPPORT,
)
