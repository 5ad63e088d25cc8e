import tomllib
from dataclasses import dataclass

import pytest

from assessment.building import parse_building
from assessment.core.wording import say
from assessment.evaluation import assess
from assessment.jobs.examples import example_path
from assessment.report import document as model
from assessment.report.figures import Canvas
from assessment.report.outline import report_document


@dataclass
class Reading:
    """A document's words in one language, without the cost of drawing its figures."""

    blocks: list
    language: str

    def of(self, kind):
        return [block for block in self.blocks if isinstance(block, kind)]

    def rows(self, caption):
        """Of the first table whose caption holds these words, each as a dictionary by heading."""
        table = next(one for one in self.of(model.Table) if caption in say(one.caption, self.language))
        header = [self._say(title) for title in table.header]
        return [
            dict(zip(header, (self._say(cell.words) for cell in row), strict=True)) for row in table.cells()
        ]

    def under(self, number):
        """The heading with that number, and all that stands under it."""
        start = next(n for n, one in enumerate(self.blocks) if getattr(one, "number", None) == number)
        ends = (
            n
            for n, one in enumerate(self.blocks)
            if n > start and isinstance(one, model.Heading) and one.level <= self.blocks[start].level
        )
        return Reading(self.blocks[start : next(ends, None)], self.language)

    def drawn(self, caption):
        """The Matplotlib figure whose caption holds these words."""
        from matplotlib.figure import Figure

        figure = next(one for one in self.of(model.Figure) if caption in say(one.caption, self.language))
        sheet = Figure(layout="constrained")
        figure.draw(Canvas(sheet, self.language))
        return sheet

    @property
    def text(self):
        return "\n".join(self._say(words) for block in self.blocks for words in _words(block))

    def _say(self, words):
        return say(words, self.language).replace("\u00a0", " ")


def _words(block):
    match block:
        case model.Heading():
            return [block.title]
        case model.Paragraph() | model.Note():
            return [block.words]
        case model.Banner():
            return [block.headline, block.words]
        case model.Bullets():
            return block.items
        case model.Facts():
            return [words for pair in block.pairs for words in pair]
        case model.Formulas():
            return [words for line in block.lines for words in line]
        case model.Figure():
            return [block.caption]
        case model.Table():
            cells = [cell.words for row in block.cells() for cell in row]
            return [block.caption, *block.header, *cells, *block.footnotes()]
    return []


@pytest.fixture(scope="session")
def read_report():
    return lambda assessment, language="en", annexes=True: Reading(
        model.flatten(report_document(assessment, annexes).blocks), language
    )


@pytest.fixture(scope="session")
def assess_beam(cases):
    """The worked example, with some of its tables replaced."""

    def run(*, last_phase=3, options=False, **tables):
        original = tomllib.loads((cases / "beam.toml").read_text(encoding="utf-8"))
        del original["format"]
        building = parse_building(original | tables, cases / "beam.toml")
        return assess(building, last_phase=last_phase, options=options)

    return run


@pytest.fixture(scope="session")
def assessed_beam(assess_beam):
    return assess_beam(options=True)


@pytest.fixture(scope="session")
def assessed_thesis():
    return assess(example_path("thesis"), options=False)
