"""What was measured on site (DB-SE D.3.1), and the values that follow from it (D.3.2)."""

import numpy as np

from assessment.building.specimens import MeasuredDimensions
from assessment.core.text import Text, Words
from assessment.core.wording import formula, names, number, phrase, tr
from assessment.evidence.geometry import PREFIX, real_geometry
from assessment.evidence.insitu import MaterialUpdate
from assessment.evidence.insitu.readings import READING_NAMES
from assessment.phases.variables import describe_variables
from assessment.report import terms
from assessment.report.cells import counted
from assessment.report.chapters import strength
from assessment.report.chapters.inputs import MATERIAL
from assessment.report.document import Block, Paragraph, Table
from assessment.report.findings import Findings

_DIMENSIONS = {
    "b_mm": tr("width"),
    "h_mm": tr("depth"),
    "cover_mm": tr("cover"),
    "bar_diameter_mm": tr("bar diameter"),
    "stirrup_diameter_mm": tr("stirrup diameter"),
}
COV = tr("CoV")


def campaign(findings: Findings) -> list[Block]:
    building = findings.building
    rows: list[list[Words]] = []
    for name, material in building.materials.items():
        if material.tests is not None:
            count = len(findings.basis.materials[name].results_mpa)
            extent = counted(count, tr("result"), tr("results"))
            rows.append([tr("Strength tests"), name, extent])
            rows += _readings(name, findings.basis.materials[name])
    for name, action in building.actions.items():
        if (survey := action.measured) is not None:
            weighed = tr("weighings")
            extent = weighed if survey.bias is None else tr("mean and scatter")
            rows.append([tr("Survey of a permanent load"), name, extent])
    for name, section in building.sections.items():
        if section.original.measured is not None:
            rows.append(
                [
                    tr("Survey of a section"),
                    name,
                    _measured(section.original.measured),
                ]
            )
    for entry in building.corrosion:
        attacks = entry.attacks.values()
        measured = (
            (tr("loss of section"), entry.stirrup_loss or any(each.section_loss for each in attacks)),
            (tr("corrosion rate"), any(each.rate_ua_cm2 for each in attacks)),
            (tr("cover"), any(each.cover_mm for each in attacks)),
            (tr("depth of carbonation"), any(each.carbonation_mm for each in attacks)),
            (tr("depth of chlorides"), any(each.chloride_depth_mm for each in attacks)),
        )
        found = [words for words, was in measured if was] or [tr("exposure class")]
        rows.append([tr("Corrosion"), names(entry.members), names(found)])
    for test in building.load_tests:
        if test.status == "survived":
            load = formula("{factor:g} × {action}", factor=test.load_factor, action=test.action)
            rows.append([tr("Load borne"), names(test.members), load])
    if not rows:
        nothing = tr("The calculation uses no test or measurement: it rests on the documented values alone.")
        return [Paragraph(nothing)] if findings.ranked else []
    caption = tr("Tests and measurements that the calculation uses.")
    return [Table(caption, [tr("Work"), tr("Of"), tr("Data")], rows)]


def _readings(material: str, update: MaterialUpdate) -> list[list[Words]]:
    """Only those that were calibrated on cores count."""
    taken = {} if update.model is None else update.model.campaign.readings
    return [
        [
            phrase("Indirect readings: {kind}", kind=READING_NAMES[kind]),
            material,
            counted(int(np.isfinite(taken[kind]).sum()), tr("result"), tr("results")),
        ]
        for kind in update.calibrations
    ]


def _measured(dimensions: MeasuredDimensions) -> Text:
    return names([label for key, label in _DIMENSIONS.items() if getattr(dimensions, key) is not None])


def adopted_values(findings: Findings) -> list[Block]:
    tested = [(name, update) for name, update in findings.basis.materials.items() if update.results_mpa]
    chapters = [strength.chapter(name, update) for name, update in tested]
    return [*_strengths(findings), *_loads(findings), *_dimensions(findings), *chapters]


def _strengths(findings: Findings) -> list[Block]:
    basis = findings.basis
    rows: list[list[Words]] = []
    materials, zones = list(findings.building.materials), [None, *findings.building.zones]

    def as_in_the_file(key: tuple[str, str | None]) -> tuple[int, int]:
        return materials.index(key[0]), zones.index(key[1]) if key[1] in zones else len(zones)

    for name, zone in sorted(basis.strengths, key=as_in_the_file):
        estimate = basis.strengths[name, zone]
        material = findings.building.materials[name]
        origin = tr("documents") if material.tests is None else tr("tests")
        rows.append(
            [
                name if zone is None else formula("{name} ({zone})", name=name, zone=zone),
                origin,
                number(material.grade_mpa, ".1f"),
                number(estimate.representative, ".1f"),
                number(float(estimate.distribution.quantile(0.5)), ".1f"),
            ]
        )
    header = [
        MATERIAL,
        tr("From"),
        phrase("f~k~ documented"),
        phrase("f~k~ adopted"),
        tr("Median in situ"),
    ]
    caption = tr("Strengths adopted, in MPa (D.3.2).")
    return [Table(caption, header, rows)] if rows else []


def _loads(findings: Findings) -> list[Block]:
    rows: list[list[Words]] = [
        [
            name,
            number(estimate.representative, ".3f"),
            number(float(estimate.distribution.std / estimate.distribution.mean), ".3f"),
            number(findings.basis.models.rows[findings.building.actions[name].kind].cov, ".3f"),
        ]
        for name, estimate in findings.basis.loads.items()
        if findings.building.actions[name].measured is not None
    ]
    header = [
        terms.ACTION,
        tr("Adopted over nominal"),
        COV,
        tr("CoV without the survey"),
    ]
    caption = tr("Permanent loads as surveyed (D.3.1 a).")
    return [Table(caption, header, rows)] if rows else []


def _dimensions(findings: Findings) -> list[Block]:
    building = findings.building
    surveyed = [name for name, section in building.sections.items() if section.original.measured is not None]
    rows: list[list[Words]] = []
    for section in surveyed:
        variables = real_geometry(building.sections[section], None).variables
        for name, info in describe_variables(building, variables).items():
            is_length = name.removeprefix(PREFIX).endswith("_mm")
            value, spread = variables[name].representative, float(variables[name].distribution.std)
            change = formula("{value:+.1f} mm", value=value) if is_length else number(value - 1, "+.1%")
            scatter = formula("{value:.1f} mm", value=spread) if is_length else number(spread, ".1%")
            rows.append([section, info.label, change, scatter])
    header = [
        terms.SECTION,
        tr("Quantity"),
        tr("Change from the drawings"),
        tr("Standard deviation"),
    ]
    caption = tr("Sections as surveyed (D.3.1 b).")
    return [Table(caption, header, rows)] if rows else []
