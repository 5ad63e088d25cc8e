"""One building of a portfolio, assessed wherever the executor runs it."""

from dataclasses import dataclass

from assessment.core.errors import InputError, NoResultError, words_of
from assessment.core.languages import Language
from assessment.core.program import require_program
from assessment.core.wording import phrase
from assessment.evaluation import assess
from assessment.files.output import encoded
from assessment.files.source import served_from
from assessment.jobs.portfolio.bundles import Bundle
from assessment.jobs.portfolio.ranking import Entry, entry_of


@dataclass(frozen=True)
class Settings:
    last_phase: int
    seed: int
    report_language: Language | None
    """None where no building gets a report of its own."""


def assess_bundle(
    bundle: Bundle, name: str, settings: Settings, program: str
) -> tuple[Entry, dict[str, bytes]]:
    """The building's row, and its report's files by name. No failure of one building stops the others.

    `program` is the caller's fingerprint. On any executor, a row from other code must not be kept as its own.
    """
    require_program(program)
    language = settings.report_language
    try:
        with served_from(bundle.contents):
            result = assess(
                bundle.file, last_phase=settings.last_phase, seed=settings.seed, options=bool(language)
            )
            if language is None:
                return entry_of(name, result), {}
            from assessment.report.writing import report_files

            files = report_files(result, language)
            return entry_of(name, result), {file: b"".join(encoded(files[file])) for file in files}
    except (InputError, NoResultError) as error:
        return Entry.in_error(name, words_of(error)), {}
    except Exception as error:
        return Entry.in_error(name, phrase("a fault in fiable: {fault}", fault=repr(error))), {}
