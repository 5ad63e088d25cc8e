"""A cross-section in words: its outline, its bars and its stirrups."""

from assessment.building.bars import Layer
from assessment.building.sections import Section as CrossSection
from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, phrase, tr
from assessment.demand.element import Element

_FACES = {"top": tr("top"), "bottom": tr("bottom")}


def element_words(element: Element) -> Text:
    return element.description or join([shape_words(element.section), bars_words(element.section)], "; ")


def shape_words(section: CrossSection) -> Text:
    if section.shape == "circle":
        parts = [formula("Ø{h:g}", h=section.h_mm)]
    else:
        parts = [formula("{b:g}\u00a0×\u00a0{h:g}", b=section.b_mm, h=section.h_mm)]
    if (flange := section.flange) is not None:
        parts.append(
            phrase(
                "{face} flange {width:g} × {depth:g}",
                face=_FACES[flange.face],
                width=flange.width_mm,
                depth=flange.thickness_mm,
            )
        )
    if section.core is not None:
        parts.append(phrase("jacket around {core}", core=shape_words(section.core)))
    return join(parts)


def bars_words(section: CrossSection) -> Words:
    parts = [_layer_words(layer) for layer in section.bars]
    if section.core is not None:
        parts.append(phrase("core: {bars}", bars=bars_words(section.core)))
    if (angles := section.angles) is not None:
        parts.append(
            formula(
                "4 L{leg:g} × {thickness:g} {anchored}",
                leg=angles.leg_mm,
                thickness=angles.thickness_mm,
                anchored=tr("anchored") if angles.anchored else tr("not anchored"),
            )
        )
    parts += [
        phrase(
            "{face} CFRP {plies} × {width:g} × {thickness:g}",
            face=_FACES[laminate.face],
            plies=laminate.plies,
            width=laminate.width_mm,
            thickness=laminate.thickness_mm,
        )
        for laminate in section.laminates
    ]
    return join(parts, "; ") if parts else NO_VALUE


def stirrups_words(section: CrossSection) -> Words:
    parts = []
    if (stirrups := section.stirrups) is not None:
        parts.append(
            phrase(
                "Ø{diameter:g}\u00a0at\u00a0{spacing:g}, {legs}\u00a0{word}",
                diameter=stirrups.diameter_mm,
                spacing=stirrups.spacing_mm,
                legs=stirrups.legs,
                word=tr("leg") if stirrups.legs == 1 else tr("legs"),
            )
        )
    parts += [
        phrase(
            "{bars}\u00a0at\u00a0{spacing:g}, {kind} at {angle:g}°",
            bars=each.bars,
            spacing=each.spacing_mm,
            kind=tr("bent up") if each.kind == "bent" else tr("inclined"),
            angle=each.angle_deg,
        )
        for each in section.inclined_bars
    ]
    if section.core is not None and section.core.stirrups is not None:
        parts.append(phrase("core: {old}", old=stirrups_words(section.core)))
    if section.angles is not None:
        battens = section.angles.battens
        parts.append(
            phrase(
                "battens {width:g} × {thickness:g} at {spacing:g}",
                width=battens.width_mm,
                thickness=battens.thickness_mm,
                spacing=battens.spacing_mm,
            )
        )
    return join(parts, "; ") if parts else NO_VALUE


def _layer_words(layer: Layer) -> Text:
    if layer.bars is None:
        size = formula("{area:.0f}\u00a0mm²", area=layer.area_mm2)
    else:
        size = join([formula("{n}Ø{d:g}", n=group.count, d=group.diameter_mm) for group in layer.groups], "+")
    if layer.depth_mm is None:
        return phrase("{size} in a ring, {edge:g} from the face", size=size, edge=layer.edge_mm)
    return phrase("{size}\u00a0at\u00a0{depth:g}", size=size, depth=layer.depth_mm)
