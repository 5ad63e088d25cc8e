"""Horizontal displacement of a frame or a structure, in total and storey by storey (DB-SE 4.3.3.2)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.analyses.serviceability.results import ServiceCheck
from assessment.analyses.serviceability.service import Service, State, found, superposed
from assessment.core.arrays import Array, Indices
from assessment.core.text import Text
from assessment.demand.effects import SolvedFrame
from assessment.mechanics.frame import Solver

_Cases = Mapping[str, Mapping[Text, int]]


class Uprights(NamedTuple):
    """The columns of a model, as their drift is reported."""

    whole: str
    names: list[str]
    levels: Indices
    ends: Indices
    z_m: Array
    """Of every joint."""


class Drifts:
    """Row n is the sway between the joints of pair n one way, and row n + pairs the other way."""

    def __init__(
        self, z_m: Array, by_action: _Cases, sway_m: Array, pairs: Indices, service: Service
    ) -> None:
        self.creep = service.terms.creep
        self.heights_m = np.tile(np.diff(z_m[pairs], axis=1)[:, 0], 2)
        one_way = np.diff(sway_m[:, pairs], axis=2)[..., 0]
        both_ways = np.concatenate([one_way, -one_way], axis=1)
        self.effects: dict[str, Array] = {}
        for name, cases in by_action.items():
            worst = both_ways[list(cases.values())].max(axis=0)[:, None]
            self.effects[name] = np.maximum(worst, 0.0) if name in service.psi else worst

    def lasting_m(self, state: State, rows: Indices) -> Array:
        return (1 + self.creep) * superposed(self.effects, state.lasting, rows)[:, 0]

    def peak_m(self, state: State, rows: Indices) -> Array:
        crept = self.creep * superposed(self.effects, state.lasting, rows)
        return (superposed(self.effects, state.peak, rows) + crept)[:, 0]


def drift_checks(frame: SolvedFrame, service: Service) -> Iterator[ServiceCheck]:
    """Of the whole frame, and of the column that leans most in each storey."""
    members, model = frame.layout.members, frame.model
    columns = [index for index, member in enumerate(members) if member.kind == "column"]
    if not columns:
        return
    given = np.array([member.stiffness_factor for member in members])
    cracked = np.minimum(given, service.terms.lateral_stiffness_factor) / given
    softer = replace(model, EI_knm2=model.EI_knm2 * cracked, GAs_kn=model.GAs_kn * cracked)
    sway_m = Solver(softer).solve(frame.loads).displacements[..., 0]
    uprights = Uprights(
        whole=frame.name,
        names=[members[index].id for index in columns],
        levels=np.array([members[index].level for index in columns]),
        ends=model.ends[columns],
        z_m=model.coordinates_m[:, 1],
    )
    yield from checks_along(uprights, frame.cases, sway_m, service)


def checks_along(
    uprights: Uprights, cases: _Cases, sway_m: Array, service: Service
) -> Iterator[ServiceCheck]:
    """`sway_m` is (load cases, joints), along one direction."""
    z = uprights.z_m
    foot, tops = min(uprights.ends[:, 0], key=lambda joint: z[joint]), np.flatnonzero(z == z.max())
    whole = Drifts(z, cases, sway_m, np.column_stack([np.full(len(tops), foot), tops]), service)
    yield from _checks(
        "total_drift", whole, [uprights.whole] * len(tops), np.zeros(len(tops), np.intp), service
    )
    storeys = Drifts(z, cases, sway_m, uprights.ends, service)
    for criterion in ("storey_drift", "drift_appearance"):
        yield from _checks(criterion, storeys, uprights.names, uprights.levels, service)


def _checks(
    criterion: str, drifts: Drifts, names: list[str], groups: Indices, service: Service
) -> Iterator[ServiceCheck]:
    """The worst pair of each group."""
    is_irreversible = criterion != "drift_appearance"
    effect_m = drifts.peak_m if is_irreversible else drifts.lasting_m
    limits_m, rows = drifts.heights_m / service.limits[criterion], np.arange(len(drifts.heights_m))
    states = [service.state(leader) for leader in service.leaders]
    values = np.array([effect_m(state, rows) for state in states])
    order = np.argsort(-values.max(axis=0) / limits_m, kind="stable")
    worst = order[np.unique(np.tile(groups, 2)[order], return_index=True)[1]]
    betas = np.full(len(worst), np.nan)
    if is_irreversible:
        # The other way can be the less reliable one, if more of it comes from the wind.
        both = np.concatenate([worst, (worst + len(names)) % len(rows)])
        each = service.betas(
            lambda state, chosen: effect_m(state, both[chosen]) / limits_m[both[chosen]], len(both)
        )
        betas = each.reshape(2, -1).min(axis=0)
    for row, beta in zip(worst.tolist(), betas.tolist(), strict=True):
        state = states[values[:, row].argmax()]
        factors = state.peak if is_irreversible else state.lasting
        yield ServiceCheck(
            criterion=criterion,
            member=names[row % len(names)],
            value=1e3 * max(float(values[:, row].max()), 0.0),
            limit=1e3 * float(limits_m[row]),
            combination={
                name: float(factors[name])
                for name in service.psi
                if factors[name] and name in drifts.effects and drifts.effects[name][row, 0] > 0
            },
            beta=found(beta),
            beta_required=service.beta_required if is_irreversible else None,
        )
