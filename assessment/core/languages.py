"""The languages of the report, and their catalogues of sentences.

The source holds each sentence once, in English. `data/locale` has a gettext catalogue for each other one.
"""

import gettext
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from assessment.core.catalogue import Catalogue
from assessment.core.resources import data_folder

Language = str
"""A key of `LANGUAGES`: a two-letter code of ISO 639-1."""


@dataclass(frozen=True, kw_only=True)
class Conventions:
    """What a language needs besides its catalogue."""

    name: str
    """In English."""
    proofing: str
    """The tag by which a word processor checks its spelling."""
    decimal: str = "."
    thousands: str = ","
    percent: str = "%"


LANGUAGES: dict[Language, Conventions] = {
    # Spanish groups thousands with a narrow space, as a point there reads as a decimal point abroad.
    "es": Conventions(name="Spanish", proofing="es-ES", decimal=",", thousands="\u202f", percent="\u00a0%"),
    "en": Conventions(name="English", proofing="en-GB"),
}
SOURCE_LANGUAGE: Language = "en"


def catalogue_file(language: Language) -> Path:
    return data_folder() / "locale" / f"{language}.po"


@cache
def translations(language: Language) -> gettext.NullTranslations:
    """The language's catalogue, which is read on first use."""
    if language == SOURCE_LANGUAGE:
        return gettext.NullTranslations()
    return Catalogue(catalogue_file(language).read_text(encoding="utf-8"))
