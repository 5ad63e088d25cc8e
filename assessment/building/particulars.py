"""What identifies the building in its report: its labels, its cadastral reference and its photographs."""

from collections.abc import Collection, Iterable
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, WithJsonSchema

from assessment.building.quantities import TEXT_SCHEMA, Name, UserText, as_text
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.toml import FilePath, Schema

Heading = Literal[
    "objectives",
    "description",
    "damage",
    "information",
    "documents",
    "planning",
    "inspections",
    "results",
    "analysis",
    "verification",
    "diagnosis",
    "options",
    "recommendations",
]
_PLOT_CHARACTERS = 14
_LONGEST_SYMBOL = 2


class Photograph(Schema):
    """A picture for the report. It is turned upright and scaled down, and its metadata are dropped."""

    file: FilePath
    """The path of a JPEG or PNG file."""
    caption: UserText
    """What the picture shows."""
    heading: Heading = "damage"
    """The heading under which it is printed, by that heading's key in `[report]`."""
    member: Name | None = None
    """The id of the member that it shows."""


def _in_english(name: Any) -> Any:
    return as_text(name).en if isinstance(name, dict) else name


BuildingName = Annotated[Name, BeforeValidator(_in_english), WithJsonSchema(TEXT_SCHEMA)]


def with_name_labelled(tables: Any) -> Any:
    """A name in each language is kept as the label of the English one."""
    if not isinstance(tables, dict) or not isinstance(tables.get("name"), dict):
        return tables
    labels = tables.get("labels", {})
    try:
        name = as_text(tables["name"])
    except ValueError:
        return tables
    return {**tables, "labels": {**labels, name.en: name}} if isinstance(labels, dict) and name.en else tables


def check_labels(names: Iterable[str], ids: Collection[str]) -> None:
    """A label replaces its name wherever that stands alone, so the name must mean only one thing."""
    for name in sorted(names):
        if name in ids:
            cause = tr("a member has this name as its id, and would take the label too; rename one")
            raise InputError(cause, f"labels.{name}")
        if len(name) <= _LONGEST_SYMBOL:
            cause = tr("a name of one or two letters could be a symbol; lengthen it, or give it no label")
            raise InputError(cause, f"labels.{name}")


def cadastral_warnings(reference: str | None) -> list[Text]:
    """A plot's reference has 14 characters. A property's has 20, of which the last two check the others."""
    if reference is None:
        return []
    from stdnum.es import referenciacatastral

    compact = referenciacatastral.compact(reference)
    if referenciacatastral.is_valid(compact) or (len(compact) == _PLOT_CHARACTERS and compact.isalnum()):
        return []
    return [
        phrase(
            "The cadastral reference {reference} may be mistyped: it should have 20 characters that agree "
            "with its two control letters, or the 14 of a plot.",
            reference=reference,
        )
    ]
