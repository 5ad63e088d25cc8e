"""Every value that a structure's wind and snow are derived from, with its clause."""

from collections.abc import Iterator

from assessment.building.actions import Action
from assessment.codes.dbse import snow, wind
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.demand.notes import Notes
from assessment.demand.space.model import StructureModel
from assessment.demand.space.wind import Wind

_GIVEN = tr("as given")


def note_climate(model: StructureModel, notes: Notes) -> None:
    for name, own in model.winds.items():
        notes.assumptions += _on_wind(name, own)
        notes.doubts += _past_the_code(name, own)
    snows = {
        name: each for name, each in model.building.actions.items() if each.kind == "snow" and each.is_derived
    }
    notes.assumptions += [_on_snow(name, action) for name, action in snows.items()]
    if model.winds:
        notes.not_checked.append(
            tr("Wind on the roofs, its friction on the faces, and its local pressure on walls and balconies.")
        )
    if snows:
        notes.not_checked.append(
            tr(
                "Snow that piles against parapets and higher storeys, or that lies unevenly (DB-SE-AE "
                "3.5.3, 3.5.4)."
            )
        )
    if model.winds or snows:
        notes.assumptions.append(
            tr(
                "DB-SE-AE's wind and snow follow transcriptions, and are unverified against the official "
                "text."
            )
        )


def _on_wind(name: str, own: Wind) -> Iterator[Text]:
    action = own.action
    yield phrase(
        "The action {action} is a wind with q~b~ = {qb:g} kN/m² ({qb_source}). From the first level up, "
        "c~e~ is {ce} ({ce_source}). It acts both ways along x and y, off centre by {part:.0%} of the width "
        "to either side ({part_source}).",
        action=name,
        qb=own.qb_kn_m2,
        qb_source=_GIVEN
        if action.qb_kn_m2
        else phrase("zone {zone}, {clause}", zone=str(action.zone), clause="DB-SE-AE D.1"),
        ce=_listed(own.ce, ".2f"),
        ce_source=_GIVEN
        if action.ce
        else phrase("roughness {grade}, {clause}", grade=str(action.roughness), clause="DB-SE-AE D.2"),
        part=action.eccentricity,
        part_source=_source(action.eccentricity != wind.ECCENTRICITY, "3.3.2"),
    )
    table = phrase("DB-SE-AE Table {number}", number="3.5")
    for axis, face in zip("xy", own.faces, strict=True):
        yield phrase(
            "Along {direction}, the action {action} meets a slenderness of {slenderness:.2f}, with c~p~ = "
            "{cp:.2f} ({cp_source}) and c~s~ = {cs:.2f} ({cs_source}). From the first level up, it strikes "
            "{areas} m² with {forces} kN, or {total:,.1f} kN in all.",
            direction=formula("{axis} {angle:+.1f}°", axis=axis, angle=own.angle_deg)
            if own.angle_deg
            else axis,
            action=name,
            slenderness=face.slenderness,
            cp=face.cp,
            cp_source=table if action.cp is None else _GIVEN,
            cs=face.cs,
            cs_source=table if action.cs is None else _GIVEN,
            areas=_listed(face.areas_m2, ".1f"),
            forces=_listed(face.forces_kn, ".1f"),
            total=float(face.forces_kn.sum()),
        )


def _on_snow(name: str, action: Action) -> Text:
    altitude_m, source = action.altitude_m or 0.0, _GIVEN
    if action.sk_kn_m2 is None:
        site = action.capital or phrase(
            "zone {zone} at {altitude:,.0f} m", zone=str(action.zone), altitude=altitude_m
        )
        source = join([site, phrase("DB-SE-AE Table {number}", number="3.8" if action.capital else "E.2")])
    return phrase(
        "The action {action} is a snow of μ·s~k~ = {load:.2f} kN/m² on every floor with none above it, with "
        "s~k~ = {sk:.2f} kN/m² ({source}) and μ = {mu:g} ({mu_source}). A number in `loads_kn_m2` replaces "
        "it.",
        action=name,
        load=action.shape_factor * action.ground_snow_kn_m2(altitude_m),
        sk=action.ground_snow_kn_m2(altitude_m),
        source=source,
        mu=action.shape_factor,
        mu_source=_source(action.shape_factor != snow.FLAT_ROOF_MU, "3.5.3"),
    )


def _past_the_code(name: str, own: Wind) -> Iterator[Doubt]:
    slenderness = max(face.slenderness for face in own.faces if face.forces_kn.any())
    height_m = float(own.heights_m.max())
    if (ratio := max(slenderness / wind.LARGEST_SLENDERNESS, height_m / wind.TALLEST_M)) > 1:
        yield Doubt(
            kind="wind-slenderness",
            situation="persistent",
            finding=phrase(
                "The building is {height:.0f} m high, with a slenderness of {slenderness:.1f}. Past 6, or "
                "past 200 m, DB-SE-AE does not give its wind (3.3.1 and D.2).",
                height=height_m,
                slenderness=slenderness,
            ),
            remedy=tr("Give the wind's loads from a study that includes its dynamic effects."),
            figures={name: ratio},
        )


def _source(is_given: bool, clause: str) -> Words:
    return _GIVEN if is_given else f"DB-SE-AE {clause}"


def _listed(values: Array, spec: str) -> Text:
    return join((number(each, spec) for each in values.tolist()), "; ")
