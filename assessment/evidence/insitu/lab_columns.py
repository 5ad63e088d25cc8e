"""Which column of a laboratory's table is the strength, and whether another could be."""

import re

import numpy as np
from numpy.typing import NDArray

from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.headings import (
    is_corrected,
    is_stress,
    is_unrelated,
    mentions,
    role_of,
    speaks_of_estimates,
    unknown_unit,
    written_unit,
)
from assessment.evidence.insitu.sheet import Sheet
from assessment.files.tables import Column, unit_factor

_SAME_STRENGTH = 0.03
"""Laboratories convert between MPa and kg/cm² with a round 10."""
CORRECTIONS = (0.65, 1.5)
"""The ratios that slenderness, moisture or the change from cylinder to cube can give."""
_CLOSE_CORRELATION = 0.8
_GRADE_STEP = 5
_MOST_GRADES = 3
_MOST_SLENDERNESS = 3
_CONVERTED = tr("the same results in another unit")
_SPECIFIED = tr("the specified strength")


def strength_column(sheet: Sheet, kind: str) -> Column:
    column = _by_heading(sheet, kind) or _by_elimination(sheet, kind)
    rivals = [other for other in _unexplained(sheet, column) if _could_replace(sheet, other, column)]
    if rivals:
        return _only(sheet, [column, *rivals])
    holds_grades = kind == "concrete" and _holds_grades(sheet, column)
    if holds_grades and (_heads_a_grade(column) or sheet.with_role("force")):
        cause = tr("holds only round or repeated values, like a specified strength")
    elif speaks_of_estimates(column.group) or role_of(Column.from_heading(0, column.group)) == "specified":
        cause = phrase("stands under {group}, so it may not hold tested strengths", group=repr(column.group))
    else:
        if holds_grades:
            sheet.warn(
                phrase(
                    "{name} repeats a few values, as a specified strength does. Check that they are results.",
                    name=column.label,
                )
            )
        return column
    raise sheet.table.error(
        None, phrase("{cause}; name the column of results with `column`", cause=cause), column
    )


def _only(sheet: Sheet, columns: list[Column]) -> Column:
    corrected = [column for column in columns if is_corrected(column)]
    if len(columns) == 2 and len(corrected) == 1:
        cause = phrase(
            "{first} and {second} could each be the strength; name the corrected one, number {n}, "
            "with `column`, or else the other and a `correction`",
            first=columns[0].label,
            second=columns[1].label,
            n=corrected[0].index + 1,
        )
        raise sheet.table.error(None, cause)
    return sheet.only_column(columns, tr("the strength"))


def refuse_a_load(sheet: Sheet, column: Column) -> None:
    """For a column with no known unit. A failure load in tonnes has the size of a strength in MPa."""
    if written := unknown_unit(column):
        cause = phrase("'{unit}' is not a known unit of stress", unit=written)
    elif (mentions(column.name, "failure") and not mentions(column.name, "stress")) or (
        mentions(sheet.prose(column), "force unit") and not sheet.with_role("force")
    ):
        cause = tr("has no unit, and may be the failure load")
    else:
        return
    raise sheet.table.error(
        None, phrase("{cause}; if it is the strength, name its unit with `unit`", cause=cause), column
    )


def _by_heading(sheet: Sheet, kind: str) -> Column | None:
    roles = {"concrete": ["strength"], "cfrp": ["strength", "tensile"]}.get(kind, ["yield", "strength"])
    for role in roles:
        named = sheet.with_role(role)
        found = [column for column in named if sheet.holds_numbers(column)]
        # One with a unit is the strength even if it is full of words, which are then refused by row.
        found += [c for c in named if c not in found and is_corrected(c) and sheet.table.has_numbers(c)]
        found += [
            c for c in named if c not in found and is_stress(c) and (sheet.filled(c).any() or not found)
        ]
        if role == "strength" and "yield" in roles:
            found = [column for column in found if "rotura" not in column.key]
        # In the Americas f'c heads the specified strength as often as the results.
        grades = [c for c in found if re.fullmatch("fc|fy", c.key) and _holds_grades(sheet, c)]
        if 0 < len(grades) < len(found):
            for column in grades:
                sheet.account.pass_over(column, _SPECIFIED)
                found.remove(column)
        if found:
            return _only(sheet, _without_conversions(sheet, found))
    return None


def _by_elimination(sheet: Sheet, kind: str) -> Column:
    if kind == "concrete" and (steel := sheet.with_role("yield")):
        raise sheet.table.error(
            None, tr("holds the strength of steel, and the material is concrete"), steel[0]
        )
    is_alone = len(sheet.table.columns) == 1
    numeric = [
        column
        for column in sheet.table.columns
        if is_alone or (sheet.holds_numbers(column) and not sheet.counts_rows(column))
    ]
    # Some head their cores "fck". The specified strength itself is the same in every row.
    unknown = [
        column
        for column in numeric
        if (role_of(column) is None and not written_unit(column))
        or (role_of(column) == "specified" and len(set(sheet.table.texts(column))) > len(sheet.table) / 2)
        or (role_of(column) == "name" and is_alone and not sheet.counts_rows(column))
    ]
    loads = [column for column in numeric if role_of(column) == "force" and mentions(column.name, "load")]
    if loads and not unknown:
        cause = phrase(
            "{label} is a load, and no column is the strength; add one with each load over its "
            "specimen's area, in MPa",
            label=loads[0].label,
        )
        raise sheet.table.error(None, cause)
    column = sheet.only_column(unknown, tr("the strength"))
    if column.name and not is_stress(column):
        sheet.warn(
            phrase(
                "{name} was taken for the strength; if it is not, name the right one with `column`.",
                name=column.label,
            )
        )
    return column


def _without_conversions(sheet: Sheet, columns: list[Column]) -> list[Column]:
    """The same results in several units are one column: that in MPa, if there is one."""
    factors = [unit_factor(written_unit(column), "MPa") or 0.0 for column in columns]
    if len(columns) == 1 or not all(factors) or len(set(factors)) < len(factors):
        return columns
    values = [f * sheet.numbers(c, (1 / f, 900 / f)) for c, f in zip(columns, factors, strict=True)]
    if not all(np.allclose(each, values[0], rtol=_SAME_STRENGTH, equal_nan=True) for each in values):
        return columns
    for column in columns:
        sheet.account.pass_over(column, _CONVERTED)
    return [columns[factors.index(1.0) if 1.0 in factors else 0]]


def _unexplained(sheet: Sheet, strength: Column) -> list[Column]:
    """The columns of numbers whose headings do not rule out that they are strengths."""
    return [
        column
        for column in sheet.table.columns
        if column != strength and sheet.table.has_numbers(column) and not sheet.counts_rows(column)
        if role_of(column) in (None, "specified", "name", "place")
        or (role_of(column) == "other" and _may_be_corrected(sheet, column))
        if is_stress(column) or not is_unrelated(column)
        if is_stress(column) or not (written_unit(column) or "%" in column.name)
    ]


def _may_be_corrected(sheet: Sheet, column: Column) -> bool:
    """ "At L/D = 2" heads strengths if its numbers are too large for a slenderness or a factor."""
    if mentions(column.name, "corrected", "result"):
        return True
    is_large = (sheet.rough_numbers(column) > _MOST_SLENDERNESS).any()
    return bool(is_large) and mentions(column.name, "factor", "slenderness")


def _could_replace(sheet: Sheet, other: Column, strength: Column) -> bool:
    """Whether it goes with the strength as a corrected one would, or holds results where that has none."""
    ours, theirs = sheet.rough_numbers(strength), sheet.rough_numbers(other)
    if np.isnan(ours).all() or np.isnan(theirs).all():
        return is_corrected(other) and not mentions(other.name, "factor")
    is_unknown = role_of(other) is None or mentions(other.name, "result")
    scales = {1.0, *(unit_factor(unit, "MPa") or 1.0 for unit in ("kg/cm2", "psi"))}
    ratio = float(np.nanmedian(theirs) / np.nanmedian(ours)) if np.nanmedian(ours) else 0.0
    if not any(CORRECTIONS[0] < ratio * a / b < CORRECTIONS[1] for a in scales for b in scales):
        return False
    has_decimals = bool((theirs % 1 > 0).any())
    may_be_results = is_unknown or (role_of(other) == "name" and has_decimals)
    if may_be_results and (_are_round(ours) or _repeat(ours)) and not _are_round(theirs):
        return True
    both = ~np.isnan(ours + theirs)
    if is_corrected(other) or (is_unknown and both.sum() < (~np.isnan(theirs)).sum() / 2):
        return True
    is_a_label = (role_of(other) in ("name", "place") and not is_unknown) or _heads_a_part(other)
    if is_a_label and not has_decimals:
        return False
    if both.sum() < 3 or not np.ptp(ours[both]) or not np.ptp(theirs[both]):
        return False
    return bool(np.corrcoef(ours[both], theirs[both])[0, 1] > _CLOSE_CORRELATION)


def _heads_a_part(column: Column) -> bool:
    return len(column.name.split()) <= 2 and mentions(column.name, "part") and not is_stress(column)


def _heads_a_grade(column: Column) -> bool:
    return (
        role_of(column) == "specified" or re.match(r"f ?['’´`′] ?c", column.name, re.IGNORECASE) is not None
    )


def _holds_grades(sheet: Sheet, column: Column) -> bool:
    """Some laboratories round to 5 kg/cm², so round values count only under a grade's heading."""
    values = sheet.rough_numbers(column)
    is_enough = (~np.isnan(values)).sum() > 2
    return bool(is_enough and (_repeat(values) or (_heads_a_grade(column) and _are_round(values))))


def _are_round(values: NDArray[np.float64]) -> bool:
    return bool((values[~np.isnan(values)] % _GRADE_STEP == 0).all())


def _repeat(values: NDArray[np.float64]) -> bool:
    filled = values[~np.isnan(values)]
    return 0 < len(set(filled.tolist())) <= min(_MOST_GRADES, len(filled) / 2)
