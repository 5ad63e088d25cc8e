"""Torques that the checks in bending and shear leave out (Anejo 19, 6.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.building.model import matching_members
from assessment.codes import punching, torsion
from assessment.codes.ce2021 import STRUT_COTANGENTS
from assessment.codes.en1992.shear import LEVER_ARM, VRd
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.groups import Group, check_groups
from assessment.phases.results import SituationKind
from assessment.phases.screening.design_values import combinations
from assessment.phases.screening.figures import worst_first
from assessment.phases.situations import design_situations

_NEGLIGIBLE = 0.25
"""Of the cracking torque. A smaller one hardly lowers the shear resistance (the threshold of ACI 318)."""
_NOTICEABLE = 1.02


@dataclass(frozen=True)
class Limits:
    """Design values, in kN and kNm."""

    T_cracking: float
    T_truss: float
    V_cracking: float
    V_truss: float
    T_at_45_degrees: float
    V_at_45_degrees: float
    """These two are what the stirrups carry with cot θ = 1."""
    pull_per_torque: float
    """Eq. 6.28: the tension in the bars with cot θ = 1, in kN for each kNm."""

    @property
    def T_resistance(self) -> float:
        return max(self.T_cracking, self.T_truss)


@dataclass(frozen=True)
class Twisted:
    member: str
    T_knm: float
    limits: Limits
    utilisation: float
    """Of the stirrups or the bars, with the shear and the moment; zero where there is no truss."""


def torsion_doubts(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    """A torque that cracks its member, alone or with the shear; and one past the resistance."""
    compatible = matching_members(
        basis.building.evaluation.compatibility_torsion,
        (place.member for place in demand.places),
        "evaluation.compatibility_torsion",
    )
    for kind, found in _cracked(basis, demand).items():
        # 6.3.1(2) lets a member shed such a torque only if stirrups hold its cracks.
        failing = {
            each.member
            for each in found
            if each.T_knm > each.limits.T_resistance
            and not (each.member in compatible and each.limits.T_truss)
        }
        if failing:
            yield _past_the_resistance(kind, [each for each in found if each.member in failing])
        if others := [each for each in found if each.member not in failing]:
            yield _past_cracking(kind, others)


def limits(built: AsBuilt) -> Limits:
    """Of the web alone, whose stirrups are taken to be closed."""
    b, h, layers = built.b_mm, built.h_mm, list(built.layers())
    edge = min((edge for _, _, edge, _ in layers), default=0.0)
    wall = torsion.tube(b=b, h=h, edge=edge, is_round=built.section.shape == "circle")
    area_per_s, fywd = built.stirrup_leg()
    stirrups, d = built.section.stirrups, h - edge
    legs = 0 if stirrups is None else stirrups.legs
    T_truss = torsion.TRd(
        wall,
        **built.concrete,
        Asw_fywd_per_s=area_per_s * fywd * (legs > 1),
        Asl_fyd=sum(area * fyd for area, _, _, fyd in layers),
        cotangents=STRUT_COTANGENTS,
    )
    # The sign of the moment varies with the case, so the face with less steel counts.
    lower = sum(area for area, depth, _, _ in layers if depth > built.section.h_mm / 2)
    rho = min(lower, sum(area for area, *_ in layers) - lower) / (b * d)
    web = {**built.concrete, "bw": b, "d": d, "Asw_fywd_per_s": legs * area_per_s * fywd}
    fck, gamma_c, bw, depth, pull = map(np.asarray, web.values())
    V_truss = VRd(fck=fck, gamma_c=gamma_c, bw=bw, d=depth, Asw_fywd_per_s=pull, cotangents=STRUT_COTANGENTS)
    return Limits(
        T_cracking=torsion.TRdc(wall, **built.concrete) / 1e6,
        T_truss=T_truss / 1e6,
        V_cracking=punching.vRdc(**built.concrete, d=d, rho=rho) * b * d / 1e3,
        V_truss=float(V_truss) / 1e3,
        T_at_45_degrees=2 * wall.A_k * area_per_s * fywd / 1e6,
        V_at_45_degrees=LEVER_ARM * d * legs * area_per_s * fywd / 1e3,
        pull_per_torque=1e3 * wall.u_k / (2 * wall.A_k),
    )


def _cracked(basis: Basis, demand: Demand) -> dict[SituationKind, list[Twisted]]:
    found: dict[SituationKind, list[Twisted]] = {}
    if not demand.torques:
        return found
    sections = AsBuiltSections(basis, demand.places)
    known: dict[AsBuilt, Limits] = {}
    with_torques = demand.with_torque_row().effects
    in_bending = {
        index: (group, row)
        for group in check_groups(basis, demand, None)
        if group.mode == "bending"
        for index, row in zip(group.places.tolist(), group.rows.tolist(), strict=True)
    }
    for situation in design_situations(basis.building):
        cases = combinations(basis, demand, situation)
        bound = cases.bound(demand.torques)
        for index, place in enumerate(demand.places):
            if not (most := bound[place.stations].max()):
                continue
            built = sections.of(place.member, place.section)
            own = known[built] = known.get(built) or limits(built)
            if most <= _NEGLIGIBLE * own.T_cracking:
                continue
            near = cases.near({name: each[..., place.stations] for name, each in with_torques.items()})
            T = np.abs(near.of(demand.torques, np.r_[place.stations])).ravel()
            forces = np.hstack(list(near.of(demand.effects, np.r_[place.stations])))
            ratio = T / own.T_cracking
            # Eq. 6.31.
            cracks = (ratio > _NEGLIGIBLE) & (ratio + np.abs(forces[1]) / own.V_cracking > 1)
            if not cracks.any():
                continue
            T, forces = T[cracks], forces[:, cracks]
            truss = _truss(basis, *in_bending[index], own, T, forces) if own.T_truss else np.zeros(len(T))
            if (in_doubt := (own.T_cracking < T) | ~(truss <= 1) | (not own.T_truss)).any():
                twisted = Twisted(place.member, T[in_doubt].max(), own, truss[in_doubt].max())
                found.setdefault(situation.kind, []).append(twisted)
    return found


def _truss(basis: Basis, group: Group, row: int, own: Limits, T: Array, forces: Array) -> Array:
    """The utilisation of the web with the shear or, where the torque adds to it, of the bars with N and M."""
    V = np.abs(forces[1])
    cot = np.clip(T / own.T_at_45_degrees + V / own.V_at_45_degrees, *STRUT_COTANGENTS)
    pulled = forces.copy()
    pulled[0] += own.pull_per_torque * T * cot
    strengths = {name: strength.representative for name, strength in group.updated.strengths.items()}
    gamma = {name: basis.building.materials[name].gamma for name in strengths}
    bars, untwisted = (
        group.resistance.utilisation(
            np.full(len(T), row), each, strengths, gamma=gamma, changes=group.updated.representative_changes
        )
        for each in (pulled, forces)
    )
    return np.maximum(T / own.T_truss + V / own.V_truss, np.where(bars > _NOTICEABLE * untwisted, bars, 0.0))


def _past_cracking(situation: SituationKind, found: Sequence[Twisted]) -> Doubt:
    figures = worst_first(
        (each.member, max(each.T_knm / each.limits.T_cracking, each.utilisation)) for each in found
    )
    worst = max(found, key=lambda each: each.T_knm / each.limits.T_cracking)
    return Doubt(
        kind="torsion",
        situation=situation,
        finding=phrase(
            "Torsion, alone or with the shear, cracks {members}, and was not checked. In {worst} the design "
            "torque is {T:.1f} kNm; it cracks at {cracking:.1f} kNm, and its reinforcement resists "
            "{truss:.1f} kNm with no shear or moment.",
            members=names(figures),
            worst=worst.member,
            T=worst.T_knm,
            cracking=worst.limits.T_cracking,
            truss=worst.limits.T_truss,
        ),
        remedy=tr(
            "Check torsion with shear and bending (Anejo 19, 6.3.2), or show that equilibrium does not need "
            "the torque and that the other members carry what it sheds (6.3.1(2))."
        ),
        figures=figures,
    )


def _past_the_resistance(situation: SituationKind, found: Sequence[Twisted]) -> Doubt:
    figures = worst_first((each.member, each.T_knm / each.limits.T_resistance) for each in found)
    worst = max(found, key=lambda each: each.T_knm / each.limits.T_resistance)
    return Doubt(
        kind="torsion-resistance",
        situation=situation,
        finding=phrase(
            "The torque is past the resistance of {members}. In {worst} its design value is {T:.1f} kNm, "
            "against {resistance:.1f} kNm with no shear or moment (Anejo 19, 6.3.2).",
            members=names(figures),
            worst=worst.member,
            T=worst.T_knm,
            resistance=worst.limits.T_resistance,
        ),
        remedy=tr(
            "Strengthen the member or relieve it. If equilibrium does not need the torque (6.3.1(2)), "
            "analyse again with a cracked torsional stiffness, or list a member that has stirrups in "
            "`evaluation.compatibility_torsion`."
        ),
        figures=figures,
        answerable=False,
    )
