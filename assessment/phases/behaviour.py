"""Which behaviour factor each check takes in an earthquake: a brittle failure takes the brittle one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.demand import Demand
from assessment.evidence.basis import Basis
from assessment.evidence.changes import Changes
from assessment.phases.cases.extremes import axes_of, distinct_rows, extreme_cases
from assessment.phases.cases.space import Cases
from assessment.phases.cases.turns import HIGH
from assessment.phases.factors import code_factors
from assessment.phases.groups import Group, blocks, every_row, every_station
from assessment.phases.partial_factors import Utilisations, design_effects, representative_strengths
from assessment.phases.situations import Situation, load_cases

_FEW_GRAVITY_LOADS = 16
_STEPS = 12
_NEAR_FAILURE = 0.01
"""Of the utilisation. The axial force at failure is then within about as much of its value."""
_GREATEST_GROWTH = 50.0


def seismic_scales(basis: Basis, demand: Demand, group: Group, situation: Situation) -> Array | None:
    """The factor on the stored seismic effects, (arrangements, stations); None outside an earthquake.

    A brittle mode, and CFRP, always take the brittle factor. Another mode does at a station, in one direction
    of the earthquake, if it is brittle with any of the gravity loads. So no further load makes it ductile.
    """
    if situation.kind != "seismic" or situation.event is None:
        return None
    brittle = demand.seismic[situation.event].brittle_scale
    scales = np.ones(demand.effects[situation.event][:, 0].shape)
    if group.is_brittle or brittle == 1:
        return scales * brittle
    factors, knowledge = code_factors(basis, group, situation), group.updated
    cases = load_cases(basis.building, demand, situation, factors.actions, stations=group.stations)
    check, station, case = _gravity_rows(group, cases)
    # Rust may turn an over-reinforced section into a ductile one, and must earn nothing by it.
    states = [knowledge.representative_changes, *[None] * (knowledge.geometry.corroding is not None)]
    for block in blocks(len(check)):
        at, own = station[block], case[block]
        quake = cases.effects(at, own)[:, -1]
        gravity = design_effects(cases, knowledge, at, own) - quake
        for changes in states:
            section = _Section(group, group.rows[check[block]], factors.materials, changes)
            fails = _is_brittle(section, gravity, quake, brittle)
            scales[cases.arrangements(own[fails])[-1], at[fails]] = brittle
    return scales


def _gravity_rows(group: Group, cases: Cases) -> tuple[Indices, Indices, Indices]:
    """Each station and sense of the earthquake with every gravity load or, if many, the extreme ones.

    A failure turns brittle as N grows, and a face cracks as its moment does.
    """
    checks, senses = np.arange(len(group)), cases.columns.counts[-1]
    if cases.count <= _FEW_GRAVITY_LOADS * senses:
        check, station, number = every_row(group, checks, len(cases.listed))
        return check, station, cases.listed[number]
    check, station = every_station(group, checks)
    item, case = extreme_cases(cases, station, _gravity_directions(cases, group, station))
    case[:, -1] = cases.options.first[HIGH, -1]
    distinct = np.repeat(distinct_rows(np.column_stack([item, case])), senses)
    item, case = item[distinct], case[distinct]
    case[:, -1] += np.arange(len(item)) % senses
    return check[item], station[item], case


def _gravity_directions(cases: Cases, group: Group, station: Indices) -> Array:
    """(directions, forces, stations): each force each way, and each two together in units of their ranges."""
    is_variable = ~cases.column_turns.is_fixed.all(axis=0)
    axes = axes_of(cases, group.failure_mode)[:, :, None] * np.ones(len(station))
    ranges = np.array(
        [np.abs(cases.columns.best_along(station, axis)[1][is_variable]).sum(axis=0) for axis in axes]
    )
    scaled_axes = axes / np.maximum(ranges, 1e-9)[:, None]
    return np.array(
        [*axes, *(one + other for one, other in combinations(scaled_axes, 2) if not (one * other).any())]
    )


def forces_at_failure(group: Group, gamma: dict[str, float], worst: Utilisations) -> Array:
    """Those of each check's worst seismic combination, once the earthquake has grown to fail the section."""
    quake = worst.cases.effects(worst.station, worst.case)[:, -1]
    section = _Section(group, group.rows, gamma, group.updated.representative_changes)
    return worst.forces + (_growth_to_failure(section, worst.forces - quake, quake) - 1) * quake


def scaled(demand: Demand, event: str, scales: Array) -> Demand:
    return replace(demand, effects={**demand.effects, event: demand.effects[event] * scales[:, None]})


@dataclass(frozen=True)
class _Section:
    """The sections of some rows, at phase 1's design values."""

    group: Group
    rows: Indices
    gamma: dict[str, float]
    changes: Changes | None

    def ask(self, question: Callable[..., Any], which: Indices, forces: Array) -> Any:
        strengths = representative_strengths(self.group.updated, self.rows[which])
        return question(self.rows[which], forces, strengths, gamma=self.gamma, changes=self.changes)


def _is_brittle(section: _Section, gravity: Array, quake: Array, brittle_scale: float) -> Mask:
    """Whether the failure gives no warning, when the earthquake grows under constant gravity loads.

    The ray through the design forces would not do: it scales the gravity loads too, so that a column that
    crushes would count as ductile under a greater earthquake.
    """
    resistance, is_brittle = section.group.resistance, np.zeros(len(section.rows), dtype=bool)
    at_failure = gravity + _growth_to_failure(section, gravity, quake) * quake
    shaken = np.flatnonzero(quake.any(axis=0))
    sudden = shaken[~section.ask(resistance.ductile, shaken, at_failure[:, shaken])]
    # Too few bars to outlast cracking matter only where the earthquake may crack the section.
    for forces in (at_failure, gravity + brittle_scale * quake) if sudden.size else ():
        is_brittle[sudden] |= section.ask(resistance.needs_brittle_q, sudden, forces[:, sudden])
    return is_brittle


def _growth_to_failure(section: _Section, gravity: Array, quake: Array) -> Array:
    """The factor on the earthquake at which the utilisation is 1, by the method of false position."""
    count = len(section.rows)

    def excess(which: Indices, growth: Array) -> Array:
        forces = gravity[:, which] + growth * quake[:, which]
        return section.ask(section.group.resistance.utilisation, which, forces) - 1

    growth, low, high = np.ones(count), np.zeros(count), np.full(count, np.inf)
    at_low, at_high = excess(np.arange(count), low), np.full(count, np.inf)
    live = np.flatnonzero((at_low < 0) & quake.any(axis=0))
    growth[at_low >= 0] = 0.0
    for _ in range(_STEPS):
        if not live.size:
            break
        found = excess(live, growth[live])
        is_far = np.abs(found) > _NEAR_FAILURE
        live, found = live[is_far], found[is_far]
        holds = found < 0
        # Halving the end that stays keeps the chord from creeping along a curve (the Illinois rule).
        at_high[live[holds]] /= 2
        low[live[holds]], at_low[live[holds]] = growth[live[holds]], found[holds]
        high[live[~holds]], at_high[live[~holds]] = growth[live[~holds]], found[~holds]
        left, right, below, above = low[live], high[live], at_low[live], at_high[live]
        with np.errstate(invalid="ignore"):
            chord = left + (right - left) * np.where(np.isfinite(above), below / (below - above), 0.5)
        further = left * np.clip(1.2 / np.maximum(below + 1, 1e-9), 2.0, _GREATEST_GROWTH)
        growth[live] = np.where(np.isfinite(right), chord, further)
    growth[live] = np.where(np.isfinite(high[live]), growth[live], 1.0)
    return growth
