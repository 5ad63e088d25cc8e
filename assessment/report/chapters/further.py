"""The chapters of the analyses beside the three phases, for those that ran."""

from dataclasses import replace
from importlib import import_module

from assessment.core.text import Text
from assessment.core.wording import join
from assessment.evaluation.result import Assessment
from assessment.report.chapters import planning, retrofit
from assessment.report.document import Block, Note, Section
from assessment.report.parts import doubted


def further_checks(assessment: Assessment) -> list[Block]:
    """Each analysis's chapter, from the module that is named after its key. It loads only if needed."""
    chapters = {
        key: import_module(f"assessment.report.chapters.{key}").chapter(outcome)
        for key, outcome in assessment.analyses.items()
    }
    for key, words in doubted(assessment).items():
        chapters[key] = _in_doubt(chapters[key], words)
    return list(chapters.values())


def _in_doubt(chapter: Section, words: Text) -> Section:
    """Its conclusion, which is its green note, turns amber and says why."""
    blocks = [
        Note(join([block.words, words], " ")) if isinstance(block, Note) and block.tone == "good" else block
        for block in chapter.blocks
    ]
    return replace(chapter, blocks=blocks)


def proposed_retrofit(assessment: Assessment) -> list[Block]:
    return [] if assessment.retrofit is None else [retrofit.chapter(assessment.retrofit)]


def further_tests(assessment: Assessment) -> list[Block]:
    return [] if assessment.planning is None else [planning.chapter(assessment.planning)]
