"""A capacity curve from another program, read from a table."""

import numpy as np

from assessment.analyses.nonlinear.assembly import GRAVITY_M_S2
from assessment.analyses.nonlinear.judgement import end_of_curve, judge
from assessment.analyses.nonlinear.results import LIMIT_STATES, Direction, Limit, NaturalMode, Push
from assessment.analyses.nonlinear.targets import Oscillator
from assessment.building import Building
from assessment.building.pushover import ImportedCurve, Pushover
from assessment.codes import n2
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.tables import (
    Account,
    Column,
    Table,
    TableRecord,
    choose_table,
    read_tables,
    unit_factor,
)
from assessment.mechanics.pushover import Curves

MAX_POINTS = 100_000

_DISPLACEMENT = (
    "displacement", "monitored displ", "monitored displacement", "roof displacement", "top displacement",
    "control displacement", "displ", "disp", "desplazamiento", "desplazamiento de techo", "spostamento",
    "d", "u",
)  # fmt: skip
_SHEAR = (
    "base shear", "base force", "cortante basal", "cortante en la base", "taglio alla base", "shear",
    "cortante", "force", "fuerza", "taglio", "vb", "v", "f",
)  # fmt: skip
_PLACE = "pushover.curve"
_GREATEST_BACKSTEP = 0.25
"""Of the curve's length. Programs step back a little as a hinge unloads; a cyclic record steps back more."""
_PLAUSIBLE_STRENGTH = (0.005, 5.0)
_PLAUSIBLE_PERIOD_S = (0.03, 10.0)


def imported_direction(building: Building, terms: Pushover, spectrum: Spectrum | None) -> Direction:
    given = terms.curve
    assert given is not None
    if spectrum is None:
        raise InputError(tr("needs the site's spectrum: give `[earthquake.site]`"), _PLACE)
    curve = read_curve(given)
    elevations, weights, shape = _levels(building, given)
    masses = weights / GRAVITY_M_S2
    mass, participation = n2.transformation(masses, shape)
    period = float(2 * np.pi * np.sqrt(mass / curve.initial_stiffness[0]))
    strength = float(curve.peak[0] / weights.sum())
    for value, (low, high), what in (
        (
            strength,
            _PLAUSIBLE_STRENGTH,
            phrase("its peak is {strength:.3g} times the weight", strength=strength),
        ),
        (
            period,
            _PLAUSIBLE_PERIOD_S,
            phrase("its initial stiffness gives a period of {period:.3g} s", period=period),
        ),
    ):
        if not low <= value <= high:
            raise InputError(phrase("{what}; check the curve's units and `weights_kn`", what=what), _PLACE)
    oscillator = Oscillator(
        mass_t=mass,
        participation=participation,
        total_mass_t=float(masses.sum()),
        storeys=len(weights),
        first_mode_participation=participation,
        period_s=given.period_s or period,
        torsion_factor=1.0,
    )
    end = end_of_curve(curve, "imported")
    limits = {
        state: Limit(displacement_m=at, cause="given") if at <= end.displacement_m else end
        for state in LIMIT_STATES
        if (at := getattr(given.limits_m, state)) is not None
    }
    judged = judge(curve, oscillator, limits, end, spectrum, terms)
    return Direction(
        name=given.direction,
        frames=(),
        elevations_m=elevations,
        weights_kn=weights,
        control_level=len(weights),
        modes=(NaturalMode(period_s=period, mass_ratio=mass * participation / masses.sum(), shape=shape),),
        pushes=(Push(direction=given.direction, pattern="imported", sense=1, ending="imported", **judged),),
    )


def read_curve(given: ImportedCurve) -> Curves:
    """In m and kN, from the origin and in the positive sense, whichever way the program pushed."""
    table = _open(given)[0].without_summaries()
    if len(table) > MAX_POINTS:
        cause = phrase(
            "has {count:,} rows, and a curve may have up to {limit:,}", count=len(table), limit=MAX_POINTS
        )
        raise table.error(None, cause)
    first, second = _axes(table)
    displacement = _in_unit(table, first, given.displacement_unit, "m", "displacement_unit")
    shear = _in_unit(table, second, given.force_unit, "kN", "force_unit")
    shear *= np.sign(shear[np.abs(shear).argmax()])
    if abs(shear[0]) <= 0.01 * shear.max():
        # The first row is the frame under gravity, which has already moved it.
        displacement, shear = displacement[1:] - displacement[0], shear[1:]
        table = table.take(np.arange(1, len(table)))
    if len(shear) < 2 or not displacement.any() or not shear.any():
        raise table.error(None, tr("a capacity curve needs at least two points beyond the origin"))
    displacement *= np.sign(displacement[np.abs(displacement).argmax()])
    reached = np.maximum.accumulate(np.maximum(displacement, 0.0))
    if (back := reached - displacement > _GREATEST_BACKSTEP * reached[-1]).any():
        cause = tr("the displacement goes back; give one push, in one sense, and no cycles")
        raise table.error(int(back.argmax()), cause, first)
    curve = Curves(np.append(0.0, reached)[:, None], np.append(0.0, np.maximum(shear, 0.0))[:, None])
    if curve.first_reaching(0.1 * curve.peak)[0] <= 0:
        raise table.error(
            0, tr("there is base shear with no displacement; start the curve at no base shear"), second
        )
    return curve


def curve_tables(given: ImportedCurve) -> list[TableRecord]:
    """How `read_curve` reads its file."""
    table, others = _open(given)
    first, second = _axes(table)
    account = Account(table, tr("a capacity curve"))
    account.use(first, tr("displacement"), given.displacement_unit or first.unit)
    account.use(second, tr("base shear"), given.force_unit or second.unit)
    account.leave_out(table.rows[list(table.summaries())], tr("a summary"))
    return [account.record(), *others]


def _open(given: ImportedCurve) -> tuple[Table, list[TableRecord]]:
    options = {"sheet": given.sheet, "decimal": given.decimal, "encoding": given.encoding}
    headings = (*_DISPLACEMENT, *_SHEAR)
    return choose_table(read_tables(given.file, expect=headings, **options), headings)


def _axes(table: Table) -> tuple[Column, Column]:
    if len(table.columns) == 2 and not any(column.name for column in table.columns):
        return table.columns[0], table.columns[1]
    return table.require(*_DISPLACEMENT), table.require(*_SHEAR)


def _in_unit(table: Table, column: Column, given: str | None, target: str, key: str) -> Array:
    written, stated = unit_factor(column.unit, target), unit_factor(given, target)
    if given is not None and stated is None:
        raise InputError(
            phrase("'{given}' is not a unit like {target}", given=given, target=target), f"{_PLACE}.{key}"
        )
    if written and stated and written != stated:
        cause = phrase("is in {unit}, but `{key}` says {given}", unit=column.unit, key=key, given=given)
        raise table.error(None, cause, column)
    if (factor := written or stated) is None:
        cause = phrase(
            "has no known unit; add one to its heading, as in ({target}), or set `{key}`",
            target=target,
            key=key,
        )
        raise table.error(None, cause, column)
    return factor * table.numbers(column)


def _levels(building: Building, given: ImportedCurve) -> tuple[Array, Array, Array]:
    """Elevations, which are empty if nothing gives them, weights, and the first mode with a top of 1."""
    earthquake = building.earthquake
    assert earthquake is not None
    weights = given.weights_kn or earthquake.weights_kn
    if weights is None:
        raise InputError(
            tr("needs `weights_kn`, here or in `[earthquake]`: the weights that were pushed"), _PLACE
        )
    elevations = np.unique(earthquake.levels_m or [z for frame in building.frames for z in frame.levels_m])
    elevations = elevations if len(elevations) == len(weights) else np.zeros(0)
    if given.shape is not None:
        if len(given.shape) != len(weights):
            cause = phrase(
                "has {count} values for {other_count} weights",
                count=len(given.shape),
                other_count=len(weights),
            )
            raise InputError(cause, f"{_PLACE}.shape")
        shape = np.array(given.shape)
    elif len(weights) == 1:
        shape = np.ones(1)
    else:
        shape = np.maximum(elevations - (earthquake.base_m or 0.0), 0.0)
        if not shape.any():
            raise InputError(
                tr("needs `shape`, or `earthquake.levels_m` with a level for each weight"), _PLACE
            )
    return elevations, np.array(weights), shape / shape[-1]
