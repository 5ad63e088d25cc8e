"""The rows of a force table in this project's units and signs, whichever program wrote them.

SAP2000 and ETABS take P positive in tension, and M3 positive with the −2 face in tension, as N and M are
here. V2 acts along +2 on the face that looks along +1, so V2 = −dM3/dx; and likewise V3 = −dM2/dx.
"""

from dataclasses import dataclass

import numpy as np

from assessment.building.exports.footers import without_footers
from assessment.building.exports.headings import (
    CASE,
    COMBINATION,
    CSI_FORCES,
    MEMBER_OR_UNIQUE,
    OWN_FORCES,
    STATION,
    STOREY,
    UNIQUE_NAME,
    Names,
    headed,
    names_in,
)
from assessment.building.exports.others import without_columns
from assessment.building.tables import Tables, Units
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.imported.case_types import extreme
from assessment.demand.imported.other_columns import account_for_other_columns
from assessment.files.tables import Account, Column, Table, TableRecord, fold, unit_factor

LONGEST_MEMBER_M = 100.0
_LARGEST_FORCE = 1e6
_REVERSED_IN_CSI = ("V", "V_lateral")
_STEP = tr("step")


@dataclass(frozen=True, kw_only=True)
class Rows:
    table: Table
    names: Names
    heading: str
    """Of the members' column, folded. ETABS's tells their kind."""
    cases: list[str]
    case_types: list[str]
    step_types: list[str]
    steps: list[str]
    """A step's number, or Max or Min."""
    x_m: Array
    forces: Array
    """(6, rows): the components, and then the torque."""
    has_lateral: bool
    record: TableRecord


def read_rows(whole: Table, tables: Tables) -> Rows:
    account = Account(whole, tr("member forces"))
    kept = without_columns(account, tables.ignore_columns)
    member, case = kept.require(*MEMBER_OR_UNIQUE), kept.require(*CASE)
    table = without_footers(kept, case, account)

    def texts(meaning: Text, *aliases: str) -> list[str]:
        if column := table.find(*aliases):
            account.use(column, meaning)
        return table.texts(column) if column else [""] * len(table)

    names, cases = names_in(table, member), texts(tr("load case"), *CASE)
    for column, cells in ((member, names.labels), (case, cases)):
        if "" in cells:
            raise table.error(cells.index(""), tr("is empty; every row needs it"), column)
    for column in filter(None, (member, table.find(*STOREY), table.find(*UNIQUE_NAME))):
        account.use(column, tr("member"))
    types = texts(tr("type of load case"), "case type")
    kinds, numbers = texts(_STEP, "step type"), texts(_STEP, "step number", "step num", "step label")
    extremes = {kind: extreme(kind) for kind in set(kinds)}
    x_m, forces = _stations(table, tables.units, account), _forces(table, tables, account)
    account_for_other_columns(table, account)
    return Rows(
        table=table,
        names=names,
        heading=fold(member.name),
        cases=cases,
        case_types=["Combination"] * len(table) if case in headed(table, *COMBINATION) else types,
        step_types=kinds,
        steps=[extremes[kind] or number for kind, number in zip(kinds, numbers, strict=True)],
        x_m=x_m,
        forces=forces,
        has_lateral=bool(headed(table, *OWN_FORCES["M_lateral"], CSI_FORCES["M_lateral"])),
        record=account.record(),
    )


def _stations(table: Table, units: Units | None, account: Account) -> Array:
    column = table.find(*STATION) or table.require("x")
    x_m = _quantity(table, column, "m", units.length if units else None)
    meaning = tr("distance from the start")
    account.use(column, meaning, column.unit or (units.length if units else None))
    if (wrong := np.flatnonzero((x_m < 0) | (x_m > LONGEST_MEMBER_M))).size:
        cause = phrase(
            "{x_m:g} m is outside 0 to {limit:g} m; is it in another unit?",
            x_m=x_m[wrong[0]],
            limit=LONGEST_MEMBER_M,
        )
        raise table.error(int(wrong[0]), cause, column)
    return x_m


def _forces(table: Table, tables: Tables, account: Account) -> Array:
    is_csi, units = bool(table.find("M3", "V2")), tables.units
    headings = {key: (name,) for key, name in CSI_FORCES.items()} if is_csi else OWN_FORCES
    needed = ["N", "V", "M"]
    if table.find(*headings["V_lateral"], *headings["M_lateral"]):
        needed += ["V_lateral", "M_lateral"]
    columns = [(table.require if key in needed else table.find)(*names) for key, names in headings.items()]
    forces = np.zeros((len(columns), len(table)))
    for row, (key, column) in enumerate(zip(headings, columns, strict=True)):
        if column is None:
            continue
        is_moment = key[0] in "MT"
        default = None if units is None else units.force + units.length * is_moment
        values = _quantity(table, column, "kNm" if is_moment else "kN", default)
        if (wrong := np.flatnonzero(np.abs(values) > _LARGEST_FORCE)).size:
            raise table.error(int(wrong[0]), tr("is implausibly large; is it in another unit?"), column)
        is_reversed = (is_csi and key in _REVERSED_IN_CSI) != (key in tables.reverse_signs)
        forces[row] = -values if is_reversed else values
        account.use(column, "−" * is_reversed + key, column.unit or default)
    return forces


def _quantity(table: Table, column: Column, target: str, default: str | None) -> Array:
    unit = column.unit or default
    if unit is None:
        cause = phrase(
            "has no unit; write '{name} [{target}]', keep the row of units, or give `tables.units`",
            name=column.name,
            target=target,
        )
        raise table.error(None, cause, column)
    factor = unit_factor(unit, target)
    if factor is None:
        cause = phrase("its unit, '{unit}', cannot be converted to {target}", unit=unit, target=target)
        raise table.error(None, cause, column)
    return table.numbers(column) * factor
