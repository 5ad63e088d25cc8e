"""Evaluating g at the probes. Failures are returned as their rows, their points and g there."""

import numpy as np

from assessment.core.arrays import Array, Indices
from assessment.phases.groups import blocks, every_row, least_of_each
from assessment.phases.limit_state import THETA_E, THETA_R, LimitState, Rows
from assessment.phases.probes.directions import (
    LEADING_SHARE,
    MODEL_SHARE,
    Probe,
    load_probes,
    section_probes,
    weak_face_probes,
)
from assessment.phases.probes.drivers import action_drivers, force_slopes, lengths, towards
from assessment.phases.probes.rows import worst_rows

_SECANT = 2.0
"""In standard deviations: the actions' slopes are taken as far as a leading action usually goes."""
_SCATTER_WEIGHT = 2.0
"""Rows are ranked at twice a probe's radius, which favours a force that scatters over one that is steady."""


def probe_failures(state: LimitState, checks: Indices, radius: Array) -> tuple[Rows, Array, Array]:
    """Probe whole checks, in rising order, each at its `radius`.

    A probe of the loads is tried in each turn, where its force gets furthest. One of the section is the same
    point for every row, and is tried on the worst.
    """
    of_loads, of_section = [*load_probes(state), *weak_face_probes(state)], list(section_probes(state))
    pushed = [_most_pushed(state, probe, checks, radius) for probe in of_loads]
    rows, points, g = _failures(state, of_loads, pushed, checks, radius)
    if not of_section:
        return rows, points, g
    each = np.tile(checks, len(of_section))
    shares = np.repeat([probe.shares for probe in of_section], len(checks), axis=0).T
    at = (shares + _model_shares(state, each)) * np.tile(radius, len(of_section))
    worst, margin = worst_rows(state, each, at, below=np.zeros(len(each)))
    fails = ~(margin > 0)
    return (
        rows.joined(worst.take(fails)),
        np.hstack([points, at[:, fails]]),
        np.concatenate([g, margin[fails]]),
    )


def probe_rows(state: LimitState, rows: Rows, radius: Array) -> tuple[Rows, Array, Array]:
    """Try every probe on each of `rows`, which are one for each check, in rising order."""
    probes = [*load_probes(state), *section_probes(state)]
    return _failures(state, probes, [rows] * len(probes), rows.check, radius)


def probe_points(state: LimitState, rows: Rows, direction: Array, shares: Array) -> Array:
    """For a radius of 1, on each row. `direction` and `shares` are those of a `Probe`, by row."""
    pushing = force_slopes(state, list(action_drivers(state, _SECANT)), towards(state, rows, direction))
    pushing *= LEADING_SHARE / np.maximum(lengths(pushing), 1e-300)
    return pushing + shares + _model_shares(state, rows.check)


def reaches(state: LimitState, gain: Array, radius: Array) -> Array:
    """(turns, m): a rank of how far each turn pushes a force, from the gains of `Columns.best_along`."""
    cases, drivers = state.cases, list(action_drivers(state, _SECANT))
    medians = state.multipliers(state.action_values(np.zeros((len(state.names), 1))), cases.fullest)
    of_action = np.equal.outer(np.arange(len(cases.actions)), cases.columns.owners).astype(float)
    helpful, found = np.maximum(gain, 0), []
    for is_fixed, median, scale in zip(
        cases.column_turns.is_fixed, medians.T, state.scale(cases.fullest).T, strict=True
    ):
        effects = of_action @ np.where(is_fixed[:, None], gain, helpful)
        scatter = lengths(force_slopes(state, drivers, effects * scale[:, None]))
        found.append(median @ effects + _SCATTER_WEIGHT * radius * scatter)
    return np.array(found)


def _model_shares(state: LimitState, check: Indices) -> Array:
    """g is linear in θ_R and θ_E, so they split their share as their deviations do."""
    shares = np.zeros((len(state.names), len(check)))
    shares[THETA_R] = -MODEL_SHARE * state.theta_R_log_std[check] / state.model_std(check)
    shares[THETA_E] = MODEL_SHARE * state.theta_E.log_std / state.model_std(check)
    return shares


def _failures(
    state: LimitState, probes: list[Probe], candidates: list[Rows], checks: Indices, radius: Array
) -> tuple[Rows, Array, Array]:
    """A trial is one probe on one of its `candidates`. All are laid end to end, and evaluated in blocks.

    Of each probe and check, the worst trial is kept.
    """
    direction, shares = (np.array(column).T for column in zip(*probes, strict=True))
    rows = Rows.joined(*candidates)
    probe_of = np.repeat(np.arange(len(probes)), [len(each.check) for each in candidates])
    check_of = np.searchsorted(checks, rows.check)

    def points(trials: Indices) -> Array:
        probe = probe_of[trials]
        return (
            probe_points(state, rows.take(trials), direction[:, probe], shares[:, probe])
            * radius[check_of[trials]]
        )

    g = np.concatenate([state.margin(points(trials), rows.take(trials)) for trials in blocks(len(probe_of))])
    failing = np.flatnonzero(~(g > 0))
    # A g that is no number counts as the worst failure.
    depth, probe_and_check = (
        np.nan_to_num(g[failing], nan=-np.inf),
        probe_of[failing] * len(checks) + check_of[failing],
    )
    kept = failing[least_of_each(depth, probe_and_check)]
    return rows.take(kept), points(kept), g[kept]


def _most_pushed(state: LimitState, probe: Probe, checks: Indices, radius: Array) -> Rows:
    """For each check and turn, the station and case where the probe's force gets furthest."""
    item, station, _ = every_row(state.group.take(checks), np.arange(len(checks)), 1)
    arrangement, gain = state.cases.columns.best_along(station, probe.direction[:, None] * np.ones(len(item)))
    reach = reaches(state, gain, radius[item])
    starts = np.searchsorted(item, np.arange(len(checks)))
    is_short = reach < np.maximum.reduceat(reach, starts, axis=1)[:, item]
    furthest = np.minimum.reduceat(
        np.where(is_short, len(item), np.arange(len(item))), starts, axis=1
    ).ravel()
    turn = np.repeat(np.arange(len(reach)), len(checks))
    case = state.cases.composed(turn, arrangement[:, furthest], gain[:, furthest])
    return Rows(checks[item[furthest]], station[furthest], case)
