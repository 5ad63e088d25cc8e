"""Reinforcement as engineers write it: layers such as `4Ø16`, and stirrups."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, GetJsonSchemaHandler, StrictInt, model_validator

from assessment.building.quantities import Name, plausible
from assessment.building.stirrup_notation import parse_stirrups
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_BARS_IN_A_LAYER = 200
_MAX_NOTATION_LENGTH = 200
_DIAMETERS_MM = (4, 60)

# The diameter sign and its stand-ins, then the grade letters of British, French and Australian drawings.
_SIGN = r"(?:[øφϕ⌀∅ф]|phi|fi|dia\.?|ha|[dfthyrn])"
_GROUP = re.compile(
    rf"(?:(?P<count>[0-9]+) ?(?:(?:[x×*-] ?)?{_SIGN}|[x×*])|{_SIGN})"
    r" ?(?P<diameter>[0-9]+(?:[.,][0-9])?)(?: ?mm)?"
)


def bar_area_mm2(diameter_mm: float) -> float:
    return math.pi * diameter_mm**2 / 4


@dataclass(frozen=True)
class BarGroup:
    count: int
    diameter_mm: float


@lru_cache(maxsize=1024)
def parse_bars(notation: str) -> tuple[BarGroup, ...]:
    """The groups in `4Ø16` or `2Ø20 + 1Ø16`; diameters are in millimetres."""
    if len(notation) > _MAX_NOTATION_LENGTH:
        raise ValueError(phrase("longer than {limit} characters", limit=_MAX_NOTATION_LENGTH))
    groups = tuple(_parse_group(" ".join(part.split())) for part in notation.split("+"))
    if sum(group.count for group in groups) > MAX_BARS_IN_A_LAYER:
        raise ValueError(
            phrase("more than {limit} bars in one layer; give `area_mm2`", limit=MAX_BARS_IN_A_LAYER)
        )
    return groups


def _parse_group(words: str) -> BarGroup:
    match = _GROUP.fullmatch(words.lower())
    if match is None:
        hint = tr("write the number of bars and their diameter in mm, as in 4Ø16, 4d16 or 2Ø20+1Ø16")
        if "#" in words:
            hint = phrase("US bar sizes are not read; {hint}", hint=hint)
        elif re.search(r"[/@]", words):
            hint = phrase("a spacing or a fraction is not read here; {hint}", hint=hint)
        raise ValueError(phrase("cannot read {words} as bars: {hint}", words=repr(words), hint=hint))
    count, diameter = int(match["count"] or 1), float(match["diameter"].replace(",", "."))
    if count == 0:
        raise ValueError(phrase("{words} has no bars", words=repr(words)))
    low, high = _DIAMETERS_MM
    if not low <= diameter <= high:
        raise ValueError(
            phrase(
                "the diameter in {words} is outside {low} to {high} mm; is it in another unit?",
                words=repr(words),
                low=low,
                high=high,
            )
        )
    return BarGroup(count, diameter)


def _readable(notation: str) -> str:
    parse_bars(notation)
    return notation


Notation = Annotated[str, AfterValidator(_readable)]
BarCount = Annotated[StrictInt, Field(ge=1, le=MAX_BARS_IN_A_LAYER)]
BarDiameter = Annotated[Number, plausible(*_DIAMETERS_MM, "mm")]
AxisDistance = Annotated[Number, plausible(10, 10_000, "mm")]
Spacing = Annotated[Number, plausible(35, 1500, "mm")]


class Layer(Schema):
    """Bars at one depth from the top face, or a ring at `edge_mm` from the face of a circle."""

    bars: Notation | None = None
    """The number of bars and their diameter in mm, such as 4Ø16 or 2Ø20 + 1Ø16."""
    given_area_mm2: Annotated[Number, plausible(20, 500_000, "mm2")] | None = Field(None, alias="area_mm2")
    """The area of the whole layer, in mm², in place of `bars`."""
    given_count: BarCount | None = Field(None, alias="count")
    """The number of bars that make up `area_mm2`."""
    depth_mm: Number | None = None
    """From the top face to the bars' axis, in mm. A circle's ring has none."""
    edge_mm: AxisDistance | None = None
    """From the side face to the axis of the outer bars, in mm. A ring needs it. Left out, it is the section's
    least distance from a face to a bar's axis."""
    steel: Name | None = None
    """The name of its material, where that is not the section's `steel`."""

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if (self.bars is None) == (self.given_area_mm2 is None):
            raise ValueError(tr('give either `bars` (such as "4Ø16") or `area_mm2`'))
        if self.bars is not None and self.given_count is not None:
            raise ValueError(tr("`count` goes with `area_mm2`; `bars` already has the number"))
        return self

    @property
    def groups(self) -> tuple[BarGroup, ...]:
        """Counts and diameters; empty when only an area is known."""
        if self.bars is not None:
            return parse_bars(self.bars)
        if self.given_count is None:
            return ()
        return (BarGroup(self.given_count, math.sqrt(self.area_mm2 / self.given_count * 4 / math.pi)),)

    @property
    def area_mm2(self) -> float:
        if self.given_area_mm2 is not None:
            return self.given_area_mm2
        return sum(group.count * bar_area_mm2(group.diameter_mm) for group in self.groups)

    @property
    def count(self) -> int | None:
        return sum(group.count for group in self.groups) or None

    @property
    def diameter_mm(self) -> float | None:
        """The largest diameter, when known."""
        return max((group.diameter_mm for group in self.groups), default=None)

    @property
    def least_diameter_mm(self) -> float | None:
        return min((group.diameter_mm for group in self.groups), default=None)


class Stirrups(Schema):
    """`legs` run along the depth and resist V; `lateral_legs` run along the width.

    A text such as "Ø6/200", alone or as `bars`, gives the diameter and the spacing.
    """

    diameter_mm: BarDiameter
    """The stirrups' diameter, in mm."""
    spacing_mm: Spacing
    """The stirrups' spacing along the member, in mm."""
    legs: Annotated[StrictInt, Field(ge=1, le=50)] = 2
    """The number of legs that run along the depth, and resist V."""
    lateral_legs: Annotated[StrictInt, Field(ge=0, le=50)] = 2
    """The number of legs that run along the width, and resist the lateral V."""
    steel: Name | None = None
    """The name of its material, where that is not the section's `steel`."""

    @model_validator(mode="before")
    @classmethod
    def _from_notation(cls, value: Any) -> Any:
        table = {"bars": value} if isinstance(value, str) else value
        if not isinstance(table, dict) or "bars" not in table:
            return table
        others = {key: entry for key, entry in table.items() if key != "bars"}
        if not isinstance(table["bars"], str) or others.keys() & {"diameter_mm", "spacing_mm"}:
            raise ValueError(tr('give either `bars` (such as "Ø6/200") or `diameter_mm` and `spacing_mm`'))
        legs = others.get("legs")
        return parse_stirrups(table["bars"], legs if isinstance(legs, int) else None) | others

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        by_size, text = handler(schema), {"type": "string"}
        keys = handler.resolve_ref_schema(by_size)["properties"]
        others = {key: keys[key] for key in ("legs", "lateral_legs", "steel")}
        bars = text | {"description": 'The diameter and the spacing as a text, such as "Ø6/200".'}
        by_notation = {"type": "object", "properties": {"bars": bars, **others}, "required": ["bars"]}
        return {"anyOf": [text, by_size, by_notation | {"additionalProperties": False}]}

    @property
    def area_mm2(self) -> float:
        return self.legs * bar_area_mm2(self.diameter_mm)

    @property
    def lateral_area_mm2(self) -> float:
        return self.lateral_legs * bar_area_mm2(self.diameter_mm)


class InclinedBars(Schema):
    """Bent-up bars or inclined stirrups, which lean so as to carry the shear of the gravity loads."""

    bars: Notation
    """The bars or legs in one plane, such as 2Ø16."""
    spacing_mm: Spacing
    """The distance between those planes along the member, in mm."""
    angle_deg: Annotated[Number, Field(ge=45, le=90)] = 45.0
    """The angle to the member's axis, in degrees."""
    kind: Literal["bent", "stirrups"] = "bent"
    """Bent-up bars, which count up to the amount of the stirrups, or inclined stirrups."""
    steel: Name | None = None
    """The name of its material, where that is not the section's `steel`."""

    @property
    def area_mm2(self) -> float:
        return sum(group.count * bar_area_mm2(group.diameter_mm) for group in parse_bars(self.bars))

    @property
    def least_diameter_mm(self) -> float:
        return min(group.diameter_mm for group in parse_bars(self.bars))
