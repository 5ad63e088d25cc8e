"""NTC 2008 site parameters from a user's copy of the hazard grid (Allegato B)."""

import math
from os import PathLike
from typing import Annotated

import numpy as np
from pydantic import Field

from assessment.building.quantities import plausible
from assessment.building.seismic_codes.code import ReturnPeriod
from assessment.codes import ntc2008
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.tables import Account, Table, TableRecord, choose_table, read_tables
from assessment.files.toml import Number, Schema, validate

_EXPECTED = ("ID", "LON", "LAT", "T475ag")
_LONGITUDE, _LATITUDE = ("LON", "longitude"), ("LAT", "latitude")
_PARAMETER_UNITS = {"ag": "g/10", "F0": None, "Tc": "s"}
_ID_TO_THE_SOUTH = 222
_CELL_CORNERS = (0, 1, _ID_TO_THE_SOUTH + 1, _ID_TO_THE_SOUTH)
_EARTH_RADIUS_KM = 6371.0
_LARGEST_CELL_KM = 10.0
# The grid's a_g at 2475 years runs from 0.5 to 6.3 in g/10, so a copy in g lies wholly below this.
_LEAST_PEAK_IN_TENTHS = 0.65


class HazardRow(Schema):
    """The site parameters of NTC 2008 3.2 for one return period, on rock."""

    return_period_years: ReturnPeriod
    """The return period of this row, in years."""
    ag_m_s2: Annotated[Number, plausible(0.05, 12, "m/s2")]
    """The peak ground acceleration on rock, in m/s²."""
    F0: Annotated[Number, Field(ge=2.0, le=4.0)]
    """The greatest amplification of the spectrum, F₀."""
    Tc_star_s: Annotated[Number, plausible(0.05, 1.0, "s")]
    """The period T_C* at which the spectrum's plateau ends on rock, in s."""


def site_hazard(
    grid: str | PathLike[str], latitude_deg: float, longitude_deg: float
) -> tuple[HazardRow, ...]:
    """The nine rows of a site, from the four corners of its cell, which need not be the nearest nodes.

    The table has the columns ID, LON, LAT, and T30ag, T30F0, T30Tc and so on, with a_g in g/10.

    `grid` is that table's file. `latitude_deg` and `longitude_deg` are in decimal degrees, north and east.
    """
    table = _open(grid)[0]
    ids = table.numbers(table.require("ID"), plausible=(10_000, 60_000)).astype(int)
    longitude, latitude = (
        np.radians(table.numbers(table.require(*names), plausible=(-180, 180)))
        for names in (_LONGITUDE, _LATITUDE)
    )
    # Over a few kilometres a tangent plane is as good as the sphere.
    north = _EARTH_RADIUS_KM * (latitude - math.radians(latitude_deg))
    mean_latitude = (latitude + math.radians(latitude_deg)) / 2
    east = _EARTH_RADIUS_KM * (longitude - math.radians(longitude_deg)) * np.cos(mean_latitude)
    distances = np.hypot(east, north)
    corners = _cell(ids, east, north, distances)
    if corners is None:
        cause = phrase(
            "latitude {latitude_deg:g}, longitude {longitude_deg:g} is in no cell of the grid, whose "
            "nearest node is {distances:.1f} km away; check their order, or give the site's `hazard` "
            "rows",
            latitude_deg=latitude_deg,
            longitude_deg=longitude_deg,
            distances=distances.min(),
        )
        raise InputError(cause, "earthquake.site")
    values = ntc2008.between_nodes(distances[corners], _parameters(table)[corners])
    rows = [
        {"return_period_years": years, "ag_m_s2": ag / 10 * ntc2008.G_M_S2, "F0": F0, "Tc_star_s": Tc_star}
        for years, (ag, F0, Tc_star) in zip(ntc2008.RETURN_PERIODS_YEARS, values.tolist(), strict=True)
    ]
    return tuple(validate(row, HazardRow, table.file) for row in rows)


def grid_tables(grid: str | PathLike[str]) -> list[TableRecord]:
    """How `site_hazard` reads this file."""
    table, others = _open(grid)
    account = Account(table, tr("the hazard grid"))
    account.use(table.require("ID"), tr("node"))
    account.use(table.require(*_LONGITUDE), tr("longitude"), "°")
    account.use(table.require(*_LATITUDE), tr("latitude"), "°")
    for years in ntc2008.RETURN_PERIODS_YEARS:
        for key, unit in _PARAMETER_UNITS.items():
            meaning = phrase("{key} for {years} years", key=key, years=years)
            account.use(table.require(f"T{years}{key}"), meaning, unit)
    return [account.record(), *others]


def _open(grid: str | PathLike[str]) -> tuple[Table, list[TableRecord]]:
    return choose_table(read_tables(grid, expect=_EXPECTED), _EXPECTED)


def _cell(ids: Array, east: Array, north: Array, distances: Array) -> list[int] | None:
    """The rows of the corners of the cell around the origin."""
    near = {int(ids[row]): int(row) for row in np.flatnonzero(distances < _LARGEST_CELL_KM)}
    for first in near:
        corners = [near[first + step] for step in _CELL_CORNERS if first + step in near]
        if len(corners) == len(_CELL_CORNERS):
            x, y = east[corners], north[corners]
            turns = x * np.roll(y, -1) - y * np.roll(x, -1)
            if (turns <= 1e-9).all() or (turns >= -1e-9).all():
                return corners
    return None


def _parameters(table: Table) -> Array:
    """(nodes, return periods, 3)."""
    columns = [
        [table.numbers(table.require(f"T{years}{key}"), plausible=(0, 10)) for key in _PARAMETER_UNITS]
        for years in ntc2008.RETURN_PERIODS_YEARS
    ]
    values = np.transpose(columns, (2, 0, 1))
    if values[:, -1, 0].max() < _LEAST_PEAK_IN_TENTHS:
        raise table.error(None, tr("its accelerations look like g; they should be in g/10, as in Allegato B"))
    return values
