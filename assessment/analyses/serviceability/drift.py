"""Horizontal displacement of a frame or a structure, in total and storey by storey (DB-SE 4.3.3.2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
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


class Drift(NamedTuple):
    """A check that still lacks its β."""

    check: ServiceCheck
    shares: Mapping[str, Array]
    """Each action's sway over the limit, one way and the other: (2, 1)."""


class Sways:
    """Row n is the sway between the joints of pair n one way, and row n + pairs the other way."""

    def __init__(
        self, z_m: Array, by_action: _Cases, sway_m: Array, pairs: Indices, service: Service
    ) -> None:
        self.heights_m = np.tile(np.diff(z_m[pairs], axis=1)[:, 0], 2)
        one_way = np.diff(sway_m[:, pairs], axis=2)[..., 0]
        both_ways = np.concatenate([one_way, -one_way], axis=1)
        self.effects: dict[str, Array] = {}
        for name, cases in by_action.items():
            worst = both_ways[list(cases.values())].max(axis=0)[:, None]
            self.effects[name] = np.maximum(worst, 0.0) if name in service.psi else worst


def _lasting(effects: Mapping[str, Array], creep: float, state: State, rows: Indices) -> Array:
    return (1 + creep) * superposed(effects, state.lasting, rows)[:, 0]


def _peak(effects: Mapping[str, Array], creep: float, state: State, rows: Indices) -> Array:
    crept = creep * superposed(effects, state.lasting, rows)
    return (superposed(effects, state.peak, rows) + crept)[:, 0]


def with_betas(drifts: Sequence[Drift], service: Service) -> list[ServiceCheck]:
    """The checks, with a β where the damage cannot be undone. One search serves them all.

    Each takes the lesser β of its two ways, since the smaller sway may owe more to the wind.
    """
    checks = [drift.check for drift in drifts]
    if not (judged := [number for number, check in enumerate(checks) if check.beta_required is not None]):
        return checks
    shares = {
        name: np.concatenate([drifts[number].shares.get(name, np.zeros((2, 1))) for number in judged])
        for name in dict.fromkeys(name for drift in drifts for name in drift.shares)
    }
    betas = service.betas(partial(_peak, shares, service.terms.creep), 2 * len(judged))
    for number, beta in zip(judged, betas.reshape(-1, 2).min(axis=1).tolist(), strict=True):
        checks[number] = replace(checks[number], beta=found(beta))
    return checks


def frame_drifts(frame: SolvedFrame, service: Service) -> Iterator[Drift]:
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
    yield from drifts_along(uprights, frame.cases, sway_m, service)


def drifts_along(uprights: Uprights, cases: _Cases, sway_m: Array, service: Service) -> Iterator[Drift]:
    """`sway_m` is (load cases, joints), along one direction."""
    z = uprights.z_m
    foot, tops = min(uprights.ends[:, 0], key=lambda joint: z[joint]), np.flatnonzero(z == z.max())
    whole = Sways(z, cases, sway_m, np.column_stack([np.full(len(tops), foot), tops]), service)
    yield from _checks(
        "total_drift", whole, [uprights.whole] * len(tops), np.zeros(len(tops), np.intp), service
    )
    storeys = Sways(z, cases, sway_m, uprights.ends, service)
    for criterion in ("storey_drift", "drift_appearance"):
        yield from _checks(criterion, storeys, uprights.names, uprights.levels, service)


def _checks(
    criterion: str, sways: Sways, names: list[str], groups: Indices, service: Service
) -> Iterator[Drift]:
    """The worst pair of each group."""
    is_irreversible = criterion != "drift_appearance"
    effect_m = partial(_peak if is_irreversible else _lasting, sways.effects, service.terms.creep)
    limits_m, rows = sways.heights_m / service.limits[criterion], np.arange(len(sways.heights_m))
    states = [service.state(leader) for leader in service.leaders]
    values = np.array([effect_m(state, rows) for state in states])
    order = np.argsort(-values.max(axis=0) / limits_m, kind="stable")
    worst = order[np.unique(np.tile(groups, 2)[order], return_index=True)[1]]
    for row in worst.tolist():
        state = states[values[:, row].argmax()]
        factors = state.peak if is_irreversible else state.lasting
        check = ServiceCheck(
            criterion=criterion,
            member=names[row % len(names)],
            value=1e3 * max(float(values[:, row].max()), 0.0),
            limit=1e3 * float(limits_m[row]),
            combination={
                name: float(factors[name])
                for name in service.psi
                if factors[name] and name in sways.effects and sways.effects[name][row, 0] > 0
            },
            beta_required=service.beta_required if is_irreversible else None,
        )
        both = [row, (row + len(names)) % len(rows)]
        yield Drift(check, {name: each[both] / limits_m[row] for name, each in sways.effects.items()})
