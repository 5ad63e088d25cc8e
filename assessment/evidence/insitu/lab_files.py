"""A laboratory's table of strengths: its column, unit, zones and indirect readings."""

import re
import unicodedata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assessment.building.specimens import Tests
from assessment.core.wording import formula, phrase, tr
from assessment.evidence.insitu import lab_tables
from assessment.evidence.insitu.campaign import Campaign
from assessment.evidence.insitu.corrections import core_sizes_mm, correct_cores
from assessment.evidence.insitu.headings import is_stress, mentions, mentions_readings, written_unit
from assessment.evidence.insitu.lab_columns import CORRECTIONS, refuse_a_load, strength_column
from assessment.evidence.insitu.ranges import RANGES, doubt_about, with_remedy
from assessment.evidence.insitu.readings import READING_NAMES
from assessment.evidence.insitu.sheet import Sheet
from assessment.files.tables import Column, fold, unit_factor
from assessment.files.tables.record import runs_of

_READING_RANGES = {"rebound": (8.0, 100.0), "velocity": (800.0, 6500.0)}
_MOST_KSI = 12.0
"""With no unit, "5,200" may be psi, so the range must not settle its comma as a decimal one."""
_PURPOSE = tr("test results")
_STRENGTH = tr("strength")
_ZONE = tr("zone")
_ONLY_AT_CORES = tr("readings that `indirect` does not ask for")


def is_of_steel(file: Path, tests: Tests) -> bool:
    """Whether the file's results are yield stresses."""
    return lab_tables.is_of_steel(lab_tables.choose_results(file, tests, None).table, tests)


def read_lab_file(file: Path, tests: Tests, kind: str) -> Campaign:
    choice = lab_tables.choose_results(file, tests, kind)
    sheet = Sheet(choice.table, tests, _PURPOSE)
    sheet.warnings += [formula("{file}: {warning}", file=file.name, warning=each) for each in choice.warnings]
    column = sheet.chosen_column() or strength_column(sheet, kind)
    reading_columns = _reading_columns(sheet, tests, column) if kind == "concrete" else {}
    sheet.keep_results(column, list(reading_columns.values()))
    unit = sheet.unit_of(column, "MPa")
    if unit is None:
        refuse_a_load(sheet, column)
    factor = unit_factor(unit, "MPa") or 1.0
    low, high = RANGES[kind].each
    low = low if unit else max(low, _MOST_KSI)
    strengths = factor * sheet.without_means(column, sheet.numbers(column, (low / factor, high / factor)))
    if doubt := doubt_about(strengths, kind, unit):
        raise sheet.table.error(doubt[0], with_remedy(*doubt), column)
    if kind == "concrete":
        _warn_unless_cores(sheet, column)
        _compare_with_the_load(sheet, strengths)
    cored = ~np.isnan(strengths)
    factors = correct_cores(sheet, tests, column, strengths) if kind == "concrete" else None
    diameters = core_sizes_mm(sheet, tests, "diameter") if factors is not None else None
    assumed = phrase("{file} names no unit, so it was read in MPa.", file=file.name)
    rows, zones = sheet.table.rows, _zones(sheet, tests)
    readings = {name: _readings(sheet, name, each) for name, each in reading_columns.items()}
    for each in sheet.with_role(*_READING_RANGES):
        sheet.account.pass_over(each, _ONLY_AT_CORES)
    return Campaign(
        names=tuple(name or f"{file.name}:{row}" for name, row in zip(sheet.names(), rows, strict=True)),
        strengths_mpa=strengths if factors is None else strengths * factors,
        zones=zones,
        readings=readings,
        corrections=() if factors is None else tuple(factors[cored].tolist()),
        least_diameter_mm=None if diameters is None else float(diameters[cored].min()),
        sources=(sheet.source(column, _STRENGTH, unit or "MPa", int(cored.sum()), choice.others),),
        notes=() if unit else (assumed,),
        warnings=tuple(sheet.warnings),
    )


def _warn_unless_cores(sheet: Sheet, column: Column) -> None:
    if re.search(r"cub(e|o|ic)", fold(column.name)):
        sheet.warn(
            phrase(
                "the heading speaks of cubes. fiable works in cylinder strength: give the ratio as "
                "`conversion`."
            )
        )
    if mentions_readings(column) or lab_tables.holds_estimates(sheet.table):
        sheet.warn(
            phrase(
                "{name} seems to be estimated from indirect readings, and was taken for tested cores. An "
                "instrument's own curve can be far out: give the readings, with some cores to calibrate "
                "them.",
                name=column.label,
            )
        )


def _compare_with_the_load(sheet: Sheet, strengths_mpa: NDArray[np.float64]) -> None:
    """Where a row has its failure load and diameter, they show a wrong column or unit."""
    loads = [c for c in sheet.with_role("force") if mentions(c.name, "load") and written_unit(c)]
    diameters = [c for c in sheet.with_role("diameter") if written_unit(c)]
    if len(loads) != 1 or len(diameters) != 1:
        return
    load_n = sheet.rough_numbers(loads[0]) * (unit_factor(written_unit(loads[0]), "N") or np.nan)
    diameter_mm = sheet.rough_numbers(diameters[0]) * (
        unit_factor(written_unit(diameters[0]), "mm") or np.nan
    )
    with np.errstate(all="ignore"):
        ratios = strengths_mpa * (np.pi * diameter_mm**2 / 4) / load_n
    if (odd := np.flatnonzero((ratios < CORRECTIONS[0]) | (ratios > CORRECTIONS[1]))).size:
        sheet.warn(
            phrase(
                "in row {rows} the strength is far from the load over the core's area. Check the row, the "
                "column and the unit.",
                rows=runs_of(sheet.table.rows[odd].tolist()),
            )
        )


def _zones(sheet: Sheet, tests: Tests) -> tuple[str, ...]:
    table = sheet.table
    if tests.zone_column is None:
        found = [column for column in sheet.with_role("zone") if sheet.filled(column).any()]
    else:
        found = [] if tests.zone_column == "none" else [table.require(tests.zone_column)]
    if not found:
        return ("",) * len(table)
    if len(found) > 1:
        sheet.warn(
            phrase(
                "the zones are those of {name}; name another column with `zone_column`.", name=found[0].label
            )
        )
    sheet.account.use(found[0], _ZONE)
    texts = [" ".join(text.split()) for text in table.texts(found[0])]
    spellings: dict[str, str] = {}
    zones = [spellings.setdefault(re.sub(r"\W+$", "", _plain(text)), text) for text in texts]
    written = list(filter(None, zones))
    if zones[0] and len(set(written)) == len(written):
        # Merged cells name each zone once, in its first row.
        for index in range(1, len(zones)):
            zones[index] = zones[index] or zones[index - 1]
    return tuple(zones)


def _plain(text: str) -> str:
    """Without case or accents, but with its signs: floor -1 is not floor 1."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def _reading_columns(sheet: Sheet, tests: Tests, strength: Column) -> dict[str, Column]:
    """By default, readings count only where they add places: beside a core they say nothing new."""
    columns = {}
    for name in _READING_RANGES if tests.indirect is None else tests.indirect:
        found = [
            c for c in sheet.with_role(name) if c != strength and not is_stress(c) and sheet.holds_numbers(c)
        ]
        if tests.indirect is None and not any(
            (sheet.filled(c) & ~sheet.filled(strength)).any() for c in found
        ):
            continue
        if len(found) > 1:
            means = [c for c in found if re.search(r"medi[ao]|mean|average|promedio", c.key)]
            found = means or found
        if len(found) > 1:
            cause = phrase(
                "{first} and {second} could each be the {reading}; keep one, or say which readings to use "
                "with `indirect`",
                first=found[0].label,
                second=found[1].label,
                reading=READING_NAMES[name],
            )
            raise sheet.table.error(None, cause)
        if found:
            columns[name] = found[0]
    return columns


def _readings(sheet: Sheet, name: str, column: Column) -> NDArray[np.float64]:
    low, high = _READING_RANGES[name]
    factor = unit_factor(written_unit(column), "m/s") if name == "velocity" else 1.0
    values = sheet.numbers(column, (low / factor, high / factor) if factor else (low, high))
    # No velocity in km/s can be taken for one in m/s.
    guessed = "km/s" if np.nanmedian(values) < 10 else "m/s"
    values = values * (factor or unit_factor(guessed, "m/s") or 1.0)
    unit = None if name == "rebound" else written_unit(column) if factor else guessed
    sheet.account.use(column, READING_NAMES[name], unit)
    if (outside := np.flatnonzero((values < low) | (values > high))).size:
        cause = phrase(
            "{value:g} is outside the plausible {low:g} to {high:g}; mend it, or leave the row out with "
            "`exclude`",
            value=values[outside[0]],
            low=low,
            high=high,
        )
        raise sheet.table.error(int(outside[0]), cause, column)
    return values
