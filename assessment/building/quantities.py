"""Types of the values in a building file. Plausible ranges catch a number typed in the wrong unit."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    StrictInt,
    WithJsonSchema,
)

from assessment.core.errors import InputError
from assessment.core.languages import LANGUAGES
from assessment.core.text import Text, Versions, Words
from assessment.core.wording import phrase, tr
from assessment.files.hints import suggestion
from assessment.files.toml import Number


def plausible(low: float, high: float, unit: Words) -> AfterValidator:
    def check(value: float) -> float:
        if value <= 0 < low:
            raise ValueError(phrase("must be positive, not {value:g}", value=value))
        if not low <= value <= high:
            raise ValueError(
                phrase(
                    "{value:g} is outside the plausible {low:g} to {high:g} {unit}; is it in another unit?",
                    value=value,
                    low=low,
                    high=high,
                    unit=unit,
                )
            )
        return value

    return AfterValidator(check)


def require_known(name: str, known: Iterable[str], what: Text, place: Words) -> None:
    if name not in known:
        cause = phrase(
            "there is no {what} '{name}'; {hint}", what=what, name=name, hint=suggestion(name, known)
        )
        raise InputError(cause, place)


def as_text(words: Any) -> Text:
    if isinstance(words, Text):
        return words
    if isinstance(words, str):
        return Text.verbatim(words)
    is_translated = isinstance(words, dict) and {"en", "es"} <= set(words) <= set(LANGUAGES)
    if is_translated and all(isinstance(version, str) for version in words.values()):
        return Versions(dict(words))
    raise ValueError(tr('should be a text, or one in each language: { en = "...", es = "..." }'))


_STRING = {"type": "string"}
_BILINGUAL = {
    "type": "object",
    "properties": {
        language: _STRING | {"description": f"The text in {LANGUAGES[language].name}."}
        for language in sorted(LANGUAGES)
    },
    "required": ["en", "es"],
    "additionalProperties": False,
}
TEXT_SCHEMA = {"anyOf": [_STRING, _BILINGUAL]}

UserText = Annotated[
    Text,
    PlainValidator(as_text),
    PlainSerializer(Text.versions),
    WithJsonSchema(TEXT_SCHEMA),
]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Positive = Annotated[Number, Field(gt=0)]
Count = Annotated[StrictInt, Field(ge=1)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Cov = Annotated[Number, plausible(0.001, 2, tr("(a ratio, not a percentage)"))]
DimensionMm = Annotated[Number, plausible(50, 20_000, "mm")]
ConcreteStrength = Annotated[Number, plausible(3, 100, "MPa")]
SteelStrength = Annotated[Number, plausible(150, 1000, "MPa")]
