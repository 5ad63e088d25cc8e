"""Weighed loads and surveyed dimensions (DB-SE D.3.1 a and b).

Either direction can be the unsafe one here, so the mean is the survey's own, with a prior on scatter alone.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assessment.building.sections import Section
from assessment.building.specimens import LoadSurvey, MeasuredDimensions, Measurements
from assessment.codes import jcss
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.evidence.insitu.headings import is_known
from assessment.evidence.insitu.priors import SCATTER_WORTH
from assessment.evidence.insitu.sheet import Sheet
from assessment.evidence.insitu.survey_columns import HEADINGS, measured_column
from assessment.files.tables import Column, TableRecord, choose_table, fold, read_tables, unit_factor
from reliability.distributions import Distribution, Gumbel, Lognormal, LogStudent, Normal, Student
from reliability.updating import Belief, Sample, find_outliers

WITHIN_BUILDING = 0.5
"""The share of a permanent load's implicit deviation that is left once its mean is known."""

# Key: the field of `Changes`, and the plausible mean over nominal.
_SURVEYED = {
    "b_mm": ("width_factor", (0.5, 2.0)),
    "h_mm": ("height_factor", (0.5, 2.0)),
    "cover_mm": ("cover_shift_mm", (0.2, 5.0)),
    "bar_diameter_mm": ("bar_area_factor", (0.3, 1.5)),
    "stirrup_diameter_mm": ("stirrup_area_factor", (0.3, 1.5)),
}
_LOAD_RATIO = (0.2, 5.0)
_PURPOSE = tr("a survey")


class _Measured(NamedTuple):
    values: NDArray[np.float64]
    remarks: list[Text]
    tables: tuple[TableRecord, ...] = ()


def update_load(survey: LoadSurvey, implicit: Distribution) -> tuple[float, Distribution]:
    """A permanent load's mean and distribution, both over its nominal value."""
    if survey.bias is not None:
        family = type(implicit) if isinstance(implicit, Lognormal | Gumbel) else Normal
        return survey.bias, family(survey.bias, cov=survey.cov)
    belief = load_belief(Sample.of(weighed_ratios(survey)), implicit)
    return belief.mean, belief.predictive()


def weighed_ratios(survey: LoadSurvey) -> NDArray[np.float64]:
    assert survey.nominal_kn_m2 is not None
    return _weighings(survey).values / survey.nominal_kn_m2


def load_belief(ratios: Sample, implicit: Distribution) -> Belief:
    # The scatter of a load goes with its size, but a light survey earns no narrower prior.
    usual = WITHIN_BUILDING * float(implicit.std) * max(ratios.mean / float(implicit.mean), 1.0)
    return _with_usual_scatter(ratios, usual)


def update_dimensions(
    measured: MeasuredDimensions, section: Section
) -> dict[str, tuple[float, Distribution]]:
    """By field of `capacity.Changes`: the value for phases 1 and 2, and the distribution for phase 3.

    The resistance model's uncertainty already holds the ordinary scatter of dimensions. So the distribution
    has only what the survey shows beyond that, and the uncertainty of its mean.
    """
    changes: dict[str, tuple[float, Distribution]] = {}
    for key, nominal, (values, *_) in _dimensions(measured, section):
        if key == "cover_mm":
            x, usual = values - nominal, jcss.COVER_STD_MM
        elif key.endswith("diameter_mm"):
            x, usual = 2 * np.log(values / nominal), jcss.BAR_AREA_COV
        else:
            x, usual = np.log(values / nominal), jcss.size_std_mm(nominal) / nominal
        belief = _with_usual_scatter(Sample.of(x), usual)
        scale = math.sqrt(max(belief.std**2 - usual**2, 0.0) + belief.std**2 / belief.n)
        changes[_SURVEYED[key][0]] = (
            (belief.mean, Student(belief.mean, scale, belief.dof))
            if key == "cover_mm"
            else (math.exp(belief.mean), LogStudent(belief.mean, scale, belief.dof))
        )
    return changes


def survey_warnings(survey: LoadSurvey | MeasuredDimensions, section: Section | None = None) -> list[Text]:
    """What was read from each file, the rows left out, and the outliers. Dimensions need their `section`."""
    return [remark for each in _measurements(survey, section) for remark in each.remarks]


def survey_tables(
    survey: LoadSurvey | MeasuredDimensions, section: Section | None = None
) -> list[TableRecord]:
    """How each of its files was read."""
    return [record for each in _measurements(survey, section) for record in each.tables]


def _measurements(survey: LoadSurvey | MeasuredDimensions, section: Section | None) -> list[_Measured]:
    if isinstance(survey, LoadSurvey):
        return [] if survey.bias is not None else [_weighings(survey)]
    assert section is not None
    return [measured for *_, measured in _dimensions(survey, section)]


def _with_usual_scatter(values: Sample, usual: float) -> Belief:
    return Belief(std=usual, dof=SCATTER_WORTH).update_cautiously(values)


def _weighings(survey: LoadSurvey) -> _Measured:
    assert survey.weighings_kn_m2 is not None
    assert survey.nominal_kn_m2 is not None
    return _read(survey.weighings_kn_m2, "weighings_kn_m2", survey.nominal_kn_m2, _LOAD_RATIO)


def _dimensions(measured: MeasuredDimensions, section: Section) -> list[tuple[str, float, _Measured]]:
    found = []
    for key, (_, limits) in _SURVEYED.items():
        if (given := getattr(measured, key)) is not None:
            nominal = (
                getattr(section, key) if key in ("b_mm", "h_mm") else getattr(measured, f"nominal_{key}")
            )
            found.append((key, nominal, _read(given, key, nominal, limits)))
    return found


def _read(given: Measurements, key: str, nominal: float, limits: tuple[float, float]) -> _Measured:
    unit = "mm" if key.endswith("_mm") else "kN/m2"
    low, high = nominal * limits[0], nominal * limits[1]
    values, remarks, tables = (
        _Measured(np.array(given.values), [])
        if given.file is None
        else _read_file(given, key, unit, (low, high))
    )
    place = f"measured.{key}" if given.file is None else ""
    if not low <= values.mean() <= high:
        cause = phrase(
            "the mean is {mean:.4g} {unit}, against a nominal {nominal:g}; is it in another unit?",
            mean=values.mean(),
            unit=unit,
            nominal=nominal,
        )
        if given.file is not None:
            cause = phrase("{cause} Name it with `unit`", cause=cause)
        raise InputError(cause, place, given.file)
    is_odd = (values > 2 * high) | (values < (0 if key == "cover_mm" else low / 2))
    if is_odd.any():
        cause = phrase(
            "{value:g} {unit} is too far from the nominal {nominal:g} to be a measurement of it",
            value=values[is_odd][0],
            unit=unit,
            nominal=nominal,
        )
        raise InputError(cause, place, given.file)
    remarks += [
        phrase(
            "{key}: {value:.4g} is an outlier (Grubbs's test at 1%). It was kept.",
            key=key,
            value=values[index],
        )
        for index in find_outliers(values)
    ]
    return _Measured(values, remarks, tables)


def _read_file(given: Measurements, key: str, unit: str, means: tuple[float, float]) -> _Measured:
    assert given.file is not None
    aliases = {fold(heading) for heading in (key, *HEADINGS[key], given.column or "")}

    def is_expected(column: Column) -> bool:
        return is_known(column) or not aliases.isdisjoint(column.spellings)

    tables = read_tables(
        given.file, expect=is_expected, sheet=given.sheet, decimal=given.decimal, encoding=given.encoding
    )
    table, not_read = choose_table(tables, is_expected)
    sheet = Sheet(table, given, _PURPOSE)
    column = sheet.chosen_column() or measured_column(sheet, key, unit, means)
    sheet.keep_results(column, [])
    written = sheet.unit_of(column, unit) or unit
    factor = unit_factor(written, unit) or 1.0
    values = factor * sheet.without_means(
        column, sheet.numbers(column, (means[0] / 2 / factor, 2 * means[1] / factor))
    )
    source = sheet.source(column, Text.verbatim(key), written, len(values), not_read)
    return _Measured(values, [source.description, *sheet.warnings], source.tables)
