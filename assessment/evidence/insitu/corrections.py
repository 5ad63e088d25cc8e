"""From a core's strength to the concrete's: slenderness, diameter and moisture."""

import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from assessment.building.specimens import Tests
from assessment.codes import aci214, en13791
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.headings import is_corrected, mentions, written_unit
from assessment.evidence.insitu.sheet import Sheet
from assessment.files.tables import Column, fold, unit_factor
from assessment.files.toml import suggestion

CAVEATS = {
    "aci214": tr(
        "The cores are corrected by ACI 214.4R, whose factors were not verified against that guide; replace "
        "them with `correction_factors`. Their own uncertainty is not added: `gamma_rd` covers it."
    ),
    "en13791": tr("Cores as long as they are wide are corrected by EN 13791, as secondary sources give it."),
}
_DEFAULTS = {"aci214": aci214.FACTORS, "en13791": {"short_core": en13791.SHORT_CORE_FACTOR}}
_MOISTURE = {
    "as-received": r"asreceived|asis|natural|recibid[oa]|recepcion|sealed|sellad[oa]",
    "soaked": r"soaked|saturated|wet|saturad[oa]|sumergid[oa]|humed[oa]",
    "air-dried": r"airdried|airdry|dry|dried|sec[oa]|secad[oa]",
}
_MEANINGS = {
    "diameter": tr("diameter"),
    "length": tr("length"),
    "moisture": tr("moisture"),
}
_STOCKY = 1.75


def core_factors(
    tests: Tests,
    strengths_mpa: NDArray[np.float64],
    sizes_mm: tuple[NDArray[np.float64], NDArray[np.float64]],
    moisture: Sequence[str | None],
    error: Callable[[int, Text], InputError],
    *,
    can_exclude: bool,
) -> NDArray[np.float64]:
    """The factor on each result, given the diameters and the lengths; 1 where there is no core."""
    defaults = _DEFAULTS[tests.correction]
    for key in tests.correction_factors:
        if key not in defaults:
            cause = phrase("unknown factor; {hint}", hint=suggestion(key, defaults))
            raise InputError(cause, f"tests.correction_factors.{key}")
    values, factors = {**defaults, **tests.correction_factors}, np.ones(len(strengths_mpa))
    for index in np.flatnonzero(~np.isnan(strengths_mpa)).tolist():
        diameter, length, state = sizes_mm[0][index], sizes_mm[1][index], moisture[index]
        for name, size in (("diameter", diameter), ("length", length)):
            if not size > 0:
                cause = phrase(
                    "the correction needs the core's {size}; give a column, or `{key}`",
                    size=_MEANINGS[name],
                    key=f"{name}_mm",
                )
                raise error(index, cause)
        (least, most), (thin, thick) = aci214.SLENDERNESS_RANGE, aci214.DIAMETER_RANGE_MM
        factor = None
        if not thin <= diameter <= thick:
            cause = phrase(
                "the correction is for diameters of {thin} to {thick} mm, not {diameter:g}",
                thin=thin,
                thick=thick,
                diameter=diameter,
            )
            raise error(index, cause)
        if tests.correction == "en13791":
            factor = en13791.length_factor(length / diameter, values["short_core"])
        elif state is None:
            cause = phrase(
                "the correction needs the core's `moisture`: {moisture}", moisture=", ".join(_MOISTURE)
            )
            raise error(index, cause)
        elif least <= length / diameter <= most:
            factor = aci214.core_factor(strengths_mpa[index], diameter, length, state, values)
        if factor is None:
            cause = phrase(
                "length over diameter is {ratio:.2f}, and {correction} covers {covered}; "
                "choose another `correction`",
                ratio=length / diameter,
                correction=tests.correction,
                covered=tr("1 or 2") if tests.correction == "en13791" else tr("1 to 2"),
            )
            if can_exclude:
                cause = phrase("{cause}, or leave it out with `exclude`", cause=cause)
            raise error(index, cause)
        factors[index] = factor
    return factors


def correct_cores(
    sheet: Sheet, tests: Tests, column: Column, strengths_mpa: NDArray[np.float64]
) -> NDArray[np.float64] | None:
    """The factors for the rows of a file; None if no correction is asked for."""
    if tests.correction == "none":
        if not is_corrected(column):
            _warn_of_stocky_cores(sheet, tests)
            _warn_of_unapplied_factors(sheet)
        return None
    if is_corrected(column):
        raise sheet.table.error(None, tr("the laboratory has corrected these results; remove `correction`"))
    sizes = core_sizes_mm(sheet, tests, "diameter"), core_sizes_mm(sheet, tests, "length")
    for role, meaning in _MEANINGS.items():
        is_size = role != "moisture"
        found = [each for each in sheet.with_role(role) if not is_size or sheet.holds_numbers(each)]
        if len(found) == 1 or (found and not is_size):
            sheet.account.use(found[0], meaning, (written_unit(found[0]) or "mm") if is_size else None)
    return core_factors(
        tests, strengths_mpa, sizes, _moisture(sheet, tests), sheet.table.error, can_exclude=True
    )


def core_sizes_mm(sheet: Sheet, tests: Tests, role: str) -> NDArray[np.float64]:
    """The "diameter" or "length" in each row: its cell, or else the option; NaN with neither."""
    given = getattr(tests, f"{role}_mm") or np.nan
    columns = [column for column in sheet.with_role(role) if sheet.holds_numbers(column)]
    if len(columns) > 1 and np.isnan(given):
        cause = phrase(
            "{first} and {second} could each be the {what}; keep one, or give `{key}`",
            first=columns[0].label,
            second=columns[1].label,
            what=_MEANINGS[role],
            key=f"{role}_mm",
        )
        raise sheet.table.error(None, cause)
    if len(columns) != 1:
        return np.full(len(sheet.table), given)
    sizes = sheet.numbers(columns[0]) * (unit_factor(written_unit(columns[0]), "mm") or 1.0)
    return np.where(np.isnan(sizes), given, sizes)


def _moisture(sheet: Sheet, tests: Tests) -> list[str | None]:
    columns = sheet.with_role("moisture")
    cells = [fold(text) for text in sheet.table.texts(columns[0])] if columns else [""] * len(sheet.table)
    return [
        next((state for state, words in _MOISTURE.items() if re.search(words, cell)), tests.moisture)
        for cell in cells
    ]


def _warn_of_stocky_cores(sheet: Sheet, tests: Tests) -> None:
    try:
        diameters, lengths = (core_sizes_mm(sheet, tests, role) for role in ("diameter", "length"))
    except InputError:
        return  # the sizes are not needed, so a fault in them stops nothing
    stated = [sheet.rough_numbers(column) for column in sheet.table.columns if _is_slenderness(column)]
    if (lengths < _STOCKY * diameters).any() or any((ratios < _STOCKY).any() for ratios in stated):
        sheet.warn(
            phrase(
                "some cores are much shorter than twice their diameter, and such cores overstate the "
                "strength. Unless the laboratory has corrected them, set `correction`."
            )
        )


def _is_slenderness(column: Column) -> bool:
    return mentions(column.name, "slenderness") and not mentions(column.name, "factor", "stress")


def _warn_of_unapplied_factors(sheet: Sheet) -> None:
    for column in sheet.table.columns:
        is_a_factor = mentions(column.name, "factor") and mentions(column.name, "corrected", "slenderness")
        if is_a_factor and (sheet.rough_numbers(column) < 1).any():
            sheet.warn(
                phrase(
                    "{name} was not applied, and the strength's heading does not say that it is corrected. "
                    "If it is not, the results overstate the strength.",
                    name=column.label,
                )
            )
