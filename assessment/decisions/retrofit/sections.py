"""What each kind of measure makes of a section."""

from typing import Any

from assessment.building.bars import parse_bars
from assessment.building.retrofit import Bonding, Cage, Cut, Jacket, Measure
from assessment.building.sections import Section
from assessment.building.strengthening import Angles, Strip
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.toml import Schema, validate

_ROUNDED_AREAS = 1.01


def strengthened(section: Section, measure: Measure, initial_strain: float) -> Section:
    """The section once the measure is built, validated like any other. The strain is for CFRP."""
    match measure:
        case Jacket():
            keys = _jacketed(section, measure)
        case Cut():
            keys = _keys(section) | _cut(section, measure)
        case Cage():
            if section.angles is not None:
                raise InputError(tr("it has angles already"))
            keys = _keys(section) | {"angles": _keys(measure, Angles)}
        case Bonding():
            laminate = _keys(measure, Strip) | {"initial_strain": initial_strain}
            keys = _keys(section) | {"laminates": (*section.laminates, laminate)}
    return validate(keys, Section)


def _keys(table: Schema, schema: type[Schema] | None = None) -> dict[str, Any]:
    fields = (schema or type(table)).model_fields
    return {field.alias or name: getattr(table, name) for name, field in fields.items()}


def _jacketed(core: Section, jacket: Jacket) -> dict[str, Any]:
    (bars,), edge = parse_bars(jacket.bars), jacket.edge_mm
    added = 2 * (jacket.thickness_mm or 0)
    b, h = jacket.b_mm or core.b_mm + added, jacket.h_mm or core.h_mm + added
    thinnest = min(b - core.b_mm, h - core.h_mm) / 2
    if 0 < thinnest < edge + bars.diameter_mm / 2:
        raise InputError(
            phrase(
                "bars at edge_mm = {edge:g} do not fit in a jacket {thinnest:g} mm thick",
                edge=edge,
                thinnest=thinnest,
            )
        )
    keys = {key: getattr(jacket, key) for key in ("concrete", "steel", "stirrups", "monolithic_factor")}
    keys |= {"core": core, "creep_ratio": core.creep_ratio}
    if core.shape == "circle":
        if jacket.thickness_mm is None:
            raise InputError(tr("a jacket around a circle takes `thickness_mm`"))
        return keys | {"diameter_mm": h, "bars": [{"bars": jacket.bars, "edge_mm": edge}]}
    if bars.count % 4:
        raise InputError(
            phrase(
                "{count} bars cannot be shared evenly by four faces; give 4, 8, 12 or so on", count=bars.count
            )
        )
    gaps = bars.count // 4
    layers = [
        {
            "bars": f"{2 if 0 < row < gaps else gaps + 1}Ø{bars.diameter_mm:g}",
            "depth_mm": edge + row * (h - 2 * edge) / gaps,
            "edge_mm": edge,
        }
        for row in range(gaps + 1)
    ]
    return keys | {"b_mm": b, "h_mm": h, "bars": layers}


def _cut(section: Section, cut: Cut) -> dict[str, Any]:
    if section.shape != "rectangle" or section.core or section.angles or section.laminates:
        raise InputError(tr("only a plain rectangle can be cut; list the cut before any strengthening"))
    size = {"b_mm": cut.b_mm or section.b_mm, "h_mm": cut.h_mm or section.h_mm}
    if size["b_mm"] > section.b_mm or size["h_mm"] > section.h_mm:
        raise InputError(
            phrase(
                "a cut cannot be larger than the section, {b_mm:g} x {h_mm:g} mm",
                b_mm=section.b_mm,
                h_mm=section.h_mm,
            )
        )
    if sum(layer.area_mm2 for layer in cut.bars) > _ROUNDED_AREAS * section.steel_area_mm2:
        raise InputError(
            phrase(
                "a cut cannot leave more steel than the section's {steel_area_mm2:.0f} mm2",
                steel_area_mm2=section.steel_area_mm2,
            )
        )
    survey = section.measured
    if survey is not None:
        # What was measured of the bars, and of a side that is not cut, still holds.
        survey = survey.model_copy(update={key: None for key in size if size[key] != getattr(section, key)})
        survey = survey if any(value is not None for _, value in survey) else None
    return size | {"bars": cut.bars, "stirrups": cut.stirrups, "measured": survey}
