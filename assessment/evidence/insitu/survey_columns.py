"""Which column of a survey's table holds the measurement, and whether another could."""

import numpy as np

from assessment.core.wording import tr
from assessment.evidence.insitu.headings import mentions, role_of, written_unit
from assessment.evidence.insitu.sheet import Sheet
from assessment.files.tables import Column, fold, unit_factor
from assessment.files.tables.columns import plain_words

_DIAMETER = ("diametro", "diametre", "diameter", "diam")
HEADINGS = {
    "b_mm": ("b", "ancho", "anchura", "ample", "amplada", "width"),
    "h_mm": ("h", "canto", "cantell", "altura", "peralte", "height", "depth"),
    "cover_mm": ("recubrimiento", "recobriment", "recubr", "cover", "c", "r"),
    "bar_diameter_mm": ("bar diameter", *_DIAMETER),
    "stirrup_diameter_mm": ("stirrup diameter", *_DIAMETER),
    "weighings_kn_m2": ("weighings", "peso", "pes", "carga", "weight", "load", "g"),
}
_NEVER_SURVEYED = {"luz", "llum", "span", "longitud", "length", "largo", "separacion", "spacing", "cota"}
# A heading with one of these words is not of that quantity, though it has one of its words too.
_NOT_OF = {
    "h_mm": {"cover", "libre", "clear"},
    "bar_diameter_mm": {"estribo", "estribos", "cerco", "cercos", "estrep", "stirrup", "stirrups"},
    "stirrup_diameter_mm": {"barra", "barras", "bar", "bars", "longitudinal"},
}
_MEASURED = (
    "medid", "medici", "mesur", "measur", "real", "actual", "residual", "remanent", "remain", "total",
)  # fmt: skip
_SIZE_STEP_MM, _BARS_MM = 5, (6, 8, 12, 14, 16, 18, 22, 32)
_NO_MEASUREMENTS = ("name", "zone", "place", "specified", "other")


def measured_column(sheet: Sheet, key: str, unit: str, plausible: tuple[float, float]) -> Column:
    """Refuses a table in which two columns could be it, such as a drawn size and a measured one."""
    columns = sheet.table.columns
    numeric = [c for c in columns if len(columns) == 1 or _holds_measurements(sheet, c)]
    aliases = {fold(heading) for heading in (key, *HEADINGS[key])}
    named = [column for column in numeric if not aliases.isdisjoint(column.spellings)]
    possible = [c for c in numeric if c in named or not _is_of_another_quantity(c, key)]
    possible = [c for c in possible if not mentions(c.name, "specified")] or possible
    found = (
        named
        or [c for c in possible if _is_of(c, key)]
        or [c for c in possible if unit_factor(written_unit(c), unit)]
        or possible
    )
    if found:
        # The nominal values may stand beside what was measured.
        values = sheet.table.as_written(found[0])
        may_be_nominal = _look_drawn(sheet, found[0], unit) and not _says_measured(found[0])
        is_constant = len(set(values)) == 1 < len(values)
        found += [
            other
            for other in possible
            if other not in found
            if (is_constant and role_of(other) is None and not written_unit(other))
            or (
                (may_be_nominal or _says_measured(other) or _is_of(other, key))
                and _could_be_one(sheet, other, unit, plausible, like=found[0])
            )
        ]
    return sheet.only_column(found, tr("the measurement"))


def _holds_measurements(sheet: Sheet, column: Column) -> bool:
    # With a unit, "Ensayo (mm)" is no specimen's name.
    is_a_quantity = role_of(column) not in _NO_MEASUREMENTS or (
        role_of(column) == "name" and written_unit(column) is not None
    )
    return is_a_quantity and sheet.holds_numbers(column) and not sheet.counts_rows(column)


def _is_of(column: Column, key: str) -> bool:
    """A letter counts only as the first word, as in "h real"."""
    words = plain_words(column.stem)
    return any(word in HEADINGS[key] and (len(word) > 1 or at == 0) for at, word in enumerate(words))


def _is_of_another_quantity(column: Column, key: str) -> bool:
    words = set(plain_words(column.stem))
    if words & _NOT_OF.get(key, set()):
        return True
    is_of_another = bool(words & _NEVER_SURVEYED) or any(_is_of(column, other) for other in HEADINGS)
    return is_of_another and not _is_of(column, key)


def _says_measured(column: Column) -> bool:
    words = plain_words(column.stem)
    return any(word.startswith(_MEASURED) for word in words) or mentions(column.name, "corrected", "result")


def _look_drawn(sheet: Sheet, column: Column, unit: str) -> bool:
    """Whether its values repeat, or are all round sizes or diameters of bars."""
    values = sheet.rough_numbers(column) * (unit_factor(written_unit(column), unit) or 1.0)
    values = values[~np.isnan(values)].round(6)
    is_round = (values % _SIZE_STEP_MM == 0) | np.isin(values, _BARS_MM)
    return bool(2 * len(set(values.tolist())) <= len(values) or is_round.all())


def _could_be_one(
    sheet: Sheet, column: Column, unit: str, plausible: tuple[float, float], *, like: Column
) -> bool:
    factor = unit_factor(written_unit(column) or written_unit(like) or unit, unit)
    values = sheet.rough_numbers(column)
    if factor is None or np.isnan(values).all():
        return False
    return bool(plausible[0] <= factor * np.nanmedian(values) <= plausible[1])
